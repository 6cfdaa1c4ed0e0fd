"""The base graphs of 5G NR, as Tables 5.3.2-2 and 5.3.2-3 of 3GPP TS 38.212 list them.

Each line has a column and its shift in each of eight sets, after the row if that is a new one.
"""

import re

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.ldpc import lifted
from stopset.codes.standards import nr_set
from stopset.errors import InputError
from stopset.formats.reading import Reading
from stopset.formats.records import Text

_SHAPES = {316: (46, 68), 197: (42, 52)}  # by the number of entries


def fits(table: Text) -> bool:
    return bool(re.search(r"row.index.{1,5}column.index.{1,5}set", table.text[:500], re.IGNORECASE))


def parse(table: Text, reading: Reading) -> CheckMatrix:
    size = reading.lift
    if size is None:
        raise InputError("a 5G base graph needs its lifting size: give --lift, such as 384")
    chosen = nr_set(size)
    lines = [line for line in table.lines if line.values != list(range(8))]
    if len(lines) not in _SHAPES:
        raise InputError(
            f"line {table.lines[-1].number}: a base graph has 316 or 197 entries, not {len(lines)}"
        )
    rows, columns = _SHAPES[len(lines)]
    shifts, row = [[-1] * columns for _ in range(rows)], -1
    for number, values in lines:
        row = values[0] if len(values) == 10 else row
        if len(values) not in (9, 10) or min(values) < 0:
            raise InputError(f"line {number}: expected a column and eight shifts")
        if not 0 <= row < rows or values[-9] >= columns or shifts[row][values[-9]] >= 0:
            raise InputError(
                f"line {number}: the place is given twice, or is outside {rows} × {columns}"
            )
        shifts[row][values[-9]] = values[chosen - 8]
    if max(shifts[-1]) < 0:
        raise InputError(f"line {lines[-1].number}: the file ends before row {rows - 1}")
    return with_punctured(lifted(shifts, size), range(2 * size))
