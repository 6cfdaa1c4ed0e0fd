// Boolean forward-backward decoding of erasures, and the improved decoder that guesses inputs when
// that is stuck: Sections II-C and IV of Rosnes and Ytrehus.
#include <deque>

#include "common/bindings.hpp"
#include "common/frames.hpp"
#include "decoding/erasure_decoder.hpp"
#include "turbo/trellises.hpp"

namespace stopset {
namespace {

using Bits = std::vector<std::int8_t>;
constexpr std::int8_t kErased = ErasureDecoder::kErased;
constexpr Word kUncapped = 0x7fffffff;

// Without guessing, the cap is 0. `ml` decodes the same code by elimination.
struct TurboRules {
  Turbo turbo;
  Indices interleaver;
  Word cap;
  bool first_in_first_out;
  ErasureRules ml;
};

// One constituent decoder.
class Pass {
 public:
  Pass(const Trellis& trellis, Indices input_columns)
      : trellis_(trellis),
        inputs_(std::move(input_columns)),
        forward_(size_t(trellis.sections() + 1) * trellis.vertices),
        legal_(forward_.size()) {}

  // Fills in the bits on which all paths that fit the word agree. False if none fits.
  bool run(Bits& word, bool& changed) {
    const int sections = trellis_.sections();
    std::fill(forward_.begin(), forward_.end(), 0);
    std::fill(legal_.begin(), legal_.end(), 0);
    forward_[0] = true;
    for (int t = 0; t < sections; ++t) {
      const auto [known, values] = label_of(word, t);
      const std::uint8_t* from = &forward_[at(t)];
      std::uint8_t* to = &forward_[at(t + 1)];
      for (const auto e : trellis_.edges(t))
        to[e.to] |= from[e.from] & (((2 * e.outputs + e.input) & known) == values);
    }
    if (!(legal_[at(sections)] = forward_[at(sections)])) return false;
    for (int t = sections; t--;) {
      const auto [known, values] = label_of(word, t);
      const std::uint8_t *from = &forward_[at(t)], *to = &legal_[at(t + 1)];
      std::uint8_t* legal = &legal_[at(t)];
      int ones = 0, zeros = 0;
      for (const auto e : trellis_.edges(t)) {
        const int label = 2 * e.outputs + e.input;
        const int taken = from[e.from] & to[e.to] & ((label & known) == values);
        legal[e.from] |= taken, ones |= label & -taken, zeros |= ~label & -taken;
      }
      each_bit(t, [&](int place, int column) {
        if (word[column] == kErased && (ones ^ zeros) >> place & 1)
          word[column] = ones >> place & 1, changed = true;
      });
    }
    return true;
  }

  // Section IV-A, from the numbers of legal vertices: how often they go from 1 to 2, the longest
  // stretch of 2 next to a 1, and the input at its edge.
  std::tuple<int, int, int> best_guess() const {
    const int sections = trellis_.sections();
    Indices count(sections + 1);
    for (int t = 0; t <= sections; ++t)
      count[t] = int(std::count(&legal_[at(t)], &legal_[at(t)] + trellis_.vertices, 1));
    int splits = 0;
    std::pair after_split{-1, -1}, before_merge{-1, -1};
    for (int t = 1, end; t < sections; t = end + 1) {
      if (count[end = t] != 2) continue;
      while (count[end + 1] == 2) ++end;
      splits += count[t - 1] == 1;
      if (count[t - 1] == 1 && end - t > after_split.first) after_split = {end - t, t - 1};
      if (count[end + 1] == 1 && end - t > before_merge.first) before_merge = {end - t, end};
    }
    const auto [width, section] =
        after_split.first >= before_merge.first ? after_split : before_merge;
    return {splits, width, section >= 0 && section < int(inputs_.size()) ? inputs_[section] : -1};
  }

 private:
  size_t at(int section) const { return size_t(section) * trellis_.vertices; }

  // Place 0 of a label is the input, and the outputs follow.
  template <class Visit>
  void each_bit(int t, Visit visit) const {
    if (t < int(inputs_.size())) visit(0, inputs_[t]);
    for (size_t i = 0; i < trellis_.columns[t].size(); ++i)
      visit(int(i) + 1, trellis_.columns[t][i]);
  }

  std::pair<int, int> label_of(const Bits& word, int t) const {
    int known = 0, values = 0;
    each_bit(t, [&](int place, int column) {
      known |= (word[column] != kErased) << place, values |= (word[column] == 1) << place;
    });
    return {known, values};
  }

  const Trellis& trellis_;
  Indices inputs_;
  std::vector<std::uint8_t> forward_, legal_;
};

class TurboDecoder {
 public:
  TurboDecoder(const TurboRules& rules, const Crew& crew)
      : rules_(rules),
        crew_(crew),
        passes_{Pass(rules.turbo.first, rules.turbo.input_columns),
                Pass(rules.turbo.second, interleaved(rules))},
        ml_(rules.ml, crew) {}

  Word iterations = 0;
  int guesses = 0;

