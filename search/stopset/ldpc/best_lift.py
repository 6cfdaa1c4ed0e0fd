"""The best circulant lift of a given size."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.protograph import parallel_of
from stopset.errors import require_choice, require_integer
from stopset.formats.matrices import Code
from stopset.formats.protographs import load_frame
from stopset.ldpc.lift_bounds import Walk, inevitable_walk, least_size
from stopset.ldpc.lift_frame import MAX_DISTANCE, MAX_GIRTH, Frame, Goal, checked_goals
from stopset.ldpc.lift_ladders import Heights
from stopset.ldpc.lift_search import LiftSearch
from stopset.ldpc.lifts import GLANCE, Lift, goal_for, goals_in_words, walk_evidence, walk_in_words
from stopset.runtime.budget import Budget
from stopset.runtime.result import Shown, Status, status_of
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search


@dataclass(frozen=True, kw_only=True)
class BestLift(Lift):
    """A lift of this `size` that meets the goals, and has `lower` or more of what is maximised.

    No such lift has more than `upper`, perhaps because of the `witness`. `lower` is 0 if none was
    found, and `infeasible` means that there is none of this size.
    """

    size: int

    _name, _command, _maximising = "best-lift", "lift", True
    _lower_evidence = ("shifts",)

    @property
    def _size(self) -> int:
        return self.size

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        return {key: options[key] for key in ("size", "maximise")} | super()._asked(matrix, options)

    def _headline(self) -> str:
        noun, goals = self.question["maximise"].replace("-", " "), goals_in_words(self.question)
        return (
            f"largest {noun} at size {self.size}{f' with {goals}' * bool(goals)}: {self._value()}"
        )

    def _shown(self) -> Shown:
        data, lines = super()._shown()
        return {"size": self.size, **data}, lines


@public_search
def best_lift(
    code: Code,
    size: int,
    *,
    maximise: Literal["girth", "distance", "stopping-distance"] = "girth",
    girth: int | None = None,
    distance: int | None = None,
    stopping_distance: int | None = None,
    no_traps: Iterable[Iterable[int]] | None = None,
    target: int | None = None,
    budget: Budget | None = None,
) -> BestLift:
    """Of the lifts of one size that meet the goals, one with the most of what is to be maximised.

    The frame and the goals are those of smallest_lift. The search ends once it reaches `target`.

    >>> result = best_lift([[1, 1, 1, 1]] * 3, 13)
    >>> print(result.status, result.lower, result.lifted().n)
    exact 8 52
    """
    options = {"girth": girth, "distance": distance, "stopping_distance": stopping_distance}
    goals = checked_goals(options | {"no_traps": no_traps})
    require_choice("what to maximise", maximise, ("girth", "distance", "stopping-distance"))
    if target is not None:
        target = require_integer("the target", target, 0)
    base = load_frame(code)
    frame, parallel = Frame(base), parallel_of(base)
    size = require_integer("the size", size, 1, frame.max_size)
    goal = goal_for(base, goals, maximise != "girth")
    question: dict[str, Any] = {"size": size, "maximise": maximise, **goals}
    question |= {"parallel": parallel} if parallel else {}
    with running(budget, base, search="best-lift", asked=question, seeded=True) as run:
        heights = _heights(frame, size, maximise.replace("-", "_"), goal, target)
        walk, reason = _cap(frame, heights, run)
        search = LiftSearch(frame, heights, run)
        search.climb()
        lower, upper = heights.shown
        if is_infeasible := not heights.has_rungs:
            reason = reason or f"no shifts of size {size} give {goals_in_words(goals)}"
        is_witness = walk and (
            len(walk.nodes) < goal.girth if is_infeasible else len(walk.nodes) == upper
        )
        return BestLift(
            status=Status.INFEASIBLE if is_infeasible else status_of(lower or 0, upper),
            lower=None if is_infeasible else lower,
            upper=None if is_infeasible else upper,
            size=size,
            shifts=search.shifts,
            **walk_evidence(frame, walk if is_witness else None),
            reason=reason,
            matrix=base,
            question=question,
            recipe=run.recipe(parallel=None, target=lower if lower and lower != upper else target),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _heights(frame: Frame, size: int, raised: str, goal: Goal, target: int | None) -> Heights:
    """A lift with a distance above its length has no codeword, and so has every distance."""
    if raised == "girth":
        first, top, step = goal.even_girth, MAX_GIRTH, 2
    else:
        first, step = getattr(goal, raised), 1
        top = max(first, min(MAX_DISTANCE, len(frame.columns) * size + 1))
    rungs = {"first": first, "top": top, "step": step, "bound": top + step}
    return Heights(goal=goal, target=target, size=size, raised=raised, **rungs)


def _cap(frame: Frame, heights: Heights, run: Run) -> tuple[Walk | None, str | None]:
    """Lower the bound by what needs no search. A walk that does so, and why there is no lift."""
    girth, size = heights.goal.even_girth, heights.size
    if walk := inevitable_walk(frame, girth, run, GLANCE):
        heights.bound = 0
        return walk, walk_in_words(walk)
    if (least := least_size(frame, girth, run)) > size:
        heights.bound = 0
        return None, f"girth {girth} needs a size of {least} or more"
    if heights.raised == "girth":
        while girth <= heights.top and least_size(frame, girth + 2, run) <= size:
            girth += 2
        while shorter := inevitable_walk(frame, girth, run, GLANCE):
            walk, girth = shorter, len(shorter.nodes)
        heights.bound = girth
    return walk, None
