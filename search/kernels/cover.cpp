// A cover problem under a permutation group: candidates are orbits of words, and one pattern
// stands for its whole orbit.
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "bindings.hpp"
#include "dispatch.hpp"
#include "swap_search.hpp"

namespace stopset {
namespace {

class Cover {
 public:
  // `group` lists every element but the identity.
  Cover(int n, std::vector<Indices> group, Word seed)
      : n_(n),
        group_(std::move(group)),
        image_(words_for(n)),
        incidence_(n),
        search_(incidence_, Random(seed)) {}

  void add_candidates(const Graph& words) {
    for (int i = 0; i < words.m; ++i) candidate_of(words.bits_of[i]);
  }

  void choose(const std::vector<Indices>& words) {
    for (const Indices& word : words) search_.choose(candidate_of(word));
  }

  void add_patterns(const std::vector<Indices>& patterns, bool odd) {
    for (const Indices& pattern : patterns) {
      std::vector<Word> least = pack(pattern, nullptr);
      for (const Indices& element : group_) least = std::min(least, pack(pattern, &element));
      incidence_.work += 20 * (1 + group_.size()) * pattern.size();
      if (known_patterns_[odd].insert(key(least)).second) incidence_.add_pattern(least.data(), odd);
    }
  }

  bool add_subsets(int size, Poll poll) {
    Crew crew(std::move(poll));
    Indices set;
    return crew.each(1, 1, [&](int, size_t) { extend(set, size, crew); });
  }

  // The outcome of SwapSearch::run, with the pattern and its kind if it is one.
  std::tuple<int, Indices, bool> search(int limit, Word until, Poll poll) {
    Crew crew(std::move(poll));
    int outcome = SwapSearch::kUnfinished;
    crew.each(1, 1, [&](int, size_t) {
      outcome = with_best_instructions([&] { return search_.run(limit, until, crew); });
    });
    if (outcome < 0) return {outcome, {}, false};
    return {0, incidence_.pattern(outcome), incidence_.is_odd(outcome)};
  }

  std::vector<Indices> chosen() const {
    std::vector<Indices> words;
    for (int candidate : search_.chosen())
      for (int i = 0; i < incidence_.cost(candidate); ++i)
        words.push_back(incidence_.word(candidate, i));
    return words;
  }

  Word work() const { return incidence_.work; }

 private:
  static std::string key(const std::vector<Word>& set) {
    return {reinterpret_cast<const char*>(set.data()), set.size() * sizeof(Word)};
  }

  const std::vector<Word>& pack(std::span<const int> set, const Indices* element) {
    std::fill(image_.begin(), image_.end(), 0);
    for (int bit : set) flip_bit(image_.data(), element ? (*element)[bit] : bit);
    return image_;
  }

  int candidate_of(std::span<const int> word) {
    const int next = incidence_.candidates();
    auto [entry, is_new] = candidate_by_word_.try_emplace(key(pack(word, nullptr)), next);
    if (!is_new) return entry->second;
    BitMatrix orbit(0, n_);
    orbit.append(image_.data());
    for (const Indices& element : group_)
      if (candidate_by_word_.try_emplace(key(pack(word, &element)), next).second)
        orbit.append(image_.data());
    incidence_.work += (1 + group_.size()) * (400 + 8 * word.size());
    incidence_.add_candidate(orbit);
    return next;
  }

  // Orderly generation: a set that comes first in its orbit still does without its last bit.
  void extend(Indices& set, int size, const Crew& crew) {
    const std::vector<Word> own = pack(set, nullptr);
    for (const Indices& element : group_) {
      pack(set, &element);
      incidence_.work += 20 + 4 * set.size();
      auto [mine, theirs] = std::mismatch(own.begin(), own.end(), image_.begin());
      if (mine != own.end() && *theirs >> std::countr_zero(*mine ^ *theirs) & 1) return;
    }
    incidence_.work += 200;
    if (int(set.size()) == size) return incidence_.add_pattern(own.data(), false);
    for (int bit = set.empty() ? 0 : set.back() + 1;
         bit + size - int(set.size()) <= n_ && !crew.stopped(); ++bit) {
      set.push_back(bit);
      extend(set, size, crew);
      set.pop_back();
    }
  }

  int n_;
  std::vector<Indices> group_;
  std::vector<Word> image_;
  std::unordered_map<std::string, int> candidate_by_word_;
  std::unordered_set<std::string> known_patterns_[2];
  Incidence incidence_;
  SwapSearch search_;
};

}  // namespace

void bind_cover(nb::module_& module) {
  nb::class_<Cover>(module, "Cover")
      .def(nb::init<int, std::vector<Indices>, Word>())
      .def("add_candidates", &Cover::add_candidates, WithoutGil())
      .def("choose", &Cover::choose, WithoutGil())
      .def("add_patterns", &Cover::add_patterns, WithoutGil())
      .def("add_subsets", &Cover::add_subsets, WithoutGil())
      .def("search", &Cover::search, WithoutGil())
      .def("chosen", &Cover::chosen)
      .def("work", &Cover::work);
}

}  // namespace stopset
