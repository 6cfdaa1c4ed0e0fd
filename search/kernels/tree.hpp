// Depth-first enumeration of stopping sets or codewords, on any engine and any number of threads.
//
// A node has included some bits and banned others. Its i-th child includes the i-th choice and bans
// the earlier ones, so that each set is met once.
#pragma once

#include <map>
#include <utility>

#include "collector.hpp"
#include "task_pool.hpp"

namespace stopset {

// The top of the tree, split by symmetry. A cube is a list of triples (start, first, end) into
// `members`: ban start..first, and include `first`, which stands for the orbit first..end.
struct Cubes {
  Indices members;
  Lists triples;
};

// Sets found, by (cube, size, product of the set's overlaps with the cube's orbits).
using Tally = std::map<std::tuple<int, int, Word>, Word>;

struct TreeJob {
  const Graph& graph;
  const Cubes& cubes;
  const Wanted& wanted;
  bool first_only;
  Crew& crew;
  TaskPool pool;
  std::mutex mutex{};  // guards the sink and all below
  Tally tally{};
  Word nodes = 0;
  std::atomic<double> done{0};
};

template <class Engine>
class TreeWorker {
 public:
  TreeWorker(TreeJob& job, const typename Engine::Tables& tables)
      : job_(job),
        engine_(tables, job.wanted.parity),
        collector_(job.graph, job.wanted, job.crew, job.mutex),
        choices_(tables.order),
        orbits_of_(job.graph.n) {}

  void work() {
    while (start_task()) {
      while (!frames_.empty()) step();
      end_task();
    }
    collector_.flush();
  }

 private:
  // The children of a node are choices_[begin..end). Those of a closed node are all free bits,
  // which is the range 0..n of choices_, shared by all such nodes.
  struct Frame {
    size_t begin, next, end;
    size_t trail, choices;  // the lengths of trail_ after the node, and of choices_ before it
    double share;
    bool in_child = false;
  };

  void step() {
    Frame& frame = frames_.back();
    if (frame.in_child) {
      engine_.exclude(set_.back());
      set_.pop_back();
      trail_.back() = ~trail_.back();
      frame.in_child = false;
    }
    for (; frame.next < frame.end && !engine_.is_free(choices_[frame.next]); ++frame.next)
      done_ += frame.share;
    if (frame.next == frame.end) {
      choices_.resize(frame.choices);
      frames_.pop_back();
      if (!frames_.empty()) undo_child();
      return;
    }
    frame.in_child = true;
    include(choices_[frame.next++]);
    visit(frame.share);
    if (++nodes_ % kAttendEvery == 0) attend();
  }

  // Releases the bans made below the last inclusion.
  void undo_child() {
    for (; trail_.back() < 0; trail_.pop_back()) engine_.release(~trail_.back());
  }

  void visit(double share) {
    int room = job_.wanted.max_size - int(set_.size());
    size_t before = choices_.size(), begin = before, end = before;
    if (engine_.closed()) {
      if (!set_.empty() && !record()) return frames_.clear();
      if (room > 0 && (set_.empty() || !job_.wanted.minimal)) begin = 0, end = job_.graph.n;
    } else if (room > 0) {
      size_t mark = trail_.size();
      engine_.branch(room, choices_, trail_);
      for (; mark < trail_.size(); ++mark) trail_[mark] = ~trail_[mark];
      end = choices_.size();
    }
    if (begin < end) {
      frames_.push_back({begin, begin, end, trail_.size(), before, share / double(end - begin)});
    } else {
      done_ += share;
      if (!frames_.empty()) undo_child();
    }
  }

  // False when the rest of the task is not needed.
  bool record() {
    if (!collector_.offer(set_)) return true;
    if (job_.first_only) return job_.pool.report(path(frames_.size()), set_), false;
    if (levels_ == 0) {
      if (counts_.size() <= set_.size()) counts_.resize(set_.size() + 1);
      ++counts_[set_.size()];
      return true;
    }
    Word product = 1;
    for (int level = 0; level < levels_; ++level) {
      Word overlap = 0;
      for (int bit : set_) overlap += orbits_of_[bit] >> level & 1;
      product *= overlap;
    }
    ++tally_[{task_.path[0], int(set_.size()), product}];
    return true;
  }

