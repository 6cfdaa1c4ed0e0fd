"""The n − k rows with which an automorphism group decoder comes closest to ML decoding."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Literal

from stopset.algebra.permutations import preimages
from stopset.algebra.subgroups import Subgroup
from stopset.codes.check_matrix import CheckMatrix, Row, row_basis
from stopset.decoding import agd
from stopset.decoding.failure_counts import FailureCounter
from stopset.errors import require_choice, require_integer
from stopset.formats.matrices import Code, load
from stopset.formats.stored_designs import Stored
from stopset.redundancy.candidates import Candidates
from stopset.redundancy.goal import Goal
from stopset.redundancy.row_trial import Base, Trial
from stopset.runtime import wording
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.restarts import Best, as_tuples, checked_course, scale_of
from stopset.runtime.result import Shown, status_of
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search
from stopset.solvers.set_cover import WORK_PER_MICROSECOND

_PATIENCE = 10_000_000 * WORK_PER_MICROSECOND
_EXCHANGES = 16  # in a row that gain nothing

_Scored = tuple[int, list[Row]]


@dataclass(frozen=True, kw_only=True)
class AgdRows(Answer):
    """With these `rows` the decoder fails on `upper` patterns of the size, and ML on `lower`.

    On smaller patterns the two are equal. `rows` is None if none were found that achieve that.
    """

    rows: tuple[Row, ...] | None

    _name, _asking, _evidence = "agd", ("decoder", "size"), ("rows",)

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        return stored.with_rows(stored.found("rows"))

    def _shown(self) -> Shown:
        decoder, size = self.question["decoder"], self.question["size"]
        lines = [f"fewest patterns of size {size} that {decoder} fails on: {self._value()}"]
        if self.rows is None:
            lines.append("no rows were found with which it is ML on all smaller patterns")
        else:
            lines.append("on smaller patterns it is ML with these rows, given as their columns:")
            lines += wording.listing(list(map(wording.columns, self.rows)))
        return {"rows": self.rows}, lines


@public_search
def agd_rows(
    code: Code,
    size: int,
    *,
    decoder: Literal["agd-a", "agd-b"] = "agd-a",
    target: int | None = None,
    restart: int = 0,
    budget: Budget | None = None,
) -> AgdRows:
    """Choose rows that make the decoder ML below `size` erasures, and fail least at that size.

    The search ends at `target` failing patterns. The rest is as for stopping_redundancy.

    >>> result = agd_rows("hamming:15", 4)
    >>> print(result.status, result.upper, len(result.rows))
    exact 525 4
    """
    require_choice("the decoder", decoder, agd.METHODS)
    target, restart = checked_course(target, restart)
    matrix = load(code)
    size = require_integer("the size", size, 1, matrix.n)
    moves = agd.CyclicMoves(matrix, decoder)
    question = {"decoder": decoder, "size": size}
    with running(budget, matrix, search="agd", **question, restart=restart, seeded=True) as run:
        best: Best[_Scored] = Best(lambda scored: scored[0], target, run)
        with best.searching(lambda saved: (saved[0], as_tuples(saved[1]))):
            search = _Search(matrix, moves, size, run)
            best.raise_lower(search.ml[size])
            if scored := search.score(moves.cog_rows(run), None, run):
                best.offer(scored)
            best.improve(restart, search.restart, "choosing rows")
        return AgdRows(
            status=status_of(best.lower, best.upper),
            lower=best.lower,
            upper=best.upper,
            rows=tuple(best.answer[1]) if best.answer else None,
            matrix=matrix,
            question=question,
            recipe=best.recipe() if best.answer else run.recipe(target=target, restart=restart),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


class _Search:
    """A restart covers the smaller patterns, and then exchanges single rows while that helps."""

    def __init__(self, matrix: CheckMatrix, moves: agd.CyclicMoves, size: int, run: Run) -> None:
        basis = row_basis(matrix, run.poll("eliminating"))
        self._size, self._moves = size, moves.permutations(run.poll("listing permutations"))
        self._group = Subgroup(tuple(moves.generators), tuple(self._moves[1:]))
        self._goal = Goal(matrix, basis, min(size - 1, len(basis)), True, matrix.n, ())
        self._candidates = Candidates(self._goal, [], run)
        self.ml = self._failures(matrix, matrix.n, run)

    def _failures(self, rows: CheckMatrix, guesses: int, run: Run) -> list[int]:
        counter = FailureCounter(rows, guesses, run)
        counter.count_to(self._size)
        return counter.counts

    def score(self, rows: list[Row], to_beat: int | None, run: Run) -> _Scored | None:
        if self._goal.missing_rank(rows):
            return None
        images = CheckMatrix.from_rows(self._goal.n, preimages(rows, self._moves))
        *smaller, failures = self._failures(images, 0, run)
        good = smaller == self.ml[:-1] and (to_beat is None or failures < to_beat)
        return (failures, sorted(rows)) if good else None

    def restart(self, number: int, run: Run, floor: int, report: Callable[[_Scored], None]) -> None:
        rng, goal, group = Random(f"{run.seed}/{number}"), self._goal, self._group
        wide = number % 4 == 3
        trial = Trial(
            goal, self._candidates, Base([], goal, run), group, wide, rng, run, (), group.elements
        )
        rows = trial.find(goal.rank, scale_of(number) * _PATIENCE)
        best = self.score(rows, None, run) if rows else None
        pool = self._candidates.ranked if wide else self._candidates.lightest
        while best:
            report(best)
            if best[0] <= floor:
                return
            failures, rows = best
            exchanged = (
                [*rng.sample(rows, len(rows) - 1), rng.choice(pool)] for _ in range(_EXCHANGES)
            )
            best = next(filter(None, (self.score(new, failures, run) for new in exchanged)), None)
