// Gaussian elimination over GF(2).
#pragma once

#include "common/bits.hpp"

namespace stopset {

// Brings the rows to reduced echelon form, taking pivots in the given order of columns, and
// returns the pivot of each leading row. The result means nothing once `stopped()` is true.
template <class Stopped>
Indices eliminate(BitMatrix& rows, const Indices& order, Stopped stopped) {
  Indices pivots;
  const size_t words = rows.words();
  for (int column : order) {
    size_t top = pivots.size(), found = top;
    if (top == rows.rows() || stopped()) break;
    while (found < rows.rows() && !has_bit(rows[found], column)) ++found;
    if (found == rows.rows()) continue;
    if (found != top) std::swap_ranges(rows[top], rows[top] + words, rows[found]);
    for (size_t row = 0; row < rows.rows(); ++row)
      if (row != top && has_bit(rows[row], column)) add_into(rows[row], rows[top], words);
    pivots.push_back(column);
  }
  return pivots;
}

}  // namespace stopset
