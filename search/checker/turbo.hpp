// The inputs of every turbo stopping set or codeword of up to so many columns.
//
// Such a set is a path through each of two trellises, with the same inputs. Its size is its inputs
// and the parity columns of both paths. This tree meets the sets whose *near* path has no more
// parity than the *far* one, so it must be walked once with each trellis as the near one.
// It fixes the near inputs from left to right: the children of a node are the places of the next 1.
#pragma once

#include <algorithm>
#include <array>

#include "walk.hpp"

namespace checker {

using Edge = std::array<int, 3>;                   // from, to, parity
using Section = std::array<std::vector<Edge>, 2>;  // the edges for the inputs 0 and 1

// Its paths start and end in state 0.
struct Trellis {
  int states;
  std::vector<Section> sections;
  List inputs;  // which input each section reads
};

struct TurboTree {
  static constexpr int kStride = 16, kNoPath = 1 << 28;
  enum { kZero, kOne, kFree };

  struct Node {
    List ones;       // the inputs that are 1
    int place = 0;   // the near sections before it have fixed inputs
    List parity;     // for each near state there, the least parity so far
    List far_given;  // for each input, the least far parity and inputs together if it is 1
  };

  const Trellis &near, &far;
  int max_size;
  // From each state before each near section to the end: parity, and inputs plus twice the parity.
  std::vector<List> parity_left = {}, doubled_left = {};
  std::vector<List> far_left = {};
  List allowed = List(near.inputs.size(), kFree), now = {}, then = {};

  Node root() {
    to_end(near, 0, 1, parity_left), to_end(near, 1, 2, doubled_left);
    Node node{{}, 0, List(near.states, kNoPath), {}};
    node.parity[0] = 0;
    return node;
  }

  // Viterbi's algorithm from the right, over the allowed inputs.
  void to_end(const Trellis& trellis, int per_input, int per_parity, std::vector<List>& left) {
    left.resize(trellis.sections.size() + 1);
    left.back().assign(trellis.states, kNoPath), left.back()[0] = 0;
    for (size_t t = trellis.sections.size(); t--;) {
      left[t].assign(trellis.states, kNoPath);
      for (int input : {0, 1})
        if (allowed[trellis.inputs[t]] != 1 - input)
          for (auto [from, to, parity] : trellis.sections[t][input])
            lower(left[t][from], per_input * input + per_parity * parity + left[t + 1][to]);
    }
  }

  static void lower(int& least, int value) { least = std::min(least, value); }

  static void step(const std::vector<Edge>& edges, int extra, const List& before, List& after) {
    for (auto [from, to, parity] : edges) lower(after[to], before[from] + parity + extra);
  }

  // Whether some near path through these states is light enough, beside that much of the far one.
  bool is_alive(const List& parity, int place, int ones, int far_weight) const {
    for (int v = 0; v < near.states; ++v)
      if (parity[v] + parity_left[place][v] + far_weight <= max_size &&
          ones + 2 * parity[v] + doubled_left[place][v] <= max_size)
        return true;
    return false;
  }

  // The last child has no further 1.
  bool next(Node& node, Node& child) {
    const int ones = int(node.ones.size()), length = int(near.sections.size());
    while (node.place < length && is_alive(node.parity, node.place, ones, ones)) {
      const int t = node.place++, far_weight = node.far_given[near.inputs[t]];
      child.parity.assign(near.states, kNoPath), then.assign(near.states, kNoPath);
      if (far_weight <= max_size) step(near.sections[t][1], 0, node.parity, child.parity);
      step(near.sections[t][0], 0, node.parity, then), node.parity.swap(then);
      if (!is_alive(child.parity, t + 1, ones + 1, far_weight)) continue;
      child.ones = node.ones, child.ones.push_back(near.inputs[t]), child.place = t + 1;
      return true;
    }
    if (node.place != length || !is_alive(node.parity, length, ones, ones)) return false;
    child.ones = node.ones, child.parity = node.parity, child.place = node.place++;
    return true;
  }

  void open(Node& node, Finds& finds) {
    const int length = int(near.sections.size());
    for (int t = 0; t < length; ++t) allowed[near.inputs[t]] = t < node.place ? kZero : kFree;
    for (int input : node.ones) allowed[input] = kOne;
    to_end(far, 1, 1, far_left);
    const bool alive = is_alive(node.parity, node.place, int(node.ones.size()), far_left[0][0]);
    if (alive && node.place == length) finds.add(node.ones);
    if (!alive || node.place == length) return void(node.place = length + 1);
    node.far_given.assign(length, kNoPath);
    now.assign(far.states, kNoPath), now[0] = 0;
    for (int t = 0; t < length; ++t) {
      const int input = far.inputs[t];
      then.assign(far.states, kNoPath);
      if (allowed[input] != kZero) step(far.sections[t][1], 1, now, then);
      for (int v = 0; v < far.states; ++v)
        lower(node.far_given[input], then[v] + far_left[t + 1][v]);
      if (allowed[input] != kOne) step(far.sections[t][0], 0, now, then);
      now.swap(then);
    }
  }
};

}  // namespace checker
