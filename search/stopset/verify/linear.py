"""Linear algebra over GF(2). A vector, like a set of columns, is an int."""

from collections.abc import Iterable
from math import comb

from stopset.verify.report import Clock, OutOfReach, Rejected

MAX_LISTED = 32  # the largest dimension that is listed word by word


def bits(vector: int) -> list[int]:
    found = []
    while vector:
        lowest = vector & -vector
        found.append(lowest.bit_length() - 1)
        vector ^= lowest
    return found


def transpose(rows: list[int], n: int) -> list[int]:
    columns = [0] * n
    for i, row in enumerate(rows):
        for j in bits(row):
            columns[j] |= 1 << i
    return columns


def is_stopping_set(rows: Iterable[int], columns: int) -> bool:
    return columns != 0 and all((row & columns).bit_count() != 1 for row in rows)


def is_codeword(rows: Iterable[int], columns: int) -> bool:
    return all((row & columns).bit_count() % 2 == 0 for row in rows)


def peel(rows: list[int], erased: int) -> int:
    """The largest stopping set within the erased columns, or 0."""
    while True:
        before = erased
        for row in rows:
            if (row & erased).bit_count() == 1:
                erased &= ~row
        if erased == before:
            return erased


def remainder(basis: dict[int, int], vector: int) -> int:
    """Zero exactly if the vector is in the span."""
    while vector.bit_length() - 1 in basis:
        vector ^= basis[vector.bit_length() - 1]
    return vector


def basis_of(vectors: Iterable[int]) -> dict[int, int]:
    """A basis of the span, each vector filed under its highest bit."""
    basis: dict[int, int] = {}
    for vector in vectors:
        if rest := remainder(basis, vector):
            basis[rest.bit_length() - 1] = rest
    return basis


def require_basis(basis: dict[int, int], rows: list[int]) -> None:
    for i, row in enumerate(rows):
        if remainder(basis, row):
            raise Rejected(f"row {i} is not in the dual code")
    if not len(rows) == len(basis_of(rows)) == len(basis):
        raise Rejected(f"there are {len(rows)} rows, of rank {len(basis_of(rows))}")


def rank_on(rows: Iterable[int], columns: int) -> int:
    return len(basis_of(row & columns for row in rows))


def null_space(basis: dict[int, int], n: int) -> list[int]:
    words = []
    for free in sorted(set(range(n)) - basis.keys()):
        word = 1 << free
        for pivot in sorted(basis):
            word |= (basis[pivot] & word).bit_count() % 2 << pivot
        words.append(word)
    return words


def span(vectors: Iterable[int]) -> list[int]:
    words = [0]
    for vector in vectors:
        words += [word ^ vector for word in words]
    return words


def weights_of_span(basis: list[int], n: int, clock: Clock) -> list[int]:
    """The number of words of each weight, by looking at every word."""
    import numpy as np

    if len(basis) > MAX_LISTED:
        raise OutOfReach("too many words to list")
    low, high = span(basis[:16]), span(basis[16:])
    shifts, mask = range(0, n, 64), 2**64 - 1
    parts = [np.array([word >> shift & mask for word in low], dtype=np.uint64) for shift in shifts]
    counts = np.zeros(n + 1, dtype=np.int64)
    for word in high:
        clock.check()
        weights = np.zeros(len(low), dtype=np.int64)
        for shift, part in zip(shifts, parts, strict=True):
            weights += np.bitwise_count(part ^ np.uint64(word >> shift & mask))
        counts += np.bincount(weights, minlength=n + 1)
    return [int(count) for count in counts]


def codeword_counts(rows: list[int], n: int, max_weight: int, clock: Clock) -> dict[int, int]:
    """The non-zero counts of weights 1..max_weight, from the code or, by MacWilliams, its dual."""
    basis = basis_of(rows)
    if min(len(basis), n - len(basis)) > MAX_LISTED:
        raise OutOfReach("too many words to list")
    if n - len(basis) <= len(basis):
        counts = weights_of_span(null_space(basis, n), n, clock)
    else:
        dual, counts = weights_of_span(list(basis.values()), n, clock), []
        for w in range(max_weight + 1):
            clock.check()
            total = sum(
                count * (-1) ** j * comb(i, j) * comb(n - i, w - j)
                for i, count in enumerate(dual)
                if count
                for j in range(w + 1)
            )
            counts.append(total >> len(basis))
    return {w: counts[w] for w in range(1, max_weight + 1) if counts[w]}
