"""The automorphism group of a code.

An automorphism permutes the words of each weight, of the code and of its dual alike. So the group
of the lightest words contains the code's, and equals it once each generator keeps the code, which
is sure to happen when those words span.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import lcm
from operator import index

from stopset import child
from stopset.algebra import gf2
from stopset.algebra.permutations import Permutation, cycles
from stopset.algebra.polynomials import cyclotomic_coset
from stopset.codes import cyclic
from stopset.codes.check_matrix import CheckMatrix, Row, distinct_rows, packed_rows, row_basis
from stopset.codes.circulants import circulant_shift
from stopset.distance.light_words import light_words
from stopset.errors import InputError, Stopped, TooLarge
from stopset.formats.matrices import Code, load
from stopset.runtime.budget import Budget
from stopset.runtime.result import Result, Status
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search
from stopset.solvers import bliss

# Rising limits on the sums of rows tried, and on the ones of the words of one weight.
_EFFORTS = [(2**20, 2**15), (2**27, 2**20), (2**33, 2**23)]
_MAX_LENGTH = 4096  # longer codes get the group of their Tanner graph


@dataclass(frozen=True, kw_only=True)
class Group(Result):
    """Generators, each checked to keep the code, and the `order` of the group that they generate.

    `exact` means the whole automorphism group, and `bounded` a subgroup of it.
    """

    order: int
    generators: tuple[Permutation, ...]


@public_search
def automorphism_group(code: Code, *, budget: Budget | None = None) -> Group:
    """The permutations of the columns that map the code onto itself.

    >>> automorphism_group("golay:24").order
    244823040
    """
    matrix = load(code)
    with running(budget) as run:
        generators: list[Permutation] = []
        order, whole = 1, None
        with run.until_stopped():
            finder = Finder(matrix, counting=True)
            is_long = matrix.n > _MAX_LENGTH
            if is_long and (shift := circulant_shift(matrix, run.poll("finding circulants"))):
                generators, order = [shift], lcm(*map(len, cycles(shift)))
            has_all_the_time = is_long and run.time_limit is not None
            evident = finder.evident(run if has_all_the_time else run.share(1 / 3, 10))
            generators, order = max(evident, (generators, order), key=lambda group: group[1])
            if is_long:
                raise TooLarge(
                    f"beyond {_MAX_LENGTH} columns, only the Tanner graph's group is sought"
                )
            whole = finder.whole(len(_EFFORTS), run)
            generators, order = whole or (generators, order)
        return Group(
            status=Status.EXACT if whole else Status.BOUNDED,
            lower=order,
            upper=order if whole else None,
            order=order,
            generators=tuple(generators),
            matrix=matrix,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def known_automorphisms(matrix: CheckMatrix, run: Run) -> tuple[list[Permutation], bool]:
    """Generators, and whether of the whole group: if that is slow to find, an evident subgroup."""
    finder = Finder(matrix, counting=False)
    with suppress(Stopped):
        if whole := finder.whole(2, run.part(time_limit=min(60, run.remaining / 3))):
            return whole[0], True
    return finder.evident(run.part(time_limit=min(10, run.remaining / 3)))[0], False


def cyclic_automorphisms(matrix: CheckMatrix, run: Run) -> list[Permutation]:
    """The shift and the doubling map, as far as they keep the code. These take no search."""
    found = Finder(matrix, counting=False).cyclic(run.poll("trying the shift"))
    return next((generators for generators, _ in found), [])


def checked_automorphisms(matrix: CheckMatrix, given: Iterable[Iterable[int]]) -> list[Permutation]:
    """A user's permutations, once each is known to keep the code."""
    try:
        listed = [tuple(map(index, p)) for p in given]
    except TypeError:
        raise InputError("a permutation is a list of whole column numbers") from None
    finder, columns = Finder(matrix, counting=False), list(range(matrix.n))
    for number, p in enumerate(listed, 1):
        if sorted(p) != columns:
            raise InputError(f"permutation {number} must hold each of 0..{matrix.n - 1} once")
        if not finder.keeps_code(p):
            raise InputError(f"permutation {number} is no automorphism of the code")
    return listed


class Finder:
    """Finds (generators, order) pairs. Unless `counting`, the order is left at 1."""

    def __init__(self, matrix: CheckMatrix, counting: bool) -> None:
        self._matrix, self._counting = distinct_rows(matrix), counting
        self._rows = set(self._matrix.rows)
        self._dual: gf2.Subspace | None = None

    def keeps_code(self, p: Permutation, poll: gf2.Poll = gf2.never) -> bool:
        images = [tuple(sorted(p[j] for j in row)) for row in gf2.polled(self._rows, poll)]
        if self._rows.issuperset(images):
            return True
        self._dual = self._dual or gf2.Subspace(gf2.polled(packed_rows(self._matrix, poll), poll))
        return all(gf2.pack(image) in self._dual for image in gf2.polled(images, poll))

    def _group_of(self, sets: list[Row], run: Run) -> tuple[list[Permutation], int] | None:
        """The group of the sets, if it keeps the code."""
        n = self._matrix.n
        for generators, order in child.stream(
            run, "finding automorphisms", bliss.automorphisms, n, sets, self._counting
        ):
            return (generators, order or 1) if all(map(self.keeps_code, generators)) else None
        raise Stopped

    def whole(self, efforts: int, run: Run) -> tuple[list[Permutation], int] | None:
        n = self._matrix.n
        if n > _MAX_LENGTH:
            return None
        dual = row_basis(self._matrix, run.poll("eliminating"))
        sides = sorted([dual, gf2.null_space(dual, n, run.poll("eliminating"))], key=len)
        if not sides[0]:
            return self._group_of([], run)
        tried = set()
        for max_sums, max_ones in _EFFORTS[:efforts]:
            for side, basis in enumerate(sides):
                words: list[Row] = []
                for weight, more in light_words(n, basis, max_sums, max_ones, run):
                    words += more
                    if more and (side, weight) not in tried:
                        tried.add((side, weight))
                        if group := self._group_of(words, run):
                            return group
        return None

    def evident(self, run: Run) -> tuple[list[Permutation], int]:
        """The larger of the Tanner graph's group and that of shifts and doubling, if cyclic."""
        groups: list[tuple[list[Permutation], int]] = []
        with suppress(Stopped):
            groups += self.cyclic(run.poll("trying the shift"))
            if group := self._group_of(sorted(self._rows), run):
                groups.append(group)
        return max(groups, key=lambda group: (group[1], len(group[0])), default=([], 1))

    def cyclic(self, poll: gf2.Poll) -> Iterator[tuple[list[Permutation], int]]:
        n = self._matrix.n
        for length in n, n - 1:
            if 2 < length <= _MAX_LENGTH and self.keeps_code(
                shift := cyclic.shift(n, length), poll
            ):
                doubling = cyclic.doubling(n, length)
                if length % 2 and self.keeps_code(doubling, poll):
                    yield [shift, doubling], length * len(cyclotomic_coset(1, length))
                else:
                    yield [shift], length
