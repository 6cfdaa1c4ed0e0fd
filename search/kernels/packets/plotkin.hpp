// Recovering the lost values of a Reed-Muller word by the recursion of Soro, Lacan, Roca, Savin
// and Cunche. `Sums` is a Circuit or a Calculator.
#pragma once

#include <functional>

#include "packets/xor_schedule.hpp"

namespace stopset {

template <class Sums>
class Plotkin {
 public:
  Plotkin(Sums& sums, int m, bool permute, bool partial)
      : sums_(sums), permute_(permute), partial_(partial), halves_(2 << m), scores_(1 << m) {}

  // Fills in what it can of a word of RM(r, m) with so many lost values. Returns how many are left.
  int decode(int r, int m, Value* a, int lost) {
    const int n = 1 << m;
    if (!lost || n - lost < (2 << r) - 1) return lost;  // each check has 2^(r+1) ones or more
    if (r == 0) {
      std::replace(a, a + n, kLost, *std::find_if(a, a + n, [](Value x) { return x != kLost; }));
      return 0;
    }
    if (r == m - 1) {
      Value sum = kZero;
      for (int x = 0; x < n; ++x) sum = a[x] == kLost ? sum : sum_of(sums_, sum, a[x]);
      *std::find(a, a + n, kLost) = sum;
      return 0;
    }
    if (!permute_) return split(r, m, a, lost, n / 2);
    for (int before = n + 1, last = 0; lost && lost < before;) {
      const int direction = best_direction(m, a, before = lost);
      if (direction == std::exchange(last, direction)) break;
      lost = split(r, m, a, lost, direction);
      if (!partial_) break;
    }
    return lost;
  }

 private:
  // Pairs each point x with x + direction. One of each pair forms u, and their sums form v.
  int split(int r, int m, Value* a, int lost, int direction) {
    const int half = 1 << (m - 1), high = -int(std::bit_floor(unsigned(direction)));
    Value *v = &halves_[2 * half], *u = v + half;
    const auto point = [high](int i) { return i + (i & high); };
    int lost_v = half;
    const auto learn_v = [&] {
      const int before = lost_v;
      for (int i = 0; i < half; ++i) {
        const Value left = a[point(i)], right = a[point(i) ^ direction];
        if (v[i] == kLost && (left | right) >= 0) v[i] = sum_of(sums_, left, right), --lost_v;
      }
      return lost_v < before;
    };
    const auto complete_pairs = [&] {
      for (int i = 0; i < half; ++i) {
        Value &left = a[point(i)], &right = a[point(i) ^ direction];
        if ((left ^ right) < 0 && v[i] != kLost)
          (left == kLost ? left : right) = sum_of(sums_, std::max(left, right), v[i]), --lost;
      }
    };
    std::fill_n(v, half, kLost);
    learn_v();
    for (int tried = -1; lost;) {
      lost_v = decode(r - 1, m - 1, v, lost_v);
      if (lost_v && !partial_) break;
      complete_pairs();
      int lost_u = 0;
      for (int i = 0; i < half; ++i) lost_u += (u[i] = a[point(i)]) == kLost;
      if (lost_u == tried || (tried = decode(r, m - 1, u, lost_u)) == lost_u) break;
      lost -= lost_u - tried;
      for (int i = 0; i < half; ++i) a[point(i)] = u[i];
      complete_pairs();
      if (!lost_v || !learn_v()) break;
    }
    return lost;
  }

  // The direction that pairs the most lost points with each other, and so loses least of v. These
  // numbers are the autocorrelation of the losses, which two Walsh-Hadamard transforms give.
  int best_direction(int m, const Value* a, int lost) {
    const int n = 1 << m;
    int* scores = scores_.data();
    if (lost * lost < 2 * n * m) {
      points_.clear();
      std::fill_n(scores, n, 0);
      for (int x = 0; x < n; ++x) {
        if (a[x] != kLost) continue;
        for (int y : points_) ++scores[x ^ y];
        points_.push_back(x);
      }
    } else {
      for (int x = 0; x < n; ++x) scores[x] = a[x] == kLost;
      hadamard(scores, n);
      for (int x = 0; x < n; ++x) scores[x] *= scores[x];
      hadamard(scores, n);
    }
    return int(std::max_element(scores + 1, scores + n) - scores);
  }

  static void hadamard(int* values, int n) {
    for (int step = 1; step < n; step *= 2)
      for (int* block = values; block < values + n; block += 2 * step)
        for (int i = 0; i < step; ++i) {
          const int left = block[i], right = block[i + step];
          block[i] = left + right, block[i + step] = left - right;
        }
  }

  Sums& sums_;
  bool permute_, partial_;
  Indices halves_, scores_, points_;  // a word of length n keeps its v and u from halves_[n] on
};

}  // namespace stopset
