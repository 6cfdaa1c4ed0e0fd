"""Lower bounds on the size of a SAD set for a given matrix, and of a PD set.

The number (17) is that of the paper named in redundancy/lower_bounds.py.
"""

from collections import Counter
from collections.abc import Iterable
from math import comb

from stopset.redundancy.lower_bounds import resolved


def copies_bound(n: int, weights: Iterable[int], max_size: int) -> int:
    """The fewest permuted copies of a matrix, with rows of these weights, that resolve all sets."""
    rows, bound = Counter(weights), 1
    for size in range(1, max_size + 1):
        if most := sum(count * resolved(n, w, size) for w, count in rows.items()):
            bound = max(bound, -(-comb(n, size) // most))
    return bound


def schoenheim_bound(n: int, block: int, size: int) -> int:
    """The fewest sets of `block` columns that hold all sets of `size`: (17), with ceilings."""
    bound = 1
    for taken in reversed(range(size)):
        bound = -(-bound * (n - taken) // (block - taken))
    return bound