  // Fills in what it recovers. False, with the word untouched, if it fits no codeword.
  bool decode(std::int8_t* received) {
    Bits word(received, received + rules_.ml.graph.n), certain = word;
    if (!ml_.decode(certain.data())) return false;
    if (rules_.cap == kUncapped && std::ranges::count(certain, kErased)) {
      // Guessing could try every codeword that fits, and would end with these bits.
      iterations = 0, iterate(word);
      return std::ranges::copy(certain, received), true;
    }
    search(word, nullptr);
    // Guesses lead to one codeword that fits. Only elimination can tell that there is no other.
    for (size_t j = 0; j < word.size(); ++j)
      received[j] = certain[j] == kErased ? kErased : word[j];
    return true;
  }

  // The bits that stay erased of the zero word. Guesses come in random order, as for any other.
  int unrecovered(Bits& word, Random& random) {
    Indices erased;
    for (size_t j = 0; j < word.size(); ++j)
      if (word[j] == kErased) erased.push_back(int(j));
    search(word, &random);
    const int left = int(std::count(word.begin(), word.end(), kErased));
    return left || !guesses ? left : ml_.unrecovered(erased);
  }

 private:
  enum Outcome { kRecovered, kStuck, kInconsistent };

  static Indices interleaved(const TurboRules& rules) {
    Indices columns;
    for (int place : inverse_of(rules.interleaver))
      columns.push_back(rules.turbo.input_columns[place]);
    return columns;
  }

  bool is_over() const { return (rules_.cap && iterations >= rules_.cap) || crew_.stopped(); }

  int first_erased(const Bits& word) const {
    for (int column : rules_.turbo.input_columns)
      if (word[column] == kErased) return column;
    return -1;
  }

  Outcome iterate(Bits& word) {
    for (bool changed = true; changed && !is_over();) {
      ++iterations, changed = false;
      for (Pass& pass : passes_)
        if (!pass.run(word, changed)) return kInconsistent;
      // The first encoder has yet to see the last inputs, which is no iteration of its own.
      if (first_erased(word) < 0) return passes_[0].run(word, changed) ? kRecovered : kInconsistent;
    }
    return kStuck;
  }

  // Leaves a codeword that fits, or else what plain decoding recovers.
  void search(Bits& word, Random* random) {
    iterations = guesses = 0;
    if (iterate(word) != kStuck || !rules_.cap) return;
    std::deque<Bits> waiting;
    for (Bits tried = word; !is_over();) {
      const auto [splits_a, width_a, in_a] = passes_[0].best_guess();
      const auto [splits_b, width_b, in_b] = passes_[1].best_guess();
      int column = std::pair(splits_a, width_a) >= std::pair(splits_b, width_b) ? in_a : in_b;
      if (column < 0 || tried[column] != kErased) column = first_erased(tried);
      const int flip = random ? random->below(2) : 0;
      for (int value : {0, 1}) waiting.emplace_back(tried)[column] = value ^ flip;
      for (Outcome outcome = kInconsistent; outcome == kInconsistent; ++guesses) {
        if (waiting.empty()) return;
        tried.swap(rules_.first_in_first_out ? waiting.front() : waiting.back());
        rules_.first_in_first_out ? waiting.pop_front() : waiting.pop_back();
        if ((outcome = iterate(tried)) == kRecovered) return ++guesses, word.swap(tried);
      }
    }
  }

  const TurboRules& rules_;
  const Crew& crew_;
  std::array<Pass, 2> passes_;
  ErasureDecoder ml_;
};

bool decode(const TurboRules& rules, Table<std::int8_t> words, Table<std::int32_t> outcomes,
            int threads, Poll poll) {
  Crew crew(std::move(poll));
  std::vector<TurboDecoder> decoders(threads, TurboDecoder(rules, crew));
  return crew.each(threads, words.shape(0), [&](int worker, size_t i) {
    outcomes(i, 0) = decoders[worker].decode(&words(i, 0));
    outcomes(i, 1) = outcomes(i, 0) ? int(decoders[worker].iterations) : 0;
  });
}

std::optional<FrameSums> simulate(const TurboRules& rules, double probability, Word seed,
                                  Word first, Word count, int threads, Poll poll) {
  return run_frames(seed, first, count, threads, std::move(poll), [&](const Crew& crew) {
    return [&, decoder = TurboDecoder(rules, crew)](Random& random) mutable {
      Bits word(rules.ml.graph.n);
      for (std::int8_t& bit : word) bit = random.uniform() < probability ? kErased : 0;
      const int left = decoder.unrecovered(word, random);
      return Frame{left > 0, left, int(decoder.iterations), 0};
    };
  });
}

}  // namespace

void bind_turbo_decoder(nb::module_& module) {
  nb::class_<TurboRules>(module, "TurboRules")
      .def(nb::init<Turbo, Indices, Word, bool, ErasureRules>())
      .def("decode", &decode, WithoutGil())
      .def("simulate", &simulate, WithoutGil());
}

}  // namespace stopset
