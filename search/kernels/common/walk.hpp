// One thread's place in a depth-first search. It leads the search down to a unit, and cuts what is
// not yet done into new units when another thread is idle or the call must end.
#pragma once

#include <stdexcept>
#include <utility>

#include "common/unit_pool.hpp"

namespace stopset {

class Walk {
 public:
  explicit Walk(UnitPool& pool) : pool_(pool) {}

  // Takes the next unit, for which the search starts again at the root. False if there is none.
  __attribute__((noinline)) bool start() {
    if (!arrived_) throw std::invalid_argument("a unit is not in this search tree");
    take_stock();
    if (!unit_.empty()) pool_.must_pause(own_steps_);
    pool_.count(std::exchange(uncounted_, 0));
    std::optional<Unit> unit = pool_.take();
    if (!unit) return false;
    unit_ = std::move(*unit);
    depth_ = unit_.size() - 2;
    arrived_ = false, leaving_ = pool_.slice.shallow;
    return true;
  }

  // Whether the present node lies on the way to the unit. Another call has dealt with it then.
  bool is_above() const { return levels_.size() <= depth_; }

  // Announces the children of the present node, and returns the first that `next` will name.
  int descend(int children) {
    if (is_above() || leaving_) [[unlikely]]
      return descend_with_care(children);
    levels_.push_back({0, children});
    return 0;
  }

  // Moves to the next child. If there is none, their parent is the present node again.
  bool next(int& child) {
    Level& level = levels_.back();
    if (level.next == level.end) return levels_.pop_back(), false;
    return child = level.next++, true;
  }

  // To be called once for each node that is not above the unit.
  void step() {
    if (--countdown_ == 0) attend();
  }

  Indices path() const { return path_to(levels_.size()); }

  // Gives up the rest of the unit.
  void abandon() {
    for (Level& level : levels_) level.end = level.next;
  }

 private:
  struct Level {
    int next, end;
  };

  static constexpr Word kAttendEvery = 64;

  __attribute__((noinline)) int descend_with_care(int children) {
    const size_t depth = levels_.size();
    if (!is_above()) {
      if (children) pool_.set_aside(unit_of(depth, 0, children));
      return levels_.push_back({0, 0}), 0;
    }
    arrived_ = depth == depth_;
    const int from = unit_[depth], to = arrived_ ? unit_.back() : from + 1;
    if (from < 0 || to > children) throw std::invalid_argument("a unit is not in this search tree");
    return levels_.push_back({from, to}), from;
  }

  Indices path_to(size_t depth) const {
    Indices path(depth);
    for (size_t i = 0; i < depth; ++i) path[i] = levels_[i].next - 1;
    return path;
  }

  Unit unit_of(size_t depth, int from, int to) const {
    Unit unit = path_to(depth);
    unit.push_back(from), unit.push_back(to);
    return unit;
  }

  void take_stock() {
    own_steps_ += period_ - countdown_, uncounted_ += period_ - countdown_;
    countdown_ = period_ = std::min(kAttendEvery, pool_.slice.steps);
  }

  __attribute__((noinline)) void attend() {
    take_stock();
    if (pool_.found() && pool_.is_after_first(path())) return abandon();
    const bool pausing = pool_.must_pause(own_steps_);
    if (!pausing && !pool_.hungry()) return;
    leaving_ |= pausing;
    for (size_t depth = 0; depth < levels_.size(); ++depth) {
      auto& [next, end] = levels_[depth];
      if (next == end) continue;
      const int kept = pausing ? next : next + (end - next) / 2;
      pool_.give(unit_of(depth, kept, std::exchange(end, kept)));
      if (!pausing) return;
    }
  }

  UnitPool& pool_;
  Unit unit_;
  size_t depth_ = 0;
  std::vector<Level> levels_;
  bool arrived_ = true;
  bool leaving_ = false;  // new nodes leave their children to a later call
  Word countdown_ = 0, period_ = 0, own_steps_ = 0, uncounted_ = 0;
};

}  // namespace stopset
