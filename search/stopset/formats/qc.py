"""Quasi-cyclic matrices as tables: −1 is a zero block, and s the identity shifted right by s."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.conversion import rows_of
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats import coordinates, labels, shift_cells
from stopset.formats.reading import Reading
from stopset.formats.records import Text, words
from stopset.formats.shift_cells import Cell, Cells

_SUM = re.compile(r"[0-9] ?[&+] ?[0-9]")
_MAX_ROWS = 2000  # of a table that is recognised by its cells alone


class _Header(NamedTuple):
    columns: int
    rows: int
    size: int
    size_first: bool = False


def fits(table: Text, ending: str) -> bool:
    """Whether a header has the lines that it announces, or the cells can only be shifts."""
    try:
        records = table.records
    except InputError:  # a footer may have brackets
        if table.text.count("\n") > _MAX_ROWS:
            return False
        records = []
    if len(records) > _MAX_ROWS and ending != ".qc":
        return len(words(records[0].text)) == 3 and _is_long_table(table)
    has_sums = ("&" in table.text or "+" in table.text) and any(_has_sum(row) for _, row in records)
    if records and not (has_sums or _may_have_header([words(row) for _, row in records[:2]])):
        return False
    try:
        lines = shift_cells.from_text(table)
    except InputError:
        return any(re.fullmatch(r"[-0-9\s]+&[-0-9&\s]+", row) for _, row in records)
    body = [cells for _, cells in lines[1:]]
    is_sure = ending == ".qc" or any(len(cell) != 1 for cells in body for cell in cells)
    if (header := _header(lines)) is None:
        return any(len(cell) > 1 for _, cells in lines for cell in cells) or (
            is_sure and len(lines[0].cells) in (1, 3) and _is_shifts(lines[1:])
        )
    if header.size_first:
        return is_sure or (
            header.columns > 3 and len(lines[0].cells) == 3 and _is_shifts(lines[1:])
        )
    return is_sure or any(cells[2:] != [(1,)] for cells in body)


def _has_sum(row: str) -> bool:
    return ("&" in row or row.count("+") > row.count("e+")) and bool(_SUM.search(row))


def _may_have_header(start: list[list[str]]) -> bool:
    return len(start) == 2 and (len(start[0]) == 3 or len(start[0]) == 1 < len(start[1]))


def _is_long_table(table: Text) -> bool:
    head, body = table.lines[0].values, table.lines[1:]
    return any(
        len(body) - rows in (0, 1) and all(len(values) == columns for _, values in body)
        for columns, rows in (head[:2], head[1::-1])
    ) and any(values[2:] != [1] for _, values in body)


def _is_shifts(lines: list[Cells]) -> bool:
    return len({len(cells) for _, cells in lines}) == 1 and _largest([c for _, c in lines]) > 1


def needs_lift(table: Text) -> bool:
    """Whether lines that are no plain numbers make a table of shifts."""
    try:
        lines = shift_cells.from_text(table) if len(table.records) <= _MAX_ROWS else []
        return _is_shifts(lines) and len(lines[0].cells) > 2
    except InputError:
        return False


def resembles(table: Text) -> bool:
    """Whether it has a header, even if the rest is damaged."""
    head, body = table.lines[0].values, table.lines[1:]
    return bool(body) and _is_damaged(head, len(body[0].values), len(body))


def _is_damaged(head: list[int], columns: int, rows: int) -> bool:
    return (
        len(head) == 3
        and min(head) > 0
        and columns in {*head[:2]} - {3}
        and rows <= min(head[:2]) + 1
    )


def _numbers(line: Cells) -> list[int]:
    """Those of a line that may be a header."""
    found = [cell[0] for cell in line.cells if len(cell) == 1 and cell[0]]
    return found if len(found) == len(line.cells) else []


def _largest(rows: list[list[Cell]]) -> int:
    return max((shift for row in rows for cell in row for shift in cell), default=0)


def _header(lines: list[Cells], lift: int | None = None) -> _Header | None:
    """The reading of the first line that suits the others."""
    head, body = _numbers(lines[0]), [cells for _, cells in lines[1:]]
    if len(set(map(len, body))) != 1:
        return None
    width, largest = len(body[0]), _largest(body)
    if len(head) == 1 < width and (largest < head[0] or lift == head[0]):
        return _Header(width, len(body), head[0], True)
    if len(head) == 2 != width and lift and sorted(head) == sorted([width, len(body)]):
        return _Header(width, len(body), lift)
    if len(head) != 3:
        return None
    a, b, c = head
    readings = [_Header(a, b, c), _Header(b, a, c)]
    may_be_cut = width == a and len(body) < b and largest < c
    if lift == a or (largest < a and not may_be_cut):
        readings += [_Header(c, b, a, True), _Header(b, c, a, True)]
    suiting = [h for h in readings if h.columns == width and len(body) - h.rows in (0, 1)]
    return min(suiting, key=lambda h: (h.size != lift, h.size <= largest), default=None)


def parse(table: Text, reading: Reading) -> CheckMatrix:
    lines = shift_cells.from_text(table, reading.doubts)
    if len(lines[-1].cells) == 3:
        labels.require_no_entries(table)
    header, head, body = _header(lines, reading.lift), _numbers(lines[0]), lines[1:]
    size = reading.lift or _stated_size(table)
    is_row = all(len(cells) == len(lines[0].cells) for _, cells in body)
    if header and not (is_row and reading.lift not in (None, header.size)):
        return _with_header(header, lines, reading)
    if len(head) == 3 and (
        not size or (not is_row and _is_damaged(head, len(body[0].cells), len(body)))
    ):
        return _with_header(_Header(head[0], head[1], head[2]), lines, reading)
    if not size:
        padded = all(not any(c[c.index(()) :]) for _, c in lines if () in c)
        raise InputError(
            f"line {lines[0].number}: the matrix is not binary; a table of shifts without the "
            "header 'columns rows size' needs --lift"
            + ", and lists of columns that are padded with -1 need --format rows"
            * (padded and any(() in cells for _, cells in lines))
        )
    _require_width(lines, len(lines[0].cells))
    if len(lines[0].cells) == 1 and all(len(cells[0]) > 1 for _, cells in lines):
        reading.doubts.append("each line is read as one sum of circulants; part cells by spaces")
    if size != (stated := _stated_size(table)) and stated:
        reading.doubts.append(f"the file states the size {stated}, but --lift {size} is taken")
    elif not reading.lift:
        reading.doubts.append(f"the size {size} is taken from the text; say so with --lift {size}")
    rows = [cells for _, cells in lines]
    if reading.format is None:
        reading.doubts += _doubts_of_labels(rows, size)
    return _lifted(rows, size, reading)


def _doubts_of_labels(rows: list[list[Cell]], size: int) -> Iterator[str]:
    table = [[cell[0] if len(cell) == 1 else -1 for cell in row] for row in rows]
    yield from labels.doubts_of_triples(table, "qc")
    for axis, (first, *others) in ("row", table), ("column", zip(*table, strict=True)):
        by_chance = len(first) < 3 or size ** min(len(first), 7) < 100
        if (
            labels.counts_up(first)
            and not by_chance
            and (first in others or not _look_algebraic(others, size))
        ):
            yield labels.doubt(axis, "qc")


def _look_algebraic(others: Sequence[Sequence[int]], size: int) -> bool:
    """Whether lines may follow one that counts up, as in array codes and normalised tables."""
    if any(-1 in line for line in others) or (others and not any(others[0])):
        return False
    return all(line[0] == 0 for line in others) or all(
        len({(b - a) % size for a, b in pairwise(line)}) == 1 for line in others
    )


def _stated_size(table: Text) -> int | None:
    found = re.findall(
        r"(?:\b(?-i:Z)c?\s*=|(?:lift|lifting|circulant|expansion)[ _](?:size|factor)\s*[=:]?)"
        r"\s*([0-9]{1,7})\b(?![,.]\s*[0-9])",
        table.text[:2000],
        re.IGNORECASE,
    )
    return int(found[0]) if len(set(found)) == 1 else None


def _with_header(header: _Header, lines: list[Cells], reading: Reading) -> CheckMatrix:
    (columns, rows, size, size_first), body = header, lines[1:]
    with at_line(lines[0].number):
        require_size(columns * size, rows * size)
        if reading.lift not in (None, size):
            raise InputError(f"the header gives the size {size}, and --lift gives {reading.lift}")
    _require_width(body, columns)
    if len(body) < rows:
        raise InputError(f"line {lines[-1].number}: the file ends after {len(body)} of {rows} rows")
    sent = body[rows].cells if len(body) > rows else [(1,)] * columns
    if len(body) > rows + 1 or set(sent) - {(0,), (1,)}:
        raise InputError(
            f"line {body[rows].number}: only a puncturing line of 0 and 1 may follow the rows"
        )
    if size_first and reading.lift is None:
        reading.doubts.append(
            f"the first number is read as the size of the blocks; say so with --lift {size}"
        )
    matrix = _lifted([cells for _, cells in body[:rows]], size, reading)
    return with_punctured(matrix, (j for j in range(matrix.n) if sent[j // size] == (0,)))


def may_be_lists(table: Text) -> bool:
    """Whether a header fits some pairs or triples only by chance, as they exceed its size."""
    lines = shift_cells.from_text(table)
    header, rows = _header(lines), [cells for _, cells in lines]
    return (
        header is not None
        and all(len(row) <= 3 and all(len(cell) == 1 for cell in row) for row in rows)
        and _largest(rows[1:]) >= max(header.size, 2)
    )


def _require_width(lines: list[Cells], columns: int) -> None:
    for number, cells in lines:
        if len(cells) != columns:
            raise InputError(f"line {number}: this row has {len(cells)} shifts, not {columns}")


def from_array(array: Any, reading: Reading) -> CheckMatrix:
    """The matrix of a file's array, which holds shifts if there is a size to lift them to."""
    if reading.lift is None and (matrix := coordinates.from_array(array, reading)) is not None:
        return matrix
    if reading.base is not None:
        raise InputError("--base has a meaning only for an array of two rows or columns of indices")
    if reading.lift is None:
        if array.dtype.kind == "O":
            raise InputError("a cell array is read as a table of shifts, which needs --lift")
        try:
            return CheckMatrix.from_rows(*rows_of(array))
        except InputError as error:
            is_dense = "not binary" in str(error) and not hasattr(array, "tocsr")
            hint = "; a table of shifts needs --lift" if is_dense and array.max() != 1 else ""
            if hint and 2 in array.shape and array.min() >= 0:
                hint += ", and the rows and columns of the ones need --base"
            raise InputError(f"{error}{hint}") from None
    rows = shift_cells.from_array(array)
    if reading.lift > 2 and _largest(rows) == 1 and all(map(all, rows)):
        reading.doubts.append("the entries are all 0 or 1, but --lift reads them as shifts")
    if reading.format is None:
        reading.doubts += _doubts_of_array(rows, reading.lift)
    return _lifted(rows, reading.lift, reading)


