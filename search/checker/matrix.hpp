// Sets of rows or columns as bits, and a matrix whose lines list only their non-zero words.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace checker {

using Word = std::uint64_t;
using Bits = std::vector<Word>;

struct Piece {
  int at;  // which word
  Word bits;
};
using Line = std::vector<Piece>;

inline Bits no_bits(size_t size) { return Bits(size / 64 + 1); }
inline bool has(const Bits& set, int i) { return set[i / 64] >> i % 64 & 1; }
inline void insert(Bits& set, int i) { set[i / 64] |= Word(1) << i % 64; }
inline void erase(Bits& set, int i) { set[i / 64] &= ~(Word(1) << i % 64); }

// These append in rising order.
inline void list_word(int at, Word bits, std::vector<int>& out) {
  for (; bits; bits &= bits - 1) out.push_back(64 * at + std::countr_zero(bits));
}
inline void list_all(const Bits& set, std::vector<int>& out) {
  for (size_t at = 0; at < set.size(); ++at) list_word(int(at), set[at], out);
}
inline void list_common(const Line& line, const Bits& set, std::vector<int>& out) {
  for (auto [at, bits] : line) list_word(at, bits & set[at], out);
}

inline int count_common(const Line& line, const Bits& set) {
  int count = 0;
  for (auto [at, bits] : line) count += std::popcount(bits & set[at]);
  return count;
}

struct Matrix {
  std::vector<Line> rows, columns;

  Matrix(int n, const std::vector<std::vector<int>>& ones) : rows(ones.size()), columns(n) {
    for (size_t i = 0; i < ones.size(); ++i)
      for (int j : ones[i]) append(columns.at(j), int(i));
    for (int j = 0; j < n; ++j)
      for (auto [at, bits] : columns[j])
        for (; bits; bits &= bits - 1) append(rows[64 * at + std::countr_zero(bits)], j);
  }

 private:
  static void append(Line& line, int i) {
    if (line.empty() || line.back().at != i / 64) line.push_back({i / 64, 0});
    line.back().bits |= Word(1) << i % 64;
  }
};

}  // namespace checker
