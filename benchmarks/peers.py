"""One peer on one matrix: peers.py PEER MATRIX.json SECONDS. It prints what it has established.

The textbook models are written out here, apart from stopset's own, as anyone would first try them.
"""

import json
import multiprocessing
import sys
import threading
import time
from pathlib import Path

Rows = list[list[int]]


def cp_sat(n: int, rows: Rows, seconds: float) -> str:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    bits = [model.new_bool_var(f"x{j}") for j in range(n)]
    model.add_bool_or(bits)
    for row in rows:
        for lone in row:
            model.add_bool_or([~bits[j] if j == lone else bits[j] for j in row])
    model.minimize(sum(bits))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) == cp_model.UNKNOWN:
        return "nothing"
    return f"{max(1, round(solver.best_objective_bound))} to {round(solver.objective_value)}"


def sat(n: int, rows: Rows, seconds: float) -> str:
    from pysat.card import CardEnc
    from pysat.solvers import Glucose4

    bits = list(range(1, n + 1))
    clauses = [[-j - 1 if j == lone else j + 1 for j in row] for row in rows for lone in row]
    solvers: list[Glucose4] = []
    timer = threading.Timer(seconds, lambda: solvers[-1].interrupt())
    timer.daemon = True
    timer.start()
    for size in bits:
        solvers.append(
            Glucose4(bootstrap_with=[bits, *clauses, *CardEnc.atmost(bits, size).clauses])
        )
        found = solvers[-1].solve_limited(expect_interrupt=True) if timer.is_alive() else None
        if found is not False:
            return f"{size} to {size}" if found else f"at least {size}"
    return "none exists"


def codedistance(n: int, rows: Rows, seconds: float) -> str:
    """Its exact and its randomised method, each timed after Numba has compiled it."""
    import numpy as np
    from codedistance import codeDistance

    def distance(method: str, length: int, checks: Rows) -> int:
        matrix = np.array([[j in row for j in range(length)] for row in checks], dtype=np.int8)
        return codeDistance(matrix, tB=1, method=method, params={}, seed=1)["d"]

    def timed(method: str) -> str:
        distance(method, 7, [[0, 2, 3, 4], [1, 3, 4, 5], [2, 4, 5, 6]])
        forking = multiprocessing.get_context("fork")
        ours, theirs = forking.Pipe()
        process = forking.Process(target=lambda: theirs.send(distance(method, n, rows)))
        started = time.perf_counter()
        process.start()
        found = ours.recv() if ours.poll(seconds) else None
        took = time.perf_counter() - started
        process.kill()
        return f"no answer in {seconds:.0f} s" if found is None else f"{found} ({took:.2f} s)"

    return f"{timed('BZDistMW')} | {timed('QDistRndMW')}"


if __name__ == "__main__":
    peer, path, limit = sys.argv[1:]
    solve = {"cp-sat": cp_sat, "sat": sat, "codedistance": codedistance}[peer]
    print(solve(*json.loads(Path(path).read_text()), float(limit)))
