"""Algebraic low-density parity-check codes."""

from collections.abc import Sequence
from itertools import product

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.cyclic import is_prime
from stopset.codes.limits import require_size
from stopset.errors import InputError

_Matrix = tuple[int, int, int, int]


def lifted(shifts: Sequence[Sequence[int]], size: int) -> CheckMatrix:
    """Blocks of a size: zero for a negative shift, or else the identity shifted right by it."""
    blocks = [[(b * size, s) for b, s in enumerate(row) if s >= 0] for row in shifts]
    n = size * len(shifts[0])
    require_size(n, size * len(shifts), size * sum(map(len, blocks)))
    rows = ([left + (s + i) % size for left, s in row] for row in blocks for i in range(size))
    return CheckMatrix.from_rows(n, rows)


def tanner(n: int) -> CheckMatrix:
    """Tanner's [155, 64, 20] code: 3 × 5 circulants of size 31, shifted by 5^i · 2^j."""
    if n != 155:
        raise InputError("the length must be 155")
    return lifted([[5**i * 2**j for j in range(5)] for i in range(3)], 31)


def margulis(p: int) -> CheckMatrix:
    """The (3, 6)-regular code whose checks are SL2(F_p) and whose bits are two copies of it."""
    order = p * (p * p - 1)
    require_size(max(1, 2 * order))
    if p < 5 or not is_prime(p):
        raise InputError("the parameter must be a prime of at least 5")

    def times(x: _Matrix, *factors: _Matrix) -> _Matrix:
        for e, f, g, h in factors:
            a, b, c, d = x
            x = (a * e + b * g) % p, (a * f + b * h) % p, (c * e + d * g) % p, (c * f + d * h) % p
        return x

    group = [(a, b, c, d) for a, b, c, d in product(range(p), repeat=4) if (a * d - b * c) % p == 1]
    place = {g: i for i, g in enumerate(group)}
    rows: list[list[int]] = [[] for _ in group]
    up, up_back, down, down_back = (1, 2, 0, 1), (1, -2, 0, 1), (1, 0, 2, 1), (1, 0, -2, 1)
    for copy, (upper, lower) in enumerate([(up, down), (up_back, down_back)]):
        for factor in times(upper, upper), times(up, lower, up_back), lower:
            for i, g in enumerate(group):
                rows[place[times(g, factor)]].append(copy * order + i)
    return CheckMatrix.from_rows(2 * order, rows)
