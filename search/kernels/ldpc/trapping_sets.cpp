// Trapping sets, from one bit of each orbit and on any number of threads.
//
// Child i of the root takes the first bit of orbit i, and bans the earlier orbits.
#include <map>

#include "common/bindings.hpp"
#include "common/collector.hpp"
#include "ldpc/trap_engine.hpp"

namespace stopset {
namespace {

// Sets found, by (orbit of the root, size, odd checks, members in that orbit).
using TrapTally = std::map<std::tuple<int, int, int, int>, Word>;

struct TrapJob {
  const Graph& graph;
  const TrapClass& wanted;
  const std::vector<Indices>& orbits;
  int min_size;
  const std::optional<Sink>& sink;
  UnitPool& pool;
  Indices orbit_of;
  std::mutex mutex{};
  TrapTally tally{};
};

class TrapWorker {
 public:
  explicit TrapWorker(TrapJob& job) : job_(job), walk_(job.pool), engine_(job.graph, job.wanted) {}

  void work() {
    while (walk_.start()) {
      walk_.descend(int(job_.orbits.size()));
      for (int orbit; walk_.next(orbit);) {
        for (; orbit_ < orbit; ++orbit_) ban_orbit(orbit_, +1);
        for (; orbit_ > orbit; --orbit_) ban_orbit(orbit_ - 1, -1);
        engine_.search_from(job_.orbits[orbit][0], walk_, [&] { found(); });
      }
    }
    flush();
    std::lock_guard lock(job_.mutex);
    for (auto [key, count] : tally_) job_.tally[key] += count;
  }

 private:
  void ban_orbit(int orbit, int change) {
    for (int bit : job_.orbits[orbit]) engine_.ban(bit, change);
  }

  void found() {
    const Indices& set = engine_.members;
    if (int(set.size()) < job_.min_size) return;
    int overlap = 0;
    for (int bit : set) overlap += job_.orbit_of[bit] == orbit_;
    ++tally_[{orbit_, int(set.size()), engine_.odd, overlap}];
    if (job_.sink && (batch_.push_back(set), batch_.size() == 256)) flush();
  }

  void flush() {
    std::lock_guard lock(job_.mutex);
    if (!batch_.empty() && (*job_.sink)(batch_)) job_.pool.crew.stop();
    batch_.clear();
  }

  TrapJob& job_;
  Walk walk_;
  TrapEngine engine_;
  int orbit_ = 0;  // all before it are banned
  TrapTally tally_;
  std::vector<Indices> batch_;
};

std::pair<Rest, TrapTally> count_traps(const Graph& graph, const TrapClass& wanted,
                                       const std::vector<Indices>& orbits, int min_size,
                                       const std::optional<Sink>& sink, const Slice& slice) {
  UnitPool pool(slice, 0);
  TrapJob job{graph, wanted, orbits, min_size, sink, pool, Indices(graph.n)};
  for (size_t i = 0; i < orbits.size(); ++i)
    for (int bit : orbits[i]) job.orbit_of[bit] = int(i);
  Rest rest = pool.run([&] { TrapWorker(job).work(); });
  return {std::move(rest), std::move(job.tally)};
}

}  // namespace

void bind_traps(nb::module_& module) {
  nb::class_<TrapClass>(module, "TrapClass").def(nb::init<int, int, bool, Indices, bool>());
  module.def("count_traps", &count_traps, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none(), nb::arg(), WithoutGil());
}

}  // namespace stopset
