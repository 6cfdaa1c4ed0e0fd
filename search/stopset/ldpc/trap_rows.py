"""Few light redundant rows that give every listed trap one more odd check."""

import os
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from stopset import _kernels
from stopset.algebra import gf2
from stopset.codes.check_matrix import CheckMatrix, Row, packed_rows
from stopset.errors import require_integer
from stopset.formats.matrices import Code, load
from stopset.formats.set_lists import Sets, load_sets
from stopset.formats.stored_designs import Stored
from stopset.ldpc.trapping_sets import odd_checks
from stopset.runtime import wording
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.restarts import Best, as_tuples, checked_course, scale_of
from stopset.runtime.result import Shown, Status, status_of
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search
from stopset.solvers.set_cover import WORK_PER_MICROSECOND, Gaps, LocalSearch

_GREEDY_COVERS, _TRIES = 4, 50
_PATIENCE = 200_000 * WORK_PER_MICROSECOND


@dataclass(frozen=True, kw_only=True)
class TrapRows(Answer):
    """`upper` new `rows`, one of which is odd on each trap; None if no such rows were found.

    A trap that is a codeword makes it `infeasible`, and is the `witness`. The bounds are about rows
    of at most `max_weight`.
    """

    max_weight: int
    rows: tuple[Row, ...] | None
    witness: Row | None
    reason: str | None

    _name, _evidence, _files = "trap-rows", ("rows", "witness"), ("traps",)

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        traps = list(map(list, load_sets(matrix, options["traps"])))
        return {"max_weight": options["max_weight"], "traps": traps}

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        added = stored.found("rows")
        return stored.with_rows([*stored.own().rows, *added])

    def _shown(self) -> Shown:
        goal = f"of weight at most {self.max_weight} for {len(self.question['traps'])} sets"
        found = wording.rows_found(self.rows) if self.rows else "no such rows were found"
        data = {"rows": self.rows, "witness": self.witness, "max_weight": self.max_weight}
        return data, [f"fewest new rows {goal}: {self._value()}", found]


@public_search
def trap_rows(
    code: Code,
    traps: Sets,
    *,
    max_weight: int | None = None,
    target: int | None = None,
    restart: int = 0,
    budget: Budget | None = None,
) -> TrapRows:
    """Choose dual words that are no rows yet, and raise b for all `traps`: a list or a file.

    `max_weight` is by default four times that of the heaviest row. The rest is as for
    stopping_redundancy.

    >>> traps = []
    >>> _ = trapping_sets("tanner:155", 5, 3, on_set=traps.append)
    >>> trap_rows("tanner:155", traps, target=10).upper <= 10
    True
    """
    matrix = load(code)
    listed = load_sets(matrix, traps)
    if max_weight is not None:
        max_weight = require_integer("the maximum weight", max_weight, 1)
    target, restart = checked_course(target, restart)
    cap = max_weight or 4 * max([1, *map(len, matrix.rows)])
    question = {"max_weight": max_weight, "traps": [list(trap) for trap in listed]}
    with running(
        budget, matrix, search="trap-rows", **question, restart=restart, seeded=True
    ) as run:
        best: Best[list[Row]] = Best(len, target, run)
        # A row is odd on no more traps than its columns lie in.
        loads = Counter(j for trap in listed for j in trap).most_common(cap)
        best.raise_lower(-(-len(listed) // sum(load for _, load in loads)))
        codeword = next(filter(matrix.is_codeword, listed), None)
        if codeword is None:
            with best.searching(as_tuples):
                search = _Search(matrix, listed, cap, run)
                best.improve(restart, search.restart, "choosing rows")
        recipe = best.recipe() if best.answer else run.recipe(target=target, restart=restart)
        return TrapRows(
            status=Status.INFEASIBLE if codeword else status_of(best.lower, best.upper),
            lower=None if codeword else best.lower,
            upper=best.upper,
            rows=tuple(sorted(best.answer)) if best.answer else None,
            max_weight=cap,
            witness=codeword,
            reason="a listed set is a codeword, on which every check is even" if codeword else None,
            matrix=matrix,
            question=question,
            recipe=recipe
            | {"traps": str(traps) if isinstance(traps, str | os.PathLike) else "TRAPS"},
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


class _Search:
    """A sum of checks is odd on a trap if an odd number of them are. A restart builds a few greedy
    covers from such sums, and then lets the cover search choose among all their rows."""

    def __init__(self, matrix: CheckMatrix, traps: list[Row], cap: int, run: Run) -> None:
        self._matrix, self._traps, self._cap = matrix, traps, cap
        self._words = packed_rows(matrix, run.poll("listing checks"))
        self._own = {0, *self._words}
        self._odd = [
            odd_checks(matrix, trap) for trap in gf2.polled(traps, run.poll("listing checks"))
        ]
        self._odd_on = packed_rows(CheckMatrix.from_rows(matrix.m, self._odd).transposed())
        self._useful = {i for i, traps_met in enumerate(self._odd_on) if traps_met}

    def restart(
        self, number: int, run: Run, floor: int, report: Callable[[list[Row]], None]
    ) -> None:
        rng, pool = Random(f"{run.seed}/{number}"), []
        best: list[Row] = []
        for _ in range(_GREEDY_COVERS):
            pool += (rows := self._greedy_cover(rng, run))
            if rows and (not best or len(rows) < len(best)):
                report(best := rows)
            if len(best) <= floor:
                return
        cover = LocalSearch(self._matrix.n, (), rng.getrandbits(63), run)
        cover.add_candidates(_kernels.Graph(self._matrix.n, pool))
        cover.add_gaps(Gaps(odd=self._traps))
        cover.start_from(best)
        patience = scale_of(number) * min(_PATIENCE, 100 * cover.work)
        while len(best) > floor and (
            found := cover.find(len(best) - 1, patience, lambda _: Gaps(), lambda *_: [])
        ):
            report(best := found)

    def _greedy_cover(self, rng: Random, run: Run) -> list[Row]:
        left, rows = (1 << len(self._traps)) - 1, []
        while left:
            sums = (self._sum_for(left, rng, run) for _ in range(_TRIES))
            if (found := next(filter(None, sums), None)) is None:
                return []
            rows.append(gf2.unpack(found[0]))
            left &= ~found[1]
        return rows

    def _sum_for(self, left: int, rng: Random, run: Run) -> tuple[int, int] | None:
        """From an odd check of a trap that is left, add checks while that serves more of them."""
        first = rng.choice(self._odd[rng.choice(gf2.unpack(left))])
        word, served = self._words[first], self._odd_on[first]
        while True:
            run.check()
            near = {i for j in gf2.unpack(word) for i in self._matrix.columns[j]}
            options = [
                (((served ^ self._odd_on[i]) & left).bit_count(), -weight, rng.random(), i)
                for i in sorted(self._useful | near)
                if (weight := (word ^ self._words[i]).bit_count()) <= self._cap
                and word ^ self._words[i] not in self._own
            ]
            gain, minus_weight, _, i = max(options, default=(0, 0, 0, 0))
            is_new = word not in self._own
            if not gain or (
                is_new and (gain, minus_weight) <= ((served & left).bit_count(), -word.bit_count())
            ):
                return (word, served) if is_new else None
            word, served = word ^ self._words[i], served ^ self._odd_on[i]
