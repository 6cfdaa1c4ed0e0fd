"""Tables as CSV files."""

import csv
from collections.abc import Iterable, Sequence

from stopset.formats.files import PathLike, atomic_writer


def write_csv(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with atomic_writer(path) as stream:
        csv.writer(stream, lineterminator="\n").writerows(
            map(_inert, row) for row in (header, *rows)
        )


def _inert(cell: object) -> object:
    """Text that a spreadsheet would run as a formula gets a quote in front."""
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if risky else cell
