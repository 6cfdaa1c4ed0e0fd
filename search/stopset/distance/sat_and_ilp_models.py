"""A smallest stopping set or codeword as a SAT formula or an integer program.

Both are read off the NetworkX Tanner graph. SAT variable j + 1 and ILP variable j are column j.
"""

from collections.abc import Iterator
from typing import Any

from stopset.algebra.programs import IntegerProgram
from stopset.codes.check_matrix import CheckMatrix
from stopset.solvers import ilp, sat
from stopset.solvers.sat import Clauses, Update


def _length(graph: Any) -> int:
    return sum(kind == "bit" for kind, _ in graph)


def _checks(graph: Any) -> Iterator[tuple[int, list[int]]]:
    for node in graph:
        if node[0] == "check" and graph[node]:
            yield node[1], sorted(j for _, j in graph[node])


def clauses(graph: Any, parity: bool) -> Clauses:
    """The formula of the non-empty sets. Proofs refer to it; see docs/certificates.md."""
    n = last = _length(graph)
    formula = [list(range(1, n + 1))]
    for _, columns in _checks(graph):
        bits = [j + 1 for j in columns]
        if not parity:
            formula += [[-x if x == lone else x for x in bits] for lone in bits]
            continue
        total = bits[0]
        for x in bits[1:]:
            last += 1
            formula += [
                [-total, -x, -last],
                [total, x, -last],
                [total, -x, last],
                [-total, x, last],
            ]
            total = last
        formula.append([-total])
    return formula


def program(graph: Any, parity: bool) -> IntegerProgram:
    """Minimise the size of a non-empty set."""
    model = IntegerProgram(_length(graph))
    model.require(dict.fromkeys(range(model.counted), 1), 1)
    for i, columns in _checks(graph):
        ones = dict.fromkeys(columns, 1)
        if parity:
            model.require({**ones, model.add_variable(f"half{i}", len(columns) // 2): -2}, 0, 0)
        else:
            for lone in columns:
                model.require({**ones, lone: -1}, 0)
    return model


def minimise(
    matrix: CheckMatrix, parity: bool, solver: str, threads: int, seed: int
) -> Iterator[Update]:
    """Encode and solve. Both can take long, so this is meant for a child process."""
    graph = matrix.tanner_graph()
    if solver == "sat":
        return sat.minimise(clauses(graph, parity), matrix.n, 1, None)
    return ilp.minimise(program(graph, parity), threads, seed)


def refute(matrix: CheckMatrix, parity: bool, max_size: int) -> Iterator[list[str]]:
    """A DRAT proof that no set has at most `max_size` columns. Meant for a child process."""
    return sat.refute(sat.at_most(clauses(matrix.tanner_graph(), parity), matrix.n, max_size))
