"""The permutations and rows of the automorphism group decoders AGD_A and AGD_B.

They are those of Section VI of Hehn, Milenkovic, Laendner and Huber, "Permutation decoding and the
stopping redundancy hierarchy of cyclic and extended cyclic codes".
"""

from collections.abc import Iterator
from math import lcm
from random import Random

from stopset.algebra import gf2
from stopset.algebra.permutations import Permutation, closure, compose, cycles, identity
from stopset.codes import cyclic
from stopset.codes.check_matrix import CheckMatrix, Row, distinct_rows, packed_rows, row_basis
from stopset.distance.light_words import light_words
from stopset.errors import InputError
from stopset.redundancy.cog_orbits import Orbit, orbit_of, orbits_of, require_cyclic
from stopset.runtime.run import Run

METHODS: tuple[str, ...] = ("agd-a", "agd-b")

_MAX_ENTRIES = 2**24  # of all permutations together
_MAX_SUMS, _MAX_ONES = 2**23, 2**20
_MAX_SPANNED = 10  # a dual of this dimension has so few cogs that rows must share them
_SAMPLED_FORMS, _MAX_SEARCHED_LENGTH = 20, 256


class CyclicMoves:
    """The shifts of a cyclic code, and for AGD_B their products with the powers of doubling."""

    def __init__(self, matrix: CheckMatrix, method: str) -> None:
        self._matrix, n = matrix, matrix.n
        self._length = length = require_cyclic(matrix, "AGD decoders")
        if method == "agd-b" and length % 2 == 0:
            raise InputError("agd-b doubles column numbers, which needs a cycle of odd length")
        self.generators = [cyclic.shift(n, length)]
        if method == "agd-b":
            self.generators.append(cyclic.doubling(n, length))

    def permutations(self, poll: gf2.Poll = gf2.never) -> list[Permutation]:
        """In the decoder's order: all shifts, then all shifts of the doubled word, and so on."""
        n = self._matrix.n
        found = [identity(n)]
        for generator in self.generators:
            before, order = list(found), lcm(*map(len, cycles(generator)))
            if order > _MAX_ENTRIES // (n * len(found)):
                raise InputError("this code is too long to hold the permutations of its decoder")
            power = generator
            for _ in gf2.polled(range(order - 1), poll):
                found += [compose(power, p) for p in before]
                power = compose(power, generator)
        return found

    def has_cyclic_form(self) -> bool:
        """Whether the rows are shifts of one word, apart from an overall parity check."""
        rows = [row for row in distinct_rows(self._matrix).rows if len(row) < self._matrix.n]
        return not rows or set(rows) <= set(orbit_of(rows[0], self._length).shifts)

    def cog_rows(self, run: Run) -> list[Row]:
        """A basis of light dual words, no two of them images of each other while others remain."""
        rank, span = self._matrix.rank, gf2.Subspace()
        rows: list[Row] = []
        used: set[Row] = set()
        offered = []
        for orbit in self._cogs(run):
            if orbit.shifts[0] not in used:
                offered.append(orbit)
                if row := next((s for s in orbit.shifts if span.add(gf2.pack(s))), None):
                    rows.append(row)
                    used |= closure([row], self.generators)
                if len(rows) == rank:
                    return rows
        others = self._sampled(run) if rank > _MAX_SPANNED else []
        others += (gf2.pack(orbit.shifts[i]) for i in range(self._length) for orbit in offered)
        others += packed_rows(self._matrix)
        return rows + [gf2.unpack(word) for word in others if len(span) < rank and span.add(word)]

    def _cogs(self, run: Run) -> Iterator[Orbit]:
        """As far as they can be listed: by weight, then by how evenly they meet their shifts."""
        basis = row_basis(self._matrix)
        if self._matrix.n > _MAX_SEARCHED_LENGTH and len(basis) > 16:
            return
        for _, words in light_words(self._matrix.n, basis, _MAX_SUMS, _MAX_ONES, run):
            orbits = orbits_of(words, self._length, run)
            yield from sorted(orbits, key=lambda orbit: sum(t * t for t in orbit.overlaps))

    def _sampled(self, run: Run) -> list[int]:
        """Rows of random systematic forms, lightest first. Hardly two are images of each other."""
        n, rng, checks = self._matrix.n, Random(0), packed_rows(self._matrix)
        words: set[int] = set()
        for _ in range(_SAMPLED_FORMS):
            run.check()
            words.update(gf2.systematic(checks, rng.sample(range(n), n)).values())
        return sorted(words, key=lambda word: (word.bit_count(), word))
