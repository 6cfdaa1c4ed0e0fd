"""The stopping redundancy hierarchy ρ1, ρ2, ..., ρd."""

from dataclasses import dataclass, replace
from math import inf

from stopset.distance.narrowing import possible_orders
from stopset.distance.smallest_set import SOLVERS, Solver
from stopset.errors import require_choice, require_integer
from stopset.formats.matrices import Code, load
from stopset.formats.tables import aligned
from stopset.redundancy.groundwork import Groundwork
from stopset.redundancy.row_answer import Redundancy
from stopset.redundancy.row_design import RowDesign
from stopset.redundancy.stopping_redundancy import restrictions
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Result, Shown, Status, status_of
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search


@dataclass(frozen=True, kw_only=True)
class Hierarchy(Result):
    """`levels[ℓ]` bounds ρℓ; `lower` and `upper` are those of the last order that has rows.

    It is `complete` if no higher order is possible or asked for, and `exact` if each level is too.
    """

    levels: dict[int, Redundancy]
    complete: bool

    def _cells(self) -> Cells:
        return ["distance", "lower", "upper", "status"], [
            [order, level.lower, level.upper, level.status] for order, level in self.levels.items()
        ]

    def _shown(self) -> Shown:
        top = self.levels[max(self.levels)]
        data = top._shown()[0] | ({"reason": top.reason} if top.reason else {})
        data["hierarchy"] = [
            {"distance": order}
            | {k: getattr(level, k) for k in ("status", "lower", "upper", "rows")}
            for order, level in self.levels.items()
        ]
        lines = [f"{top._sought()} for each stopping distance", aligned(*self._cells())]
        if not self.complete:
            lines.append("bounded: no rows were found for the higher orders")
        return data | {"complete": self.complete}, lines


@public_search
def stopping_hierarchy(
    code: Code,
    max_distance: int | None = None,
    *,
    keep_rows: bool = False,
    max_weight: int | None = None,
    solver: Solver = "auto",
    budget: Budget | None = None,
) -> Hierarchy:
    """Bound ρℓ for each ℓ up to the code's minimum distance, or to `max_distance` if that is less.

    A time limit is shared out among the orders. The other arguments are as in stopping_redundancy.

    >>> {order: level.upper for order, level in stopping_hierarchy("hamming:8").levels.items()}
    {1: 4, 2: 4, 3: 4, 4: 5}
    """
    allowed = restrictions(keep_rows, max_weight)
    require_choice("the solver", solver, SOLVERS)
    if max_distance is not None:
        max_distance = require_integer("the largest distance", max_distance, 1)
    matrix = load(code)
    levels: dict[int, Redundancy] = {}
    course = {"max_distance": max_distance, "solver": solver, "seeded": True}
    with running(budget, matrix, search="hierarchy", **allowed, **course) as run:
        last = possible_orders(matrix, max_distance, run)
        complete, groundwork = True, Groundwork(matrix, **allowed)
        for order in range(1, last + 1):
            # Low orders leave most of their share. One that has no rows by then gets all the rest.
            for parts in min(last - order + 1, 4), 1:
                share = None if run.remaining == inf else run.remaining / parts
                question = {"distance": order, **allowed}
                part = run.part(time_limit=share, shared=True)
                level = RowDesign(groundwork, question, part).solve(solver)
                if level.rows is not None or level.reason or share is None:
                    break
            if level.rows is not None or not levels:
                levels[order] = level
            if level.rows is None:
                complete = level.status == Status.INFEASIBLE
                break
        _make_monotonic(levels)
        top = levels[max(levels)]
        exact = complete and all(level.status == Status.EXACT for level in levels.values())
        return Hierarchy(
            status=top.status if top.rows is None else Status.EXACT if exact else Status.BOUNDED,
            lower=top.lower,
            upper=top.upper,
            levels=levels,
            complete=complete,
            matrix=matrix,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _make_monotonic(levels: dict[int, Redundancy]) -> None:
    """Rows for one order serve the order below too, and a `lower_proof` the order above."""
    for order in sorted(levels)[1:]:
        level, below = levels[order], levels[order - 1]
        if below.lower_proof and (lower := below.lower or 0) > (level.lower or 0):
            capped = level.capped_lower if (level.capped_lower or 0) > lower else None
            levels[order] = replace(
                level,
                status=status_of(lower, level.upper),
                lower=lower,
                lower_proof=below.lower_proof,
                capped_lower=capped,
            )
    for order in sorted(levels, reverse=True)[1:]:
        level, above = levels[order], levels[order + 1]
        if len(above.rows or ()) < len(level.rows or ()):
            # The lower bound stays this level's own, and with it the solver that vouches for it.
            solver = level.recipe["solver"]
            exact_solver = {} if solver == "native" else {"solver": solver}
            levels[order] = replace(
                level,
                status=status_of(level.lower or 0, above.upper),
                upper=above.upper,
                rows=above.rows,
                proof=above.proof,
                theorem=above.theorem,
                recipe={"distance": order + 1, **above.recipe, **exact_solver},
            )
