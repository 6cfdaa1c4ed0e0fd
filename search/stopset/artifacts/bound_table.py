"""The table of bounds on the hierarchy: the formulas, and the best stored constructions."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass, fields
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from stopset.algebra.permutations import move
from stopset.artifacts import documents
from stopset.codes.check_matrix import CheckMatrix, have_same_code
from stopset.distance.narrowing import has_distance
from stopset.errors import InputError, InputWarning, Stopped, require_integer
from stopset.formats import solution_files
from stopset.formats.files import PathLike, read_text
from stopset.formats.matrices import Code, load
from stopset.redundancy.applicable_bounds import ANY_MATRIX, Bound, Formulas
from stopset.redundancy.goal import Goal
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Result, Status, status_of
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search
from stopset.verify import schema
from stopset.verify.report import Rejected

_CHECKING_SECONDS = 10  # for one stored matrix


class _Stored(NamedTuple):
    rows: CheckMatrix
    distance: int  # that is claimed for them
    symmetries: list[list[int]]  # likewise
    path: Path


@dataclass(frozen=True, kw_only=True)
class Bounds(Result):
    """All `bounds`, and for each order the `best` lower and upper bound on ρ among them.

    `lower` and `upper` are those of the last order. `minimum_distance` brackets the code's.
    """

    bounds: tuple[Bound, ...]
    best: dict[int, tuple[int, int]]
    minimum_distance: tuple[int, int | None]

    def _cells(self) -> Cells:
        return [entry.name for entry in fields(Bound)], [list(astuple(b)) for b in self.bounds]


@public_search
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
    if not 0 < matrix.rank < matrix.n:  # here, in the set-up, the budget can stop the rank
        raise InputError("bounds need a code with a non-zero word and a non-zero check")
    stored = list(_stored(matrix, solutions))
    with running(budget) as run:
        formulas = Formulas(matrix, max_distance, run)
        found: list[Bound] = []
        for last in range(1, formulas.last_order + 1):
            found += formulas.bounds(last)
            run.report("evaluating the formulas", last / formulas.last_order)
            if run.expired:
                break
        found += _constructions(stored, last, run)
        found.sort(key=lambda bound: (bound.distance, bound.scope != ANY_MATRIX))
        best = {order: _best(bounds) for order, bounds in groupby(found, lambda b: b.distance)}
        complete = last == max_distance or formulas.distance == (last, last)
        return Bounds(
            status=status_of(*best[last]) if complete else Status.BOUNDED,
            lower=best[last][0],
            upper=best[last][1],
            bounds=tuple(found),
            best=best,
            minimum_distance=formulas.distance,
            matrix=matrix,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _best(bounds: Iterable[Bound]) -> tuple[int, int]:
    values: dict[str, list[int]] = {"lower": [], "upper": []}
    for bound in bounds:
        if bound.scope == ANY_MATRIX and bound.proved and bound.value is not None:
            values[bound.side].append(bound.value)
    return max(values["lower"]), min(values["upper"])


def _constructions(stored: list[_Stored], last: int, run: Run) -> Iterator[Bound]:
    """For each order, the smallest stored matrix that is confirmed to reach it."""
    reached = 3  # up to here any basis is best
    for rows, claimed, symmetries, path in sorted(stored, key=lambda s: (s.rows.m, -s.distance)):
        wanted = min(claimed, last)
        if wanted > reached and _reaches(rows, wanted, symmetries, run):
            source = f"stored in {path.name}"
            for order in range(reached + 1, wanted + 1):
                yield Bound(distance=order, side="upper", value=rows.m, source=source)
            reached = wanted


def _reaches(rows: CheckMatrix, distance: int, symmetries: list[list[int]], run: Run) -> bool:
    goal, own = Goal(rows, {}, distance - 1, False, rows.n, ()), set(rows.rows)
    if not goal.is_large:
        return has_distance(rows, distance, run)
    kept = [p for p in map(tuple, symmetries) if {move(row, p) for row in own} == own]
    with suppress(Stopped):
        part = run if run.time_limit else run.share(1, _CHECKING_SECONDS)
        return not goal.gaps(rows.rows, part, kept)
    return False


def _stored(matrix: CheckMatrix, places: Sequence[PathLike]) -> Iterator[_Stored]:
    """Each stored matrix that checks the same code, with the distance claimed for it."""
    shipped = sorted(documents.SHIPPED.glob("*.json"))
    for path in documents.find(places) + shipped:
        try:
            document = schema.checked(solution_files.parse_unchecked(read_text(path), path))
        except Rejected as reason:
            warnings.warn(f"{path} is left out: {reason}", InputWarning, stacklevel=3)
            continue
        for part in schema.parts_of(document) if document["code"]["n"] == matrix.n else []:
            if "rows" in part and "distance" in part["claim"]:
                rows = CheckMatrix.from_rows(matrix.n, part["rows"])
                if have_same_code(matrix, rows):
                    top = part.get("proof", {}).get("split") or {}
                    yield _Stored(rows, part["claim"]["distance"], top.get("symmetries", []), path)