  void include(int bit) {
    engine_.include(bit);
    set_.push_back(bit);
    trail_.push_back(bit);
  }

  void ban(int bit) {
    if (!engine_.is_free(bit)) return;
    engine_.ban(bit);
    trail_.push_back(~bit);
  }

  Indices path(size_t depth) const {
    Indices out = task_.path;
    for (const Frame& frame : std::span(frames_.data(), depth))
      out.push_back(int(frame.next - frame.begin) - frame.in_child);
    return out;
  }

  bool start_task() {
    std::optional<Task> task = job_.pool.take();
    if (!task) return false;
    task_ = std::move(*task);
    std::span<const int> cube = job_.cubes.triples[task_.path[0]];
    const Indices& members = job_.cubes.members;
    levels_ = int(cube.size() / 3);
    for (int level = 0; level < levels_; ++level) {
      int start = cube[3 * level], first = cube[3 * level + 1], end = cube[3 * level + 2];
      for (int i = first; i < end; ++i) orbits_of_[members[i]] |= 1u << level;
      if (!task_.choices.empty()) continue;
      for (int i = start; i < first; ++i) ban(members[i]);
      include(members[first]);
    }
    if (task_.choices.empty()) return visit(task_.share), true;
    for (int decision : task_.decisions) decision < 0 ? ban(~decision) : include(decision);
    size_t begin = choices_.size();
    frames_.push_back(
        {begin, begin + task_.from, begin + task_.to, trail_.size(), begin, task_.share});
    choices_.insert(choices_.end(), task_.choices.begin(), task_.choices.end());
    for (size_t i = 0; i < task_.from; ++i) ban(task_.choices[i]);
    return true;
  }

  __attribute__((noinline)) void end_task() {
    for (; !trail_.empty(); trail_.pop_back()) {
      int decision = trail_.back();
      if (decision >= 0) engine_.exclude(decision);
      engine_.release(decision < 0 ? ~decision : decision);
    }
    set_.clear();
    choices_.resize(job_.graph.n);
    std::fill(orbits_of_.begin(), orbits_of_.end(), 0);
    std::lock_guard lock(job_.mutex);
    for (size_t size = 0; size < counts_.size(); ++size)
      if (counts_[size]) job_.tally[{task_.path[0], int(size), 1}] += counts_[size];
    for (auto& [key, count] : tally_) job_.tally[key] += count;
    job_.nodes += std::exchange(nodes_, 0);
    job_.done += std::exchange(done_, 0);
    counts_.clear();
    tally_.clear();
  }

  // Now and then: stop if asked, and feed an idle worker from the top of this one's stack.
  __attribute__((noinline)) void attend() {
    if (nodes_ % (64 * kAttendEvery) == 0) job_.done += std::exchange(done_, 0);
    if (job_.crew.stopped() ||
        (job_.pool.found() && job_.pool.is_after_first(path(frames_.size()))))
      return frames_.clear();
    if (!job_.pool.hungry()) return;
    for (size_t depth = 0; depth < frames_.size(); ++depth) {
      Frame& frame = frames_[depth];
      if (frame.next == frame.end) continue;
      size_t middle = frame.next + (frame.end - frame.next) / 2;
      job_.pool.give({path(depth), Indices(trail_.begin(), trail_.begin() + frame.trail),
                      Indices(choices_.begin() + frame.begin, choices_.begin() + frame.end),
                      middle - frame.begin, frame.end - frame.begin, frame.share});
      frame.end = middle;
      return;
    }
  }

  static constexpr Word kAttendEvery = 64;

  TreeJob& job_;
  Engine engine_;
  Collector collector_;
  Task task_;
  Indices choices_, set_, trail_;
  std::vector<Frame> frames_;
  std::vector<unsigned> orbits_of_;  // for each bit, the levels of the cube whose orbit holds it
  int levels_ = 0;
  std::vector<Word> counts_;
  Tally tally_;
  Word nodes_ = 0;
  double done_ = 0;
};

}  // namespace stopset
