// Visiting every node of a tree on several threads, and forecasting how long that takes.
//
// A Tree has a type Node and two methods. Each thread works on a copy of the Tree.
//   open(node, finds)    reports what the node itself stands for, and works out its children
//   next(node, child)    takes the node's next child, or returns false if none is left
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <random>
#include <thread>
#include <vector>

namespace checker {

using List = std::vector<int>;

// Sets are counted by size, and listed only if that is asked for.
struct Finds {
  bool listing = false;
  std::map<int, std::uint64_t> counts;
  std::vector<List> listed;

  void add(const List& set) { add(set, int(set.size())); }

  void add(const List& set, int size) {
    ++counts[size];
    if (listing) listed.push_back(set);
  }

  void take_from(Finds& other) {
    for (auto [size, count] : other.counts) counts[size] += count;
    for (List& set : other.listed) listed.push_back(std::move(set));
    other.counts.clear(), other.listed.clear();
  }
};

// Gets the nodes visited so far, and what was found since its last call. It may throw.
using Watch = std::function<void(std::uint64_t, std::map<int, std::uint64_t>, std::vector<List>)>;

template <class Tree>
class Walk {
 public:
  using Node = typename Tree::Node;

  Walk(const Tree& tree, const std::vector<Node>& roots) : tree_(tree), roots_(roots) {}

  // Returns only once every node was opened. One thread goes depth first, root after root.
  void run(int threads, bool listing, const Watch& watch) {
    std::vector<std::jthread> crew;
    try {
      for (int i = 0; i < threads; ++i) crew.emplace_back([this, listing] { serve(listing); });
      for (bool over = false; !over;) {
        std::unique_lock lock(mutex_);
        over = changed_.wait_for(lock, std::chrono::milliseconds(20), [&] { return is_over(); });
        if (failure_) std::rethrow_exception(failure_);
        Finds fresh;
        fresh.take_from(finds_);
        lock.unlock(), changed_.notify_all();
        watch(nodes_, std::move(fresh.counts), std::move(fresh.listed));
      }
    } catch (...) {
      give_up(std::current_exception());
      throw;
    }
  }

 private:
  bool has_work() const { return !spare_.empty() || next_root_ < roots_.size(); }
  bool is_over() const { return failure_ || (!has_work() && busy_ == 0); }

  void give_up(std::exception_ptr failure) {
    std::lock_guard lock(mutex_);
    failure_ = failure;
    changed_.notify_all();
  }

  void serve(bool listing) try {
    Tree tree = tree_;
    Finds finds{listing, {}, {}};
    std::vector<Node> path(1);
    for (;;) {
      std::unique_lock lock(mutex_);
      ++idle_, changed_.wait(lock, [&] { return has_work() || is_over(); }), --idle_;
      if (is_over()) return;
      const bool is_root = spare_.empty();
      if (is_root)
        path[0] = roots_[next_root_++];
      else
        path[0] = std::move(spare_.back()), spare_.pop_back();
      ++busy_, lock.unlock();
      if (is_root) tree.open(path[0], finds);
      descend(tree, path, finds);
      lock.lock(), finds_.take_from(finds);
      if (--busy_ == 0) changed_.notify_all();
    }
  } catch (...) {
    give_up(std::current_exception());
  }

  // The nodes path[top] to path[end - 1] may have children left. An idle thread gets the top one.
  void descend(Tree& tree, std::vector<Node>& path, Finds& finds) {
    for (size_t top = 0, end = 1, opened = 0; top < end;) {
      if (path.size() == end) path.emplace_back();
      if (!tree.next(path[end - 1], path[end])) {
        --end;
        continue;
      }
      tree.open(path[end++], finds);
      if (++opened % Tree::kStride) continue;
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return failure_ || finds_.listed.size() < 10000; });
      if (failure_) return;
      nodes_ += Tree::kStride, finds_.take_from(finds);
      if (idle_ > spare_.size()) spare_.push_back(std::move(path[top++])), changed_.notify_all();
    }
  }

  const Tree& tree_;
  const std::vector<Node>& roots_;
  std::mutex mutex_;  // guards all that follows
  std::condition_variable changed_;
  std::vector<Node> spare_;  // opened nodes that wait for a thread
  size_t next_root_ = 0, busy_ = 0, idle_ = 0;
  Finds finds_;
  std::exception_ptr failure_;
  std::atomic<std::uint64_t> nodes_ = 0;
};

// The nodes of the tree and their seconds on one thread, from a random sample of each level.
// Nothing, if the sample is not through in `limit` seconds. No verdict depends on this.
template <class Tree, class Node>
std::optional<std::pair<double, double>> forecast(Tree tree, std::vector<Node> level, size_t width,
                                                  double limit) {
  using Clock = std::chrono::steady_clock;
  auto now = [start = Clock::now()] {
    return std::chrono::duration<double>(Clock::now() - start).count();
  };
  std::mt19937_64 random(width);
  Finds ignored;
  Node child;
  double weight = 1, nodes = 0, seconds = 0;  // a node of the sample stands for `weight` nodes
  while (!level.empty()) {
    std::vector<Node> below;
    size_t children = 0;
    const double before = now();
    for (Node& node : level) {
      if (now() > limit) return std::nullopt;
      for (tree.open(node, ignored); tree.next(node, child);) {
        const size_t place = random() % ++children;
        if (children <= width) below.push_back(child);
        if (children > width && place < width) below[place] = child;
        if (children % 256 == 0 && now() > limit) return std::nullopt;
      }
    }
    nodes += weight * double(level.size()), seconds += weight * (now() - before);
    if (children > width) weight *= double(children) / double(width);
    level = std::move(below);
  }
  return std::pair(nodes, seconds);
}

}  // namespace checker
