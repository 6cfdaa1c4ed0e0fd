"""The smallest circulant lift of a base matrix that has a girth, a minimum distance, or both."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

from stopset import child
from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.ldpc import lifted_base
from stopset.errors import InputError, require_integer
from stopset.formats.matrices import Code, load
from stopset.formats.stored_designs import Stored
from stopset.ldpc import lift_search
from stopset.runtime import wording
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.result import Shown, Status, status_of
from stopset.runtime.run import running

_ROUNDS, _ROUNDS_FOR_TARGET = 2, 4


@dataclass(frozen=True, kw_only=True)
class Lift(Answer):
    """Circulants of size `upper`, with these `shifts` for the ones of each row; or None.

    It is `infeasible` if the `witness`, a walk through row, column, row and so on, closes in
    every lift.
    """

    shifts: tuple[tuple[int, ...], ...] | None
    witness: tuple[int, ...] | None
    reason: str | None

    _name, _evidence, _solver = "lift", ("shifts", "witness"), "ilp"

    def lifted(self) -> CheckMatrix:
        """The matrix that these shifts give."""
        if self.matrix is None or self.shifts is None or self.upper is None:
            raise InputError("no lift was found")
        return _lifted(self.matrix, self.shifts, self.upper)

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        return {key: options[key] for key in ("girth", "distance") if options[key] is not None}

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        shifts, base, size = stored.found("shifts"), stored.own(), stored.claim["upper"]
        if not size or list(map(len, shifts)) != list(map(len, base.rows)):
            raise InputError("the shifts in this solution file give no matrix")
        return _lifted(base, shifts, size)

    def _shown(self) -> Shown:
        goal = " and ".join(f"{key} {value}" for key, value in self.question.items())
        lines = [f"smallest circulants for {goal}: {self._value()}"]
        if self.shifts is None:
            lines.append("no lift was found")
        else:
            lines.append("shifts of the ones of each row:")
            lines += wording.listing(list(map(wording.columns, self.shifts)))
        return {"shifts": self.shifts, "witness": self.witness}, lines


def _lifted(base: CheckMatrix, shifts: Sequence[Sequence[int]], size: int) -> CheckMatrix:
    punctured = (j * size + i for j in base.punctured for i in range(size))
    return with_punctured(lifted_base(base, shifts, size), punctured)


def smallest_lift(
    code: Code,
    *,
    girth: int | None = None,
    distance: int | None = None,
    target: int | None = None,
    budget: Budget | None = None,
) -> Lift:
    """Replace each 1 by a circulant, as small as can be, to reach a girth and a minimum distance.

    The exact engines confirm every answer. The search ends at the size `target`, at the time limit
    or, without one, when the sizes that are still open resist a bounded effort.

    >>> result = smallest_lift([[1, 1, 1, 1]] * 3, girth=8)
    >>> print(result.status, result.upper, result.lifted().girth)
    exact 9 8
    """
    question = {}
    if girth is not None:
        question["girth"] = require_integer("the girth", girth, 4, 40)
    if distance is not None:
        question["distance"] = require_integer("the distance", distance, 1, 1000)
    if not question:
        raise InputError("give a girth, a distance or both")
    if target is not None:
        target = require_integer("the target", target, 0)
    base = load(code)
    lower, upper, shifts, walk = 1, None, None, None
    with running(budget) as run:
        rounds = None if run.remaining < inf else _ROUNDS_FOR_TARGET if target else _ROUNDS
        goal = question.get("girth", 4), question.get("distance", 1), target or 0
        arguments = base.n, base.rows, *goal, run.seed, rounds
        for update in child.stream(run, "choosing shifts", lift_search.search, *arguments):
            if isinstance(update, InputError):
                raise update
            if isinstance(update, list):
                walk = tuple(update)
            else:
                lower, (upper, shifts) = update[0], update[1] or (upper, shifts)
                run.lower, run.upper = lower, upper
        return Lift(
            status=Status.INFEASIBLE if walk else status_of(lower, upper),
            lower=None if walk else lower,
            upper=upper,
            shifts=None if shifts is None else tuple(map(tuple, shifts)),
            witness=walk,
            reason=f"a walk of {len(walk)} edges closes in every circulant lift" if walk else None,
            matrix=base,
            question=question,
            recipe=run.recipe(target=target),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )
