// Every connected set of up to so many columns with up to so many odd rows.
//
// A row that touches the members is *unfinished* while it may get more of them. A node takes one
// unfinished row. Each child adds one of its free columns, but the last, which finishes the row.
#pragma once

#include "matrix.hpp"
#include "walk.hpp"

namespace checker {

struct TrapTree {
  static constexpr int kStride = 1024;

  struct Node {
    List members, children;
    Bits free, odd, unfinished;
    int row = -1;      // the one taken, or -1 if no child is left
    size_t orbit = 0;  // the root's next one
  };

  const Matrix& matrix;
  std::vector<List> orbits;  // of all columns
  int max_size, max_odd;
  bool elementary;  // no row has more than two members
  List rows = {}, options = {};
  List serves = List(matrix.columns.size());

  // It has no members. Each child takes the first column of an orbit, and no earlier orbit.
  Node root() const {
    Node node{{},
              {},
              no_bits(matrix.columns.size()),
              no_bits(matrix.rows.size()),
              no_bits(matrix.rows.size())};
    for (size_t j = 0; j < matrix.columns.size(); ++j) insert(node.free, int(j));
    return node;
  }

  void finish(Node& node, int row) const {
    erase(node.unfinished, row);
    for (auto [at, bits] : matrix.rows[row]) node.free[at] &= ~bits;
  }

  // A free column lies in no finished row, so none of those becomes unfinished again.
  void include(Node& node, int j) {
    node.members.push_back(j);
    rows.clear();
    if (elementary) list_common(matrix.columns.at(j), node.unfinished, rows);
    for (auto [at, bits] : matrix.columns.at(j)) node.odd[at] ^= bits, node.unfinished[at] |= bits;
    for (int row : rows) finish(node, row);
  }

  bool next(Node& node, Node& child) {
    const bool is_root = node.members.empty();
    if (is_root ? node.orbit == orbits.size() : node.row < 0) return false;
    child.members = node.members;
    child.free = node.free, child.odd = node.odd, child.unfinished = node.unfinished;
    if (is_root) {
      const List& orbit = orbits[node.orbit++];
      erase(child.free, orbit.at(0)), include(child, orbit[0]);
      for (int j : orbit) erase(node.free, j);
    } else if (node.children.empty()) {
      finish(child, node.row), node.row = -1;
    } else {
      const int j = node.children.back();
      node.children.pop_back(), erase(node.free, j), erase(child.free, j), include(child, j);
    }
    return true;
  }

  void open(Node& node, Finds& finds) {
    if (node.members.empty()) return;
    const int room = max_size - int(node.members.size());
    int odd = 0;
    node.row = -1, node.children.clear(), rows.clear();
    for (size_t at = 0; at < node.odd.size(); ++at) {
      odd += std::popcount(node.odd[at]);
      list_word(int(at), node.odd[at] & node.unfinished[at], rows);
    }
    if (odd - int(rows.size()) > max_odd) return;  // those stay odd
    if (room > 0 && odd - most_mended(node, room) > max_odd) return;
    if (rows.empty()) list_all(node.unfinished, rows);
    if (room <= 0 || rows.empty()) {
      if (odd <= max_odd) finds.add(node.members);
      return;
    }
    node.row = rows[0];
    list_common(matrix.rows[node.row], node.free, node.children);
  }

  // Of the unfinished odd `rows`, how many `room` free columns can meet, at most: one each, and
  // all that any free column meets beyond its first.
  int most_mended(const Node& node, int room) {
    options.clear();
    for (int row : rows) list_common(matrix.rows[row], node.free, options);
    int most = room;
    for (int j : options) most += serves[j]++ > 0;
    for (int j : options) serves[j] = 0;
    return most;
  }
};

}  // namespace checker
