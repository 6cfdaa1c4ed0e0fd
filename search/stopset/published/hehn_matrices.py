"""The Golay matrices of Sections V and VII of Hehn, Milenkovic, Laendner and Huber."""

from stopset.algebra.permutations import Permutation, compose, move, power
from stopset.artifacts.documents import SHIPPED
from stopset.codes.check_matrix import CheckMatrix
from stopset.formats.matrices import load

_A = [[1, 1, 1], [1, 0, 0], [1, 0, 1]]
_POWERS_OF_A = [[0, 1, 2, 4], [1, 0, 4, 2], [2, 4, 0, 1], [4, 2, 1, 0]]
_PSI_ON_BLOCKS = (0, 2, 5, 7, 1, 3, 4, 6)  # ψ moves the columns in blocks of three


def wolfmann() -> CheckMatrix:
    """The matrix (15)."""
    import numpy as np

    blocks = [[np.linalg.matrix_power(np.array(_A), e) % 2 for e in row] for row in _POWERS_OF_A]
    return CheckMatrix(np.hstack([np.eye(12, dtype=int), np.block(blocks)]))


def wolfmann_set() -> list[Permutation]:
    """The products of Theorem 5.7: first a power of ψ, then θ or not."""
    theta = tuple((j + 12) % 24 for j in range(24))
    psi = tuple(3 * _PSI_ON_BLOCKS[j // 3] + j % 3 for j in range(24))
    return [compose(power(psi, j), power(theta, i)) for i in range(2) for j in range(7)]


def h_w() -> CheckMatrix:
    """The images of the rows. Decoding with the set amounts to their preimages, which differ."""
    rows = wolfmann().rows
    return CheckMatrix.from_rows(24, sorted({move(r, p) for p in wolfmann_set() for r in rows}))


def h_star() -> CheckMatrix:
    """Twelve cogs from our own search, in place of the paper's."""
    return load(SHIPPED / "golay24-agd-a.json")


def h_hs() -> CheckMatrix:
    """Our own 30 rows with stopping distance 8, in place of Han and Siegel's 34."""
    return load(SHIPPED / "golay24-rho8.json")
