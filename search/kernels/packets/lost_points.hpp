// Recovering the lost values of a Reed-Muller word by elimination.
#pragma once

#include "packets/xor_schedule.hpp"

namespace stopset {

// Solves for the lost points with the checks, which are the monomials of degree below m - r.
class LostPoints {
 public:
  // `by_weight` lists all points in rising order of weight, and so starts with the `checks`.
  LostPoints(int m, const Indices& by_weight, int checks, const Indices& word) : m_(m) {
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
