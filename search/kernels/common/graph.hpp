// The Tanner graph as two adjacency tables.
#pragma once

#include <span>
#include <stdexcept>

#include "common/bits.hpp"

namespace stopset {

// Lists of indices, stored one after another.
struct Lists {
  Indices starts{0}, items;

  static Lists from(const std::vector<Indices>& lists) {
    Lists out;
    for (const Indices& list : lists) out.append(list);
    return out;
  }

  int size() const { return int(starts.size()) - 1; }
  std::span<const int> operator[](int i) const {
    return {items.data() + starts[i], items.data() + starts[i + 1]};
  }

  void append(std::span<const int> list) {
    items.insert(items.end(), list.begin(), list.end());
    starts.push_back(int(items.size()));
  }

  Lists transposed(int width) const {
    Lists out{Indices(width + 1), Indices(items.size())};
    for (int item : items) {
      if (item < 0 || item >= width) throw std::invalid_argument("index out of range");
      ++out.starts[item + 1];
    }
    for (int i = 0; i < width; ++i) out.starts[i + 1] += out.starts[i];
    Indices cursor = out.starts;
    for (int i = 0; i < size(); ++i)
      for (int item : (*this)[i]) out.items[cursor[item]++] = i;
    return out;
  }

  BitMatrix packed(int width) const {
    BitMatrix out(size(), width);
    for (int i = 0; i < size(); ++i)
      for (int item : (*this)[i]) flip_bit(out[i], item);
    return out;
  }
};

struct Graph {
  int n, m;
  Lists bits_of, checks_of;

  Graph(int columns, Lists rows)
      : n(columns), m(rows.size()), bits_of(std::move(rows)), checks_of(bits_of.transposed(n)) {}

  int degree(int bit) const { return int(checks_of[bit].size()); }
};

}  // namespace stopset
