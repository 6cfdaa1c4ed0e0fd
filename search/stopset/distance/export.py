"""Files for other programs: the distance question for a solver, permutations for group theory."""

from collections.abc import Iterator
from pathlib import Path

from stopset.algebra.permutations import Permutation
from stopset.codes.check_matrix import CheckMatrix
from stopset.distance import sat_and_ilp_models
from stopset.distance.automorphism_group import checked_automorphisms
from stopset.distance.bracket import Of, is_parity
from stopset.errors import InputError, require_integer, warn_unused
from stopset.formats import dimacs, mps, permutation_files
from stopset.formats.files import PathLike, atomic_writer, read_text, require_writable
from stopset.formats.matrices import Code, file_of, load
from stopset.formats.stored_designs import read_design
from stopset.solvers.sat import at_most


def export(
    code: Code,
    path: PathLike,
    *,
    of: Of = "stopping",
    max_size: int | None = None,
    force: bool = False,
) -> None:
    """Write the search for a smallest set as DIMACS `.cnf`, `.wcnf` or `.mps`, by the ending.

    `max_size` limits the size of the set. A CNF formula has no objective, and so needs it.

    The endings `.g`, `.m` and `.sage` write the permutations of a stored SAD set or PD set instead,
    for GAP, Magma and Sage. As such a file may be a program of your own, only an earlier export is
    replaced, unless `force` is given.
    """
    ending, parity = Path(path).suffix.lower(), is_parity(of)
    if ending not in (endings := (".cnf", ".wcnf", ".mps", *permutation_files.ENDINGS)):
        raise InputError(
            f"cannot tell a format from the ending of {path}: use {', '.join(endings)}"
        )
    if ending in permutation_files.ENDINGS:
        if max_size is not None or parity:
            raise InputError("--of and --max-size are for the distance question only")
        require_writable(path)
        start = read_text(path)[:80] if Path(path).exists() and not force else ""
        if start and permutation_files.REMARK not in start:
            raise InputError(f"{path} exists and is not an earlier export: choose another name")
        lines = permutation_files.render(ending, *_stored_permutations(code))
    else:
        lines = _distance_question(code, ending, parity, max_size)
    with atomic_writer(path) as stream:
        stream.writelines(line + "\n" for line in lines)


def _stored_permutations(code: Code) -> tuple[int, list[Permutation]]:
    if not (path := file_of(code)):
        raise InputError("permutations are exported from a solution file of stopset sad or pd")
    stored = read_design(path, "sad", "pd")
    matrix = CheckMatrix.from_rows(stored["code"]["n"], stored["code"].get("checks", []))
    return matrix.n, checked_automorphisms(matrix, stored["permutations"])


def _distance_question(
    code: Code, ending: str, parity: bool, max_size: int | None
) -> Iterator[str]:
    if ending == ".cnf" and max_size is None:
        raise InputError("a CNF formula asks for a set up to a size: give --max-size")
    matrix = load(code)
    if matrix.punctured:
        warn_unused("puncturing", "on an export: punctured columns count like the others")
    n, graph = matrix.n, matrix.tanner_graph()
    limit = n if max_size is None else require_integer("the maximum size", max_size, 1)
    comment = (
        f"{'codewords' if parity else 'stopping sets'} of size 1 to {min(limit, n)}; column j is "
    )
    if ending == ".mps":
        model = sat_and_ilp_models.program(graph, parity)
        if limit < n:
            model.require(dict.fromkeys(range(n), 1), 0, limit)
        return mps.render_mps(model, comment + "variable xj")
    hard = at_most(sat_and_ilp_models.clauses(graph, parity), n, limit)
    comment += "variable j + 1"
    if ending == ".cnf":
        return dimacs.render_cnf(hard, comment)
    return dimacs.render_wcnf(hard, [[-x] for x in range(1, n + 1)], comment)
