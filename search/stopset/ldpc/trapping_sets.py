"""Trapping sets: a columns on which b rows have an odd number of ones."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from math import inf
from typing import Literal

from stopset.algebra.permutations import Permutation
from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.codes.circulants import circulant_shift
from stopset.distance.tanner_symmetry import symmetries_within
from stopset.errors import Stopped, require_choice, require_integer
from stopset.formats.matrices import Code, load
from stopset.formats.tables import aligned
from stopset.ldpc.trap_plans import Planner, Step
from stopset.runtime.answer import CountingAnswer
from stopset.runtime.budget import Budget
from stopset.runtime.completion import complete
from stopset.runtime.result import Cells, Shown, Status
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search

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
_LONG, _NODES_A_ONE = 20_000, 200  # the ones of a long matrix, and what bliss costs for each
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


@public_search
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
    _ = matrix.girth  # the plans need it, and as part of the set-up the budget can stop it
    with running(budget, matrix, search="traps", **question, listing=bool(on_set)) as run:
        census = _Census(matrix, max_odd, kind, not non_elementary, on_set, run)
        finished = census.count_to(min(max_size, matrix.n))
        sizes = [a for a, _ in census.counts]
        return Traps(
            status=Status.EXACT if finished else Status.BOUNDED,
            lower=min(sizes, default=census.complete_to + 1),
            upper=min(census.sizes_met, default=None),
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
        limits = [_ODD_LIMITS[kind](len(column)) for column in matrix.columns]
        self._planner = Planner(matrix, max_odd, elementary, limits, bool(on_set), run)
        self.generators: list[Permutation] | None = None
        self.counts: dict[tuple[int, int], int] = {}
        self.complete_to = 0
        self.sizes_met: set[int] = set()  # also in a step that was cut short
        self._nodes, self._bliss_is_due = 0, inf

    def count_to(self, last: int) -> bool:
        """In rising sizes, so that a search that is cut short has exact counts for the smaller."""
        degree = max(map(len, self._matrix.columns))
        while self.complete_to < last:
            step = self._next_step(last)
            if min(step.size * degree, self._matrix.m) > _MAX_DEPTH:
                self._run.obstacles.append(f"a set may have more than {_MAX_DEPTH} checks")
                return False
            if not self._count(step):
                return False
            self.complete_to = step.size
        return True

    def _next_step(self, last: int) -> Step:
        if self.generators is None:
            if self._nodes <= _PLAIN_NODES:
                step = self._planner.step(self.complete_to + 1, last, self._nodes)
                if step.nodes <= _PLAIN_NODES:
                    return step
            self._find_symmetries()
        elif self._nodes > self._bliss_is_due:
            self._ask_bliss()
        return self._planner.step(self.complete_to + 1, last, self._nodes)

    def _find_symmetries(self) -> None:
        """A repeated row counts twice, which the search for symmetries does not heed."""
        rows, journal = [row for row in self._matrix.rows if row], self._run.journal
        self._use([])
        if len(set(rows)) < len(rows):
            return
        # A long code's circulants serve until bliss is worth its time. Release 0.1.0 asked bliss at
        # once, and the steps in its checkpoints rest on that.
        if (ones := sum(map(len, rows))) > _LONG and self._run.recall(
            ["circulants first"], lambda: not (journal and journal.holds("symmetries"))
        ):
            with suppress(Stopped):
                if shift := circulant_shift(self._matrix, self._run.poll("finding circulants")):
                    self._bliss_is_due = _NODES_A_ONE * ones
                    return self._use([shift])
        self._ask_bliss()

    def _ask_bliss(self) -> None:
        self._bliss_is_due = inf
        if found := symmetries_within(self._matrix, min(10, self._run.horizon / 4), self._run):
            self._use(found)
        elif found is None and not self.generators:
            with suppress(Stopped):
                shift = circulant_shift(self._matrix, self._run.poll("finding circulants"))
                self._use([shift] if shift else [])

    def _use(self, generators: list[Permutation]) -> None:
        self.generators = generators
        self._planner.use(generators)

    def _count(self, step: Step) -> bool:
        counts: Counter[tuple[int, int]] = Counter()
        for job in step.jobs:
            sink = job.lister(self.generators or [], self._on_set) if self._on_set else None
            ledger = complete(job, self._run, f"searching up to size {step.size}", sink)
            self.sizes_met.update(a for _, a, _, _ in +ledger.harvest.counts)
            if not ledger.finished:
                return False
            self._nodes += ledger.harvest.work
            counts.update(job.totals(ledger.harvest))
        self.counts |= counts
        return True
