// One node of the search tree on a sparse matrix: its bounds, and the choice of a branch.
//
// A check is *open* when it needs another bit: it holds exactly one member of the set or, for
// codewords, an odd number. A check is *quiet* when one more member would open it.
//
// Open checks that share no free bit are *packed* greedily; each needs a bit of its own, and *owns*
// its free bits. What remains of the room is the *slack*: the number of extra bits, beyond one for
// each packed check. A quiet check of a bit is *private* if it holds no other owned bit, so that
// taking the bit calls for an extra bit there. Two bounds follow:
//  - a bit is banned when its private checks (and itself, unless owned) need more than the slack;
//  - the node is dead when the private checks of the cheapest bit of each packed check, all
//    together, are more than the extra bits can meet.
#pragma once

#include <array>
#include <numeric>

#include "common/graph.hpp"

namespace stopset {

// What all workers share.
struct SparseTables {
  const Graph& graph;
  Indices order;   // the bits by falling degree
  Indices place;   // the inverse of `order`
  Indices shared;  // at least the most checks that a bit has in common with another, and positive

  explicit SparseTables(const Graph& g) : graph(g), order(g.n), place(g.n), shared(g.n, 1) {
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return g.degree(a) > g.degree(b); });
    for (int i = 0; i < g.n; ++i) place[order[i]] = i;
    double work = 0;
    for (int c = 0; c < g.m; ++c) work += double(g.bits_of[c].size()) * double(g.bits_of[c].size());
    Indices common(g.n), seen_by(g.n, -1);
    for (int bit = 0; bit < g.n; ++bit) {
      if (work > 1e8) {  // too slow to measure; the degree is always safe
        shared[bit] = std::max(1, g.degree(bit));
        continue;
      }
      for (int check : g.checks_of[bit])
        for (int other : g.bits_of[check]) {
          common[other] = seen_by[other] == bit ? common[other] + 1 : 1;
          seen_by[other] = bit;
          if (other != bit) shared[bit] = std::max(shared[bit], common[other]);
        }
    }
  }
};

// Degree is that of every bit, which unrolls the inner loops, or 0 when they differ.
template <int Degree>
class SparseEngine {
 public:
  using Tables = SparseTables;

  SparseEngine(const Tables& tables, bool parity)
      : tables_(tables),
        graph_(tables.graph),
        count_mask_(parity ? 1 : ~0),
        free_(graph_.n, 1),
        owned_(graph_.n),
        count_(graph_.m),
        load_(graph_.m),
        candidates_(graph_.bits_of.items.size() + 1),
        losses_(candidates_.size()),
        owned_list_(graph_.n),
        spans_(graph_.m) {}

  bool is_free(int bit) const { return free_[bit]; }
  bool closed() const { return open_.size() == open_starts_.back(); }

  void ban(int bit) { free_[bit] = 0; }

  void release(int bit) {
    free_[bit] = 1;
    first_free_ = std::min(first_free_, tables_.place[bit]);
  }

  void include(int bit) {
    free_[bit] = 0;
    recount(bit, +1);
    size_t from = open_starts_.back(), to = open_.size();
    open_starts_.push_back(to);
    open_.resize(2 * to - from + checks(bit).size());
    int* out = open_.data() + to;
    for (size_t i = from; i < to; ++i) *out = open_[i], out += is_open(open_[i]);
    for (int check : checks(bit)) *out = check, out += is_open(check);
    open_.resize(out - open_.data());
  }

  // Takes back the last inclusion, leaving the bit banned.
  void exclude(int bit) {
    recount(bit, -1);
    open_.resize(open_starts_.back());
    open_starts_.pop_back();
  }

  // Appends bits of which every completion by at most `room` bits has one; none if there is no
  // completion. Bits that are in no completion may be banned, and are then appended to `banned`.
  void branch(int room, Indices& choices, Indices& banned) {
    while (first_free_ < graph_.n && !free_[tables_.order[first_free_]]) ++first_free_;
    if (first_free_ == graph_.n) return;
    std::int64_t reach = graph_.degree(tables_.order[first_free_]);
    const std::span<const int> open = open_checks();
    if (std::int64_t(open.size()) > room * reach) return;
    owned_count_ = 0;
    int slack = pack(open, room);
    if (slack >= 0)
      if (const Span* best = probe(open.size(), slack, reach, banned)) emit(*best, choices);
    for (int i = 0; i < owned_count_; ++i) {
      owned_[owned_list_[i]] = 0;
      for (int check : checks(owned_list_[i])) load_[check] &= kNotQuiet;
    }
  }

