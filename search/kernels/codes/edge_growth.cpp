// Progressive edge growth, after Hu, Eleftheriou and Arnold.
#include "common/bindings.hpp"
#include "common/random.hpp"

namespace stopset {
namespace {

// The bits of each check. A new edge goes to a check that is farthest from its bit, and among
// those to one with the fewest edges, at random.
std::vector<Indices> grow_edges(int n, int m, int degree, Word seed) {
  std::vector<Indices> bits_of(m), near(m);  // `near` are the checks that share a bit with one
  Random random(seed);
  Indices own, queue, depth(m), best;
  for (int bit = 0; bit < n; ++bit)
    for (own.clear(); int(own.size()) < degree;) {
      if (PyErr_CheckSignals()) throw nb::python_error();  // which is why it keeps the GIL
      std::fill(depth.begin(), depth.end(), m);
      for (int check : queue = own) depth[check] = 0;
      for (size_t i = 0; i < queue.size() && int(queue.size()) < m; ++i)
        for (int other : near[queue[i]])
          if (depth[other] == m) depth[other] = depth[queue[i]] + 1, queue.push_back(other);
      auto merit = [&](int check) { return std::pair(depth[check], -int(bits_of[check].size())); };
      best.assign(1, 0);
      for (int check = 1; check < m; ++check) {
        if (merit(check) > merit(best[0])) best.clear();
        if (best.empty() || merit(check) == merit(best[0])) best.push_back(check);
      }
      const int chosen = best[random.below(best.size())];
      for (int check : own) near[check].push_back(chosen), near[chosen].push_back(check);
      own.push_back(chosen), bits_of[chosen].push_back(bit);
    }
  return bits_of;
}

}  // namespace

void bind_edge_growth(nb::module_& module) { module.def("grow_edges", &grow_edges); }

}  // namespace stopset
