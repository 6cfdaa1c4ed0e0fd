"""One check on each line, as the columns of its ones; after a line with the shape, or not."""

import re

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats import labels
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Record, Text, numbers

_LABEL = re.compile(r"\s*([0-9]{1,7}):")


def is_labelled(table: Text) -> bool:
    """Whether each line starts with its number and a colon, as Neal's print-pchk writes it."""
    return all(_LABEL.match(text) for _, text in table.records)


def has_header(table: Text) -> bool:
    """Whether the first line has two numbers, and one counts or exceeds all that follows."""
    head, body = table.lines[0].values, table.lines[1:]
    if len(head) != 2 or not body or 0 in head:
        return False
    return len(body) in head or max(head) >= max(max(values, default=0) for _, values in body)


def parse_sized(table: Text, reading: Reading) -> CheckMatrix:
    (number, head), body = table.lines[0], table.lines[1:]
    if len(head) != 2:
        raise InputError(f"line {number}: expected two numbers, of columns and rows")
    n, m = head[::-1] if len(body) == head[0] else head
    with at_line(number):
        require_size(n, m)
        if len(body) != m:
            raise InputError(
                f"the header announces {m} rows, and {len(body)} follow; "
                "if it is a row itself, use --format rows"
            )
    return matrix_of(body, n, reading)


def parse(table: Text, reading: Reading) -> CheckMatrix:
    if not is_labelled(table):
        n = _stated_columns(table, reading)
        if reading.format is None and labels.follow_own_numbers(
            [values for _, values in table.lines]
        ):
            if any(values[0] in values[1:] for _, values in table.lines):
                raise InputError("the first column counts up like labels: remove it")
            reading.doubts.append(labels.doubt("column", "rows"))
        matrix = matrix_of(table.lines, n, reading)
        all_alike = matrix.m > 1 and len(set(matrix.rows)) == 1
        if reading.format is None and n is None and (all_alike or () in matrix.columns[1:]):
            raise InputError(
                "the format is unclear: as lists of columns the lines are alike or skip a column; "
                "use --format rows if they are, --lift for a table of shifts, "
                "or --checks for DVB's table of addresses"
            )
        return matrix
    lines = []
    first = int(table.records[0].text.partition(":")[0])
    for i, (number, text) in enumerate(table.records, first):
        label, _, rest = text.partition(":")
        if int(label) != i:
            raise InputError(f"line {number}: expected row {i}, not row {int(label)}")
        lines.append(Line(number, numbers(Record(number, rest))))
    return matrix_of(lines, _stated_columns(table, reading), reading)


def _stated_columns(table: Text, reading: Reading) -> int | None:
    shape, m = reading.stated.shape, len(table.records)
    return sum(shape) - m if shape and m in shape else None


def matrix_of(lines: list[Line], n: int | None, reading: Reading) -> CheckMatrix:
    if reading.base is None and _may_be_padded(lines):
        raise InputError("zeros only end lines: use --base 1 if they are padding, or else --base 0")
    largest = max(max(values, default=0) for _, values in lines or [Line(0, [])])
    base = reading.index_base(any(0 in values for _, values in lines), largest == n)
    rows = []
    for number, values in lines:
        row = [j - base for j in values]
        while row and row[-1] == -1:  # padding
            row.pop()
        if row and (min(row) < 0 or (n is not None and max(row) >= n)):
            wrong = min(row) if min(row) < 0 else max(row)
            allowed = f"below {base}" if n is None else f"outside {base}..{n - 1 + base}"
            raise InputError(f"line {number}: the column {wrong + base} is {allowed}")
        if len(set(row)) < len(row):
            raise InputError(
                f"line {number}: a column is named twice, or a row in full is not binary"
            )
        rows.append(row)
    return CheckMatrix.from_rows(largest + 1 - base if n is None else n, rows)


def _may_be_padded(lines: list[Line]) -> bool:
    with_zero = [values for _, values in lines if 0 in values]
    return (
        bool(with_zero)
        and len({len(values) for _, values in lines}) == 1
        and all(len(values) > 1 and not any(values[values.index(0) :]) for values in with_zero)
    )
