"""Free-format MPS, written by OR-Tools."""

from collections.abc import Iterator
from math import inf

from stopset.algebra.programs import IntegerProgram


def render_mps(program: IntegerProgram, comment: str) -> Iterator[str]:
    from ortools.linear_solver.python import model_builder as builder

    model = builder.Model()
    model.name = "stopset"
    variables = [model.new_int_var(0, most, name) for name, most in program.variables]
    for terms, least, most in program.constraints:
        total = builder.LinearExpr.weighted_sum([variables[v] for v in terms], list(terms.values()))
        model.add_linear_constraint(total, least, inf if most is None else most)
    model.minimize(builder.LinearExpr.sum(variables[: program.counted]))
    yield f"* {comment}"
    yield from model.export_to_mps_string().splitlines()
