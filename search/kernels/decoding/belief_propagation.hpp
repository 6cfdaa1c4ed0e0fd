// Sum-product and min-sum decoding with a flooding schedule, on eight frames at once.
//
// Each lane takes a new frame as soon as its own is done. Only additions, multiplications and
// divisions are used, so a frame's result is the same in any lane and on any processor.
//
// Messages that are limited to `clip` could never correct a much larger ratio, such as a receiver
// gives in 8 bits. So with `limit_grows`, the limit of a frame grows in proportion with its
// largest ratio, once that is above both `clip` and kUsualRatio.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "common/crew.hpp"
#include "common/graph.hpp"
#include "common/random.hpp"

namespace stopset {

constexpr int kFrames = 8;
using Floats = float __attribute__((vector_size(4 * kFrames)));
using Ints = std::int32_t __attribute__((vector_size(4 * kFrames)));

struct BeliefRules {
  Graph graph;
  bool min_sum;
  float scale, clip;  // of min-sum messages; the largest message
  int iterations;
  bool limit_grows;
};

class BeliefDecoder {
 public:
  explicit BeliefDecoder(const BeliefRules& rules)
      : rules_(rules),
        graph_(rules.graph),
        bits_(graph_.n),
        messages_(graph_.bits_of.items.size()),
        incoming_(std::max(graph_.n, kChunk)),
        least_(incoming_.size()),
        received_(graph_.n) {
    limits_.fill(rules.clip);
    Random random(0);
    for (int bit = 0; bit < graph_.n; ++bit) keys_.push_back(std::int32_t(random.next()));
  }

  // What is known of a lane's frame. Entry i is from after iteration i, and 0 from the channel.
  struct Course {
    Indices ones, hashes;  // of the hard decisions
    int unsatisfied = 0;
    int iterations() const { return int(ones.size()) - 1; }
  };

  float belief(int bit, int lane) const { return bits_[bit].belief[lane]; }
  bool is_one(int bit, int lane) const { return bits_[bit].one[lane]; }

  // `next(lane, llrs)` supplies a frame or says that none is left. `step(lane, course, is_done)`
  // is called for the received word and after each iteration.
  template <class Next, class Step>
  void run(const Crew& crew, Next next, Step step) {
    std::array<bool, kFrames> busy{};
    while (!crew.stopped()) {
      Ints fresh{};
      for (int lane = 0; lane < kFrames; ++lane)
        while (!busy[lane] && !crew.stopped() && next(lane, received_.data())) {
          load(lane);
          fresh[lane] = -1;
          busy[lane] = courses_[lane].unsatisfied;
          step(lane, courses_[lane], !busy[lane]);
        }
      if (std::count(busy.begin(), busy.end(), true) == 0) return;
      rules_.min_sum ? sweep<true>(fresh) : sweep<false>(fresh);
      decide(busy);
      for (int lane = 0; lane < kFrames; ++lane) {
        if (!busy[lane]) continue;
        const Course& course = courses_[lane];
        busy[lane] = course.unsatisfied && course.iterations() < rules_.iterations;
        step(lane, course, !busy[lane]);
      }
    }
  }

 private:
  // The wrappers keep the alignment that AVX2 code assumes.
  struct alignas(32) Bit {
    Floats belief, sum, channel;
    Ints one;
  };
  struct alignas(32) Message {
    Floats value;
  };
  struct alignas(32) Incoming {
    Floats doubt, others;
    Ints sign;
  };

  static constexpr std::int32_t kSign = INT32_MIN;
  static constexpr int kChunk = 96;  // edges
  static constexpr float kUsualRatio = 30;
  static constexpr float kLargestSumProduct = 55;  // a larger message's doubt is lost in rounding

  float grown_limit() const {
    const float usual = std::max(rules_.clip, kUsualRatio);
    std::int32_t largest = std::bit_cast<std::int32_t>(usual);  // magnitudes order as their bits do
    for (float ratio : received_)
      largest = std::max(largest, std::bit_cast<std::int32_t>(ratio) & ~kSign);
    return rules_.clip * (std::bit_cast<float>(largest) / usual);
  }

  void load(int lane) {
    Course& course = courses_[lane];
    course.ones = course.hashes = {0};
    if (rules_.limit_grows) limits_[lane] = grown_limit();
    for (int bit = 0; bit < graph_.n; ++bit) {
      Bit& state = bits_[bit];
      const int one = -int(std::signbit(received_[bit]));
      state.belief[lane] = state.sum[lane] = state.channel[lane] = received_[bit];
      state.one[lane] = one;
      course.ones[0] -= one, course.hashes[0] ^= one & keys_[bit];
    }
    course.unsatisfied = 0;  // only whether there is any matters here
    for (int check = 0; check < graph_.m && !course.unsatisfied; ++check)
      for (int bit : graph_.bits_of[check]) course.unsatisfied ^= std::signbit(received_[bit]);
  }

