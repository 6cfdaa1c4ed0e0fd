// Sums of packets: worked out at once, or noted and then compiled into a schedule.
#pragma once

#include <array>
#include <cstring>
#include <memory>
#include <span>
#include <utility>

#include "common/bits.hpp"
#include "common/dispatch.hpp"

namespace stopset {

using Byte = std::uint8_t;

// A packet by number: zero, then the rows of the input, then the sums.
using Value = int;
constexpr Value kLost = -1, kZero = 0;
constexpr Value input_value(int row) { return row + 1; }

// The rows to write, and the value of each.
using Outputs = std::vector<std::pair<int, Value>>;

// The output may be the input, if no row of it is both read and written.
struct Packets {
  const Byte* input;
  Byte* output;
  size_t size;
};

using Lane = Word __attribute__((vector_size(32), aligned(1), may_alias));

template <int kLanes>
inline void sum_lanes(Byte* target, std::span<const Byte* const> terms, size_t at) {
  Lane sum[kLanes] = {};
  for (const Byte* term : terms)
    for (int i = 0; i < kLanes; ++i) sum[i] ^= reinterpret_cast<const Lane*>(term + at)[i];
  for (int i = 0; i < kLanes; ++i) reinterpret_cast<Lane*>(target + at)[i] = sum[i];
}

// The target must be none of the terms, as the last bytes are written twice.
inline void sum_into(Byte* target, std::span<const Byte* const> terms, size_t size) {
  constexpr size_t kLane = sizeof(Lane);
  size_t at = 0;
  if (size >= 8 * kLane) {
    for (; at < size; at += 8 * kLane) sum_lanes<8>(target, terms, std::min(at, size - 8 * kLane));
  } else if (size >= kLane) {
    for (; at < size; at += kLane) sum_lanes<1>(target, terms, std::min(at, size - kLane));
  } else {
    std::fill_n(target, size, 0);
    for (const Byte* term : terms)
      for (size_t i = 0; i < size; ++i) target[i] ^= term[i];
  }
}

// Notes each sum, as in blank decoding.
class Circuit {
 public:
  explicit Circuit(int inputs) : terms(input_value(inputs)), first_sum(input_value(inputs)) {
    terms.reserve(16 * terms.size());
  }

  Value add(Value a, Value b) {
    terms.push_back({a, b});
    return int(terms.size()) - 1;
  }

  std::vector<std::array<Value, 2>> terms;
  const Value first_sum;
};

// Works out each sum at once, on `width` bytes of each packet from `offset` on.
class Calculator {
 public:
  Calculator(int inputs, const Packets& packets, size_t offset, size_t width)
      : packets_(packets), offset_(offset), width_(width) {
    places_.push_back(static_cast<Byte*>(std::memset(fresh(), 0, width)));
    for (int row = 0; row < inputs; ++row)
      places_.push_back(packets.input + row * packets.size + offset);
  }

  Value add(Value a, Value b) {
    Byte* sum = fresh();
    with_best_instructions([&] { sum_into(sum, std::array{places_[a], places_[b]}, width_); });
    places_.push_back(sum);
    return int(places_.size()) - 1;
  }

  void write(const Outputs& outputs) const {
    for (auto [row, value] : outputs)
      std::memcpy(packets_.output + row * packets_.size + offset_, places_[value], width_);
  }

 private:
  Byte* fresh() { return sums_.emplace_back(new Byte[width_]).get(); }

  Packets packets_;
  size_t offset_, width_;
  std::vector<const Byte*> places_;
  std::vector<std::unique_ptr<Byte[]>> sums_;
};

// The sums that the outputs need. One that is used once is never stored, and the others share as
// few scratch rows as their lifetimes allow.
class Schedule {
 public:
  Schedule(const Circuit& circuit, const Outputs& outputs, int rows)
      : inputs_(circuit.first_sum - 1), first_scratch_(inputs_ + rows) {
    const Value first = circuit.first_sum, end = int(circuit.terms.size());
    Indices uses(end), place(end, -1), unused;
    for (int row = 0; row < inputs_; ++row) place[input_value(row)] = row;
    Outputs copies;
    for (auto [row, value] : outputs) {
      uses[value] += 2;
      if (value >= first && place[value] < 0)
        place[value] = inputs_ + row;
      else
        copies.emplace_back(row, value);
    }
    for (Value v = end; v-- > first;)
      if (uses[v]) ++uses[circuit.terms[v][0]], ++uses[circuit.terms[v][1]];

    Indices open;
    const auto emit = [&](int target) {
      for (; !open.empty();) {
        const Value v = open.back();
        open.pop_back();
        if (place[v] >= 0) {
          terms_.push_back(place[v]);
          if (!--uses[v] && place[v] >= first_scratch_) unused.push_back(place[v]);
        } else if (v != kZero) {
          open.push_back(circuit.terms[v][1]), open.push_back(circuit.terms[v][0]);
        }
      }
      steps_.emplace_back(target, int(terms_.size()));
    };
    for (Value v = first; v < end; ++v) {
      if (uses[v] < 2) continue;
      if (place[v] < 0) {
        if (unused.empty()) unused.push_back(first_scratch_ + scratch_++);
        place[v] = unused.back(), unused.pop_back();
      }
      open.assign(circuit.terms[v].begin(), circuit.terms[v].end());
      emit(place[v]);
    }
    for (auto [row, value] : copies) open.assign(1, value), emit(inputs_ + row);
  }

  size_t xors() const { return terms_.size() - std::min(terms_.size(), steps_.size()); }

  // Long packets are taken a stripe at a time, so that the rows stay in the cache.
  void run(const Packets& packets) const {
    if (!packets.size) return;
    const size_t stripes = (packets.size + kStripe - 1) / kStripe;
    const size_t width = ((packets.size + stripes - 1) / stripes + 63) / 64 * 64;
    thread_local std::vector<Byte> memory;
    memory.resize(std::max(memory.size(), scratch_ * width + 64));
    Byte* scratch = memory.data() + -reinterpret_cast<std::uintptr_t>(memory.data()) % 64;
    std::vector<const Byte*> places(first_scratch_ + scratch_), terms(terms_.size());
    for (int i = 0; i < scratch_; ++i) places[first_scratch_ + i] = scratch + i * width;
    for (size_t at = 0; at < packets.size; at += width) {
      for (int i = 0; i < inputs_; ++i) places[i] = packets.input + i * packets.size + at;
      for (int i = inputs_; i < first_scratch_; ++i)
        places[i] = packets.output + (i - inputs_) * packets.size + at;
      for (size_t i = 0; i < terms.size(); ++i) terms[i] = places[terms_[i]];
      with_best_instructions([&] {
        size_t from = 0;
        for (auto [target, to] : steps_) {
          sum_into(const_cast<Byte*>(places[target]), std::span(terms).subspan(from, to - from),
                   std::min(width, packets.size - at));
          from = to;
        }
      });
    }
  }

 private:
  static constexpr size_t kStripe = 2048;

  // A place is a row of the input, of the output, or of the scratch, in that order.
  int inputs_, first_scratch_, scratch_ = 0;
  std::vector<std::pair<int, int>> steps_;  // the target, and the end of its terms
  Indices terms_;
};

template <class Sums>
Value sum_of(Sums& sums, Value a, Value b) {
  return a == b ? kZero : a == kZero ? b : b == kZero ? a : sums.add(a, b);
}

}  // namespace stopset
