// Bit sets packed in 64-bit words.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace stopset {

using Word = std::uint64_t;
using Indices = std::vector<int>;

constexpr size_t words_for(size_t bits) { return (bits + 63) / 64; }
inline bool has_bit(const Word* set, size_t i) { return set[i / 64] >> (i % 64) & 1; }
inline void flip_bit(Word* set, size_t i) { set[i / 64] ^= Word{1} << (i % 64); }

inline void add_into(Word* target, const Word* source, size_t words) {
  for (size_t w = 0; w < words; ++w) target[w] ^= source[w];
}

inline int weight(const Word* set, size_t words) {
  int total = 0;
  for (size_t w = 0; w < words; ++w) total += std::popcount(set[w]);
  return total;
}

inline int overlap(const Word* a, const Word* b, size_t words) {
  int total = 0;
  for (size_t w = 0; w < words; ++w) total += std::popcount(a[w] & b[w]);
  return total;
}

inline int hamming_distance(const Word* a, const Word* b, size_t words) {
  int total = 0;
  for (size_t w = 0; w < words; ++w) total += std::popcount(a[w] ^ b[w]);
  return total;
}

inline void append_bits(Word word, size_t offset, Indices& out) {
  for (; word; word &= word - 1) out.push_back(int(offset) + std::countr_zero(word));
}

inline Indices support(const Word* set, size_t words) {
  Indices out;
  for (size_t w = 0; w < words; ++w) append_bits(set[w], 64 * w, out);
  return out;
}

// Rows of equal length, stored one after another.
class BitMatrix {
 public:
  BitMatrix() = default;
  BitMatrix(size_t rows, size_t columns)
      : rows_(rows), words_(std::max<size_t>(1, words_for(columns))), data_(rows * words_) {}

  size_t rows() const { return rows_; }
  size_t words() const { return words_; }
  Word* operator[](size_t row) { return data_.data() + row * words_; }
  const Word* operator[](size_t row) const { return data_.data() + row * words_; }

  void append(const Word* row) {
    data_.insert(data_.end(), row, row + words_);
    ++rows_;
  }

 private:
  size_t rows_ = 0, words_ = 1;
  std::vector<Word> data_;
};

}  // namespace stopset
