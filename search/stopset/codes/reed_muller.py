"""Reed-Muller codes."""

from itertools import combinations
from math import comb

from stopset.algebra import gf2
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import MAX_SIDE, require_size
from stopset.errors import InputError


def dimension(r: int, m: int) -> int:
    return sum(comb(m, degree) for degree in range(r + 1))


def reed_muller(r: int, m: int) -> CheckMatrix:
    """RM(r, m). The rows are the monomials of degree below m − r; column j is the point j."""
    if r > m:
        raise InputError("the order r must be at most m")
    if m >= MAX_SIDE.bit_length():
        raise InputError(f"2^{m} columns are more than the limit of {MAX_SIDE:,}")
    require_size(2**m, ones=sum(comb(m, degree) << m - degree for degree in range(m - r)))
    rows = []
    for degree in range(m - r):
        for variables in combinations(range(m), degree):
            ones = gf2.pack(variables)
            others = [1 << i for i in range(m) if i not in variables]
            rows.append([ones | point for point in gf2.span(others)])
    return CheckMatrix.from_rows(2**m, rows)
