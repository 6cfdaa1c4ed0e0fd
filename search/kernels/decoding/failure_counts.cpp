// The number of erasure patterns of one size that a decoder fails on, by trying them all.
//
// A pattern is its lowest few bits, the tail, and the rest, the head. Tails stand in a table in
// colexicographic order, where those below a given bit come first; a head is tried with all those.
#include "common/bindings.hpp"
#include "common/crew.hpp"
#include "common/dispatch.hpp"
#include "decoding/lane_decoder.hpp"

namespace stopset {
namespace {

constexpr Word kMany = Word{1} << 62;
constexpr Word kTableBits = Word{1} << 25;

class Binomials {
 public:
  Binomials(int n, int most) : width_(most + 1), values_(size_t(n + 1) * width_) {
    for (int i = 0; i <= n; ++i)
      for (int k = 0; k <= std::min(i, most); ++k)
        values_[i * width_ + k] =
            k ? std::min(kMany, (*this)(i - 1, k - 1) + (*this)(i - 1, k)) : 1;
  }

  Word operator()(int n, int k) const { return values_[n * width_ + k]; }

  // The set with this place in colexicographic order, among subsets of 0..n-1.
  void unrank(Word place, int n, Indices& set) const {
    for (int k = int(set.size()); k > 0; --k) {
      for (--n; (*this)(n, k) > place;) --n;
      set[k - 1] = n, place -= (*this)(n, k);
    }
  }

 private:
  size_t width_;
  std::vector<Word> values_;
};

void advance(Indices& set) {
  size_t i = 0;
  for (; i + 1 < set.size() && set[i] + 1 == set[i + 1]; ++i) set[i] = int(i);
  if (!set.empty()) ++set[i];
}

std::optional<Word> count_failures(const Graph& graph, const Graph& basis, const Indices& sent,
                                   int guesses, int size, int threads, Poll poll) {
  const int n = int(sent.size());  // the other bits are erased in every pattern
  const Binomials choose(n, size);
  const Word most_tails =
      std::min(kTableBits / std::max(n, 1), std::max<Word>(4096, choose(n, size) / 256));
  int tail = 0;
  while (tail < size && choose(n - size + tail + 1, tail + 1) <= most_tails) ++tail;
  const int head = size - tail, width = n - head;
  const Word tails = choose(width, tail), heads = choose(n - tail, head);
  if (choose(n, size) >= kMany) throw std::overflow_error("too many patterns to count");

  LaneSets table((tails + kLanes - 1) / kLanes * width);
  Indices set(tail);
  choose.unrank(0, width, set);
  for (Word i = 0; i < tails; ++i, advance(set))
    for (int bit : set) table[i / kLanes * width + bit].lanes[i % kLanes / 64] |= Word{1} << i % 64;

  std::vector<LaneDecoder> decoders(threads, LaneDecoder(graph, basis, guesses));
  std::atomic<Word> failures{0};
  Crew crew(std::move(poll));
  // With few heads, each is shared out among several jobs.
  const Word parts = heads < 64 ? 16 : 1;
  const bool finished = crew.each(threads, heads * parts, [&](int worker, size_t job) {
    Indices top(head);
    choose.unrank(job / parts, n - tail, top);
    const int below = head ? top[0] + tail : n;
    const Word lanes = choose(below, tail);
    LaneDecoder& decoder = decoders[worker];
    failures += with_best_instructions([&] {
      Word found = 0;
      for (Word at = job % parts * kLanes; at < lanes && !crew.stopped(); at += parts * kLanes) {
        Lanes used{};
        for (Word w = 0; w < 4 && at + 64 * w < lanes; ++w)
          used[w] = ~Word{0} >> (64 - std::min<Word>(64, lanes - at - 64 * w));
        const LaneSet* tails_here = table.data() + at / kLanes * width;
        if (n < graph.n) std::fill(decoder.erased.begin(), decoder.erased.end(), LaneSet{used});
        for (int bit = 0; bit < below; ++bit)
          decoder.erased[sent[bit]].lanes = tails_here[bit].lanes & used;
        for (int bit = below; bit < n; ++bit) decoder.erased[sent[bit]] = LaneSet{};
        for (int bit : top) decoder.erased[sent[bit + tail]].lanes = used;
        found += decoder.failures();
      }
      return found;
    });
  });
  if (!finished) return std::nullopt;
  return failures.load();
}

}  // namespace

void bind_profile(nb::module_& module) {
  module.def("count_failures", &count_failures, WithoutGil());
}

}  // namespace stopset
