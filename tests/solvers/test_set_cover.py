"""The native cover search against brute force."""

from itertools import combinations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stopset import Budget, _kernels
from stopset.algebra.permutations import closure, elements
from stopset.runtime.run import Run
from stopset.solvers.set_cover import Gaps, LocalSearch

pytestmark = pytest.mark.kernels


def meets(words, pattern, odd=False):
    counts = (len(set(word) & set(pattern)) for word in words)
    return any(count % 2 if odd else count == 1 for count in counts)


@given(st.integers(0, 2**32), st.sampled_from([9, 64, 65, 129]), st.booleans())
def test_the_optimum_is_found_and_never_beaten(instructions, seed, n, lazy):
    rng = Random(seed)
    points = list({0, n - 1, min(63, n - 2), *rng.sample(range(n), 6)})
    words = sorted({tuple(sorted(rng.sample(points, rng.randint(2, 5)))) for _ in range(9)})
    subsets = [tuple(sorted(rng.sample(points, rng.randint(1, 4)))) for _ in range(150)]
    plain = [p for p in subsets[:140] if meets(words, p)]
    odd = [p for p in subsets[140:] if meets(words, p, odd=True)]

    def gaps(chosen):
        return Gaps(
            [p for p in plain if not meets(chosen, p)],
            [p for p in odd if not meets(chosen, p, True)],
        )

    needs = [{w for w in words if meets([w], p)} for p in plain]
    needs += [{w for w in words if meets([w], p, odd=True)} for p in odd]
    choices = (set(c) for k in range(10) for c in combinations(words, k))
    best = next(len(choice) for choice in choices if all(choice & need for need in needs))
    search = LocalSearch(n, [], seed, Run(Budget()))
    search.add_candidates(_kernels.Graph(n, words))
    if not lazy:
        search.add_gaps(gaps([]))
    found = search.find(best, 10**8, gaps, lambda *_: [])
    assert len(found) == best
    assert not gaps(found)
    assert search.find(best - 1, 10**5, gaps, lambda *_: []) is None


@given(st.integers(0, 2**32), st.integers(1, 3))
def test_covering_one_subset_of_each_orbit_covers_all(seed, size):
    rng, n = Random(seed), 8
    generators = [tuple((j + 2) % n for j in range(n)), tuple(-j % n for j in range(n))][
        : rng.randint(1, 2)
    ]
    words = [(j,) for j in range(n)] + [tuple(sorted(rng.sample(range(n), 3))) for _ in range(8)]
    search = LocalSearch(n, elements(generators, 99), seed, Run(Budget()))
    search.add_candidates(_kernels.Graph(n, words))
    search.add_subsets(size)
    found = search.find(16, 10**8, lambda _: Gaps(), lambda *_: [])
    assert closure(found, generators) == set(found)
    assert all(meets(found, subset) for subset in combinations(range(n), size))
