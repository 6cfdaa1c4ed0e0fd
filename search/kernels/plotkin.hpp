// Recovering the lost values of a Reed-Muller word: by the recursion of Soro, Lacan, Roca, Savin
// and Cunche, or by elimination. `Sums` is a Circuit or a Calculator.
#pragma once

#include <functional>

#include "xor_schedule.hpp"

namespace stopset {

template <class Sums>
Value sum_of(Sums& sums, Value a, Value b) {
  return a == b ? kZero : a == kZero ? b : b == kZero ? a : sums.add(a, b);
}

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

// Solves for the lost points with the checks, which are the monomials of degree below m - r.
class Solver {
 public:
  // `by_weight` lists all points in rising order of weight, and so starts with the `checks`.
  Solver(int m, const Indices& by_weight, int checks, const Indices& word) : m_(m) {
    for (int x : by_weight)
      if (word[x] == kLost) lost_.push_back(x);
    const size_t unknowns = lost_.size(), half = words_for(unknowns), words = 2 * half;
    BitMatrix variables(m, unknowns);
    for (size_t j = 0; j < unknowns; ++j)
      for (int x = lost_[j]; x; x &= x - 1) flip_bit(variables[std::countr_zero(unsigned(x))], j);

    // Row j holds a sum of checks whose only pivot is the unknown j, and then which checks those
    // are.
    rows_ = BitMatrix(unknowns, 64 * words);
    std::vector<Word> pivots(half), row(words);
    Indices found;
    for (int i = checks; i-- && used_.size() < unknowns;) {
      std::fill(row.begin(), row.end(), 0);
      std::fill_n(row.begin(), unknowns / 64, ~Word{0});
      row[half - 1] |= (Word{1} << unknowns % 64) - 1;
      for (int x = by_weight[i]; x; x &= x - 1)
        for (size_t w = 0; w < half; ++w) row[w] &= variables[std::countr_zero(unsigned(x))][w];
      for (size_t w = 0; w < half; ++w)
        for (Word known = row[w] & pivots[w]; known; known &= known - 1)
          add_into(row.data(), rows_[64 * w + std::countr_zero(known)], words);
      const size_t w = std::find_if(row.begin(), row.begin() + half, std::identity()) - row.begin();
      if (w == half) continue;
      const size_t pivot = 64 * w + std::countr_zero(row[w]);
      flip_bit(&row[half], used_.size());
      for (int j : found) {
        Word* other = rows_[j];
        const Word all = -Word{has_bit(other, pivot)};
        for (size_t k = 0; k < words; ++k) other[k] ^= row[k] & all;
      }
      std::copy(row.begin(), row.end(), rows_[pivot]);
      flip_bit(pivots.data(), pivot);
      found.push_back(int(pivot)), used_.push_back(by_weight[i]);
    }
  }

  // So many more points are needed, if they are the right ones.
  int deficiency() const { return int(lost_.size() - used_.size()); }

  // Fills in the lost points of weight up to r, from tables of the sums of a few syndromes each.
  template <class Sums>
  void solve(Sums& sums, int r, Indices& word) const {
    const Indices syndromes = syndromes_of(sums, m_ - r - 1, word);
    const int unknowns = int(lost_.size()), half = int(words_for(unknowns));
    int wanted = 0;
    while (wanted < unknowns && std::popcount(unsigned(lost_[wanted])) <= r)
      word[lost_[wanted++]] = kZero;
    const int group = wanted < 8 ? 1 : wanted < 40 ? 2 : wanted < 600 ? 4 : 8;
    for (int from = 0; from < unknowns; from += group) {
      Indices table{kZero};
      for (int i = from; i < std::min(unknowns, from + group); ++i)
        for (size_t old = table.size(), k = 0; k < old; ++k)
          table.push_back(sum_of(sums, table[k], syndromes[used_[i]]));
      for (int j = 0; j < wanted; ++j) {
        const Word choice = rows_[j][half + from / 64] >> from % 64 & (table.size() - 1);
        word[lost_[j]] = sum_of(sums, word[lost_[j]], table[choice]);
      }
    }
  }

 private:
  // Entry x, if its weight is within the degree, is the sum over the known points that contain x.
  template <class Sums>
  Indices syndromes_of(Sums& sums, int degree, Indices word) const {
    for (int x : lost_) word[x] = kZero;
    for (int bit = 1; bit < 1 << m_; bit *= 2)
      for (int low = 0; low < bit; ++low)
        if (std::popcount(unsigned(low)) <= degree)
          for (int x = low; x < 1 << m_; x += 2 * bit)
            word[x] = sum_of(sums, word[x], word[x + bit]);
    return word;
  }

  int m_;
  Indices lost_, used_;
  BitMatrix rows_;
};

}  // namespace stopset
