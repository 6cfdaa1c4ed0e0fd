// The parts of a search tree that are still to do, shared by the threads of one call.
#pragma once

#include <optional>
#include <set>

#include "common/bits.hpp"
#include "common/crew.hpp"

namespace stopset {

// The number of each child on the way from the root to a node, then `from` and `to`. It stands for
// the children from..to of that node, with all below them. Checkpoints hold units, so the order of
// a node's children is part of their format.
using Unit = Indices;

// What one call is to do. It pauses after `seconds`, or once a thread has taken `steps`. If
// `shallow`, it visits only the top nodes of its units.
struct Slice {
  std::vector<Unit> units;
  int threads;
  double seconds;
  Word steps;
  bool shallow;
  Poll poll;  // told the steps so far
};

// The units that a call has left undone, and the steps that it took.
using Rest = std::pair<std::vector<Unit>, Word>;

class UnitPool {
 public:
  // The children of nodes down to `single_depth` are handed out one at a time.
  UnitPool(const Slice& slice, size_t single_depth)
      : slice(slice),
        crew(slice.poll),
        single_depth_(single_depth),
        waiting_(slice.units.begin(), slice.units.end()) {}

  const Slice& slice;
  Crew crew;

  Rest run(const std::function<void()>& work) {
    started_ = std::chrono::steady_clock::now();
    crew.run(slice.threads, [&](int) { work(); }, [&] { return double(steps_); });
    aside_.insert(aside_.end(), waiting_.begin(), waiting_.end());
    return {std::move(aside_), steps_};
  }

  // Waits for the first unit in the tree's order. Nothing means that the call is over.
  std::optional<Unit> take() {
    std::unique_lock lock(mutex_);
    ++idle_;
    while (!ending()) {
      if (!waiting_.empty()) return --idle_, pop();
      if (idle_ == slice.threads) break;
      hungry_ = true;
      change_.wait_for(lock, std::chrono::milliseconds(10));
    }
    change_.notify_all();
    return std::nullopt;
  }

  // For a thread that is still at work: the next unit, if it is below this child of the root.
  std::optional<Unit> take_below(int child) {
    std::lock_guard lock(mutex_);
    if (waiting_.empty() || waiting_.begin()->front() != child) return std::nullopt;
    return pop();
  }

  bool hungry() const { return hungry_.load(std::memory_order_relaxed); }

  void give(Unit unit) {
    std::lock_guard lock(mutex_);
    waiting_.insert(std::move(unit));
    hungry_ = idle_ > int(waiting_.size());
    change_.notify_one();
  }

  // Leaves a unit to a later call.
  void set_aside(Unit unit) {
    std::lock_guard lock(mutex_);
    aside_.push_back(std::move(unit));
  }

  void count(Word steps) { steps_ += steps; }

  // Whether a thread that has taken so many steps must set aside what it has not done.
  bool must_pause(Word own_steps) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
    if (own_steps >= slice.steps || spent.count() >= slice.seconds) paused_ = true;
    return ending();
  }

  // Keeps the set that a single thread would have met first, so that threads change no answer.
  void report(const Indices& path, const Indices& set) {
    std::lock_guard lock(mutex_);
    if (!found_ || path < first_path_) first_path_ = path, first_set_ = set;
    found_ = true;
    waiting_.erase(waiting_.upper_bound(path), waiting_.end());
  }

  bool found() const { return found_.load(std::memory_order_relaxed); }
  std::pair<Indices, Indices> first() const { return {first_path_, first_set_}; }

  bool is_after_first(const Indices& path) {
    std::lock_guard lock(mutex_);
    return first_path_ < path;
  }

 private:
  bool ending() const { return paused_.load(std::memory_order_relaxed) || crew.stopped(); }

  Unit pop() {
    Unit unit = std::move(waiting_.extract(waiting_.begin()).value());
    const size_t depth = unit.size() - 2;
    if (depth <= single_depth_ && unit[depth] + 1 < unit.back()) {
      Unit others = unit;
      unit.back() = ++others[depth];
      waiting_.insert(std::move(others));
    }
    hungry_ = idle_ > int(waiting_.size());
    return unit;
  }

  const size_t single_depth_;
  std::chrono::steady_clock::time_point started_;
  std::mutex mutex_;
  std::condition_variable change_;
  std::set<Unit> waiting_;
  std::vector<Unit> aside_;
  int idle_ = 0;
  std::atomic<bool> hungry_{false}, found_{false}, paused_{false};
  std::atomic<Word> steps_{0};
  Indices first_path_, first_set_;
};

}  // namespace stopset
