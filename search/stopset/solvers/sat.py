"""Minimising the number of true variables with CaDiCaL. Meant for a child process."""

from collections.abc import Iterator
from math import inf
from typing import Any

Clauses = list[list[int]]
Update = tuple[int, list[int] | None]  # a proved lower bound, and a new best solution if any


def at_most(clauses: Clauses, counted: int, limit: int, after: int = 0) -> Clauses:
    """The clauses and Sinz's sequential counter: at most `limit` of the variables 1..counted.

    With `after`, the variables are as many that follow that one.
    DRAT proofs in solution files refer to this numbering; see docs/certificates.md.
    """
    if limit >= counted:
        return clauses
    if limit == 0:
        return clauses + [[-(after + x)] for x in range(1, counted + 1)]
    base = max(after + counted, max((abs(x) for clause in clauses for x in clause), default=0))
    counter = []
    for place, x in enumerate(range(after + 1, after + counted + 1)):
        # Variable now + c says that at least c of the variables up to x are true.
        now = base + place * limit
        before = now - limit
        counter.append([-x, now + 1])
        if place:
            counter += [[-(before + c), now + c] for c in range(1, limit + 1)]
            counter += [[-x, -(before + c), now + c + 1] for c in range(1, limit)]
            counter.append([-x, -(before + limit)])
    return clauses + counter


def _solver(clauses: Clauses) -> Any:
    from pysat.solvers import Cadical153

    return Cadical153(bootstrap_with=clauses)


def _true(solver: Any, counted: int) -> list[int]:
    return [x - 1 for x in solver.get_model() if 0 < x <= counted]


def minimise(
    clauses: Clauses,
    counted: int,
    lower: int,
    upper: int | None,
    effort: float = inf,
    shown: int = 0,
) -> Iterator[Update]:
    """Close in on the minimum from both sides. A lower bound above `counted` means unsatisfiable.

    It gives up on a question that takes more than about `effort` conflicts. A solution lists the
    true ones among the counted variables and the next `shown`.
    """
    if upper is None:
        with _solver(clauses) as solver:
            if not solver.solve():
                yield counted + 1, None
                return
            best, upper = _true(solver, counted + shown), len(_true(solver, counted))
        yield lower, best
    solvers: dict[int, Any] = {}
    conflicts = 2000
    while lower < upper and conflicts <= effort:
        # Far above the lower bound the counter would only be large.
        limits = sorted({lower, min(upper - 1, 2 * lower + 8)})
        for stale in solvers.keys() - limits:
            solvers.pop(stale).delete()
        for limit in limits:
            if limit not in solvers:
                solvers[limit] = _solver(at_most(clauses, counted, limit))
            solver = solvers[limit]
            solver.conf_budget(conflicts if limit == lower else conflicts // 4)
            satisfiable = solver.solve_limited()
            if satisfiable is None:
                continue
            if satisfiable:
                best, upper = _true(solver, counted + shown), len(_true(solver, counted))
                yield lower, best
            else:
                lower = limit + 1
                yield lower, None
            break
        else:
            conflicts *= 2


def refute(clauses: Clauses) -> Iterator[list[str]]:
    """The lines of a DRAT proof that the clauses cannot be satisfied."""
    from pysat.solvers import Glucose4

    with Glucose4(bootstrap_with=clauses, with_proof=True) as solver:
        if solver.solve():
            raise RuntimeError("the formula to be refuted has a solution")
        yield [*solver.get_proof(), "0"]
