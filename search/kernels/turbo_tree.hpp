// Branch and bound over the inputs of a turbo code, after Garello, Pierleoni and Benedetto.
//
// A node fixes the first inputs of the *near* trellis. Its bound is the least parity weight there,
// plus the least weight of inputs and parity in the *far* trellis, by a Viterbi pass that heeds the
// fixed inputs. That pass takes 32 nodes at once, one in each byte of a register.
//
// Each trellis has a turn as the near one, and then finds only the inputs on which it is the
// lighter. So the near parity weight counts twice against the limit.
#pragma once

#include "crew.hpp"
#include "turbo.hpp"

namespace stopset {

constexpr int kTooHeavy = 112;  // twice this and the weight of an edge fit into a byte

struct TurboSide {
  const Trellis &near, &far;
  Indices near_of_far, far_of_near;  // the interleaver, both ways
  int handicap;                      // 1 if this side leaves ties to the other
  // From each vertex before each section to the end: the parity, and the inputs and twice that.
  Indices parity_left, doubled_left;
  std::vector<Indices> first_edge;  // in each module, of each vertex

  TurboSide(const Trellis& near_one, const Trellis& far_one, const Indices& to_far, int ties)
      : near(near_one),
        far(far_one),
        near_of_far(inverse_of(to_far)),
        far_of_near(to_far),
        handicap(ties),
        parity_left(size_t(near.sections() + 1) * near.vertices, kTooHeavy) {
    parity_left[at(near.sections(), 0)] = 0;
    doubled_left = parity_left;
    for (int t = near.sections(); t--;)
      for (const auto& e : near.edges(t)) {
        int &parity = parity_left[at(t, e.from)], &doubled = doubled_left[at(t, e.from)];
        parity = std::min(parity, e.weight + parity_left[at(t + 1, e.to)]);
        doubled = std::min(doubled, e.input + 2 * e.weight + doubled_left[at(t + 1, e.to)]);
      }
    for (const auto& module : near.modules) {
      Indices& starts = first_edge.emplace_back(near.vertices + 1);
      for (const auto& e : module) ++starts[e.from + 1];
      for (int v = 0; v < near.vertices; ++v) starts[v + 1] += starts[v];
    }
  }

  size_t at(int section, int vertex) const { return size_t(section) * near.vertices + vertex; }
  int inputs() const { return int(far_of_near.size()); }
};

class TurboTree {
 public:
  TurboTree(const TurboSide& side, int max_size, int max_ones)
      : side_(side),
        max_size_(max_size),
        max_ones_(std::min(max_ones, max_size)),
        is_one_(side.inputs()),
        metrics_(2 * side.far.vertices),
        slot_(side.near.vertices, -1) {}

  // `next_root()` gives the place of a first 1, or -1. `found(ones, near parity, far parity)` gets
  // each input that some set within the limit has, as places in the near trellis.
  template <class NextRoot, class Found>
  void search(const Crew& crew, NextRoot next_root, Found found) {
    for (bool more = true; !crew.stopped();) {
      while (more && size_ < kBatch) {
        const int root = next_root();
        if ((more = root >= 0)) branch(Node{root, 0, {}, {{0, 0}}}, 1, 1, false);
      }
      if (size_ == 0) return;
      const size_t count = std::min(size_, kBatch);
      size_ -= count;
      for (size_t lane = 0; lane < count; ++lane) std::swap(batch_[lane], stack_[size_ + lane]);
      const Cell& far = far_weights(count);
      for (size_t lane = 0; lane < count; ++lane) {
        const Node& node = batch_[lane];
        const int weight = far.bytes[lane], far_parity = weight - int(node.ones.size());
        if (node.parity + weight > max_size_) continue;
        if (node.length < side_.inputs())
          branch(node, weight, int(node.ones.size()) < max_ones_ ? kStride : side_.inputs(), true);
        else if (node.parity + side_.handicap <= far_parity)
          found(node.ones, node.parity, far_parity);
      }
    }
  }

 private:
  static constexpr size_t kBatch = 32;
  static constexpr int kStride = 8;  // zeros in a row that are fixed before they are bounded anew

  using Bytes = std::uint8_t __attribute__((vector_size(kBatch)));
  struct alignas(32) Cell {
    Bytes bytes;
  };
  using Reached = std::vector<std::pair<int, int>>;  // vertices, each with its parity so far

  struct Node {
    int length = 0, parity = 0;  // the inputs that are fixed; the least near parity in all
    Indices ones;
    Reached reached;
  };

