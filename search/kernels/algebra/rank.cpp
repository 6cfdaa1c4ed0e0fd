// The rank of a sparse matrix, without filling it in.
//
// Peeling makes most of the matrix triangular. Whenever it is stuck, one unknown is set aside, and
// only the equations among those need dense elimination.
#include "common/bindings.hpp"
#include "common/crew.hpp"
#include "common/dispatch.hpp"
#include "common/graph.hpp"

namespace stopset {
namespace {

constexpr size_t kMaxBits = size_t{1} << 35;

struct Peeling {
  std::vector<std::pair<int, int>> solved;  // unknowns, each with its equation, in order
  Indices set_aside;
};

Peeling peel(const Lists& unknowns_of, const Lists& equations_of) {
  Indices degree(unknowns_of.size());
  std::vector<Indices> by_degree(2);  // entries go stale as degrees fall
  for (int e = 0; e < unknowns_of.size(); ++e) {
    degree[e] = int(unknowns_of[e].size());
    by_degree.resize(std::max<size_t>(by_degree.size(), degree[e] + 1));
    by_degree[degree[e]].push_back(e);
  }
  Peeling peeling;
  std::vector<bool> done(equations_of.size());
  for (int lowest = 1; lowest < int(by_degree.size());) {
    if (by_degree[lowest].empty()) {
      ++lowest;
      continue;
    }
    const int equation = by_degree[lowest].back();
    by_degree[lowest].pop_back();
    if (degree[equation] != lowest) continue;
    int unknown = -1;
    for (int u : unknowns_of[equation])
      if (!done[u] && (unknown < 0 || equations_of[u].size() > equations_of[unknown].size()))
        unknown = u;
    done[unknown] = true;
    if (lowest == 1)
      peeling.solved.emplace_back(unknown, equation);
    else
      peeling.set_aside.push_back(unknown);
    for (int e : equations_of[unknown])
      if (--degree[e]) by_degree[degree[e]].push_back(e), lowest = std::min(lowest, degree[e]);
  }
  return peeling;
}

// Equations that form a basis of them all.
Indices basis_of(const Lists& unknowns_of, const Lists& equations_of, const Crew& crew) {
  const Peeling peeling = peel(unknowns_of, equations_of);
  const size_t width = peeling.set_aside.size();
  if (width * equations_of.size() > kMaxBits) throw std::bad_alloc();
  // Each unknown as a sum of those set aside; and the equations on those, by their first one.
  BitMatrix terms(equations_of.size(), width), echelon(width, width);
  const size_t words = terms.words();
  for (size_t i = 0; i < width; ++i) flip_bit(terms[peeling.set_aside[i]], i);
  for (auto [unknown, equation] : peeling.solved)
    for (int u : unknowns_of[equation])
      if (u != unknown) add_into(terms[unknown], terms[u], words);
  Indices basis;
  std::vector<Word> sum(words);
  for (int e = 0; e < unknowns_of.size() && basis.size() < width && !crew.stopped(); ++e) {
    std::fill(sum.begin(), sum.end(), 0);
    for (int u : unknowns_of[e]) add_into(sum.data(), terms[u], words);
    for (size_t w = 0; w < words; ++w)
      while (sum[w]) {
        const size_t first = 64 * w + std::countr_zero(sum[w]);
        if (!has_bit(echelon[first], first))
          std::copy(sum.begin(), sum.end(), echelon[first]), basis.push_back(e);
        add_into(sum.data() + w, echelon[first] + w, words - w);
      }
  }
  for (auto [unknown, equation] : peeling.solved) basis.push_back(equation);
  return basis;
}

std::optional<int> rank(const Graph& graph, Poll poll) {
  Crew crew(std::move(poll));
  int found = 0;
  auto job = [&](int, size_t) {
    found = with_best_instructions([&] {
      const bool wide = graph.m <= graph.n;  // the shorter side gives the unknowns
      return int(basis_of(wide ? graph.checks_of : graph.bits_of,
                          wide ? graph.bits_of : graph.checks_of, crew)
                     .size());
    });
  };
  if (graph.bits_of.items.size() < 2000) return job(0, 0), found;  // sooner than a thread starts
  if (!crew.each(1, 1, job)) return std::nullopt;
  return found;
}

Indices independent_columns(const Graph& graph) {
  return basis_of(graph.checks_of, graph.bits_of, Crew([](double) { return false; }));
}

std::pair<std::vector<std::pair<int, int>>, Indices> triangulate(const Graph& graph) {
  Peeling peeling = peel(graph.bits_of, graph.checks_of);
  return {std::move(peeling.solved), std::move(peeling.set_aside)};
}

}  // namespace

void bind_rank(nb::module_& module) {
  module.def("rank", &rank, WithoutGil());
  module.def("independent_columns", &independent_columns, WithoutGil());
  module.def("triangulate", &triangulate, WithoutGil());
}

}  // namespace stopset
