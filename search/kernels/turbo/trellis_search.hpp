// Branch and bound over the inputs of a turbo code, after Garello, Pierleoni and Benedetto.
//
// A node fixes the first inputs of the *near* trellis. Its bound is the least parity weight there,
// plus the least weight of inputs and parity in the *far* trellis, by a Viterbi pass that heeds the
// fixed inputs. That pass takes 32 nodes at once, one in each byte of a register.
//
// Each trellis has a turn as the near one, and then finds only the inputs on which it is the
// lighter. So the near parity weight counts twice against the limit.
//
// The path of a unit is the turn and the places of the ones so far. Its children are the places of
// the next 1, where the place after the last input means that no 1 follows.
#pragma once

#include "common/unit_pool.hpp"
#include "turbo/trellises.hpp"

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
  TurboTree(const TurboSide& side, int turn, int max_size, int max_ones, UnitPool& pool)
      : side_(side),
        turn_(turn),
        pool_(pool),
        max_size_(max_size),
        max_ones_(std::min(max_ones, max_size)),
        is_one_(side.inputs()),
        metrics_(2 * side.far.vertices),
        slot_(side.near.vertices, -1) {}

  // Searches a unit, and takes more of the same turn to fill the lanes. `found(ones, near parity,
  // far parity)` gets each input that some set within the limit has, as places in the near trellis,
  // and answers whether it dealt with it.
  template <class Found>
  void search(const Unit& first, Found found) {
    load(first);
    do {
      while (size_ < kBatch) {
        const std::optional<Unit> more = pool_.take_below(turn_);
        if (!more) break;
        load(*more);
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
          branch(node, weight, pool_.slice.shallow);
        else if (node.parity + side_.handicap <= far_parity &&
                 !found(node.ones, node.parity, far_parity))
          pool_.set_aside(unit_of(node));
      }
      steps_ += count, pool_.count(count);
      if (size_ > kBatch && pool_.hungry()) {
        pool_.give(unit_of(stack_[0]));
        std::rotate(stack_.begin(), stack_.begin() + 1, stack_.begin() + size_--);
      }
    } while (!pool_.must_pause(steps_));
    for (; size_; --size_) pool_.set_aside(unit_of(stack_[size_ - 1]));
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
    int stop = 0;                // its next 1 comes before this place
    Indices ones;
    Reached reached;
  };

  Unit unit_of(const Indices& ones, int from, int to) const {
    Unit unit{turn_};
    unit.insert(unit.end(), ones.begin(), ones.end());
    unit.push_back(from), unit.push_back(to);
    return unit;
  }

  Unit unit_of(const Node& node) const {
    if (node.ones.back() + 1 < node.length) return unit_of(node.ones, node.length, node.stop);
    return unit_of({node.ones.begin(), node.ones.end() - 1}, node.length - 1, node.length);
  }

  // Follows the unit's path through the near trellis, and pushes what lies below.
  void load(const Unit& unit) {
    Node node{unit[unit.size() - 2], 0, unit.back(), {unit.begin() + 1, unit.end() - 2}, {{0, 0}}};
    size_t ones = 0;
    for (int t = node.ones.empty() ? node.length : node.ones[0]; t < node.length; ++t) {
      const bool is_one = ones < node.ones.size() && node.ones[ones] == t;
      ones += is_one;
      if ((node.parity = step(node.reached, t, is_one, int(ones), 1)) == kTooHeavy) return;
      node.reached = stepped_;
    }
    if (node.length < side_.inputs()) return branch(node, 1, false);
    push(node, node.length, node.parity, node.stop);
  }

  // Pushes a child for each place of the next 1 within a stride, and one for none there.
  void branch(const Node& node, int far, bool leave_ones) {
    const int ones = int(node.ones.size()), stride = ones < max_ones_ ? kStride : side_.inputs();
    const int end = std::min({side_.inputs(), node.stop, node.length + stride});
    zeros_ = node.reached;
    int parity = 0;
    for (int t = node.length; t < end; ++t) {
      if (ones < max_ones_ && (parity = step(zeros_, t, 1, ones + 1, far)) < kTooHeavy) {
        if (leave_ones)
          pool_.set_aside(unit_of(node.ones, t, t + 1));
        else
          push(node, t + 1, parity, side_.inputs() + 1).ones.push_back(t);
      }
      if ((parity = step(zeros_, t, 0, ones, far)) == kTooHeavy) return;
      if (t + 1 < end) zeros_.swap(stepped_);
    }
    if (end < node.stop) push(node, end, parity, node.stop);
  }

  Node& push(const Node& parent, int length, int parity, int stop) {
    if (size_ == stack_.size()) stack_.emplace_back();
    Node& child = stack_[size_++];
    child.length = length, child.parity = parity, child.stop = stop;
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
  const int turn_;
  UnitPool& pool_;
  Word steps_ = 0;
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
