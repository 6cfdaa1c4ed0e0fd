// The peeling decoder, used to shrink a set of erased bits to a minimal stopping set.
#pragma once

#include "common/graph.hpp"

namespace stopset {

class Peeler {
 public:
  explicit Peeler(const Graph& graph)
      : graph_(graph), state_(graph.n), erased_at_(graph.m), sum_at_(graph.m) {}

  // A minimal stopping set within `bits`, or nothing if they hold none. Later bits are given up
  // first. When stopped, the answer is still a stopping set.
  template <class Stopped>
  Indices shrink(const Indices& bits, Stopped stopped) {
    for (int bit : bits) erase(bit);
    for (int bit : bits)
      for (int check : graph_.checks_of[bit])
        if (erased_at_[check] == 1) ready_.push_back(check);
    peel();
    for (size_t i = bits.size(); i-- && !stopped();) {
      int bit = bits[i];
      if (state_[bit] != kErased) continue;
      revealed_.clear();
      reveal(bit);
      if (peel() && erased_) continue;
      for (int back : revealed_) erase(back);
      state_[bit] = kNeeded;
    }
    Indices rest;
    for (int bit : bits)
      if (state_[bit] != kKnown) rest.push_back(bit), reveal(bit);
    ready_.clear();
    revealed_.clear();
    return rest;
  }

 private:
  // A needed bit lies in every stopping set of the erased bits.
  enum State : std::uint8_t { kKnown, kErased, kNeeded };

  void erase(int bit) {
    state_[bit] = kErased;
    ++erased_;
    for (int check : graph_.checks_of[bit]) ++erased_at_[check], sum_at_[check] ^= bit;
  }

  void reveal(int bit) {
    state_[bit] = kKnown;
    --erased_;
    revealed_.push_back(bit);
    for (int check : graph_.checks_of[bit]) {
      sum_at_[check] ^= bit;
      if (--erased_at_[check] == 1) ready_.push_back(check);
    }
  }

  // False as soon as a needed bit would be solved, for then all of them would.
  bool peel() {
    bool stuck = true;
    for (size_t i = 0; stuck && i < ready_.size(); ++i) {
      int check = ready_[i];
      if (erased_at_[check] != 1) continue;
      stuck = state_[sum_at_[check]] != kNeeded;
      if (stuck) reveal(sum_at_[check]);
    }
    ready_.clear();
    return stuck;
  }

  const Graph& graph_;
  std::vector<State> state_;
  Indices erased_at_, sum_at_, ready_, revealed_;
  int erased_ = 0;
};

}  // namespace stopset
