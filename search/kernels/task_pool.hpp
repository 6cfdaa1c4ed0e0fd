// The pieces of a search tree that wait for a worker.
#pragma once

#include <optional>

#include "bits.hpp"
#include "crew.hpp"

namespace stopset {

// A whole cube when `choices` is empty; otherwise the children from..to of one node within it.
struct Task {
  Indices path;       // the cube, then the number of each child on the way to the node
  Indices decisions;  // from the root to the node: b includes bit b, ~b bans it
  Indices choices;
  size_t from = 0, to = 0;
  double share = 0;  // of the whole tree, for the cube or for each child
};

class TaskPool {
 public:
  TaskPool(int cubes, int workers, const Crew& crew)
      : cubes_(cubes), workers_(workers), crew_(crew) {}

  // Waits for a task. Nothing means that the search is over.
  std::optional<Task> take() {
    std::unique_lock lock(mutex_);
    ++idle_;
    while (!crew_.stopped()) {
      if (!waiting_.empty() || next_cube_ < cubes_) {
        Task task;
        if (waiting_.empty()) {
          task.path = {next_cube_++};
          task.share = 1.0 / cubes_;
        } else {
          task = std::move(waiting_.back());
          waiting_.pop_back();
        }
        hungry_ = --idle_ > int(waiting_.size());
        return task;
      }
      if (idle_ == workers_) break;
      hungry_ = true;
      change_.wait_for(lock, std::chrono::milliseconds(10));
    }
    change_.notify_all();
    return std::nullopt;
  }

  bool hungry() const { return hungry_.load(std::memory_order_relaxed); }

  void give(Task task) {
    std::lock_guard lock(mutex_);
    waiting_.push_back(std::move(task));
    hungry_ = idle_ > int(waiting_.size());
    change_.notify_one();
  }

  // Keeps the set that a single thread would have met first, so that threads change no answer.
  void report(const Indices& path, const Indices& set) {
    std::lock_guard lock(mutex_);
    if (!found_ || path < first_path_) first_path_ = path, first_set_ = set;
    found_ = true;
    next_cube_ = cubes_;
  }

  bool found() const { return found_.load(std::memory_order_relaxed); }
  const Indices& first_set() const { return first_set_; }

  bool is_after_first(const Indices& path) {
    std::lock_guard lock(mutex_);
    return first_path_ < path;
  }

 private:
  const int cubes_, workers_;
  const Crew& crew_;
  std::mutex mutex_;
  std::condition_variable change_;
  std::vector<Task> waiting_;
  int next_cube_ = 0, idle_ = 0;
  std::atomic<bool> hungry_{false}, found_{false};
  Indices first_path_, first_set_;
};

}  // namespace stopset
