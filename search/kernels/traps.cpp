// Trapping sets, from one bit of each orbit and on any number of threads.
//
// Every thread walks the top of the tree, and goes below those of its nodes whose numbers it draws.
#include <map>

#include "bindings.hpp"
#include "collector.hpp"
#include "trap_engine.hpp"

namespace stopset {
namespace {

// Sets found, by (orbit of the root, size, odd checks, members in that orbit).
using TrapTally = std::map<std::tuple<int, int, int, int>, Word>;

struct TrapJob {
  const Graph& graph;
  const TrapClass& wanted;
  const std::vector<Indices>& orbits;
  int min_size, top;
  const std::optional<Sink>& sink;
  Crew& crew;
  Indices orbit_of;
  std::atomic<Word> next{0};
  std::mutex mutex{};
  TrapTally tally{};
};

class TrapWorker {
 public:
  // A worker that only counts the nodes at the top draws none of them.
  TrapWorker(TrapJob& job, bool counting)
      : job_(job), engine_(job.graph, job.wanted), drawn_(counting ? ~Word{0} : job.next++) {}

  Word work() {
    for (orbit_ = 0; orbit_ < int(job_.orbits.size()) && !job_.crew.stopped(); ++orbit_) {
      engine_.search_from(job_.orbits[orbit_][0], *this);
      for (int bit : job_.orbits[orbit_]) engine_.ban(bit, +1);
    }
    flush();
    std::lock_guard lock(job_.mutex);
    for (auto [key, count] : tally_) job_.tally[key] += count;
    return passed_;
  }

  bool enter(int depth, bool is_leaf) {
    if (job_.crew.stopped()) return false;
    if (depth > job_.top || (depth < job_.top && !is_leaf)) return true;
    if (drawn_ < passed_) drawn_ = job_.next++;
    return drawn_ == passed_++;
  }

  void found() {
    const Indices& set = engine_.members;
    if (int(set.size()) < job_.min_size) return;
    int overlap = 0;
    for (int bit : set) overlap += job_.orbit_of[bit] == orbit_;
    ++tally_[{orbit_, int(set.size()), engine_.odd, overlap}];
    if (job_.sink && (batch_.push_back(set), batch_.size() == 256)) flush();
  }

 private:
  void flush() {
    std::lock_guard lock(job_.mutex);
    if (!batch_.empty() && (*job_.sink)(batch_)) job_.crew.stop();
    batch_.clear();
  }

  TrapJob& job_;
  TrapEngine engine_;
  Word drawn_, passed_ = 0;
  int orbit_ = 0;
  TrapTally tally_;
  std::vector<Indices> batch_;
};

std::pair<bool, TrapTally> count_traps(const Graph& graph, const TrapClass& wanted,
                                       const std::vector<Indices>& orbits, int min_size,
                                       const std::optional<Sink>& sink, int threads, Poll poll) {
  Crew crew(std::move(poll));
  TrapJob job{graph, wanted, orbits, min_size, 0, sink, crew, Indices(graph.n)};
  for (size_t i = 0; i < orbits.size(); ++i)
    for (int bit : orbits[i]) job.orbit_of[bit] = int(i);
  Word tasks = 0;
  crew.each(1, 1, [&](int, size_t) {
    while ((tasks = TrapWorker(job, true).work()) < Word(500 * threads) && job.top < 12) ++job.top;
  });
  crew.run(
      threads, [&](int) { TrapWorker(job, false).work(); },
      [&] { return double(job.next) / double(tasks + threads); });
  return {!crew.stopped(), job.tally};
}

}  // namespace

void bind_traps(nb::module_& module) {
  nb::class_<TrapClass>(module, "TrapClass").def(nb::init<int, int, bool, Indices, bool>());
  module.def("count_traps", &count_traps, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none(), nb::arg(), nb::arg(), WithoutGil());
}

}  // namespace stopset
