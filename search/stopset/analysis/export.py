"""The distance question as a file for another solver."""

from pathlib import Path

from stopset.analysis import encodings
from stopset.analysis.bracket import Of, is_parity
from stopset.errors import InputError, require_integer
from stopset.formats import dimacs, mps
from stopset.formats.files import PathLike, atomic_writer
from stopset.formats.matrices import Code, load
from stopset.solvers.sat import at_most


def export(code: Code, path: PathLike, *, of: Of = "stopping", max_size: int | None = None) -> None:
    """Write the search for a smallest set as DIMACS `.cnf`, `.wcnf` or `.mps`, by the ending.

    `max_size` limits the size of the set. A CNF formula has no objective, and so needs it.
    """
    ending, parity = Path(path).suffix.lower(), is_parity(of)
    if ending not in (".cnf", ".wcnf", ".mps"):
        raise InputError(f"cannot tell a format from the ending of {path}: use .cnf, .wcnf or .mps")
    if ending == ".cnf" and max_size is None:
        raise InputError("a CNF formula asks for a set up to a size: give --max-size")
    matrix = load(code)
    n, graph = matrix.n, matrix.tanner_graph()
    limit = n if max_size is None else require_integer("the maximum size", max_size, 1)
    comment = (
        f"{'codewords' if parity else 'stopping sets'} of size 1 to {min(limit, n)}; column j is "
    )
    if ending == ".mps":
        model = encodings.program(graph, parity)
        if limit < n:
            model.require(dict.fromkeys(range(n), 1), 0, limit)
        lines = mps.render_mps(model, comment + "variable xj")
    else:
        hard = at_most(encodings.clauses(graph, parity), n, limit)
        comment += "variable j + 1"
        soft = [[-x] for x in range(1, n + 1)]
        lines = (
            dimacs.render_cnf(hard, comment)
            if ending == ".cnf"
            else dimacs.render_wcnf(hard, soft, comment)
        )
    with atomic_writer(path) as stream:
        stream.writelines(line + "\n" for line in lines)
