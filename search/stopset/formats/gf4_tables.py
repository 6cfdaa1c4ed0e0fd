"""Stabilizers over GF(4), where 1 is X, 2 is Z and 3 is Y: in full, or as an alist with values."""

import re
from contextlib import suppress

from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError
from stopset.formats import alist, json_files, labels, statements
from stopset.formats.records import Text, words

_OWN_FIELD = re.compile(r"(GF\(|order=)(4|2\^2|2\*\*2)\b|quaternary", re.IGNORECASE)


def fits(text: str) -> bool:
    with suppress(InputError):
        if not json_files.is_object(text):
            table = labels.table_in(text)
            return alist.has_values(table) or bool(_rows_in_full(table))
    return False


def _rows_in_full(table: Text) -> list[list[int]]:
    """There are none unless they are a rectangle of the numbers 0 to 3, and not all bits."""
    if all(re.fullmatch(r"\s*[0-3]{2,}\s*", row) for _, row in table.records):
        rows = [list(map(int, words(row)[0])) for _, row in table.records]
    else:
        rows = [values for _, values in table.lines]
    is_table = len(set(map(len, rows))) == 1 and set().union(*rows) <= {0, 1, 2, 3}
    return rows if is_table and set().union(*rows) - {0, 1} else []


def parse(text: str, doubts: list[str]) -> CheckMatrix:
    """The matrix [X|Z]."""
    statements.read(_OWN_FIELD.sub("", text), doubts)  # it refuses any other field
    table = labels.table_in(text)
    if alist.has_values(table):
        n, rows = alist.values_by_row(table)
        if wrong := {value for row in rows for value in row.values()} - {1, 2, 3}:
            raise InputError(f"the values of a stabilizer are 1, 2 and 3, not {max(wrong)}")
    else:
        table.require_full_cells()
        labels.require_no_entries(table)
        in_full = _rows_in_full(table)
        n, rows = len(in_full[0]), [dict(enumerate(row)) for row in in_full]
        doubts.append(
            f"each of the {len(rows)} rows is read as one stabilizer on {n} qubits, with 1 for X, "
            "2 for Z and 3 for Y; a linear code over GF(4) needs its rows times ω too"
        )
    return CheckMatrix.from_rows(
        2 * n,
        (
            [j for j in row if row[j] in (1, 3)] + [n + j for j in row if row[j] in (2, 3)]
            for row in rows
        ),
    )
