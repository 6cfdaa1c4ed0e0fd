"""Every closed-form bound on the stopping redundancy hierarchy whose conditions hold for a code."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from stopset.algebra import gf2
from stopset.codes import cyclic
from stopset.codes.check_matrix import CheckMatrix, packed_rows, row_basis
from stopset.distance import weight_distribution
from stopset.distance.narrowing import weight_bracket
from stopset.errors import InputError, Stopped
from stopset.redundancy import bonferroni, greedy_bounds, lower_bounds, upper_bounds
from stopset.redundancy.cog_orbits import minimum_weight_orbits
from stopset.redundancy.family_bounds import family_of
from stopset.redundancy.subcodes import smallest_subcodes
from stopset.runtime.run import Run

ANY_MATRIX = "any matrix"
LOVASZ_FAILURE = Fraction(1, 1000)
_LOCAL_LEMMA = "Lovász, Theorem 3.8"
_MAX_STUDIED, _STUDIED_A_SECOND = 2**22, 2**17  # entries of a basis of the dual
_STEP_SECONDS = 10  # for each search that the formulas draw on
_MAX_LISTED_RANK, _MAX_WEIGHTS = 26, 40
_MAX_LISTED_BITS = 2**32  # in the dual of a known family, whose least weight needs no listing
_MAX_GENERAL_ORDER = 32  # for a known family; beyond it the general bounds are billions of rows


@dataclass(frozen=True, kw_only=True)
class Bound:
    """A bound on the rows that give stopping distance `distance` to the matrices in `scope`.

    Only the scope "any matrix" speaks of ρ. A lower bound of None means that no such matrix exists.
    """

    distance: int
    side: str  # "lower" or "upper"
    value: int | None
    source: str
    scope: str = ANY_MATRIX
    proved: bool = True  # False where the published proof has a gap


class Formulas:
    """What the bounds need to know of a code. Of a fact that is only bounded, the safe side."""

    def __init__(self, matrix: CheckMatrix, max_distance: int | None, run: Run) -> None:
        self.n, self.rank, self._run = matrix.n, matrix.rank, run
        self._family = family_of(matrix, self._step(share=2))
        self.distance = self._distance(matrix)
        # Of a large code, or with little time, only the distance is looked into.
        entries = self.n * self.rank
        small = entries <= min(_MAX_STUDIED, _STUDIED_A_SECOND * (run.remaining + 1))
        self.last_order = min(self.distance[0], max_distance or self.n)
        self._first_rows = _lightest_pair(matrix)
        self._weights, self._least_is_met = self._dual_weights(matrix, small)
        self._overlaps: set[tuple[int, ...]] = set()
        if small and cyclic.cycle_length(self.n, packed_rows(matrix)) == self.n:
            with suppress(Stopped, InputError):
                self._overlaps = {
                    orbit.overlaps for orbit in minimum_weight_orbits(matrix, self._step())
                }
        self._is_qr = small and _is_quadratic_residue(matrix)
        self._subcodes = smallest_subcodes(matrix, self.last_order, self._step()) if small else {}

    def _distance(self, matrix: CheckMatrix) -> tuple[int, int | None]:
        """Bounds on the minimum distance."""
        if self._family:
            return self._family.distance, self._family.distance
        bracket = weight_bracket(matrix, self._step())
        return bracket.lower, bracket.upper

    def _dual_weights(self, matrix: CheckMatrix, small: bool) -> tuple[list[int], bool]:
        """The weights that a dual word may have, and whether one is known to have the least.

        If two have, they become the first rows.
        """
        needless = self._family and self.n << self.rank > _MAX_LISTED_BITS
        if self.rank <= _MAX_LISTED_RANK and not needless:
            with suppress(Stopped):
                basis = row_basis(matrix, self._run.poll("eliminating"))
                counts = weight_distribution.distribution(self.n, basis.values(), self._step())
                weights = [w for w in range(1, self.n + 1) if counts[w]]
                if counts[weights[0]] > 1:
                    self._first_rows = bonferroni.possible_pairs(self.n, weights[:1], weights)
                return weights, True
        if self._family:
            return list(range(self._family.dual_distance, self.n + 1)), True
        if small and self.rank > _MAX_LISTED_RANK:
            bracket = weight_bracket(matrix.dual(), self._step())
            return list(range(bracket.lower, self.n + 1)), bracket.settled
        return list(range(1, self.n + 1)), False

    def _step(self, share: int = 4) -> Run:
        limit = self._run.remaining / share if self._run.time_limit else _STEP_SECONDS
        return self._run.part(time_limit=limit)

    def bounds(self, order: int) -> list[Bound]:
        lower = [(value, source, ANY_MATRIX) for value, source in self._lower(order)]
        upper = [(value, source, ANY_MATRIX) for value, source in self._upper(order)]
        return [
            Bound(
                distance=order,
                side=side,
                value=value,
                source=source,
                scope=scope,
                proved=source != _LOCAL_LEMMA,
            )
            for side, found in (("lower", lower), ("upper", upper), ("lower", self._special(order)))
            for value, source, scope in found
        ]

    def _is_top(self, order: int) -> bool:
        return self.distance == (order, order)

    def _is_general(self, order: int) -> bool:
        """Whether the bounds that hold for any code are worth their time."""
        return self._family is None or order <= _MAX_GENERAL_ORDER

    def _lower(self, order: int) -> Iterator[tuple[int | None, str]]:
        n, size = self.n, order - 1
        yield self.rank, "rank"
        if not size or not self._is_general(order):
            return
        union = lower_bounds.union_bound(n, range(self._weights[0], n + 1), size)
        yield max(self.rank, union), "Theorem 3.1" if self._is_top(order) else "Theorem 3.2"
        if self.rank > 1 and len(self._weights) <= _MAX_WEIGHTS:
            pairs = bonferroni.possible_pairs(n, self._weights, self._weights)
            yield bonferroni.pair_bound(n, pairs, size), "Bonferroni (3)"
        if self._family:
            yield from self._family.lower(order)

    def _upper(self, order: int) -> Iterator[tuple[int, str]]:
        rank, size = self.rank, order - 1
        if order <= 3:
            yield rank, "any basis of the dual"
            return
        if self._family:
            yield from self._family.upper(order)
        if not self._is_general(order):
            return
        yield from self._random(size)
        number = "3.10" if self._is_top(order) else "3.11"
        yield upper_bounds.row_sums(rank, size), f"Schwartz and Vardy's row sums, Theorem {number}"
        if (dimension := self._subcodes.get(order, rank)) < rank:
            total = upper_bounds.row_sums(dimension, size) + rank - dimension
            yield total, f"Theorem 3.12, K = {dimension}, plus {rank - dimension} for the rank"
        yield upper_bounds.odd_row_sums(rank, size), "Han and Siegel's odd row sums"
        yield upper_bounds.generic_set(rank, size), "Hollmann and Tolhuizen's generic set"

    def _random(self, size: int) -> Iterator[tuple[int, str]]:
        """The bounds that draw rows at random."""
        n, rank, poll = self.n, self.rank, self._step().poll("evaluating the formulas")
        if 2 * size < self.distance[0]:
            yield upper_bounds.lovasz(n, rank, size), _LOCAL_LEMMA
            likely = upper_bounds.lovasz_likely(n, rank, size, LOVASZ_FAILURE)
            yield likely, f"Lovász, Theorem 3.9, ε = {float(LOVASZ_FAILURE)}"
        plain = upper_bounds.han_siegel(n, rank, size)
        yield plain, "Han and Siegel, probabilistic"
        if plain - rank + size >= greedy_bounds.MAX_ROWS:
            return
        with suppress(Stopped):
            if rows := greedy_bounds.han_siegel_vardy(n, rank, size, poll):
                yield rows, "Han, Siegel and Vardy"
            if rows := greedy_bounds.yakimenka_skachek(n, rank, size, self._first_rows, poll):
                yield rows, "Yakimenka and Skachek, two first rows"

    def _special(self, order: int) -> Iterator[tuple[int | None, str, str]]:
        """Bounds on special matrices, which say nothing about ρ."""
        n, size, weight = self.n, order - 1, self._weights[0]
        if not size or self.rank < 2 or not self._is_general(order):
            return
        if self._least_is_met and (pairs := bonferroni.possible_pairs(n, [weight], self._weights)):
            yield (
                bonferroni.pair_bound(n, pairs, size),
                "Bonferroni (4), (5)",
                f"rows of weight {weight}",
            )
        if self._overlaps:
            needs = [bonferroni.cyclic_bound(n, overlaps, size) for overlaps in self._overlaps]
            yield (
                min(filter(None, needs), default=None),
                "Bonferroni (13)",
                "shifts of a minimum-weight cog",
            )
        if self._is_qr:
            yield qr_bound(n, size), "Example 4.1", "shifts of the QR idempotent"
        for ones, shared in sorted({(o[0], o[1]) for o in self._overlaps if len(set(o[1:])) == 1}):
            bound = bonferroni.pair_bound(n, [(ones, ones, shared)], size)
            yield bound, "Example 4.2", f"shifts of a ({n}, {ones}, {shared}) difference set"


def _lightest_pair(matrix: CheckMatrix) -> list[bonferroni.Pair]:
    """The weights and the overlap of the two lightest distinct non-zero rows, if there are two."""
    rows = sorted(filter(None, matrix.rows), key=len)
    other = next((row for row in rows if row != rows[0]), None)
    return [(len(rows[0]), len(other), len(set(other).intersection(rows[0])))] if other else []


def qr_bound(n: int, max_size: int) -> int | None:
    """Example 4.1: two shifts of the idempotent share (n + 1)/4 of their (n + 1)/2 ones."""
    return bonferroni.pair_bound(n, [((n + 1) // 2, (n + 1) // 2, (n + 1) // 4)], max_size)


def _is_quadratic_residue(matrix: CheckMatrix) -> bool:
    n = matrix.n
    if n % 8 != 7 or not cyclic.is_prime(n) or 2 * matrix.rank != n - 1:
        return False
    dual = gf2.Subspace(packed_rows(matrix))
    return any(
        all(
            gf2.pack((sign * j + shift) % n for j in cyclic.qr_idempotent(n)) in dual
            for shift in range(n)
        )
        for sign in (1, -1)
    )
