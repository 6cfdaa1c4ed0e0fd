// The run-time choice of instructions. The module is built for any processor; a loop handed to
// `with_best_instructions` is compiled a second time for AVX2, with everything that it calls.
#pragma once

#include <atomic>

namespace stopset {

// Tests set this to run the portable code on a processor that has AVX2.
inline std::atomic<bool> force_portable{false};

#if defined(__x86_64__) && defined(__GNUC__)
inline bool has_avx2() {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
         __builtin_cpu_supports("bmi") && __builtin_cpu_supports("popcnt");
}

template <class Loop>
__attribute__((target("avx2,bmi,bmi2,popcnt"), flatten)) auto with_avx2(Loop& loop) {
  return loop();
}

template <class Loop>
auto with_best_instructions(Loop loop) {
  return has_avx2() && !force_portable ? with_avx2(loop) : loop();
}
#else
template <class Loop>
auto with_best_instructions(Loop loop) {
  return loop();
}
#endif

}  // namespace stopset
