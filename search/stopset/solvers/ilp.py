"""Integer programs solved by OR-Tools' CP-SAT. Meant for a child process."""

from collections.abc import Iterator
from math import ceil
from queue import SimpleQueue
from threading import Thread

from stopset.algebra.programs import IntegerProgram
from stopset.solvers.sat import Update


def minimise(program: IntegerProgram, threads: int, seed: int, shown: int = 0) -> Iterator[Update]:
    """Bounds and solutions as they come. A lower bound above `counted` means infeasible.

    A solution lists the true ones among the counted variables and the next `shown`.
    """
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    variables = [model.new_int_var(0, most, name) for name, most in program.variables]
    for terms, least, most in program.constraints:
        total = cp_model.LinearExpr.weighted_sum(
            [variables[v] for v in terms], list(terms.values())
        )
        model.add_linear_constraint(total, least, cp_model.INT_MAX if most is None else most)
    reported = variables[: program.counted + shown]
    model.minimize(cp_model.LinearExpr.sum(variables[: program.counted]))

    updates: SimpleQueue[Update | Exception | None] = SimpleQueue()

    def raise_lower(bound: float) -> None:
        updates.put((max(0, ceil(bound - 1e-6)), None))

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            updates.put((0, [j for j, x in enumerate(reported) if self.value(x)]))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.interleave_search = threads > 1  # the same answer in every run
    solver.parameters.random_seed = seed % 2**31
    solver.best_bound_callback = raise_lower

    def solve() -> None:
        try:
            status = solver.solve(model, Listener())
            if status == cp_model.MODEL_INVALID:
                raise RuntimeError(model.validate())
            if status == cp_model.INFEASIBLE:
                raise_lower(program.counted + 1)
            elif status != cp_model.UNKNOWN:
                raise_lower(solver.best_objective_bound)
            updates.put(None)
        except Exception as error:
            updates.put(error)

    Thread(target=solve, daemon=True).start()
    while (update := updates.get()) is not None:
        if isinstance(update, Exception):
            raise update
        yield update
