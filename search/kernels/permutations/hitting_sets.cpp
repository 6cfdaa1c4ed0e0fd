// Small sets of bits that meet every row.
#include "common/bindings.hpp"
#include "common/crew.hpp"
#include "common/dispatch.hpp"
#include "common/graph.hpp"

namespace stopset {
namespace {

class Hitting {
 public:
  Hitting(const Graph& graph, size_t most, const Crew& crew)
      : graph_(graph),
        rows_(graph.bits_of.packed(graph.n)),
        columns_(graph.checks_of.packed(graph.m)),
        most_(most),
        crew_(crew) {}

  std::vector<Indices> found;
  Word work = 0;

  void search(int size) {
    // The open rows and the free bits at each depth, and the branches that remain there.
    BitMatrix open(size + 1, graph_.m), free(size + 1, graph_.n);
    std::vector<Indices> branches(size + 1);
    for (int row = 0; row < graph_.m; ++row) flip_bit(open[0], row);
    for (int bit = 0; bit < graph_.n; ++bit) flip_bit(free[0], bit);
    branches[0] = expand(open[0], free[0], size);
    while (found.size() < most_ && !crew_.stopped()) {
      const size_t depth = chosen_.size();
      if (branches[depth].empty()) {
        if (depth == 0) return;
        chosen_.pop_back();
        continue;
      }
      const int bit = branches[depth].back();
      branches[depth].pop_back();
      flip_bit(free[depth], bit);
      chosen_.push_back(bit);
      std::copy_n(free[depth], free.words(), free[depth + 1]);
      for (size_t w = 0; w < open.words(); ++w)
        open[depth + 1][w] = open[depth][w] & ~columns_[bit][w];
      branches[depth + 1] = expand(open[depth + 1], free[depth + 1], size - int(depth) - 1);
    }
  }

 private:
  // The free bits of the open row that has the fewest, unless the room cannot suffice.
  Indices expand(const Word* open, const Word* free, int room) {
    work += 20;
    if (weight(open, columns_.words()) == 0) found.push_back(chosen_);
    if (room == 0) return {};
    const size_t words = rows_.words();
    std::vector<Word> packed(words), common(free, free + words);
    int best = -1, fewest = graph_.n + 1, apart = 0;
    for (int row : support(open, columns_.words())) {
      work += 8 * words;
      const int count = overlap(rows_[row], free, words);
      if (count < fewest) fewest = count, best = row;
      for (size_t w = 0; w < words; ++w) common[w] &= rows_[row][w];
      if (overlap(rows_[row], packed.data(), words)) continue;
      if (++apart > room) return {};
      for (size_t w = 0; w < words; ++w) packed[w] |= rows_[row][w] & free[w];
    }
    if (best < 0) return {};
    if (room > 1)
      for (size_t w = 0; w < words; ++w) common[w] = rows_[best][w] & free[w];
    return support(common.data(), words);
  }

  const Graph& graph_;
  BitMatrix rows_, columns_;
  size_t most_;
  const Crew& crew_;
  Indices chosen_;
};

std::optional<std::pair<std::vector<Indices>, Word>> hitting_sets(const Graph& graph, int size,
                                                                  size_t most, Poll poll) {
  Crew crew(std::move(poll));
  Hitting hitting(graph, most, crew);
  auto job = [&](int, size_t) { with_best_instructions([&] { hitting.search(size); }); };
  if (!crew.each(1, 1, job)) return std::nullopt;
  return std::pair(hitting.found, hitting.work);
}

}  // namespace

void bind_hitting(nb::module_& module) { module.def("hitting_sets", &hitting_sets, WithoutGil()); }

}  // namespace stopset