 protected:
  static constexpr int kNotQuiet = 1 << 30;

  // The free bits of one open check, as a range of `candidates_`.
  struct Span {
    int begin, end;
    bool packed;
  };

  auto checks(int bit) const {
    if constexpr (Degree > 0)
      return std::span<const int, Degree>(graph_.checks_of.items.data() + Degree * bit, Degree);
    else
      return graph_.checks_of[bit];
  }

  std::span<const int> open_checks() const {
    return {open_.data() + open_starts_.back(), open_.data() + open_.size()};
  }

  bool is_open(int check) const { return (count_[check] & count_mask_) == 1; }

  void recount(int bit, int change) {
    for (int check : checks(bit))
      load_[check] = (count_[check] += change) & count_mask_ ? kNotQuiet : 0;
  }

  // The slack, negative when the node is dead.
  int pack(std::span<const int> open, int slack) {
    int end = 0;
    for (size_t i = 0; i < open.size(); ++i) {
      int begin = end;
      for (int bit : graph_.bits_of[open[i]]) candidates_[end] = bit, end += free_[bit];
      bool packed = load_[open[i]] == kNotQuiet;
      spans_[i] = {begin, end, packed};
      if (begin == end || (slack -= packed) < 0) return -1;
      if (!packed) continue;
      for (int j = begin; j < end; ++j) {
        int bit = owned_list_[owned_count_++] = candidates_[j];
        owned_[bit] = 1;
        for (int check : checks(bit)) ++load_[check];
      }
    }
    return slack;
  }

  // Applies both bounds, and picks the check whose subtrees promise to be smallest: each unit of
  // slack that a bit loses about halves its subtree.
  const Span* probe(size_t open, int slack, std::int64_t reach, Indices& banned) {
    const Span* best = nullptr;
    std::int64_t best_size = 0, private_checks = 0;
    for (Span& span : std::span(spans_.data(), open)) {
      int end = span.begin, least = kNotQuiet;
      std::int64_t size = 0;
      for (int j = span.begin; j < span.end; ++j) {
        int bit = candidates_[j];
        if (!free_[bit]) continue;
        int owned = owned_[bit], shared = tables_.shared[bit], loss = owned ? 0 : shared;
        for (int check : checks(bit)) loss += load_[check] == owned;
        if (loss > std::int64_t(slack) * shared) {
          free_[bit] = 0;
          banned.push_back(bit);
          for (int check : checks(bit)) load_[check] -= owned;
          continue;
        }
        candidates_[end] = bit;
        losses_[end++] = loss;
        least = std::min(least, loss);
        size += 256 >> std::min(shared == 1 ? loss : (loss + shared - 1) / shared, 8);
      }
      span.end = end;
      if (end == span.begin) return nullptr;
      if (span.packed && (private_checks += least) > slack * reach) return nullptr;
      if (!best || size < best_size) best = &span, best_size = size;
    }
    return best;
  }

  // The most promising bits go first, so that the others are searched without them.
  void emit(const Span& span, Indices& choices) {
    for (int j = span.begin + 1; j < span.end; ++j)
      for (int i = j; i > span.begin && losses_[i] < losses_[i - 1]; --i)
        std::swap(losses_[i], losses_[i - 1]), std::swap(candidates_[i], candidates_[i - 1]);
    for (int j = span.begin; j < span.end; ++j) choices.push_back(candidates_[j]);
  }

  const Tables& tables_;
  const Graph& graph_;
  const int count_mask_;
  std::vector<std::uint16_t> free_, owned_;  // not bytes, whose stores may alias anything
  Indices count_;                            // members in each check
  Indices load_;                             // owned bits in each check, plus kNotQuiet
  Indices open_;                             // the open checks of each depth in turn
  std::vector<size_t> open_starts_{0};
  Indices candidates_, losses_, owned_list_;
  std::vector<Span> spans_;
  int owned_count_ = 0;
  int first_free_ = 0;  // no bit before this place in the order is free
};

}  // namespace stopset