  // A message's doubt is the chance that its sign is wrong or, for min-sum, its magnitude.
  //
  // A few checks are taken through each step together, so that the processor can overlap them.
  template <bool MinSum>
  void sweep(const Ints& fresh) {
    Floats clip;
    std::memcpy(&clip, limits_.data(), sizeof clip);
    const Floats neutral = MinSum ? clip / rules_.scale : Floats{};
    const bool is_large = !MinSum && std::ranges::max(limits_) > kLargestSumProduct;
    const Indices& starts = graph_.bits_of.starts;
    for (int check = 0, end; check < graph_.m; check = end) {
      for (end = check + 1; end < graph_.m && starts[end + 1] - starts[check] <= kChunk;) ++end;
      const int first = starts[check], count = starts[end] - first;
      const int* bit = graph_.bits_of.items.data() + first;
      Message* message = messages_.data() + first;
      Incoming* in = incoming_.data();
      for (int i = 0; i < count; ++i) {
        const Ints value = Ints(bits_[bit[i]].belief - Floats(Ints(message[i].value) & ~fresh));
        in[i].doubt = Floats(value & ~kSign), in[i].sign = value & kSign;
        if (!MinSum && !is_large) to_chance(in[i].doubt);
      }
      if (is_large) {
        for (int c = check; c < end; ++c)
          join_others<true>(starts[c] - first, starts[c + 1] - first, clip);
        for (int i = 0; i < count; ++i) least_[i].value = in[i].others, to_chance(in[i].doubt);
      }
      for (int c = check; c < end; ++c) {
        const int from = starts[c] - first, to = starts[c + 1] - first;
        join_others<MinSum>(from, to, neutral);
        Ints sign{};
        for (int i = from; i < to; ++i) sign ^= in[i].sign;
        for (int i = from; i < to; ++i) in[i].sign ^= sign;
      }
      for (int i = 0; i < count; ++i) {
        Floats size = in[i].others;
        MinSum ? void(size *= rules_.scale) : to_magnitude(size);
        // Among large messages, sum-product differs from min-sum by less than ln(row weight).
        if (is_large)
          size = (clip > kLargestSumProduct) & (least_[i].value > kLargestSumProduct)
                     ? least_[i].value
                     : size;
        size = size < clip ? size : clip;
        bits_[bit[i]].sum += message[i].value = Floats(Ints(size) ^ in[i].sign);
      }
    }
  }

  // For each edge of one check, joins the doubts of the other edges.
  template <bool MinSum>
  void join_others(int from, int to, const Floats& neutral) {
    Incoming* in = incoming_.data();
    Floats before = neutral, after = neutral;
    for (int i = from; i < to; ++i) in[i].others = before, join<MinSum>(before, in[i].doubt);
    for (int i = to; i-- > from;)
      join<MinSum>(in[i].others, after), join<MinSum>(after, in[i].doubt);
  }

  template <bool MinSum>
  static void join(Floats& doubt, const Floats& other) {
    doubt = MinSum ? (doubt < other ? doubt : other) : doubt * (1 - (other + other)) + other;
  }

  // x becomes 1 / (1 + e^x), to five digits.
  static void to_chance(Floats& x) {
    const Floats power = (x < 60 ? x : Floats{} + 60) * 1.44269504f;
    const Ints whole = __builtin_convertvector(power, Ints);
    const Floats f = power - __builtin_convertvector(whole, Floats);
    const Floats part =
        1 + f * (0.69304485f + f * (0.24128021f + f * (0.05224247f + f * 0.01342669f)));
    x = 1 / (1 + Floats(Ints(part) + (whole << 23)));
  }

  // q becomes ln((1 − q) / q), to within 2e-5.
  static void to_magnitude(Floats& q) {
    const Ints odds = Ints((1 - q) / (q + 1e-30f));
    const Floats f = Floats((odds & 0x7fffff) | 0x3f800000) - 1;
    const Floats part =
        f * (0.99949556f +
             f * (-0.49190896f + f * (0.28947478f + f * (-0.13606275f + f * 0.03215845f))));
    q = __builtin_convertvector((odds >> 23) - 127, Floats) * 0.69314718f + part;
  }

  // A belief of exactly zero is decided as the channel has it, which favours neither bit.
  void decide(const std::array<bool, kFrames>& busy) {
    Ints ones{}, hashes{}, unsatisfied{};
    for (int bit = 0; bit < graph_.n; ++bit) {
      Bit& state = bits_[bit];
      state.belief = state.sum, state.sum = state.channel;
      state.one = Ints(state.belief == 0 ? state.channel : state.belief) >> 31;
      ones -= state.one, hashes ^= state.one & keys_[bit];
    }
    for (int check = 0; check < graph_.m; ++check) {
      Ints parity{};
      for (int bit : graph_.bits_of[check]) parity ^= bits_[bit].one;
      unsatisfied -= parity;
    }
    for (int lane = 0; lane < kFrames; ++lane) {
      if (!busy[lane]) continue;
      Course& course = courses_[lane];
      course.ones.push_back(ones[lane]), course.hashes.push_back(hashes[lane]);
      course.unsatisfied = unsatisfied[lane];
    }
  }

  const BeliefRules& rules_;
  const Graph& graph_;
  std::vector<Bit> bits_;
  std::vector<Message> messages_;  // from each check to each of its bits
  std::vector<Incoming> incoming_;
  std::vector<Message> least_;  // the smallest magnitude among the other edges of a check
  std::vector<float> received_;
  std::array<float, kFrames> limits_;  // the largest message of each lane
  Indices keys_;
  std::array<Course, kFrames> courses_;
};

}  // namespace stopset
