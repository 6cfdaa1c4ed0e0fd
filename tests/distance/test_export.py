"""Exported files, read back and solved by the solvers' own readers."""

from hypothesis import given, settings
from ortools.linear_solver.python import model_builder
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Glucose4

import stopset
from tests.reference import all_sets, any_matrices, kinds


@settings(max_examples=25)
@given(any_matrices(), kinds)
def test_exported_optima_match_brute_force(tmp_path, matrix, of):
    smallest = min(map(len, all_sets(matrix, of)), default=None)
    for size in range(1, matrix.n + 1):
        stopset.export(matrix, tmp_path / "a.cnf", of=of, max_size=size)
        with Glucose4(bootstrap_with=CNF(from_file=str(tmp_path / "a.cnf"))) as solver:
            assert solver.solve() == (smallest is not None and size >= smallest)

    stopset.export(matrix, tmp_path / "a.wcnf", of=of)
    with RC2(WCNF(from_file=str(tmp_path / "a.wcnf"))) as solver:
        assert (solver.compute() and solver.cost) == smallest

    stopset.export(matrix, tmp_path / "a.mps", of=of)
    model, solver = model_builder.Model(), model_builder.Solver("sat")
    assert model.import_from_mps_file(str(tmp_path / "a.mps"))
    optimal = solver.solve(model) == model_builder.SolveStatus.OPTIMAL
    assert (solver.objective_value if optimal else None) == smallest
