"""Small subcodes of the dual that already detect every small set, for Theorem 3.12."""

from itertools import combinations
from random import Random

from stopset.algebra import gf2
from stopset.algebra import polynomials as poly
from stopset.codes import cyclic
from stopset.codes.check_matrix import CheckMatrix, packed_rows, row_basis
from stopset.distance.narrowing import weight_bracket
from stopset.runtime.run import Run

_MAX_TABLE_RANK = 18
_MAX_CYCLIC_RANK, _MAX_FACTORS = 128, 6


def smallest_subcodes(matrix: CheckMatrix, max_distance: int, run: Run) -> dict[int, int]:
    """For each ℓ, the least dimension found of a subcode of the dual with dual distance ℓ or more.

    The whole dual serves up to the minimum distance, which `max_distance` must not exceed.
    """
    best = dict.fromkeys(range(1, max_distance + 1), matrix.rank)
    for dimension, distance in _cyclic(matrix, run) + _greedy(matrix, max_distance, run):
        for order in range(1, min(distance, max_distance) + 1):
            best[order] = min(best[order], dimension)
    return best


def _cyclic(matrix: CheckMatrix, run: Run) -> list[tuple[int, int]]:
    """The codimension and a bound on the distance of each cyclic code that contains this one."""
    if run.expired or not 0 < matrix.rank <= _MAX_CYCLIC_RANK:
        return []
    n, rows = matrix.n, packed_rows(matrix)
    if cyclic.cycle_length(n, rows) != n:
        return []
    dual_generator = 1 << n | 1
    for row in rows:
        dual_generator = poly.gcd(dual_generator, poly.reverse(row, n))
    factors = poly.factors(poly.divide(1 << n | 1, dual_generator)[0])
    found: list[tuple[int, int]] = []
    for count in range(1, len(factors) if len(factors) <= _MAX_FACTORS else 0):
        for chosen in combinations(factors, count):
            if run.expired:
                return found
            generator = 1
            for factor in chosen:
                generator = poly.multiply(generator, factor)
            bracket = weight_bracket(cyclic.from_generator(n, generator), run.part(time_limit=1))
            found.append((poly.degree(generator), bracket.lower))
    return found


def _greedy(matrix: CheckMatrix, max_distance: int, run: Run) -> list[tuple[int, int]]:
    """Enlarge the code by cosets that hold no light word, in a table of all syndromes."""
    if run.expired or matrix.rank > _MAX_TABLE_RANK:
        return []
    import numpy as np

    basis = CheckMatrix.from_rows(matrix.n, map(gf2.unpack, row_basis(matrix).values()))
    syndromes = np.arange(2**matrix.rank)
    light = syndromes == 0
    rng, found = Random(0), list[tuple[int, int]]()
    for distance in range(2, max_distance + 1):
        before = light.copy()
        for column in set(basis.columns):
            if run.expired:
                return found
            light |= before[syndromes ^ gf2.pack(column)]
        for _ in range(10):
            barred, dimension = light.copy(), matrix.rank
            while not run.expired and len(allowed := np.flatnonzero(~barred)):
                barred |= barred[syndromes ^ allowed[rng.randrange(len(allowed))]]
                dimension -= 1
            found.append((dimension, distance))
    return found
