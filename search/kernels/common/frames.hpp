// Simulated frames on all threads. A frame's noise depends on the seed and its number alone.
#pragma once

#include <array>
#include <optional>

#include "common/crew.hpp"
#include "common/random.hpp"

namespace stopset {

struct Frame {
  bool failed;
  int bad_bits, iterations, switches;
};

// Failed frames; bad bits, and their squares; iterations; changes of permutation.
using FrameSums = std::array<Word, 5>;

// `make_trial(crew)` gives each thread its own function from a Random to a Frame.
template <class MakeTrial>
std::optional<FrameSums> run_frames(Word seed, Word first, Word count, int threads, Poll poll,
                                    MakeTrial make_trial) {
  const Word share = std::clamp<Word>(count / (16 * threads), 1, 1024);
  std::atomic<Word> next{0};
  std::mutex mutex;
  FrameSums total{};
  Crew crew(std::move(poll));
  crew.run(
      threads,
      [&](int) {
        auto trial = make_trial(crew);
        FrameSums own{};
        for (Word from; !crew.stopped() && (from = next.fetch_add(share)) < count;)
          for (Word i = from; i < std::min(count, from + share) && !crew.stopped(); ++i) {
            Random random(seed, first + i);
            const Frame frame = trial(random);
            const Word bad = frame.bad_bits;
            own[0] += frame.failed, own[1] += bad, own[2] += bad * bad;
            own[3] += frame.iterations, own[4] += frame.switches;
          }
        std::lock_guard lock(mutex);
        for (size_t i = 0; i < own.size(); ++i) total[i] += own[i];
      },
      [&] { return double(next) / double(count); });
  if (crew.stopped()) return std::nullopt;
  return total;
}

}  // namespace stopset
