"""The minimum-weight words of the dual of a cyclic code, in orbits under the cyclic shift."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from stopset.algebra.permutations import move
from stopset.codes import cyclic
from stopset.codes.check_matrix import CheckMatrix, Row, row_basis, spans
from stopset.distance.light_words import light_words
from stopset.errors import InputError
from stopset.runtime.run import Run

_MAX_ONES = 2**23


@dataclass(frozen=True)
class Orbit:
    """The consecutive shifts of a word, one for each step of the cycle."""

    shifts: tuple[Row, ...]

    @property
    def overlaps(self) -> tuple[int, ...]:
        """Entry κ is the number of ones that the word shares with its κ-th shift."""
        ones = set(self.shifts[0])
        return tuple(len(ones.intersection(shift)) for shift in self.shifts)


def orbit_of(word: Row, length: int) -> Orbit:
    """Shifts move the first `length` columns. They start at the one that ends soonest."""
    shifts = [
        tuple(sorted((j + s) % length if j < length else j for j in word)) for s in range(length)
    ]
    first = min(range(length), key=lambda s: shifts[s][::-1])
    return Orbit(tuple(shifts[first:] + shifts[:first]))


def orbits_of(words: Iterable[Row], length: int, run: Run) -> Iterator[Orbit]:
    seen: set[Row] = set()
    for word in words:
        if word not in seen:
            run.check()
            orbit = orbit_of(word, length)
            seen.update(orbit.shifts)
            yield orbit


def require_cyclic(matrix: CheckMatrix, needed_by: str) -> int:
    """The number of columns that the cyclic shift moves."""
    if matrix.rank == 0:
        raise InputError(f"{needed_by} need a code that has a check")
    for length in matrix.n, matrix.n - 1:
        shift = cyclic.shift(matrix.n, max(length, 1))
        # A few rows mostly refute it, which spares a long matrix the test of all.
        parts = (matrix.rows[:8], matrix.rows)
        if length > 1 and all(spans(matrix, (move(row, shift) for row in rows)) for rows in parts):
            return length
    raise InputError(
        f"{needed_by} need a cyclic or extended cyclic code with its columns in cyclic order"
    )


def minimum_weight_orbits(matrix: CheckMatrix, run: Run) -> list[Orbit]:
    length = require_cyclic(matrix, "cogs")
    for _, words in light_words(matrix.n, row_basis(matrix), 2**60, _MAX_ONES, run):
        if words:
            return list(orbits_of(words, length, run))
    raise InputError("the dual code has too many words of minimum weight to list")
