"""The table of bounds on the hierarchy: the formulas, and the best stored constructions."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from stopset import _kernels
from stopset.algebra import gf2
from stopset.analysis.bounds import ANY_MATRIX, Bound, Formulas
from stopset.analysis.bracket import Bracket
from stopset.analysis.distance import narrow
from stopset.artifacts import documents
from stopset.codes.check_matrix import CheckMatrix, packed_rows
from stopset.errors import InputError, require_integer
from stopset.formats.files import PathLike
from stopset.formats.matrices import Code, load
from stopset.solvers.budget import Budget, Run, running
from stopset.solvers.result import Result, status_of
from stopset.verify.claims import parts_of
from stopset.verify.report import Rejected


@dataclass(frozen=True, kw_only=True)
class Bounds(Result):
    """All `bounds`, and for each order the `best` lower and upper bound on ρ among them.

    `lower` and `upper` are those of the last order. `minimum_distance` brackets the code's.
    """

    bounds: tuple[Bound, ...]
    best: dict[int, tuple[int, int]]
    minimum_distance: tuple[int, int | None]


def redundancy_bounds(
    code: Code,
    max_distance: int | None = None,
    *,
    solutions: Sequence[PathLike] = (),
    budget: Budget | None = None,
) -> Bounds:
    """Bound ρℓ for each ℓ up to the minimum distance, as far as that is proved, or `max_distance`.

    Constructions come from the solutions that ship with stopset, and from the files and folders in
    `solutions`. Each is searched for stopping sets again before it is quoted.

    >>> redundancy_bounds("hamming:7").best
    {1: (3, 3), 2: (3, 3), 3: (3, 3)}
    """
    if max_distance is not None:
        max_distance = require_integer("the largest distance", max_distance, 1)
    matrix = load(code)
    stored = sorted(_stored(matrix, solutions), key=lambda entry: (entry[0].m, -entry[1]))
    with running(budget) as run:
        formulas = Formulas(matrix, max_distance, run)
        orders = range(1, formulas.last_order + 1)
        found = {order: formulas.bounds(order) for order in orders}
        reached = 3  # up to here any basis is best
        for rows, claimed, path in stored:
            if (wanted := min(claimed, formulas.last_order)) > reached and _reaches(
                rows, wanted, run
            ):
                for order in range(reached + 1, wanted + 1):
                    source = f"stored in {path.name}"
                    found[order].append(
                        Bound(distance=order, side="upper", value=rows.m, source=source)
                    )
                reached = wanted

        def values(order: int, side: str) -> list[int]:
            general = [b for b in found[order] if b.scope == ANY_MATRIX and b.side == side]
            return [bound.value for bound in general if bound.value is not None]

        best = {
            order: (max(values(order, "lower")), min(values(order, "upper"))) for order in orders
        }
        lower, upper = best[formulas.last_order]
        witness = formulas.distance.witness
        return Bounds(
            status=status_of(lower, upper),
            lower=lower,
            upper=upper,
            bounds=tuple(
                b
                for order in orders
                for b in sorted(found[order], key=lambda b: b.scope != ANY_MATRIX)
            ),
            best=best,
            minimum_distance=(formulas.distance.lower, len(witness) if witness else None),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _reaches(rows: CheckMatrix, distance: int, run: Run) -> bool:
    bracket = Bracket(rows, False, run.part(), below=distance)
    narrow(bracket, run)
    return bracket.lower >= min(distance, rows.n + 1)


def _stored(
    matrix: CheckMatrix, places: Sequence[PathLike]
) -> Iterator[tuple[CheckMatrix, int, Path]]:
    """Each stored matrix that checks the same code, with the distance claimed for it."""
    dual = gf2.Subspace(packed_rows(matrix))
    shipped = sorted(Path(_kernels.__file__).with_name("solutions").glob("*.json"))
    for path in documents.find(places) + shipped:
        document = documents.read(path)
        with suppress(InputError, KeyError, Rejected, TypeError):
            for part in parts_of(document) if document["code"]["n"] == matrix.n else []:
                if "rows" in part and "distance" in part["claim"]:
                    rows = CheckMatrix.from_rows(matrix.n, part["rows"])
                    if rows.rank == len(dual) and all(row in dual for row in packed_rows(rows)):
                        yield (
                            rows,
                            require_integer("the distance", part["claim"]["distance"], 1),
                            path,
                        )
