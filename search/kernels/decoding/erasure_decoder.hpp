// Peeling under a list of automorphisms, with guesses that stay symbolic until checks settle them.
//
// Unlimited guessing is maximum-likelihood decoding, in the form known as inactivation.
#pragma once

#include "common/crew.hpp"
#include "common/graph.hpp"

namespace stopset {

// The rows, and the permutations under which they are tried.
struct ErasureRules {
  Graph graph;
  std::vector<Indices> moves, backs;
  int guesses;
  std::vector<bool> is_punctured;  // and so erased in every simulated frame

  ErasureRules(Graph rows, std::vector<Indices> permutations, int most_guesses,
               const Indices& punctured = {})
      : graph(std::move(rows)),
        moves(std::move(permutations)),
        guesses(most_guesses),
        is_punctured(graph.n) {
    for (int bit : punctured) is_punctured.at(bit) = true;
    for (const Indices& move : moves) {
      Indices& back = backs.emplace_back(graph.n);
      for (int bit = 0; bit < graph.n; ++bit) back[move[bit]] = bit;
    }
  }
};

class ErasureDecoder {
 public:
  static constexpr std::int8_t kErased = -1;

  // Once the crew is stopped, results mean nothing.
  ErasureDecoder(const ErasureRules& rules, const Crew& crew)
      : rules_(rules),
        crew_(crew),
        graph_(rules.graph),
        is_left_(graph_.n),
        erased_at_(graph_.m),
        sum_at_(graph_.m) {}

  // Of the last word: rounds of the checks that recovered a bit, and changes of permutation.
  int iterations = 0, switches = 0;

  // Fills in what the decoder recovers. False, with the word untouched, if it fits no codeword.
  bool decode(std::int8_t* word) {
    std::vector<std::int8_t> filled(word, word + graph_.n);
    if (!fill(filled.data(), rules_.guesses, stages())) return false;
    if (rules_.guesses < graph_.n && !left_.empty()) {
      // A contradiction may hide behind the bits that are left.
      std::vector<std::int8_t> further = filled;
      const std::pair effort{iterations, switches};
      const bool fits = fill(further.data(), graph_.n, 1);
      std::tie(iterations, switches) = effort;
      if (!fits) return false;
    }
    std::copy(filled.begin(), filled.end(), word);
    return true;
  }

  // The number of bits that stay erased, which is the same for every codeword.
  int unrecovered(const Indices& erased) {
    left_ = erased;
    plan(rules_.guesses, stages());
    int count = int(left_.size());
    if (guessed_) {
      evaluate(nullptr, stages());
      for (const Step& step : steps_) count += !is_constant(terms_[step.bit]);
    }
    return count;
  }

 private:
  struct Step {
    int bit, stage, check;  // a guess has no check
  };

  int stages() const { return int(rules_.moves.size()); }

  bool fill(std::int8_t* word, int guesses, int stages) {
    left_.clear();
    for (int bit = 0; bit < graph_.n; ++bit)
      if (word[bit] == kErased) left_.push_back(bit);
    plan(guesses, stages);
    if (!evaluate(word, stages)) return false;
    for (const Step& step : steps_)
      if (is_constant(terms_[step.bit])) word[step.bit] = has_bit(terms_[step.bit], guessed_);
    return true;
  }

  // Decides, from the erased places alone, which check gives each bit. A guess goes to the lowest
  // bit that shares a row with just one other erased bit, or else to the lowest bit.
  void plan(int guesses, int stages) {
    std::fill(is_left_.begin(), is_left_.end(), 0);
    for (int bit : left_) is_left_[bit] = true;
    steps_.clear();
    iterations = switches = guessed_ = 0;
    paired_ = graph_.n;
    for (int stage = 0, idle = 0; !left_.empty();) {
      idle = peel(stage) ? 1 : idle + 1;
      if (left_.empty() || crew_.stopped()) return;
      if (idle < stages) {
        stage = (stage + 1) % stages, ++switches;
        continue;
      }
      if (guessed_ == guesses) return;
      const int bit = paired_ < graph_.n ? paired_ : left_.front();
      steps_.push_back({bit, stage, -1});
      is_left_[bit] = false;
      std::erase(left_, bit);
      ++guessed_, idle = 0, paired_ = graph_.n;
    }
  }

