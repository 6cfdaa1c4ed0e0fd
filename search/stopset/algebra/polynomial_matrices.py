"""Matrices over GF(2)[D], as lists of rows."""

from collections.abc import Sequence

from stopset.algebra import gf2
from stopset.algebra.polynomials import degree, divide, multiply

Matrix = list[list[int]]


def canonical(rows: Sequence[Sequence[int]]) -> Matrix:
    """A basis of the same rational row space with the least degrees. The rows are independent."""
    basis = _basic(rows)
    while True:
        basis.sort(key=max)
        degrees = [degree(max(row)) for row in basis]
        # Gaussian elimination on the leading coefficients; the low bits say which rows were added.
        pivots: dict[int, int] = {}
        for i, row in enumerate(basis):
            lead = gf2.pack(j for j, h in enumerate(row) if h >> degrees[i]) << len(basis) | 1 << i
            while lead.bit_length() in pivots:
                lead ^= pivots[lead.bit_length()]
            if lead.bit_length() <= len(basis):
                for other in gf2.unpack(lead ^ 1 << i):
                    _add(row, basis[other], 1 << degrees[i] - degrees[other])
                break
            pivots[lead.bit_length()] = lead
        else:
            return basis


def _basic(rows: Sequence[Sequence[int]]) -> Matrix:
    """Column operations make the matrix triangular, and the first rows of their inverse remain."""
    columns = [list(column) for column in zip(*rows, strict=True)]
    inverse = [[int(i == j) for j in range(len(columns))] for i in range(len(columns))]
    for i in range(len(rows)):
        for j in range(i + 1, len(columns)):
            while columns[j][i]:
                quotient, _ = divide(columns[i][i], columns[j][i])
                _add(columns[i], columns[j], quotient)
                _add(inverse[j], inverse[i], quotient)
                columns[i], columns[j] = columns[j], columns[i]
                inverse[i], inverse[j] = inverse[j], inverse[i]
    return inverse[: len(rows)]


def _add(target: list[int], source: list[int], factor: int) -> None:
    target[:] = (a ^ multiply(factor, b) for a, b in zip(target, source, strict=True))
