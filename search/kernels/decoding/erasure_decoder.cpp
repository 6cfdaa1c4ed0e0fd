// The erasure decoder on given words, and on the frames of a simulated channel.
#include "decoding/erasure_decoder.hpp"

#include "common/bindings.hpp"
#include "common/crew.hpp"
#include "common/frames.hpp"

namespace stopset {
namespace {

bool decode(const ErasureRules& rules, Table<std::int8_t> words, Table<std::int32_t> outcomes,
            int threads, Poll poll) {
  Crew crew(std::move(poll));
  std::vector<ErasureDecoder> decoders(threads, ErasureDecoder(rules, crew));
  auto job = [&](int worker, size_t i) {
    ErasureDecoder& decoder = decoders[worker];
    outcomes(i, 0) = decoder.decode(&words(i, 0));
    outcomes(i, 1) = decoder.iterations;
  };
  if (words.shape(0) == 1) return job(0, 0), true;  // mostly over sooner than a thread starts
  return crew.each(threads, words.shape(0), job);
}

std::optional<FrameSums> simulate(const ErasureRules& rules, double probability, Word seed,
                                  Word first, Word count, int threads, Poll poll) {
  return run_frames(seed, first, count, threads, std::move(poll), [&](const Crew& crew) {
    return [&, decoder = ErasureDecoder(rules, crew), erased = Indices()](Random& random) mutable {
      erased.resize(rules.graph.n);
      size_t size = 0;
      for (int bit = 0; bit < rules.graph.n; ++bit)
        erased[size] = bit, size += (random.uniform() < probability) | rules.is_punctured[bit];
      erased.resize(size);
      const int left = decoder.unrecovered(erased);
      return Frame{left > 0, left, decoder.iterations, decoder.switches};
    };
  });
}

}  // namespace

void bind_erasures(nb::module_& module) {
  nb::class_<ErasureRules>(module, "ErasureRules")
      .def(nb::init<Graph, std::vector<Indices>, int, Indices>())
      .def("decode", &decode, WithoutGil())
      .def("simulate", &simulate, WithoutGil());
}

}  // namespace stopset
