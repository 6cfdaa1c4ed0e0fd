// Unit propagation, for the replay of a SAT solver's proof.
#pragma once

#include <algorithm>
#include <map>
#include <unordered_map>
#include <vector>

namespace checker {

// A clause watches its first two literals. An empty one was deleted.
class Propagator {
 public:
  using Clause = std::vector<int>;

  bool refuted = false;  // the clauses have no model

  void add(const Clause& given) {
    const Clause literals = renamed(given);
    if (refuted || any_true(literals)) return;
    Clause clause = literals;
    std::erase_if(clause, [&](int x) { return true_[x ^ 1]; });
    if (clause.size() <= 1) {
      refuted = clause.empty() || conflicts(clause);  // a unit stays true
      return;
    }
    for (int i : {0, 1}) watching_[clause[i]].push_back(clauses_.size());
    copies_[literals].push_back(clauses_.size());
    clauses_.push_back(clause);
  }

  void remove(const Clause& given) {
    if (auto& copies = copies_[renamed(given)]; !copies.empty())
      clauses_[copies.back()] = Clause(), copies.pop_back();
  }

  // Whether making all its literals false leads to a conflict.
  bool implies(const Clause& given) {
    const Clause literals = renamed(given);
    if (refuted || any_true(literals)) return true;
    Clause trail;
    for (int x : literals) {
      if (std::binary_search(literals.begin(), literals.end(), x ^ 1)) return true;
      if (!true_[x ^ 1]) trail.push_back(x ^ 1);
    }
    const bool conflict = conflicts(trail);
    for (int x : trail) true_[x] = false;
    return conflict;
  }

 private:
  // Distinct and rising. The variable v that is met as the i-th is 2i, and its negation 2i + 1.
  Clause renamed(Clause clause) {
    for (int& x : clause)
      x = 2 * names_.try_emplace(std::abs(x), names_.size()).first->second + (x < 0);
    true_.resize(2 * names_.size()), watching_.resize(2 * names_.size());
    std::sort(clause.begin(), clause.end());
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    return clause;
  }

  bool any_true(const Clause& literals) const {
    return std::any_of(literals.begin(), literals.end(), [&](int x) { return true_[x]; });
  }

  // Makes the trail true, and extends it by the literals that follow.
  bool conflicts(Clause& trail) {
    for (int x : trail) true_[x] = true;
    for (size_t done = 0; done < trail.size(); ++done) {
      const int fallen = trail[done] ^ 1;
      bool conflict = false;
      std::erase_if(watching_[fallen], [&](size_t number) {
        Clause& clause = clauses_[number];
        if (clause.empty()) return true;
        if (clause[0] == fallen) std::swap(clause[0], clause[1]);
        if (conflict || true_[clause[0]]) return false;
        for (size_t i = 2; i < clause.size(); ++i)
          if (!true_[clause[i] ^ 1]) {
            std::swap(clause[1], clause[i]), watching_[clause[1]].push_back(number);
            return true;
          }
        conflict = true_[clause[0] ^ 1];
        if (!conflict) true_[clause[0]] = true, trail.push_back(clause[0]);
        return false;
      });
      if (conflict) return true;
    }
    return false;
  }

  std::unordered_map<int, int> names_;
  std::vector<char> true_;
  std::vector<Clause> clauses_;
  std::vector<std::vector<size_t>> watching_;     // for each literal
  std::map<Clause, std::vector<size_t>> copies_;  // of each clause as it was given
};

}  // namespace checker