  // Pushes a child for each place of the next 1 within a stride, and one for none there.
  void branch(const Node& node, int far, int stride, bool with_zeros) {
    const int ones = int(node.ones.size()), end = std::min(side_.inputs(), node.length + stride);
    zeros_ = node.reached;
    int parity = 0;
    for (int t = node.length; t < end; ++t) {
      if (ones < max_ones_ && (parity = step(zeros_, t, 1, ones + 1, far)) < kTooHeavy)
        push(node, t + 1, parity).ones.push_back(t);
      if ((parity = step(zeros_, t, 0, ones, far)) == kTooHeavy) return;
      if (t + 1 < end) zeros_.swap(stepped_);
    }
    if (with_zeros) push(node, end, parity);
  }

  Node& push(const Node& parent, int length, int parity) {
    if (size_ == stack_.size()) stack_.emplace_back();
    Node& child = stack_[size_++];
    child.length = length, child.parity = parity;
    child.ones = parent.ones, child.reached = stepped_;
    return child;
  }

  // Follows one input through a section into `stepped_`, and returns the least parity in all.
  int step(const Reached& from, int t, int input, int ones, int far) {
    const auto& edges = side_.near.edges(t);
    const Indices& starts = side_.first_edge[side_.near.module_of[t]];
    int least = kTooHeavy;
    stepped_.clear();
    for (auto [vertex, so_far] : from)
      for (int i = starts[vertex]; i < starts[vertex + 1]; ++i) {
        const Trellis::Edge& e = edges[i];
        if (e.input != input) continue;
        const int parity = so_far + e.weight,
                  whole = parity + side_.parity_left[side_.at(t + 1, e.to)];
        const int doubled = ones + 2 * parity + side_.doubled_left[side_.at(t + 1, e.to)];
        if (whole + far > max_size_ || doubled + side_.handicap > max_size_) continue;
        least = std::min(least, whole);
        if (int& slot = slot_[e.to]; slot < 0)
          slot = int(stepped_.size()), stepped_.emplace_back(e.to, parity);
        else
          stepped_[slot].second = std::min(stepped_[slot].second, parity);
      }
    for (auto [vertex, parity] : stepped_) slot_[vertex] = -1;
    return least;
  }

  const Cell& far_weights(size_t count) {
    const Bytes heavy = Bytes{} + kTooHeavy;
    Bytes high{}, low{};  // of each node's length
    for (size_t lane = 0; lane < count; ++lane) {
      high[lane] = batch_[lane].length >> 8, low[lane] = batch_[lane].length & 255;
      for (int place : batch_[lane].ones) is_one_[place].bytes[lane] = 255;
    }
    const int vertices = side_.far.vertices;
    Cell *now = metrics_.data(), *next = now + vertices;
    for (int v = 0; v < vertices; ++v) now[v].bytes = v ? heavy : Bytes{};
    for (int t = 0; t < side_.far.sections(); ++t) {
      Cell cost[2] = {{Bytes{}}, {Bytes{} + 1}};
      if (t < side_.inputs()) {
        const int place = side_.near_of_far[t];
        const std::uint8_t above = place >> 8, below = place & 255;
        const Bytes fixed = Bytes((high > above) | ((high == above) & (low > below)));
        const Bytes one = is_one_[place].bytes;
        cost[0].bytes = one & heavy, cost[1].bytes += fixed & ~one & heavy;
      }
      for (int v = 0; v < vertices; ++v) next[v].bytes = heavy;
      for (const Trellis::Edge e : side_.far.edges(t)) {
        const Bytes weight = now[e.from].bytes + cost[e.input].bytes + weights_[e.weight].bytes;
        next[e.to].bytes = weight < next[e.to].bytes ? weight : next[e.to].bytes;
      }
      std::swap(now, next);
    }
    for (size_t lane = 0; lane < count; ++lane)
      for (int place : batch_[lane].ones) is_one_[place].bytes[lane] = 0;
    return now[0];
  }

  static std::array<Cell, 31> all_weights() {
    std::array<Cell, 31> cells;
    for (size_t w = 0; w < cells.size(); ++w) cells[w].bytes = Bytes{} + std::uint8_t(w);
    return cells;
  }

  const TurboSide& side_;
  const int max_size_, max_ones_;
  const std::array<Cell, 31> weights_ = all_weights();
  std::vector<Cell> is_one_, metrics_;
  std::vector<Node> stack_;  // entries beyond size_ keep their memory
  size_t size_ = 0;
  std::array<Node, kBatch> batch_;
  Reached zeros_, stepped_;
  Indices slot_;
};

}  // namespace stopset
