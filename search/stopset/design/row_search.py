"""The heuristic search for few rows: a first answer, and restarts that improve on it.

A restart tries several random subgroups of the code's automorphism group, choosing whole orbits of
rows, and then frees its best answer from all symmetry. It depends on its number, the seed and the
first answer alone.
"""

from collections.abc import Callable, Sequence
from random import Random

from stopset.algebra.permutations import Permutation
from stopset.algebra.subgroups import SubgroupSampler
from stopset.analysis.tree_search import is_dense
from stopset.codes.check_matrix import Row, distinct_rows
from stopset.design.candidates import Candidates
from stopset.design.goal import WORK_PER_MICROSECOND, Goal
from stopset.design.trial import MAX_SUBGROUP, Base, Rows, Trial
from stopset.solvers.budget import Run

_SUBGROUPS_PER_RESTART = 10
_PATIENCE = 150_000 * WORK_PER_MICROSECOND  # of one trial, since its last success


class RowSearch:
    def __init__(self, goal: Goal, run: Run) -> None:
        self._goal = goal
        self.automorphisms: Sequence[Permutation] = ()
        sparse = not is_dense(goal.matrix)
        # Other dual words could hardly replace the rows of a sparse matrix, so trials extend them.
        own = [row for row in distinct_rows(goal.matrix).rows if len(row) <= goal.max_weight]
        self._base = Base(goal.kept or (own if sparse else []), goal, run)
        self.candidates = Candidates(goal, list(self._base.stopping_sets or ()), run)
        self._patience = _PATIENCE
        self._first: Rows = []

    def first_answer(self, run: Run) -> Rows | None:
        """A greedy cover. None if no word that is light enough was found for some pattern."""
        trial = Trial(self._goal, self.candidates, self._base, [], False, Random(0), run)
        rows = trial.find(2**30, 2**62)
        if rows is not None:
            self._first = rows
            self._patience = max(_PATIENCE, 2 * trial.work)
        return rows

    def restart(self, number: int, run: Run, floor: int, report: Callable[[Rows], None]) -> None:
        """Report ever smaller answers, until patience runs out or one has at most `floor` rows."""
        rng = Random(f"{run.seed}/{number}")
        subgroups = SubgroupSampler(self.automorphisms, rng)
        # Every 4th restart is four times as patient, every 16th sixteen times.
        patience = self._patience * max(scale for scale in (1, 4, 16) if (number + 1) % scale == 0)
        best = self._first

        def descend(base: Base, generators: list[Permutation], start: Rows, work: int) -> None:
            nonlocal best
            if len(best) <= floor:
                return
            wide = rng.random() < 0.25
            trial = Trial(self._goal, self.candidates, base, generators, wide, rng, run, start)
            limit = len(best) - bool(start)
            while len(best) > floor and (rows := trial.find(limit, work)) is not None:
                if len(rows) < len(best):
                    best = rows
                    report(rows)
                limit = len(rows) - 1

        for _ in range(_SUBGROUPS_PER_RESTART if self.automorphisms else 0):
            order = min(MAX_SUBGROUP, max(2, len(best) - len(self._base.rows)))
            descend(self._base, subgroups.sample(order), [], patience)
        descend(self._base, [], best, 4 * patience)
        if self._base.rows and not self._goal.kept:
            descend(Base([], self._goal, run), [], best, patience)

    def stopping_set_of_kept_rows(self, run: Run) -> Row:
        """One that the goal forbids. There must be one."""
        return min(
            self._base.stopping_sets or self._goal.gaps(self._goal.kept, run).patterns, key=len
        )
