// Gaussian elimination for stopset.algebra.gf2, on rows packed as little-endian bytes.
#include "common/elimination.hpp"

#include <cstring>

#include "common/bindings.hpp"
#include "common/crew.hpp"
#include "common/dispatch.hpp"

namespace stopset {
namespace {

static_assert(std::endian::native == std::endian::little);

std::optional<std::pair<Indices, nb::bytes>> reduce_rows(nb::bytes data, size_t words,
                                                         const Indices& order, Poll poll) {
  const size_t row_bytes = words * sizeof(Word);
  BitMatrix rows(data.size() / row_bytes, 64 * words);
  std::memcpy(rows[0], data.data(), data.size());
  Crew crew(std::move(poll));
  Indices pivots;
  auto reduce = [&](int, size_t) {
    pivots = with_best_instructions(
        [&] { return eliminate(rows, order, [&] { return crew.stopped(); }); });
  };
  if (data.size() < 1 << 16) {
    reduce(0, 0);  // over sooner than a thread starts
  } else {
    nb::gil_scoped_release release;
    if (!crew.each(1, 1, reduce)) return std::nullopt;
  }
  return std::pair(pivots, nb::bytes(rows[0], pivots.size() * row_bytes));
}

}  // namespace

void bind_elimination(nb::module_& module) { module.def("reduce_rows", &reduce_rows); }

}  // namespace stopset
