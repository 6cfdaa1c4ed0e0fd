"""The smallest circulant lift of a frame that has a girth, a distance, or no traps of a class."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any, Literal

from stopset import child
from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.ldpc import lifted_rows
from stopset.codes.protograph import edges_by_row, parallel_of
from stopset.errors import InputError, require_choice, require_integer
from stopset.formats.matrices import Code
from stopset.formats.protographs import load_frame
from stopset.formats.stored_designs import Stored
from stopset.ldpc import lift_ilp
from stopset.ldpc.lift_bounds import Walk, inevitable_walk, least_size
from stopset.ldpc.lift_frame import Frame, Goal, Shifts, checked_goals
from stopset.ldpc.lift_ladders import Sizes
from stopset.ldpc.lift_search import LiftSearch
from stopset.runtime import wording
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.result import Shown, Status, status_of
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search

GLANCE = (
    50_000  # steps of the search for a walk that closes in every lift, before any lift is tried
)
_ROUNDS, _ROUNDS_FOR_TARGET = 2, 4  # of the ILP solver

_Outcome = tuple[int, int | None, Shifts | None, Walk | None]  # the bounds, and their evidence


@dataclass(frozen=True, kw_only=True)
class Lift(Answer):
    """Circulants of size `upper`, with these `shifts` for the edges of each row; or None.

    It is `infeasible` if the `witness`, a walk through row, column, row and so on, closes in
    every lift. Where there are parallel edges, `strands` says which of them each step takes.
    """

    shifts: tuple[tuple[int, ...], ...] | None
    witness: tuple[int, ...] | None
    reason: str | None
    strands: tuple[int, ...] | None = field(default=None, repr=False)

    _name, _evidence = "lift", ("shifts", "witness", "strands")

    @property
    def _size(self) -> int | None:
        return self.upper

    def lifted(self) -> CheckMatrix:
        """The matrix that these shifts give."""
        if self.matrix is None or self.shifts is None or self._size is None:
            raise InputError("no lift was found")
        return _lifted(self.matrix, edges_by_row(self.matrix), self.shifts, self._size)

    @classmethod
    def _loaded(cls, code: Code) -> CheckMatrix:
        return load_frame(code)

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        parallel = parallel_of(matrix)
        return checked_goals(options) | ({"parallel": parallel} if parallel else {})

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        shifts, base, claim = stored.found("shifts"), stored.own(), stored.claim
        size, parallel = claim.get("size", claim["upper"]), claim.get("parallel")
        if size and (not parallel or _lengths(parallel) == _lengths(base.rows)):
            rows = edges_by_row(base, parallel)
            if _lengths(shifts) == _lengths(rows):
                return _lifted(base, rows, shifts, size)
        raise InputError("the shifts in this solution file give no matrix")

    def _headline(self) -> str:
        return f"smallest circulants for {goals_in_words(self.question)}: {self._value()}"

    def _shown(self) -> Shown:
        lines = [self._headline()]
        if self.shifts is None:
            lines.append("no lift was found")
        else:
            lines.append(
                f"shifts of the {'edges' if 'parallel' in self.question else 'ones'} of each row:"
            )
            lines += wording.listing(list(map(wording.columns, self.shifts)))
        strands = {"strands": self.strands} if self.strands else {}
        return {"shifts": self.shifts, "witness": self.witness, **strands}, lines


def _lengths(lists: Sequence[Sequence[int]]) -> list[int]:
    return list(map(len, lists))


def _lifted(
    base: CheckMatrix, rows: Sequence[Sequence[int]], shifts: Sequence[Sequence[int]], size: int
) -> CheckMatrix:
    punctured = (j * size + i for j in base.punctured for i in range(size))
    return with_punctured(lifted_rows(base.n, rows, shifts, size), punctured)


def goals_in_words(question: dict[str, Any]) -> str:
    keys = "girth", "distance", "stopping_distance"
    words = [f"{key.replace('_', ' ')} {question[key]}" for key in keys if key in question]
    return " and ".join(words + [f"no ({a},{b}) traps" for a, b in question.get("no_traps", ())])


def goal_for(base: CheckMatrix, goals: dict[str, Any], has_distance: bool = False) -> Goal:
    goal = Goal(**goals)
    if (has_distance or max(goal.distance, goal.stopping_distance) > 1) and () in base.columns:
        raise InputError(f"column {base.columns.index(())} is 0, so every lift has distance 1")
    return goal


def walk_evidence(frame: Frame, walk: Walk | None) -> dict[str, Any]:
    strands = None if walk is None or frame.is_simple else walk.strands
    return {"witness": walk and walk.nodes, "strands": strands}


def walk_in_words(walk: Walk) -> str:
    return f"a walk of {len(walk.nodes)} edges closes in every circulant lift"


@public_search
def smallest_lift(
    code: Code,
    *,
    girth: int | None = None,
    distance: int | None = None,
    stopping_distance: int | None = None,
    no_traps: Iterable[Iterable[int]] | None = None,
    target: int | None = None,
    solver: Literal["auto", "native", "ilp"] = "auto",
    budget: Budget | None = None,
) -> Lift:
    """Replace each edge by a circulant, as small as can be, to reach all the goals that are given.

    An entry of the frame above 1 stands for parallel edges. `no_traps` lists classes (a, b) of
    which the lift must have no connected, elementary, leafless trapping set. The search ends at
    the size `target`, at the time limit or, without one, when a bounded effort brings no gain.

    >>> result = smallest_lift([[1, 1, 1, 1]] * 3, girth=8)
    >>> print(result.status, result.upper, result.lifted().girth)
    exact 9 8
    """
    options = {"girth": girth, "distance": distance, "stopping_distance": stopping_distance}
    if not (goals := checked_goals(options | {"no_traps": no_traps})):
        raise InputError("give a girth, a distance, a stopping distance, traps to avoid, or a size")
    require_choice("the solver", solver, ("auto", "native", "ilp"))
    if target is not None:
        target = require_integer("the target", target, 0)
    base = load_frame(code)
    goal, parallel = goal_for(base, goals), parallel_of(base)
    if solver == "ilp" and (parallel or goal != Goal(goal.girth, goal.distance)):
        raise InputError("the ILP solver takes only a girth and a distance, and no parallel edges")
    asked = {"search": "lift", "goals": goals, "parallel": parallel, "solver": solver}
    with running(budget, base, **asked, seeded=True) as run:
        frame = Frame(base)
        if solver == "ilp":
            least = least_size(frame, goal.even_girth, run)
            lower, upper, shifts, walk = _by_ilp(base, goal, target, run)
            lower = max(lower, least)
        else:
            lower, upper, shifts, walk = _natively(frame, goal, target, run)
        return Lift(
            status=Status.INFEASIBLE if walk else status_of(lower, upper),
            lower=None if walk else lower,
            upper=upper,
            shifts=shifts,
            **walk_evidence(frame, walk),
            reason=walk_in_words(walk) if walk else None,
            matrix=base,
            question=goals | ({"parallel": parallel} if parallel else {}),
            recipe=run.recipe(
                parallel=None,
                target=upper if upper and solver != "ilp" and upper > lower else target,
                **({"solver": solver} if solver == "ilp" else {}),
            ),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _natively(frame: Frame, goal: Goal, target: int | None, run: Run) -> _Outcome:
    if walk := inevitable_walk(frame, goal.even_girth, run, GLANCE):
        return 1, None, None, walk
    bound = least_size(frame, goal.even_girth, run)
    sizes = Sizes(goal=goal, bound=bound, target=target, largest=frame.max_size)
    search = LiftSearch(frame, sizes, run)
    search.climb(first_batch=True)
    if sizes.found is None and (walk := inevitable_walk(frame, goal.even_girth, run)):
        return 1, None, None, walk
    search.climb()
    return sizes.bound, sizes.found, search.shifts, None


def _by_ilp(base: CheckMatrix, goal: Goal, target: int | None, run: Run) -> _Outcome:
    lower, upper, shifts = 1, None, None
    rounds = None if run.remaining < inf else _ROUNDS_FOR_TARGET if target else _ROUNDS
    arguments = base.n, base.rows, goal.girth, goal.distance, target or 0, run.seed, rounds
    for update in child.stream(run, "choosing shifts", lift_ilp.search, *arguments):
        if isinstance(update, InputError):
            raise update
        if isinstance(update, list):
            return 1, None, None, Walk(tuple(update), ())
        lower, (upper, shifts) = update[0], update[1] or (upper, shifts)
        run.lower, run.upper = lower, upper
    return lower, upper, None if shifts is None else tuple(map(tuple, shifts)), None
