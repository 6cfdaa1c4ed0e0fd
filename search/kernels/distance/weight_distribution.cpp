// The weight distribution of a code, by visiting all its words.
#include "common/bindings.hpp"
#include "common/crew.hpp"
#include "common/dispatch.hpp"
#include "common/graph.hpp"

namespace stopset {
namespace {

// The span of the first rows, word i being the sum of the rows at the ones of i.
BitMatrix span_of(const BitMatrix& rows, int count) {
  BitMatrix table(size_t{1} << count, 64 * rows.words());
  for (size_t i = 1; i < table.rows(); ++i) {
    std::copy_n(table[i & (i - 1)], rows.words(), table[i]);
    add_into(table[i], rows[std::countr_zero(i)], rows.words());
  }
  return table;
}

// Words is the length of a row, or 0 for any length.
template <size_t Words>
void tally(const Word* __restrict sum, const BitMatrix& table, unsigned* __restrict counts) {
  const size_t words = Words ? Words : table.words();
  for (const Word *row = table[0], *end = table[table.rows()]; row != end; row += words)
    ++counts[hamming_distance(sum, row, words)];
}

// A block is the span of the first 18 rows, plus the sum of the others at the ones of its number.
std::optional<std::vector<Word>> weight_distribution(const Graph& basis, Word first, Word blocks,
                                                     int threads, Poll poll) {
  if (basis.m > 62) throw std::invalid_argument("too many words to count");
  const BitMatrix rows = basis.bits_of.packed(basis.n);
  const size_t words = rows.words();
  // A Gray code walks the middle rows; a table has the low.
  const int low = std::min(basis.m, 8), middle = std::min(basis.m - low, 10);
  const BitMatrix table = span_of(rows, low);
  std::vector<Word> total(basis.n + 1);
  std::mutex mutex;
  Crew crew(std::move(poll));
  bool finished = crew.each(threads, blocks, [&](int, size_t block) {
    std::vector<Word> sum(words);
    std::vector<unsigned> counts(basis.n + 1);
    for (Word high = first + block; high; high &= high - 1)
      add_into(sum.data(), rows[low + middle + std::countr_zero(high)], words);
    with_best_instructions([&] {
      for (size_t step = 1;; ++step) {
        if (words == 1)
          tally<1>(sum.data(), table, counts.data());
        else if (words == 2)
          tally<2>(sum.data(), table, counts.data());
        else if (words == 4)
          tally<4>(sum.data(), table, counts.data());
        else
          tally<0>(sum.data(), table, counts.data());
        if (step >> middle) return;
        add_into(sum.data(), rows[low + std::countr_zero(step)], words);
      }
    });
    std::lock_guard lock(mutex);
    for (int size = 0; size <= basis.n; ++size) total[size] += counts[size];
  });
  if (!finished) return std::nullopt;
  return total;
}

}  // namespace

void bind_weights(nb::module_& module) {
  module.def("weight_distribution", &weight_distribution, WithoutGil());
}

}  // namespace stopset
