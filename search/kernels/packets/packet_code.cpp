// Reed-Muller codes on packets. Packet i is the i-th point by weight, so the first k determine all.
#include <numeric>

#include "common/bindings.hpp"
#include "common/frames.hpp"
#include "packets/lost_points.hpp"
#include "packets/plotkin.hpp"

namespace stopset {
namespace {

using Flags = nb::ndarray<const bool, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

class PacketRules {
 public:
  PacketRules(int r, int m, Indices points, int k, bool systematic, bool recurse, bool permute,
              bool partial, bool eliminate)
      : r_(r),
        m_(m),
        n_(1 << m),
        k_(k),
        points_(std::move(points)),
        systematic_(systematic),
        recurse_(recurse),
        permute_(permute),
        partial_(partial),
        eliminate_(eliminate) {}

  // From the k source packets to the n, of which a systematic code writes only the others.
  Schedule encoder() const {
    Circuit circuit(k_);
    Indices word(n_, systematic_ ? kLost : kZero);
    for (int i = 0; i < k_; ++i) word[points_[i]] = input_value(i);
    if (systematic_)
      Plotkin(circuit, m_, false, false).decode(r_, m_, word.data(), n_ - k_);
    else
      moebius(circuit, word, n_);
    Outputs outputs;
    for (int i = systematic_ ? k_ : 0; i < n_; ++i) outputs.emplace_back(i, word[points_[i]]);
    return {circuit, outputs, n_};
  }

  // How many more packets are needed at least; if none, also the way to the source.
  std::pair<int, std::optional<Schedule>> plan(Flags received) const {
    Circuit circuit(n_);
    Indices word = word_of(received.data());
    if (const int needed = recover(circuit, word)) return {needed, std::nullopt};
    const Outputs outputs = source_of(circuit, word);
    return {0, Schedule(circuit, outputs, k_)};
  }

  // Without a blank pass, each stripe is searched anew, and every sum that is tried is worked out.
  int decode_directly(Flags received, Table<const Byte> input, Table<Byte> output) const {
    const Packets packets{input.data(), output.data(), input.shape(1)};
    const size_t stripe = kDirectBytes / n_;
    size_t at = 0;
    do {
      Calculator calculator(n_, packets, at, std::min(stripe, packets.size - at));
      Indices word = word_of(received.data());
      if (const int needed = recover(calculator, word)) return needed;
      calculator.write(source_of(calculator, word));
    } while ((at += stripe) < packets.size);
    return 0;
  }

  // Packets arrive in random order. The bad bits of a frame are the source packets that stay lost
  // with `extra` beyond k or, if that is negative, the extra ones that decoding first succeeds
  // with.
  std::optional<FrameSums> simulate(double extra, Word seed, Word first, Word count, int threads,
                                    Poll poll) const {
    return run_frames(seed, first, count, threads, std::move(poll), [&](const Crew& crew) {
      return [&](Random& random) {
        Indices order(n_);
        std::iota(order.begin(), order.end(), 0);
        random.shuffle(order);
        for (int arrived = k_ + std::max(0, int(extra));;) {
          Circuit circuit(n_);
          Indices word(n_, kLost);
          for (int i = 0; i < arrived; ++i) word[points_[order[i]]] = input_value(order[i]);
          const int needed = recover(circuit, word);
          if (extra >= 0) return Frame{needed > 0, lost_source(word), 0, 0};
          if (!needed || crew.stopped()) return Frame{false, arrived - k_, 0, 0};
          arrived += needed;
        }
      };
    });
  }

 private:
  static constexpr size_t kDirectBytes = 1 << 20;

  Indices word_of(const bool* received) const {
    Indices word(n_);
    for (int i = 0; i < n_; ++i) word[points_[i]] = received[i] ? input_value(i) : kLost;
    return word;
  }

  int lost_source(const Indices& word) const {
    return int(std::count_if(points_.begin(), points_.begin() + k_,
                             [&](int x) { return word[x] == kLost; }));
  }

  // Fills in the first k packets and returns 0, or else how many more are needed at least.
  template <class Sums>
  int recover(Sums& sums, Indices& word) const {
    const int lost = int(std::count(word.begin(), word.end(), kLost));
    if (!lost_source(word)) return 0;
    if (recurse_ && lost <= n_ - k_) {
      Plotkin(sums, m_, permute_, partial_).decode(r_, m_, word.data(), lost);
      if (!lost_source(word)) return 0;
    }
    if (!eliminate_) return std::max(1, lost - (n_ - k_));
    const LostPoints solver(m_, points_, n_ - k_, word);
    if (!solver.deficiency()) solver.solve(sums, r_, word);
    return solver.deficiency();
  }

  // Between a polynomial's coefficients and its values, both ways, on the first `count` points.
  template <class Sums>
  void moebius(Sums& sums, Indices& word, int count) const {
    for (int bit = 1; bit < n_; bit *= 2)
      for (int x : std::span(points_).first(count))
        if (x & bit) word[x] = sum_of(sums, word[x], word[x - bit]);
  }

  // A systematic code is decoded in place, so what was received is not written.
  template <class Sums>
  Outputs source_of(Sums& sums, Indices& word) const {
    if (!systematic_) moebius(sums, word, k_);
    Outputs outputs;
    for (int i = 0; i < k_; ++i)
      if (!systematic_ || word[points_[i]] != input_value(i))
        outputs.emplace_back(i, word[points_[i]]);
    return outputs;
  }

  int r_, m_, n_, k_;
  Indices points_;
  bool systematic_, recurse_, permute_, partial_, eliminate_;
};

}  // namespace

void bind_packets(nb::module_& module) {
  nb::class_<Schedule>(module, "Schedule")
      .def_prop_ro("xors", &Schedule::xors)
      .def(
          "run",
          [](const Schedule& schedule, Table<const Byte> input, Table<Byte> output) {
            schedule.run({input.data(), output.data(), input.shape(1)});
          },
          WithoutGil());
  nb::class_<PacketRules>(module, "PacketRules")
      .def(nb::init<int, int, Indices, int, bool, bool, bool, bool, bool>())
      .def("encoder", &PacketRules::encoder, WithoutGil())
      .def("plan", &PacketRules::plan, WithoutGil())
      .def("decode_directly", &PacketRules::decode_directly, WithoutGil())
      .def("simulate", &PacketRules::simulate, WithoutGil());
}

}  // namespace stopset
