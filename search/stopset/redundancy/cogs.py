"""Cyclic orbit generators (cogs), ranked by the rows that their shifts need."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from stopset.algebra import gf2
from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.codes.cyclic import format_cog
from stopset.distance.narrowing import possible_orders
from stopset.distance.tree_search import TreeSearch
from stopset.errors import Stopped
from stopset.formats.matrices import Code, load
from stopset.formats.tables import Table
from stopset.redundancy.cog_orbits import Orbit, minimum_weight_orbits
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Result, Status
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search


@dataclass(frozen=True, kw_only=True)
class Cog:
    """One orbit of minimum-weight dual words.

    `rows[ℓ]` is the fewest consecutive shifts with full rank and stopping distance ℓ, or None if
    all of them are too few. `intersections` counts the shifts by the numbers (OO, OZ, ZO, ZZ) of
    columns where the cog and the shift have ones and zeros. Cogs with equal counts form a `family`.
    """

    octal: str
    columns: Row
    family: int
    intersections: dict[tuple[int, int, int, int], int]
    rows: dict[int, int | None]


@dataclass(frozen=True, kw_only=True)
class Cogs(Result):
    """The cogs, best first. It is `exact` if all are done for each order. It does not bound ρ from
    below, so `lower` and `upper` are None."""

    cogs: tuple[Cog, ...]
    words: int

    _is_listing = True

    def _table(self) -> Table:
        table = super()._table()
        short = {name: name.replace("shifts for distance ", "ℓ = ") for name in table.header}
        title = table.title.replace("Cogs", "Shifts of each cog for stopping distance ℓ")
        return replace(table, title=title, short=short)

    def _cells(self) -> Cells:
        orders = list(self.cogs[0].rows) if self.cogs else []
        return ["cog", "family", *(f"shifts for distance {order}" for order in orders)], [
            [cog.octal, cog.family, *map(cog.rows.get, orders)] for cog in self.cogs
        ]


def rows_needed(
    n: int, rank: int, shifts: Sequence[Row], last_order: int, run: Run
) -> Iterator[int | None]:
    """For each order from 1 on, how many of the first shifts it takes."""
    words = [gf2.pack(row) for row in shifts]
    span = gf2.Subspace()
    count = next(
        (i for i, word in enumerate(words, 1) if span.add(word) and len(span) == rank), None
    )
    for order in range(1, last_order + 1):
        while count is not None and order > 1:
            tree = TreeSearch(CheckMatrix.from_rows(n, shifts[:count]), False, run)
            level = tree.search(order - 1, first_only=True)
            if not level.first:
                if not level.finished:
                    raise Stopped
                break
            stuck = gf2.pack(level.first)
            count = next((i for i, w in enumerate(words, 1) if (w & stuck).bit_count() == 1), None)
        yield count


def _intersections(n: int, orbit: Orbit) -> dict[tuple[int, int, int, int], int]:
    weight, *overlaps = orbit.overlaps
    return dict(Counter((t, weight - t, weight - t, n - 2 * weight + t) for t in sorted(overlaps)))


@public_search
def rank_cogs(code: Code, max_distance: int | None = None, *, budget: Budget | None = None) -> Cogs:
    """Compare the minimum-weight cogs of a cyclic code, or of one extended by a last column.

    The orders go up to the minimum distance or `max_distance`; the highest decides the ranking.

    >>> result = rank_cogs("golay:23")
    >>> len(result.cogs), result.cogs[0].rows[7]
    (22, 23)
    """
    matrix = load(code)
    n = matrix.n
    orbits: list[Orbit] = []
    needs: list[list[int | None]] = []  # for each order, the rows of each orbit
    finished = False
    with running(budget) as run:
        with run.until_stopped():
            orbits = minimum_weight_orbits(matrix, run)
            last = possible_orders(matrix, max_distance, run)
            walks = [rows_needed(n, matrix.rank, orbit.shifts, last, run) for orbit in orbits]
            for _ in range(last):
                needs.append([next(walk) for walk in walks])
            finished = True
        tables = [_intersections(n, orbit) for orbit in orbits]
        families = sorted({tuple(table.items()) for table in tables})
        cogs = [
            Cog(
                octal=format_cog(n, orbit.shifts[0]),
                columns=orbit.shifts[0],
                family=families.index(tuple(tables[i].items())) + 1,
                intersections=tables[i],
                rows={order: counts[i] for order, counts in enumerate(needs, 1)},
            )
            for i, orbit in enumerate(orbits)
        ]
        cogs.sort(
            key=lambda cog: ([count or inf for count in reversed(cog.rows.values())], cog.octal)
        )
        return Cogs(
            status=Status.EXACT if finished else Status.BOUNDED,
            lower=None,
            upper=None,
            cogs=tuple(cogs),
            words=sum(len(set(orbit.shifts)) for orbit in orbits),
            matrix=matrix,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )
