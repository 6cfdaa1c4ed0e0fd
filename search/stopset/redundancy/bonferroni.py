"""Lower bounds on the rows by Bonferroni's inequality, which counts what pairs of rows resolve.

The numbers and conventions are those of lower_bounds.py.
"""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from math import comb

from stopset.redundancy.lower_bounds import choose, resolved

# The weights of two rows, and the number of ones that they share.
Pair = tuple[int, int, int]


def resolved_by_both(n: int, pair: Pair, size: int) -> int:
    """The sets of a size that two rows both resolve (Lemma 3.6)."""
    first, second, shared = pair
    neither = n - first - second + shared
    apart = (first - shared) * (second - shared)
    return shared * choose(neither, size - 1) + apart * choose(neither, size - 2)


def possible_pairs(n: int, row_weights: Sequence[int], code_weights: Sequence[int]) -> list[Pair]:
    """Includes every pair of distinct rows from a code: their sum has one of its weights too."""
    return [
        (a, b, shared)
        for a, b in combinations_with_replacement(row_weights, 2)
        for weight in code_weights
        if (a + b - weight) % 2 == 0
        and max(0, a + b - n) <= (shared := (a + b - weight) // 2) <= min(a, b)
    ]


def pair_bound(n: int, pairs: Sequence[Pair], max_size: int) -> int | None:
    """Inequality (3), for rows of which any two form one of the pairs.

    Its right side is the mean over all pairs of rows of m·(A + B)/2 − (m − 1)·I, where A and B
    count what each resolves and I what both do. So some pair must reach C(n, size). With one weight
    this is (4) and (5), taken with the smallest I; with one pair it is Examples 4.1 and 4.2.
    """
    bound = 0
    for size in range(1, max_size + 1):
        needs = []
        for pair in pairs:
            both = resolved_by_both(n, pair, size)
            missing = 2 * (comb(n, size) - both)
            gain = resolved(n, pair[0], size) + resolved(n, pair[1], size) - 2 * both
            if gain or not missing:
                needs.append(-(-missing // gain) if missing else 1)
        if not needs:
            return None
        bound = max(bound, min(needs))
    return bound


def cyclic_bound(n: int, overlaps: Sequence[int], max_size: int) -> int | None:
    """Inequality (13), for consecutive shifts of a row that has overlaps[κ] with its κ-th shift."""
    weight, sizes = overlaps[0], range(1, max_size + 1)
    running = dict.fromkeys(sizes, 0)  # Σ I(κ) over κ < m
    totals = dict.fromkeys(sizes, 0)  # Σ (m − κ)·I(κ) over κ < m
    for m in range(1, len(overlaps) + 1):
        for size in sizes if m > 1 else ():
            running[size] += resolved_by_both(n, (weight, weight, overlaps[m - 1]), size)
            totals[size] += running[size]
        if all(m * m * resolved(n, weight, s) - 2 * totals[s] >= m * comb(n, s) for s in sizes):
            return m
    return None
