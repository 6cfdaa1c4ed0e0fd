"""What the searches for rows need to know of a code, worked out once for all orders."""

from random import Random

from stopset.algebra.permutations import Permutation
from stopset.algebra.subgroups import Subgroup, long_cycle, varied_subgroups
from stopset.codes.check_matrix import CheckMatrix, Row, rank_of, row_basis
from stopset.distance.automorphism_group import cyclic_automorphisms, known_automorphisms
from stopset.distance.bracket import Bracket
from stopset.distance.narrowing import narrow, proved_distance
from stopset.distance.tanner_symmetry import symmetries_within
from stopset.distance.tree_search import is_dense
from stopset.redundancy.candidates import Words
from stopset.redundancy.goal import Goal
from stopset.redundancy.reed_muller_rows import ReedMuller, recognise
from stopset.runtime.run import Run

MAX_SUBGROUP = 256
_MAX_ENTRIES = 4_000_000  # of a listed group
_SLOW_TO_ELIMINATE = 2**25  # entries


class Groundwork:
    """Each step takes the run that waits for it. One that is cut short is tried again later."""

    def __init__(self, matrix: CheckMatrix, keep_rows: bool, max_weight: int | None) -> None:
        self.matrix, self._kept = matrix, matrix.rows if keep_rows else ()
        self._max_weight = min(max_weight or matrix.n, matrix.n)
        self.words: Words = {}
        self.least_weight = 1  # no non-zero codeword is lighter
        self.codeword: Row | None = None  # the lightest that is known
        self._basis: dict[int, int] | None = None
        self._family: list[ReedMuller | None] = []
        self._automorphisms: list[Permutation] | None = None
        self._subgroups: list[Subgroup] | None = None

    def rank(self, run: Run) -> int:
        return rank_of(self.matrix, run.poll("eliminating"))

    def goal(self, max_size: int, correctable: bool, run: Run) -> Goal:
        if self._basis is None:
            self._basis = row_basis(self.matrix, run.poll("eliminating"))
        size = min(max_size, len(self._basis) if correctable else self.matrix.n)
        return Goal(self.matrix, self._basis, size, correctable, self._max_weight, self._kept)

    def own_distance(self, goal: int, run: Run) -> int:
        """A lower bound on the stopping distance of the given rows, before a slow elimination.

        It is 0 if elimination is quick, or if the rows are dense or too heavy to be chosen.
        """
        matrix = self.matrix
        is_allowed = self._kept or all(len(row) <= self._max_weight for row in matrix.rows)
        if self._basis or matrix.n * matrix.m < _SLOW_TO_ELIMINATE or is_dense(matrix):
            return 0
        return proved_distance(matrix, goal, run.share(1 / 8, 1)) if is_allowed else 0

    def reed_muller(self, run: Run, share: float = 1 / 2) -> ReedMuller | None:
        if not self._family:
            self._family = [recognise(self.matrix, run.share(share))]
            if family := self._family[0]:
                self.least_weight = family.distance  # that of a flat
                self.codeword = tuple(j for j, x in enumerate(family.points) if x < family.distance)
        return self._family[0]

    def look_for_codeword(self, max_weight: int, run: Run) -> None:
        """Until one of at most this weight is found or ruled out, or the run expires."""
        if self.least_weight <= max_weight and not self.has_codeword(max_weight):
            bracket = Bracket(self.matrix, True, run.part(), max_weight + 1, any_will_do=True)
            narrow(bracket, run)
            self.least_weight = max(self.least_weight, bracket.lower)
            self.codeword = min(
                filter(None, [self.codeword, bracket.witness]), key=len, default=None
            )

    def has_codeword(self, max_weight: int) -> bool:
        return self.codeword is not None and len(self.codeword) <= max_weight

    def automorphisms(self, run: Run) -> list[Permutation]:
        if self._automorphisms is None:
            self._automorphisms, _ = known_automorphisms(self.matrix, run)
        return self._automorphisms

    def symmetries(self, run: Run) -> list[Permutation]:
        """The automorphisms that permute the kept rows."""
        if not self._kept:
            return self.automorphisms(run)
        return symmetries_within(self.matrix, min(10, run.horizon / 4), run) or []

    def quick_subgroup(self, run: Run) -> Subgroup:
        """A large cyclic one of those. The shift saves the search for them."""
        shifts = [] if self._kept else cyclic_automorphisms(self.matrix, run)
        max_order = min(4 * self.matrix.n, _MAX_ENTRIES // self.matrix.n)
        return long_cycle(shifts or self.symmetries(run), max_order, Random(0))

    def subgroups(self, run: Run) -> list[Subgroup]:
        """Small ones of those, of many kinds."""
        if self._subgroups is None:
            max_order = min(MAX_SUBGROUP, 2 * self.matrix.n)
            found = varied_subgroups(self.symmetries(run), max_order, Random(0), run.check)
            self._subgroups = [Subgroup(), *found]
        return self._subgroups
