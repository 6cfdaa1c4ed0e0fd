// Whether erasure patterns can be decoded, for 256 of them at once: one in each bit of a register.
#pragma once

#include "common/graph.hpp"

namespace stopset {

using Lanes = Word __attribute__((vector_size(32)));
constexpr size_t kLanes = 256;

// Without this wrapper, portable code would align the lanes less than AVX2 code assumes.
struct alignas(32) LaneSet {
  Lanes lanes;
};
using LaneSets = std::vector<LaneSet>;

inline bool any(const Lanes& lanes) { return lanes[0] | lanes[1] | lanes[2] | lanes[3]; }

// It fails on the same patterns as ErasureDecoder does with all images of its rows in `graph`.
class LaneDecoder {
 public:
  // `basis` has independent rows with the same span. Only guessing needs it.
  LaneDecoder(const Graph& graph, const Graph& basis, int guesses)
      : erased(graph.n),
        graph_(graph),
        basis_(basis),
        guesses_(guesses),
        paired_(graph.n),
        vector_(basis.m),
        used_(basis.m),
        pivots_(size_t(basis.m) * basis.m) {}

  LaneSets erased;  // for each bit, the lanes in which it is erased

  int failures() {
    LaneSet failed = peel();
    if (guesses_ && any(failed.lanes)) {
      // Guesses that lead to the end are settled by the checks unless the bits hold a codeword.
      const LaneSet dependent = hold_codeword();
      if (guesses_ < graph_.n) {
        for (LaneSet& bit : erased) bit.lanes &= ~dependent.lanes;
        for (int i = 0; i < guesses_ && any(failed.lanes); ++i) guess(), failed = peel();
        failed.lanes |= dependent.lanes;
      } else {
        failed = dependent;
      }
    }
    int count = 0;
    for (int w = 0; w < 4; ++w) count += std::popcount(failed.lanes[w]);
    return count;
  }

 private:
  LaneSet stuck() const {
    LaneSet left{};
    for (const LaneSet& bit : erased) left.lanes |= bit.lanes;
    return left;
  }

  LaneSet peel() {
    for (int check = 0, idle = 0; idle < graph_.m; check = check + 1 < graph_.m ? check + 1 : 0) {
      Lanes once{}, twice{};
      for (int bit : graph_.bits_of[check])
        twice |= once & erased[bit].lanes, once |= erased[bit].lanes;
      if (any(once ^ twice)) {
        for (int bit : graph_.bits_of[check]) erased[bit].lanes &= twice;
        idle = 0;
      }
      if (++idle % 16 == 8 && !any(stuck().lanes)) break;
    }
    return stuck();
  }

  void guess() {
    std::fill(paired_.begin(), paired_.end(), LaneSet{});
    for (int check = 0; check < graph_.m; ++check) {
      Lanes once{}, twice{}, thrice{};
      for (int bit : graph_.bits_of[check]) {
        const Lanes& here = erased[bit].lanes;
        thrice |= twice & here, twice |= once & here, once |= here;
      }
      for (int bit : graph_.bits_of[check]) paired_[bit].lanes |= twice & ~thrice;
    }
    Lanes done{};
    for (const LaneSets* eligible : {&paired_, &erased})
      for (int bit = 0; bit < graph_.n; ++bit) {
        const Lanes taken = (*eligible)[bit].lanes & erased[bit].lanes & ~done;
        erased[bit].lanes ^= taken, done |= taken;
      }
  }

  // Gaussian elimination in each lane: every erased column must find a pivot of its own.
  LaneSet hold_codeword() {
    const int rank = basis_.m;
    std::fill(used_.begin(), used_.end(), LaneSet{});
    LaneSet dependent{};
    for (int bit = 0; bit < graph_.n; ++bit) {
      Lanes homeless = erased[bit].lanes & ~dependent.lanes;
      if (!any(homeless)) continue;
      std::fill(vector_.begin(), vector_.end(), LaneSet{});
      for (int row : basis_.checks_of[bit]) vector_[row].lanes = homeless;
      for (int row = 0; row < rank; ++row) {
        const Lanes has = vector_[row].lanes, taken = has & ~used_[row].lanes;
        if (!any(has)) continue;
        LaneSet* pivot = &pivots_[size_t(row) * rank];
        for (int later = row + 1; later < rank; ++later) {
          pivot[later].lanes = (pivot[later].lanes & ~taken) | (vector_[later].lanes & taken);
          vector_[later].lanes ^= pivot[later].lanes & has;
        }
        used_[row].lanes |= taken, homeless &= ~taken;
      }
      dependent.lanes |= homeless;
    }
    return dependent;
  }

  const Graph &graph_, &basis_;
  int guesses_;
  LaneSets paired_, vector_, used_, pivots_;
};

}  // namespace stopset
