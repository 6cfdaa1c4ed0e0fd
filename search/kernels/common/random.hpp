// Random numbers that are the same on every platform, which <random>'s distributions are not.
#pragma once

#include "common/bits.hpp"

namespace stopset {

// Steele, Lea and Flood's SplitMix64. Each (seed, stream) pair gives its own sequence.
class Random {
 public:
  explicit Random(Word seed, Word stream = 0) : state_(mix(mix(seed) + stream)) {}

  Word next() { return mix(state_ += 0x9e3779b97f4a7c15); }
  double uniform() { return double(next() >> 11) * 0x1p-53; }
  int below(size_t limit) { return int((next() >> 32) * limit >> 32); }

  void shuffle(Indices& items) {
    for (size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  static Word mix(Word x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
  }

  Word state_;
};

}  // namespace stopset
