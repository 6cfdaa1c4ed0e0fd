"""The heuristic search for a SAD set together with its n − k rows.

It draws a set of copies first, and then asks the search for rows whether any rows suit it.
"""

from collections.abc import Callable
from itertools import islice
from random import Random

from stopset.algebra import gf2
from stopset.algebra.permutations import Permutation, compose, identity
from stopset.algebra.subgroups import Listable, Subgroup, varied_subgroups
from stopset.permutations.stencils import Stencil, StencilCover
from stopset.redundancy.candidates import Candidates
from stopset.redundancy.goal import Goal
from stopset.redundancy.row_trial import Base, Trial
from stopset.runtime.restarts import scale_of
from stopset.runtime.run import Run
from stopset.solvers.set_cover import WORK_PER_MICROSECOND

_MAX_SPREAD = 256
_TRIALS = 8  # of one size in one restart
_PATIENCE = 400_000 * WORK_PER_MICROSECOND


class SadRowsSearch:
    def __init__(self, goal: Goal, whole: Listable, run: Run) -> None:
        self._goal, self._whole = goal, whole
        self.candidates = Candidates(goal, [], run)
        self.first: StencilCover | None = None

    def light_basis(self) -> Stencil:
        words = (*self.candidates.ranked, *self._goal.matrix.rows)
        return Stencil(tuple(gf2.independent(words)), False)

    def restart(
        self, number: int, run: Run, floor: int, report: Callable[[StencilCover], None]
    ) -> None:
        """Report ever smaller answers, in steps that shrink whenever one is too bold."""
        rng = Random(f"{run.seed}/{number}")
        order = len(self._whole.elements or range(_MAX_SPREAD))
        best = len(self.first) if self.first else min(order, _MAX_SPREAD) + 1
        groups = varied_subgroups(self._whole.generators, min(best, _MAX_SPREAD), rng, run.check)
        step = max(1, best // 3) if self.first else 1
        while step and best > floor:
            size = best - step
            attempts = (
                self._attempt(size, groups, scale_of(number), rng, run)
                for _ in range(_TRIALS if step == 1 else 2)
            )
            if answer := next(filter(None, attempts), None):
                report(answer)
                best = len(answer)
                step = max(1, best // 3)
            else:
                step //= 2

    def _attempt(
        self, size: int, groups: list[Subgroup], scale: int, rng: Random, run: Run
    ) -> StencilCover | None:
        goal = self._goal
        fitting = [group for group in groups if 4 * (size % group.order) < size]
        group = Subgroup()
        if fitting and rng.random() < 0.75:
            group = rng.choices(fitting, [group.order for group in fitting])[0]
            group = group.conjugate(next(self._whole.random_elements(rng)))
        copies = self._cosets(group, size, rng)
        wide = rng.random() < 0.25
        trial = Trial(
            goal, self.candidates, Base([], goal, run), group, wide, rng, run, (), copies[1:]
        )
        # A small problem is searched through long before the usual patience ends.
        rows = trial.find(goal.rank, scale * min(_PATIENCE, 300 * trial.work))
        return None if rows is None else StencilCover(Stencil(tuple(rows), False), tuple(copies))

    def _cosets(self, group: Subgroup, size: int, rng: Random) -> list[Permutation]:
        """Up to `size` elements, the identity first: powers of one element, or random ones."""
        leader = identity(self._goal.n)
        members = [leader, *group.elements]
        copies = dict.fromkeys(members)
        movers = self._whole.random_elements(rng)
        fixed_step = next(movers) if rng.random() < 0.5 else None
        for mover in islice(movers, 40 * size):
            if len(copies) + group.order > size:
                break
            leader = compose(leader, fixed_step or mover)
            if leader in copies:
                fixed_step = None
            copies.update(dict.fromkeys(compose(leader, member) for member in members))
        return list(copies)
