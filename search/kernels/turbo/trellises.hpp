// The two trellises of a turbo code, plain or extended.
#pragma once

#include <array>

#include "common/bits.hpp"

namespace stopset {

// Section t takes the t-th input of its encoder. A last section beyond the inputs is the tail.
// Paths start and end at vertex 0.
struct Trellis {
  struct Edge {
    int from, to, input, outputs, weight;
  };

  std::vector<std::vector<Edge>> modules;  // each in rising order of `from`
  Indices module_of;
  std::vector<Indices> columns;  // for each section, the column of each output bit
  int vertices = 1;

  Trellis(const std::vector<std::vector<std::array<int, 4>>>& edges, Indices kinds,
          std::vector<Indices> own)
      : module_of(std::move(kinds)), columns(std::move(own)) {
    for (const auto& given : edges) {
      std::vector<Edge>& module = modules.emplace_back();
      for (auto [from, to, input, outputs] : given) {
        module.push_back({from, to, input, outputs, std::popcount(unsigned(outputs))});
        vertices = std::max({vertices, from + 1, to + 1});
      }
    }
  }

  int sections() const { return int(module_of.size()); }
  const std::vector<Edge>& edges(int section) const { return modules[module_of[section]]; }
};

struct Turbo {
  Trellis first, second;
  Indices input_columns;

  int inputs() const { return int(input_columns.size()); }
};

inline Indices inverse_of(const Indices& permutation) {
  Indices inverse(permutation.size());
  for (size_t i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = int(i);
  return inverse;
}

}  // namespace stopset
