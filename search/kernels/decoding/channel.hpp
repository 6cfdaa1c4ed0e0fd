// The zero codeword through a Gaussian or a binary symmetric channel, as log-likelihood ratios.
//
// Given traps, most frames have their noise biased towards one of them. The weight of a frame is
// its chance without the bias over its chance under that whole mixture.
#pragma once

#include <array>
#include <cmath>

#include "common/graph.hpp"
#include "common/random.hpp"

namespace stopset {

// Normal deviates by Marsaglia and Tsang's ziggurat of 256 layers.
class Normal {
 public:
  Normal() {
    edges_[0] = kArea / density(kTail), edges_[1] = kTail;
    for (int i = 2; i < 256; ++i)
      edges_[i] = std::sqrt(-2 * std::log(kArea / edges_[i - 1] + density(edges_[i - 1])));
  }

  double operator()(Random& random) const {
    while (true) {
      const Word drawn = random.next();
      const int layer = drawn & 255;
      const double x = double(std::int64_t(drawn) >> 11) * 0x1p-52 * edges_[layer];
      if (std::abs(x) < edges_[layer + 1]) return x;
      if (layer == 0) return std::copysign(tail(random), x);
      const double low = density(edges_[layer]), high = density(edges_[layer + 1]);
      if (low + random.uniform() * (high - low) < density(x)) return x;
    }
  }

 private:
  static constexpr double kTail = 3.6541528853610088, kArea = 0.00492867323399;

  static double density(double x) { return std::exp(-x * x / 2); }

  static double tail(Random& random) {
    while (true) {
      const double x = -std::log1p(-random.uniform()) / kTail;
      if (-2 * std::log1p(-random.uniform()) > x * x) return kTail + x;
    }
  }

  std::array<double, 257> edges_{};
};

class Channel {
 public:
  // `noise` is the deviation, or the chance of a flip. A `bias` of 1 takes all signal from a trap.
  Channel(bool gaussian, double noise, Indices punctured, Graph traps, double bias)
      : gaussian_(gaussian),
        noise_(noise),
        bias_(bias),
        biased_chance_(noise + bias * (0.5 - noise)),
        sent_(traps.n, true),
        traps_(std::move(traps)) {
    for (int bit : punctured) sent_[bit] = false;
  }

  int length() const { return traps_.n; }

  void draw(Word seed, Word frame, float* llrs) const {
    Random random(seed, frame);
    std::span<const int> trap;
    if (traps_.m && random.uniform() >= kUnbiased) trap = traps_.bits_of[random.below(traps_.m)];
    const double gain = gaussian_ ? 2 / (noise_ * noise_) : std::log((1 - noise_) / noise_);
    for (int bit = 0; bit < traps_.n; ++bit) {
      const bool biased = !trap.empty() && trap.front() == bit;
      if (biased) trap = trap.subspan(1);
      double llr;
      if (!sent_[bit])
        llr = random.next() & 1 ? 0.0 : -0.0;
      else if (gaussian_)
        llr = gain * (1 - biased * bias_ + noise_ * normal_(random));
      else
        llr = random.uniform() < (biased ? biased_chance_ : noise_) ? -gain : gain;
      llrs[bit] = float(std::clamp(llr, -kLargest, kLargest));
    }
  }

  // Only failed frames need it, so it is worked out from their ratios afterwards.
  double weight(const float* llrs) const {
    if (!traps_.m) return 1;
    std::vector<double> logs(traps_.n);  // of each bit's chance with the bias over that without
    for (int bit = 0; bit < traps_.n; ++bit) {
      if (!sent_[bit]) continue;
      const double variance = noise_ * noise_, shift = llrs[bit] * variance / 2 - 1;
      logs[bit] = gaussian_                 ? -bias_ * (2 * shift + bias_) / (2 * variance)
                  : std::signbit(llrs[bit]) ? std::log(biased_chance_ / noise_)
                                            : std::log((1 - biased_chance_) / (1 - noise_));
    }
    double mean = 0;
    for (int t = 0; t < traps_.m; ++t) {
      double sum = 0;
      for (int bit : traps_.bits_of[t]) sum += logs[bit];
      mean += std::exp(sum) / traps_.m;
    }
    return 1 / (kUnbiased + (1 - kUnbiased) * mean);
  }

 private:
  static constexpr double kUnbiased = 0.1;  // the share of frames, which keeps weights below 10
  static constexpr double kLargest = 1e15;

  bool gaussian_;
  double noise_, bias_, biased_chance_;
  std::vector<std::uint8_t> sent_;
  Graph traps_;
  Normal normal_;
};

}  // namespace stopset
