"""Trapping sets: a columns on which b rows have an odd number of ones."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import Literal

from stopset import _kernels
from stopset.algebra.permutations import Permutation, move, orbits
from stopset.codes.check_matrix import CheckMatrix, Row, native
from stopset.distance.tanner_symmetry import symmetries_within
from stopset.errors import require_choice, require_integer
from stopset.formats.matrices import Code, load
from stopset.formats.tables import aligned
from stopset.runtime.answer import CountingAnswer
from stopset.runtime.budget import Budget
from stopset.runtime.completion import complete
from stopset.runtime.jobs import Allowance, Harvest, Job, Sink, Unit
from stopset.runtime.result import Cells, Shown, Status
from stopset.runtime.run import Run, running

Kind = Literal["leafless", "absorbing", "leaves"]
# For each kind, the most odd checks of a member with so many checks in all.
_ODD_LIMITS: dict[str, Callable[[int], int]] = {
    "leafless": lambda degree: degree - 2,
    "absorbing": lambda degree: (degree - 1) // 2,
    "leaves": lambda degree: degree,
}
_NOUNS = {
    "leafless": "leafless trapping sets",
    "absorbing": "absorbing sets",
    "leaves": "trapping sets, leaves allowed,",
}
MAX_SIZE = 200
_PLAIN_NODES = 100_000  # that are searched before symmetries are worth looking for
_MAX_DEPTH = 5000  # of the kernel's recursion, which takes a step for each check of a set


@dataclass(frozen=True, kw_only=True)
class Traps(CountingAnswer):
    """Exact `counts` by (a, b), for all a up to `complete_to`; classes without sets are left out.

    `lower` and `upper` bound the smallest a. The `symmetries` are those that the search used.
    """

    counts: dict[tuple[int, int], int]
    symmetries: tuple[Permutation, ...] = field(compare=False)

    _name, _asking, _evidence = "traps", ("max_odd", "kind", "non_elementary"), ("symmetries",)

    def _cells(self) -> Cells:
        rows: list[list[object]] = [[a, b, count, "exact"] for (a, b), count in self.counts.items()]
        if self.status != Status.EXACT:
            rows.append([self.complete_to + 1, None, None, "not counted from this size on"])
        return ["a", "b", "count", "status"], rows

    def _shown(self) -> Shown:
        asked, last = self.question, self.complete_to
        noun = "elementary " * (not asked["non_elementary"]) + _NOUNS[asked["kind"]]
        extent = f"{last} (exact)" if self.status == Status.EXACT else f"{last} ONLY (bounded)"
        title = f"connected {noun} with b up to {asked['max_odd']} and a up to {extent}"
        rows = [(*key, count) for key, count in self.counts.items()]
        return self._claimed(), [title, aligned(["a", "b", "count"], rows) if rows else "none"]


def trapping_sets(
    code: Code,
    max_size: int,
    max_odd: int,
    *,
    kind: Kind = "leafless",
    non_elementary: bool = False,
    on_set: Callable[[tuple[int, ...]], object] | None = None,
    budget: Budget | None = None,
) -> Traps:
    """Count the connected sets of up to `max_size` columns with up to `max_odd` odd checks.

    In a "leafless" set each member has at least two even checks, in an "absorbing" one more even
    than odd ones, and with "leaves" any. No check has more than two members, unless
    `non_elementary` allows it. `on_set` is called once with each set, as for spectrum.

    >>> trapping_sets("tanner:155", 5, 4).counts
    {(4, 4): 465, (5, 3): 155}
    """
    max_size = require_integer("the maximum size", max_size, 1, MAX_SIZE)
    max_odd = require_integer("the most odd checks", max_odd, 0, 2**20)
    require_choice("the kind", kind, tuple(_ODD_LIMITS))
    matrix = load(code)
    question = {
        "max_size": max_size,
        "max_odd": max_odd,
        "kind": kind,
        "non_elementary": bool(non_elementary),
    }
    with running(budget, matrix, search="traps", **question, listing=bool(on_set)) as run:
        census = _Census(matrix, max_odd, kind, not non_elementary, on_set, run)
        finished = census.count_to(min(max_size, matrix.n))
        sizes = [a for a, _ in census.counts]
        return Traps(
            status=Status.EXACT if finished else Status.BOUNDED,
            lower=min(sizes, default=census.complete_to + 1),
            upper=min(sizes, default=None),
            counts=dict(sorted(census.counts.items())),
            complete_to=max_size if finished else census.complete_to,
            symmetries=tuple(census.generators or ()),
            matrix=matrix,
            question=question,
            recipe=run.recipe(),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def odd_checks(matrix: CheckMatrix, columns: Sequence[int]) -> list[int]:
    """The rows that have an odd number of ones on the columns."""
    odd: set[int] = set()
    for j in columns:
        odd.symmetric_difference_update(matrix.columns[j])
    return sorted(odd)


@dataclass
class TrapJob(Job):
    name = "traps"
    graph: _kernels.Graph
    rules: tuple[int, int, bool, list[int], bool]  # see TrapClass
    orbits: list[list[int]]
    min_size: int

    def roots(self) -> list[Unit]:
        return [[0, len(self.orbits)]]

    def work(
        self, units: list[Unit], allowance: Allowance, sink: Sink | None
    ) -> tuple[Harvest, list[Unit]]:
        wanted = _kernels.TrapClass(*self.rules)
        (left, nodes), tally = _kernels.count_traps(
            self.graph, wanted, self.orbits, self.min_size, sink, allowance.slice_of(units)
        )
        return Harvest(Counter(tally), work=nodes), left


class _Census:
    def __init__(
        self,
        matrix: CheckMatrix,
        max_odd: int,
        kind: str,
        elementary: bool,
        on_set: Callable[[Row], object] | None,
        run: Run,
    ) -> None:
        self._matrix, self._on_set, self._run = matrix, on_set, run
        self._graph = native(matrix)
        limits = [_ODD_LIMITS[kind](len(column)) for column in matrix.columns]
        self._rules = max_odd, elementary, limits, matrix.girth == 4
        self.generators: list[Permutation] | None = None
        self.counts: dict[tuple[int, int], int] = {}
        self.complete_to = 0
        self._nodes = 0

    def count_to(self, last: int) -> bool:
        """In rising sizes, so that a search that is cut short has exact counts for the smaller."""
        run, matrix = self._run, self._matrix
        degree = max(map(len, matrix.columns))
        while self.complete_to < last:
            # The last size but one is worth a search of its own only if time may run out.
            skip = last - self.complete_to == 2 and run.horizon == inf
            size = self.complete_to + 1 + skip
            if self.generators is None and self._nodes > _PLAIN_NODES:
                self._find_symmetries()
            if min(size * degree, matrix.m) > _MAX_DEPTH or not self._count(size):
                return False
            self.complete_to = size
        return True

    def _find_symmetries(self) -> None:
        """A repeated row counts twice, which the search for symmetries does not heed."""
        rows = [row for row in self._matrix.rows if row]
        limit = min(10, self._run.horizon / 4)
        distinct = len(set(rows)) == len(rows)
        self.generators = (
            symmetries_within(self._matrix, limit, self._run) if distinct else None
        ) or []

    def _count(self, size: int) -> bool:
        classes = orbits(range(self._matrix.n), self.generators or [])
        classes.sort(key=lambda orbit: (-len(self._matrix.columns[orbit[0]]), -len(orbit)))

        def hand_over(batch: list[list[int]]) -> bool:
            for found in batch:
                for image in self._images(found):
                    assert self._on_set
                    self._on_set(image)
            return False

        job = TrapJob(self._graph, (size, *self._rules), classes, self.complete_to + 1)
        sink = hand_over if self._on_set else None
        ledger = complete(job, self._run, f"searching up to size {size}", sink)
        self._nodes += ledger.harvest.work
        totals: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
        for (orbit, a, b, overlap), count in (
            ledger.harvest.counts.items() if ledger.finished else ()
        ):
            totals[a, b] += Fraction(count * len(classes[orbit]), overlap)
        if any(total.denominator > 1 for total in totals.values()):
            raise RuntimeError("internal error: the orbits do not add up")
        self.counts |= {key: int(total) for key, total in totals.items()}
        return ledger.finished

    def _images(self, found: list[int]) -> Iterator[Row]:
        """One image for each place of the root. It counts where that is its lowest such place."""
        images = {found[0]: tuple(sorted(found))}
        places = [found[0]]
        for place in places:
            for p in self.generators or ():
                if p[place] not in images:
                    images[p[place]] = move(images[place], p)
                    places.append(p[place])
        for place, image in images.items():
            if next(j for j in image if j in images) == place:
                yield image
