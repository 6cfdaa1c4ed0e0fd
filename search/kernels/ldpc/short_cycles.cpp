// The girth of a Tanner graph, and the number of its short cycles.
#include "common/bindings.hpp"
#include "common/crew.hpp"
#include "common/graph.hpp"

namespace stopset {
namespace {

// Breadth-first search from each bit, which is then deleted with whatever dangles from it.
// Bits are the nodes 0..n and checks the nodes n..n+m. Zero stands for no cycle.
int shortest_cycle(const Graph& graph, const Crew& crew) {
  const int n = graph.n, nodes = n + graph.m;
  auto each_neighbour = [&](int node, auto visit) {
    for (int other : node < n ? graph.checks_of[node] : graph.bits_of[node - n])
      visit(node < n ? other + n : other);
  };
  Indices degree(nodes), depth(nodes, -1), parent(nodes), queue;
  std::vector<bool> deleted(nodes);
  auto remove = [&](int first) {
    for (Indices stack{first}; !stack.empty();) {
      int node = stack.back();
      stack.pop_back();
      if (deleted[node]) continue;
      deleted[node] = true;
      each_neighbour(node, [&](int other) {
        if (--degree[other] == 1) stack.push_back(other);
      });
    }
  };
  for (int node = 0; node < nodes; ++node) each_neighbour(node, [&](int) { ++degree[node]; });
  for (int node = 0; node < nodes; ++node)
    if (degree[node] < 2) remove(node);
  int best = 2 * nodes;
  for (int root = 0; root < n && best > 4 && !crew.stopped(); ++root) {
    if (deleted[root]) continue;
    queue = {root};
    depth[root] = 0, parent[root] = -1;
    for (size_t i = 0; i < queue.size() && 2 * depth[queue[i]] + 2 < best; ++i)
      each_neighbour(queue[i], [&, node = queue[i]](int other) {
        if (deleted[other] || other == parent[node]) return;
        if (depth[other] >= 0) {
          best = std::min(best, depth[node] + depth[other] + 1);
          return;
        }
        depth[other] = depth[node] + 1, parent[other] = node;
        queue.push_back(other);
      });
    for (int node : queue) depth[node] = -1;
    remove(root);
  }
  return best == 2 * nodes ? 0 : best;
}

std::optional<int> girth(const Graph& graph, Poll poll) {
  Crew crew(std::move(poll));
  int length = 0;
  if (!crew.each(1, 1, [&](int, size_t) { length = shortest_cycle(graph, crew); })) return {};
  return length;
}

Word checked_sum(Word sum, Word a, Word b = 1) {
  if (__builtin_mul_overflow(a, b, &a) || __builtin_add_overflow(sum, a, &sum))
    throw std::overflow_error("too many cycles to count in 64 bits");
  return sum;
}

// The edges at each node of one side of the graph, and the node of each edge.
struct Side {
  Lists edges_at;
  Indices node_of;
};

// The number of walks that never turn back and that end in each edge.
class Walks {
 public:
  Walks(size_t edges, size_t nodes) : count(edges), at_node_(nodes) {}

  std::vector<Word> count;
  Indices reached;

  void start(int edge) {
    for (int old : reached) count[old] = 0;
    reached = {edge};
    count[edge] = 1;
  }

  void cross(const Side& side) {
    Indices nodes;
    for (int edge : reached) {
      Word& sum = at_node_[side.node_of[edge]];
      if (!sum) nodes.push_back(side.node_of[edge]);
      sum = checked_sum(sum, count[edge]);
    }
    reached.clear();
    for (int node : nodes) {
      for (int edge : side.edges_at[node])
        if ((count[edge] = at_node_[node] - count[edge])) reached.push_back(edge);
      at_node_[node] = 0;
    }
  }

 private:
  std::vector<Word> at_node_;
};

// Entry h counts the closed walks of length 2h that never turn back, once for each edge that they
// take from a bit to a check. The two halves of a walk are grown from that edge and matched.
std::optional<std::vector<Word>> closed_walks(const Graph& graph, int max_half, int threads,
                                              Poll poll) {
  const size_t edges = graph.bits_of.items.size();
  Lists check_of, bit_of;
  for (int check = 0; check < graph.m; ++check)
    for (int bit : graph.bits_of[check]) check_of.append({&check, 1}), bit_of.append({&bit, 1});
  const Side sides[2] = {{check_of.transposed(graph.m), check_of.items},
                         {bit_of.transposed(graph.n), bit_of.items}};
  std::vector halves(2 * threads, Walks(edges, std::max(graph.n, graph.m)));
  std::vector totals(threads, std::vector<Word>(max_half + 1));
  Crew crew(std::move(poll));
  bool finished = crew.each(threads, edges, [&](int worker, size_t edge) {
    Walks &forward = halves[2 * worker], &backward = halves[2 * worker + 1];
    forward.start(int(edge));
    backward.start(int(edge));
    for (int half = 1; half <= max_half && !crew.stopped(); ++half) {
      forward.cross(sides[(half + 1) % 2]);
      backward.cross(sides[half % 2]);
      Word& total = totals[worker][half];
      for (int met : forward.reached)
        total = checked_sum(total, forward.count[met], backward.count[met]);
    }
  });
  if (!finished) return std::nullopt;
  for (int worker = 1; worker < threads; ++worker)
    for (int half = 0; half <= max_half; ++half)
      totals[0][half] = checked_sum(totals[0][half], totals[worker][half]);
  return totals[0];
}

}  // namespace

void bind_cycles(nb::module_& module) {
  module.def("girth", &girth, WithoutGil());
  module.def("closed_walks", &closed_walks, WithoutGil());
}

}  // namespace stopset
