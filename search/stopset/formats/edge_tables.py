"""A protograph's table of edge counts in a text: plain, in JSON, or as ProtographLDPC writes it.

That program's files have the numbers of rows and columns, perhaps a line `transmitted_bits` with
the columns that are sent, the word `dense` or `sparse`, and the entries. They count from 1.
"""

import re

from stopset.errors import InputError, at_line
from stopset.formats import json_files, labels, matrix_market, statements
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Record, Text, numbers

_LAYOUT = re.compile(r'^[ \t,;"]*(dense|sparse)[ \t,;"]*(#.*)?$', re.MULTILINE | re.IGNORECASE)
_SENT = re.compile(r'^[ \t,;"]*transmitted_bits\b *[:=]?([^#\n]*).*', re.MULTILINE | re.IGNORECASE)
_MAX_ENTRIES = 2**20


def has_keywords(text: str) -> bool:
    """Whether the word dense or sparse stands between a line of two numbers and the entries."""
    layout = _LAYOUT.search(text)
    shape = r'^[ \t,;"]*[0-9.]+[ \t,;"]+[0-9.]+[ \t,;"]*(#.*)?$'
    return bool(layout and re.search(shape, text[: layout.start()], re.MULTILINE))


def parse_keywords(text: str) -> tuple[list[list[int]], list[int]]:
    """The table, and its punctured columns."""
    layouts, sent = _LAYOUT.findall(text), list(_SENT.finditer(text))
    if len(layouts) != 1 or len(sent) > 1:
        raise InputError("the file holds more than one protograph")
    table = Text(_SENT.sub("", _LAYOUT.sub("", text)))
    table.require_full_cells()
    (number, head), *body = table.lines
    with at_line(number):
        if len(head) != 2 or min(head) < 1 or head[0] * head[1] > _MAX_ENTRIES:
            raise InputError(f"expected the rows and columns of at most {_MAX_ENTRIES:,} entries")
        m, n = head
        is_dense = layouts[0][0].lower() == "dense"
        if is_dense and [len(values) for _, values in body] != [n] * m:
            raise InputError(f"the header announces {m} rows of {n} entries")
    rows = [values for _, values in body] if is_dense else _from_entries(body, m, n)
    if not sent:
        return rows, []
    number = text.count("\n", 0, sent[0].start()) + 1
    columns = set(numbers(Record(number, sent[0][1].replace('"', " "))))
    if not columns or min(columns) < 1 or max(columns) > n:
        raise InputError(f"line {number}: the transmitted bits must be some of 1..{n}")
    return rows, [j for j in range(n) if j + 1 not in columns]


def _from_entries(body: list[Line], m: int, n: int) -> list[list[int]]:
    rows = [[0] * n for _ in range(m)]
    for number, values in body:
        if len(values) != 3 or not (0 < values[0] <= m and 0 < values[1] <= n):
            raise InputError(f"line {number}: expected a row 1..{m}, a column 1..{n} and a count")
        i, j, count = values
        if rows[i - 1][j - 1]:
            raise InputError(f"line {number}: the place ({i}, {j}) is given twice")
        rows[i - 1][j - 1] = count
    if not all(map(any, rows)) or not all(map(any, zip(*rows, strict=True))):
        raise InputError("a row or a column has no entry; the file may be cut short")
    return rows


def plain(text: str, doubts: list[str]) -> Text:
    """The rows of a file without keywords."""
    if json_files.is_object(text):
        return json_files.variable(text, Reading(format="dense", doubts=doubts))[0]
    statements.read(text, doubts)  # it refuses a matrix over another field
    if matrix_market.fits(Text(text)):
        raise InputError("a protograph is not read from Matrix Market: write its table in full")
    return labels.table_in(text)


def rows_of(table: Text) -> list[list[int]]:
    """A first line with the shape is left out."""
    head, *body = (values for _, values in table.lines)
    is_shape = (
        bool(body) and len(body[0]) != 2 and sorted(head) == sorted([len(body), len(body[0])])
    )
    return body if is_shape else [head, *body]