def _doubts_of_array(rows: list[list[Cell]], size: int) -> list[str]:
    """An array has no headings, so only its numbers can point to labels."""
    edges = rows[0][1:], [row[0] for row in rows[1:]]
    is_framed = not rows[0][0] and all(
        len(edge) > 1 and labels.counts_up([sum(cell) if cell else -1 for cell in edge])
        for edge in edges
    )
    if is_framed or any(_doubts_of_labels(rows, size)):
        return [
            "the numbers look like labels, or like a list of entries, but are all read as shifts"
        ]
    return []


def _lifted(table: list[list[Cell]], size: int, reading: Reading) -> CheckMatrix:
    require_size(n := len(table[0]) * size, len(table) * size)
    table = shift_cells.without_marker(table, size, reading.doubts)
    if (largest := _largest(table)) >= max(size, 2):
        reading.doubts.append(
            f"shifts up to {largest} are taken modulo the size {size}; write -1 if {largest} "
            "means a zero block; a standard that scales its shifts, as WiMAX does, needs the table "
            "for that size"
        )
    circulants = [
        Counter((b * size, s % size) for b, cell in enumerate(row) for s in cell) for row in table
    ]
    kept = [[place for place, count in row.items() if count % 2] for row in circulants]
    require_size(n, ones=size * sum(map(len, kept)))
    return CheckMatrix.from_rows(
        n, ([left + (s + i) % size for left, s in row] for row in kept for i in range(size))
    )
