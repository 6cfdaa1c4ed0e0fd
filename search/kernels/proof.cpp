// Writes the steps of a search-tree proof. The rules are those of docs/certificates.md, and are
// weaker than the search's own so that the checker stays short. Only the choice of the check to
// branch on is free: it looks one level ahead to keep the tree small.
#include <cmath>

#include "bindings.hpp"
#include "crew.hpp"
#include "dispatch.hpp"
#include "graph.hpp"

namespace stopset {
namespace {

class Prover {
 public:
  Prover(const Graph& graph, bool parity, size_t max_steps, Crew& crew)
      : graph_(graph),
        rows_(graph.bits_of.packed(graph.n)),
        count_mask_(parity ? 1 : ~0),
        max_steps_(max_steps),
        crew_(crew),
        free_(rows_.words()),
        blocked_(rows_.words()),
        count_(graph.m),
        open_(words_for(graph.m)) {
    for (int bit = 0; bit < graph.n; ++bit) toggle(bit);
  }

  Indices steps;

  void toggle(int bit) { flip_bit(free_.data(), bit); }

  void recount(int bit, int change) {
    for (int check : graph_.checks_of[bit])
      if ((((count_[check] += change) & count_mask_) == 1) != has_bit(open_.data(), check))
        flip_bit(open_.data(), check);
  }

  void walk(int room) {
    if (room <= 1 || crew_.stopped()) return;
    Indices open = support(open_.data(), open_.size()), children;
    if (open.empty()) {
      children = support(free_.data(), free_.size());
    } else {
      if (slack(room) < 0) return;
      int step = with_best_instructions([&] { return choose(open, room); });
      steps.push_back(step);
      if (steps.size() > max_steps_) crew_.stop();
      children = free_bits(open[step]);
    }
    for (int bit : children) {
      toggle(bit);
      recount(bit, +1);
      walk(room - 1);
      recount(bit, -1);
    }
    for (int bit : children) toggle(bit);
  }

 private:
  Indices free_bits(int check) const {
    Indices bits;
    for (int bit : graph_.bits_of[check])
      if (has_bit(free_.data(), bit)) bits.push_back(bit);
    return bits;
  }

  // The room left by the open checks that are packed in rising order; negative at a dead node.
  int slack(int room) {
    std::fill(blocked_.begin(), blocked_.end(), 0);
    for (size_t c = 0; c < open_.size(); ++c)
      for (Word rest = open_[c]; rest; rest &= rest - 1) {
        const Word* row = rows_[64 * c + std::countr_zero(rest)];
        Word any = 0, clash = 0;
        for (size_t w = 0; w < free_.size(); ++w)
          any |= row[w] & free_[w], clash |= row[w] & blocked_[w];
        if (!any) return -1;
        if (clash) continue;
        if (--room < 0) return -1;
        for (size_t w = 0; w < free_.size(); ++w) blocked_[w] |= row[w] & free_[w];
      }
    return room;
  }

  int choose(const Indices& open, int room) {
    int best = 0;
    double best_size = INFINITY;
    for (size_t i = 0; i < open.size(); ++i) {
      Indices bits = free_bits(open[i]);
      double size = double(bits.size());
      for (int bit : bits) {
        toggle(bit);
        if (room == 2 || size >= best_size) continue;
        recount(bit, +1);
        if (int left = slack(room - 1); left >= 0) size += std::ldexp(4, std::min(left, 500));
        recount(bit, -1);
      }
      for (int bit : bits) toggle(bit);
      if (size < best_size) best_size = size, best = int(i);
    }
    return best;
  }

  const Graph& graph_;
  const BitMatrix rows_;
  const int count_mask_;
  const size_t max_steps_;
  Crew& crew_;
  std::vector<Word> free_, blocked_;
  Indices count_;
  std::vector<Word> open_;
};

std::optional<Indices> proof_steps(const Graph& graph, bool parity, int max_size,
                                   const Indices& included, const Indices& banned, size_t max_steps,
                                   Poll poll) {
  Crew crew(std::move(poll));
  Prover prover(graph, parity, max_steps, crew);
  for (int bit : banned) prover.toggle(bit);
  for (int bit : included) prover.toggle(bit), prover.recount(bit, +1);
  if (!crew.each(1, 1, [&](int, size_t) { prover.walk(max_size - int(included.size())); }))
    return std::nullopt;
  return std::move(prover.steps);
}

}  // namespace

void bind_proof(nb::module_& module) { module.def("proof_steps", &proof_steps, WithoutGil()); }

}  // namespace stopset
