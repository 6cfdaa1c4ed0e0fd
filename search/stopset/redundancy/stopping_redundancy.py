"""The fewest rows of a check matrix without small stopping sets."""

from typing import Any

from stopset.distance.smallest_set import SOLVERS, Solver
from stopset.errors import InputError, require_choice, require_integer, warn_unused
from stopset.formats.matrices import Code, load
from stopset.redundancy.constructions import CONSTRUCTIONS
from stopset.redundancy.groundwork import Groundwork
from stopset.redundancy.row_answer import Redundancy
from stopset.redundancy.row_design import RowDesign
from stopset.runtime.budget import Budget
from stopset.runtime.restarts import checked_course
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search


@public_search
def stopping_redundancy(
    code: Code,
    distance: int | None = None,
    *,
    correctable: int | None = None,
    target: int | None = None,
    keep_rows: bool = False,
    max_weight: int | None = None,
    solver: Solver = "auto",
    construction: str | None = None,
    restart: int = 0,
    proof: bool = False,
    budget: Budget | None = None,
) -> Redundancy:
    """Bound ρ_distance: the fewest dual words that span the dual and have that stopping distance.

    With `correctable=s` in place of a distance, peeling must recover every pattern of up to s
    erasures that maximum-likelihood decoding does. `keep_rows` starts the answer with the code's
    own rows, and `max_weight` limits the weight of all others. The search ends at `target` rows, at
    the time limit or, without one, when it stalls. `restart` skips the restarts before that number.
    A `construction` takes the place of the search: "row-sums", "generic-set", "generalised-ht" or
    "reed-muller".

    >>> result = stopping_redundancy("golay:23", 5)
    >>> print(result.status, len(result.rows))
    exact 11
    >>> stopping_distance(CheckMatrix.from_rows(23, result.rows)).lower >= 5
    True
    """
    if (distance is None) == (correctable is None):
        raise InputError("give either a distance or a correctable size")
    question: dict[str, Any] = (
        {"correctable": require_integer("the correctable size", correctable, 1)}
        if distance is None
        else {"distance": require_integer("the distance", distance, 1)}
    )
    question |= restrictions(keep_rows, max_weight)
    require_choice("the solver", solver, SOLVERS)
    target, restart = checked_course(target, restart)
    if construction is not None:
        require_choice("the construction", construction, CONSTRUCTIONS)
        if solver in ("sat", "ilp") or restart:
            warn_unused("the restart" if restart else "the solver", "on a construction")
    matrix = load(code)
    course = {"solver": solver, "restart": restart, "seeded": True}
    with running(budget, matrix, search="redundancy", **question, **course) as run:
        groundwork = Groundwork(matrix, question["keep_rows"], question["max_weight"])
        return RowDesign(groundwork, question, run, target).solve(
            solver, restart, proof, construction
        )


def restrictions(keep_rows: bool, max_weight: int | None) -> dict[str, Any]:
    if max_weight is not None:
        max_weight = require_integer("the maximum weight", max_weight, 1)
    return {"keep_rows": bool(keep_rows), "max_weight": max_weight}
