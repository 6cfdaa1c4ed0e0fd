// The randomised search for small stopping sets and light codewords.
//
// A trial ranks the bits, at random or by how far an error impulse drags them under min-sum
// decoding (after Hu, Fossorier and Eleftheriou). It then takes a codeword from the information set
// of the last bits (after Lee and Brickell), or peels the ranking down to a stopping set. The
// trials that are for sparse matrices alone have headers of their own.
#include <numeric>

#include "common/bindings.hpp"
#include "common/crew.hpp"
#include "common/dispatch.hpp"
#include "common/elimination.hpp"
#include "common/logicals.hpp"
#include "common/peeling.hpp"
#include "common/random.hpp"
#include "distance/beam_search.hpp"
#include "distance/light_inputs.hpp"

namespace stopset {
namespace {

class Hunter {
 public:
  Hunter(const Graph& graph, const Logicals* logicals, const Crew& crew)
      : graph_(graph),
        logicals_(logicals),
        crew_(crew),
        peeler_(graph),
        impulses_help_(graph.bits_of.items.size() < 8 * size_t(graph.n)) {}

  Indices trial(Random random, bool parity, bool eliminating) {
    Indices order(graph_.n);
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    if (random.below(impulses_help_ ? 16 : 2)) rank_by_impulse(order, random);
    if (eliminating) {
      Indices word = lightest_codeword(order);
      if (parity) return word;
      if (!word.empty()) order = std::move(word);
    }
    return peeler_.shrink(order, [&] { return crew_.stopped(); });
  }

 private:
  // Integer messages keep the ranking the same on every processor.
  void rank_by_impulse(Indices& order, Random& random) {
    constexpr std::int64_t kUnit = 1 << 10, kCap = 1 << 20;
    std::vector<std::int64_t> belief(graph_.n), total(graph_.n),
        message(graph_.bits_of.items.size());
    for (auto& value : belief) value = kUnit + random.below(kUnit / 4);
    int bit = order[0];
    for (int impulses = 1 + random.below(8); impulses--;) {
      belief[bit] = -kCap;
      if (graph_.degree(bit) == 0) break;
      auto neighbours = graph_.bits_of[graph_.checks_of[bit][random.below(graph_.degree(bit))]];
      bit = neighbours[random.below(neighbours.size())];
    }
    const int damping = 10 + random.below(5);  // sixteenths
    for (int rounds = 3 + random.below(14); rounds-- && !crew_.stopped();) {
      for (int check = 0; check < graph_.m; ++check) {
        auto bits = graph_.bits_of[check];
        std::int64_t* sent = message.data() + graph_.bits_of.starts[check];
        std::int64_t least = kCap / 4, second = least;
        bool odd = false;
        for (size_t i = 0; i < bits.size(); ++i) {
          std::int64_t value = belief[bits[i]] -= sent[i], size = std::abs(value);
          odd ^= value < 0;
          second = std::min(second, std::max(least, size));
          least = std::min(least, size);
        }
        for (size_t i = 0; i < bits.size(); ++i) {
          std::int64_t& value = belief[bits[i]];
          std::int64_t size = (std::abs(value) == least ? second : least) * damping / 16;
          value += sent[i] = odd != (value < 0) ? -size : size;
        }
      }
      for (int i = 0; i < graph_.n; ++i) total[i] += belief[i];
    }
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return total[a] < total[b]; });
  }

  // The lightest codeword with one or two ones outside the first independent columns.
  Indices lightest_codeword(const Indices& order) {
    constexpr size_t kPaired = 512;  // pairs are tried among this many columns
    BitMatrix rows = graph_.bits_of.packed(graph_.n);
    Indices pivots = eliminate(rows, order, [&] { return crew_.stopped(); });
    if (crew_.stopped() || int(pivots.size()) == graph_.n) return {};
    BitMatrix columns(graph_.n, pivots.size());
    std::vector<bool> is_pivot(graph_.n);
    for (size_t r = 0; r < pivots.size(); ++r) {
      if (crew_.stopped()) return {};
      is_pivot[pivots[r]] = true;
      for (int bit : support(rows[r], rows.words())) flip_bit(columns[bit], r);
    }
    Indices rest, word;
    for (int bit : order)
      if (!is_pivot[bit]) rest.push_back(bit);
    const size_t words = columns.words();
    const BitMatrix flips = logicals_ ? flips_of(columns, pivots, rest) : BitMatrix();
    if (crew_.stopped()) return {};  // `flips` may be incomplete
    auto differ = [&](size_t i, size_t j) {
      return !logicals_ || hamming_distance(flips[i], flips[j], flips.words()) > 0;
    };
    int best = graph_.n + 1;
    for (size_t i = 0; i < rest.size(); ++i) {
      if (int size = 1 + weight(columns[rest[i]], words); size < best && differ(i, rest.size()))
        best = size, word = {rest[i]};
      for (size_t j = 0; i < kPaired && j < i; ++j)
        if (int size = 2 + hamming_distance(columns[rest[i]], columns[rest[j]], words);
            size < best && differ(i, j))
          best = size, word = {rest[i], rest[j]};
    }
    if (word.empty()) return word;
    if (word.size() == 2) add_into(columns[word[0]], columns[word[1]], words);
    for (int r : support(columns[word[0]], words)) word.push_back(pivots[r]);
    return word;
  }

  // The logical rows that the codeword of each bit of `rest` flips, and then a row of zeros.
  BitMatrix flips_of(const BitMatrix& columns, const Indices& pivots, const Indices& rest) const {
    const BitMatrix& own = logicals_->columns;
    BitMatrix flips(rest.size() + 1, logicals_->rows.m);
    for (size_t i = 0; i < rest.size() && !crew_.stopped(); ++i) {
      add_into(flips[i], own[rest[i]], own.words());
      for (int r : support(columns[rest[i]], columns.words()))
        add_into(flips[i], own[pivots[r]], own.words());
    }
    return flips;
  }

  const Graph& graph_;
  const Logicals* logicals_;
  const Crew& crew_;
  Peeler peeler_;
  const bool impulses_help_;  // message passing says little on a dense graph
};

// Whether all trials ran; the first with the smallest set, and that set; and the effort of all.
using Catch = std::tuple<bool, Word, Indices, Word>;

// `trial(crew, number, effort)` gives a set or none.
template <class Trial>
Catch run_trials(Word first_trial, size_t trials, int threads, Poll poll, Trial trial) {
  Crew crew(std::move(poll));
  std::mutex mutex;
  Indices best;
  size_t best_number = 0;
  Word total = 0;
  const bool finished = crew.each(threads, trials, [&](int, size_t number) {
    Word effort = 0;
    Indices set = trial(crew, first_trial + number, effort);
    std::lock_guard lock(mutex);
    total += effort;
    if (!set.empty() &&
        (best.empty() || std::pair(set.size(), number) < std::pair(best.size(), best_number)))
      best = std::move(set), best_number = number;
  });
  std::sort(best.begin(), best.end());
  return {finished, first_trial + best_number, best, total};
}

Indices shrunk(const Graph& graph, bool parity, const Indices& set, const Crew& crew) {
  return parity ? set : Peeler(graph).shrink(set, [&] { return crew.stopped(); });
}

Catch hunt(const Graph& graph, bool parity, bool eliminating, Word seed, Word first, size_t trials,
           int threads, Poll poll, MaybeLogicals logicals) {
  auto trial = [&](const Crew& crew, Word number, Word&) {
    Hunter hunter(graph, logicals.value_or(nullptr), crew);
    return with_best_instructions(
        [&] { return hunter.trial(Random(seed, number), parity, eliminating); });
  };
  return run_trials(first, trials, threads, std::move(poll), trial);
}

Catch grow_sets(const Graph& graph, bool parity, const Indices& roots, size_t width, int below,
                Word most_effort, Word seed, Word first, size_t trials, int threads, Poll poll,
                MaybeLogicals logicals) {
  auto trial = [&](const Crew& crew, Word number, Word& effort) {
    BeamSearch search(graph, parity, logicals.value_or(nullptr), crew);
    const Indices set = search.trial(Random(seed, number), roots, width, below, most_effort);
    return effort = search.effort, shrunk(graph, parity, set, crew);
  };
  return run_trials(first, trials, threads, std::move(poll), trial);
}

Catch encode_inputs(const Graph& graph, bool parity, size_t widest_gap, Word seed, Word first,
                    size_t trials, int threads, Poll poll) {
  auto trial = [&](const Crew& crew, Word number, Word& effort) {
    LightInputs inputs(graph, number % 4 == 0, Random(seed, number), crew);
    const Indices word = inputs.lightest(widest_gap);
    return effort = inputs.effort, shrunk(graph, parity, word, crew);
  };
  return run_trials(first, trials, threads, std::move(poll), trial);
}

}  // namespace

void bind_hunt(nb::module_& module) {
  module.def("hunt", &hunt, WithoutGil());
  module.def(
      "shrink",
      [](const Graph& graph, const Indices& set) {
        return Peeler(graph).shrink(set, [] { return false; });
      },
      WithoutGil());
  module.def("grow_sets", &grow_sets, WithoutGil());
  module.def("encode_inputs", &encode_inputs, WithoutGil());
}

}  // namespace stopset