  bool peel(int stage) {
    const Indices& move = rules_.moves[stage];
    for (int bit : left_)
      for (int check : graph_.checks_of[move[bit]]) ++erased_at_[check], sum_at_[check] ^= bit;
    for (int bit : left_)
      for (int check : graph_.checks_of[move[bit]])
        if (erased_at_[check] == 1) ready_.push_back(check);
    const size_t first = steps_.size();
    while (!ready_.empty()) {
      const size_t before = steps_.size();
      for (int check : ready_) {
        if (erased_at_[check] != 1) continue;
        const int bit = sum_at_[check];
        steps_.push_back({bit, stage, check});
        is_left_[bit] = false;
        for (int other : graph_.checks_of[move[bit]]) {
          sum_at_[other] ^= bit;
          if (--erased_at_[other] == 1) next_.push_back(other);
        }
      }
      iterations += steps_.size() > before;
      ready_.swap(next_);
      next_.clear();
    }
    if (steps_.size() > first) {
      std::erase_if(left_, [&](int bit) { return !is_left_[bit]; });
      paired_ = graph_.n;
    }
    for (int bit : left_)
      for (int check : graph_.checks_of[move[bit]]) {
        if (erased_at_[check] == 2) paired_ = std::min(paired_, bit);
        erased_at_[check] = sum_at_[check] = 0;
      }
    return steps_.size() > first;
  }

  // Writes each planned bit as a sum of guesses and a constant, and solves for the guesses as far
  // as the checks allow. Without a word, the known bits are zero. False on a contradiction.
  bool evaluate(const std::int8_t* word, int stages) {
    terms_ = BitMatrix(graph_.n, guessed_ + 1);
    for (int bit = 0; word && bit < graph_.n; ++bit)
      if (word[bit] == 1) flip_bit(terms_[bit], guessed_);
    // Row g is zero, or an equation whose first guess is g.
    BitMatrix equations(guessed_, guessed_ + 1);
    follow_steps(equations);
    std::vector<Word> sum(terms_.words());
    int rank = 0;
    for (int stage = 0; stage < (left_.empty() ? 1 : stages); ++stage)
      for (int check = 0; check < graph_.m && (word || rank < guessed_) && !crew_.stopped();
           ++check) {
        if (!sum_of(stage, check, -1, sum.data())) continue;
        const int first = reduce(equations, sum.data());
        if (first < guessed_)
          add_into(equations[first], sum.data(), sum.size()), ++rank;
        else if (has_bit(sum.data(), guessed_))
          return false;
      }
    if (rank) follow_steps(equations);
    return true;
  }

  void follow_steps(const BitMatrix& equations) {
    int guess = 0;
    for (const Step& step : steps_) {
      Word* term = terms_[step.bit];
      if (step.check >= 0) {
        sum_of(step.stage, step.check, step.bit, term);
        continue;
      }
      std::fill_n(term, terms_.words(), 0);
      flip_bit(term, guess++);
      reduce(equations, term);
    }
  }

  // The sum of a check's bits other than `without`. False if one of them is still erased.
  bool sum_of(int stage, int check, int without, Word* sum) const {
    std::fill_n(sum, terms_.words(), 0);
    for (int place : graph_.bits_of[check]) {
      const int bit = rules_.backs[stage][place];
      if (is_left_[bit]) return false;
      if (bit != without) add_into(sum, terms_[bit], terms_.words());
    }
    return true;
  }

  // Removes every guess that has an equation, and returns the first that remains.
  int reduce(const BitMatrix& equations, Word* term) const {
    int first = guessed_;
    for (int guess = 0; guess < guessed_; ++guess) {
      if (!has_bit(term, guess)) continue;
      if (has_bit(equations[guess], guess))
        add_into(term, equations[guess], terms_.words());
      else
        first = std::min(first, guess);
    }
    return first;
  }

  bool is_constant(const Word* term) const {
    return weight(term, terms_.words()) == int(has_bit(term, guessed_));
  }

  const ErasureRules& rules_;
  const Crew& crew_;
  const Graph& graph_;
  std::vector<std::uint8_t> is_left_;
  Indices left_, erased_at_, sum_at_, ready_, next_;
  std::vector<Step> steps_;
  int guessed_ = 0, paired_ = 0;
  BitMatrix terms_;
};

}  // namespace stopset
