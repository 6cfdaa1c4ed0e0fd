// Belief propagation on given words, and on the frames of a simulated channel.
#include "decoding/belief_propagation.hpp"

#include "common/bindings.hpp"
#include "common/dispatch.hpp"
#include "decoding/channel.hpp"

namespace stopset {
namespace {

using Course = BeliefDecoder::Course;

// 0 for a wrong codeword; or the period with which the last decisions repeat, and -1 for none.
int period_of(const Course& course) {
  constexpr int kSettled = 10;
  const int last = course.iterations();
  if (!course.unsatisfied) return 0;
  for (int period = 1; 3 * period <= std::max(last, 3); ++period) {
    const int window = std::max(2 * period, std::min(kSettled, last / 2));
    int i = last;
    while (i >= period && i > last - window && course.hashes[i] == course.hashes[i - period]) --i;
    if (i == last - window) return period;
  }
  return -1;
}

// Runs the frames 0..count: `supply(frame, llrs)`, and `step(frame, decoder, lane, course, done)`.
template <class Supply, class Step>
bool run_all(const BeliefRules& rules, Word count, int threads, Poll poll, Supply supply,
             Step step) {
  std::atomic<Word> next{0};
  Crew crew(std::move(poll));
  crew.run(
      int(std::min<Word>(threads, (count + kFrames - 1) / kFrames)),
      [&](int) {
        BeliefDecoder decoder(rules);
        std::array<Word, kFrames> frames{};
        auto take = [&](int lane, float* llrs) {
          return (frames[lane] = next++) < count && (supply(frames[lane], llrs), true);
        };
        auto report = [&](int lane, const Course& course, bool done) {
          step(frames[lane], decoder, lane, course, done);
        };
        with_best_instructions([&] { decoder.run(crew, take, report); });
      },
      [&] { return double(next) / double(count + 1); });
  return !crew.stopped();
}

bool decode(const BeliefRules& rules, Table<float> llrs, Table<std::int32_t> outcomes, int threads,
            Poll poll) {
  const int n = rules.graph.n;
  return run_all(
      rules, llrs.shape(0), threads, std::move(poll),
      [&](Word frame, float* out) { std::copy_n(&llrs(frame, 0), n, out); },
      [&](Word frame, const BeliefDecoder& decoder, int lane, const Course& course, bool done) {
        if (!done) return;
        for (int bit = 0; bit < n; ++bit)
          llrs(frame, bit) = std::copysign(decoder.belief(bit, lane), -decoder.is_one(bit, lane));
        outcomes(frame, 0) = course.unsatisfied, outcomes(frame, 1) = course.iterations();
      });
}

std::pair<int, int> trace(const BeliefRules& rules, Table<float> beliefs, Poll poll) {
  std::pair<int, int> outcome;
  run_all(
      rules, 1, 1, std::move(poll),
      [&](Word, float* out) { std::copy_n(&beliefs(0, 0), rules.graph.n, out); },
      [&](Word, const BeliefDecoder& decoder, int lane, const Course& course, bool done) {
        for (int bit = 0; bit < rules.graph.n; ++bit)
          beliefs(course.iterations(), bit) =
              std::copysign(decoder.belief(bit, lane), -decoder.is_one(bit, lane));
        if (done) outcome = {course.iterations(), period_of(course)};
      });
  return outcome;
}

// The frame, its weight, the period, the wrong bits and the unsatisfied checks at the end.
using Failure = std::tuple<Word, double, int, int, int>;

std::optional<std::pair<Word, std::vector<Failure>>> simulate(const BeliefRules& rules,
                                                              const Channel& channel, Word seed,
                                                              Word first, Word count, int threads,
                                                              Poll poll) {
  std::atomic<Word> iterations{0};
  std::vector<Failure> failures;
  std::mutex mutex;
  const bool finished = run_all(
      rules, count, threads, std::move(poll),
      [&](Word frame, float* llrs) { channel.draw(seed, first + frame, llrs); },
      [&](Word frame, const BeliefDecoder&, int, const Course& course, bool done) {
        if (done) iterations += course.iterations();
        if (!done || !course.ones.back()) return;
        std::vector<float> llrs(rules.graph.n);
        channel.draw(seed, first + frame, llrs.data());
        const double weight = channel.weight(llrs.data());
        std::lock_guard lock(mutex);
        failures.emplace_back(first + frame, weight, period_of(course), course.ones.back(),
                              course.unsatisfied);
      });
  if (!finished) return std::nullopt;
  std::sort(failures.begin(), failures.end());
  return std::pair(iterations.load(), failures);
}

}  // namespace

void bind_belief(nb::module_& module) {
  nb::class_<Channel>(module, "Channel")
      .def(nb::init<bool, double, Indices, Graph, double>())
      .def("frame", [](const Channel& channel, Word seed, Word frame) {
        std::vector<float> llrs(channel.length());
        channel.draw(seed, frame, llrs.data());
        return llrs;
      });
  nb::class_<BeliefRules>(module, "BeliefRules")
      .def(nb::init<Graph, bool, float, float, int, bool>())
      .def("decode", &decode, WithoutGil())
      .def("trace", &trace, WithoutGil())
      .def("simulate", &simulate, WithoutGil());
}

}  // namespace stopset
