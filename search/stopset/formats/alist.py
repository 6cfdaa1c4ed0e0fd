"""MacKay's alist format: the shape, the degrees, each column's rows, each row's columns."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError

_NUMBER = re.compile(r"[0-9]{1,18}")


class _Line(NamedTuple):
    number: int
    values: list[int]


def _lines(text: str) -> list[_Line]:
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].split()
        for word in words:
            if not _NUMBER.fullmatch(word):
                raise InputError(f"line {number}: expected a whole number, found {word[:20]!r}")
        if words:
            lines.append(_Line(number, list(map(int, words))))
    return lines


class _Numbers:
    """The numbers of some lines as one stream, for writers differ in where they break lines."""

    def __init__(self, lines: list[_Line]) -> None:
        self.line = 0
        self._rest = self._each(lines)

    def _each(self, lines: list[_Line]) -> Iterator[int]:
        for self.line, values in lines:
            yield from values

    def take(self, what: str, least: int, most: int) -> int:
        """The next number. Where zero is not allowed it is padding, and is skipped."""
        for value in self._rest:
            if least <= value <= most:
                return value
            if value:
                raise InputError(f"line {self.line}: {what} is {value}, outside {least}..{most}")
        raise InputError(f"the file ends before {what}")

    def take_list(self, owner: str, degree: int, most: int) -> list[int]:
        found = [self.take(f"an entry of {owner}", 1, most) - 1 for _ in range(degree)]
        if len(set(found)) < degree:
            raise InputError(f"line {self.line}: {owner} has an entry twice")
        return found

    def require_end(self) -> None:
        if any(self._rest):
            raise InputError(f"line {self.line}: more entries than the degrees announce")


def parse(text: str) -> CheckMatrix:
    """Read an alist, padded with zeros or not, in full or abridged to its column lists."""
    lines = _lines(text)
    if len(lines) < 3:
        raise InputError("the file ends within its header" if lines else "the file is empty")
    if len(lines[0].values) == 3 and lines[0].values[2] > 2:
        raise InputError(
            f"line {lines[0].number}: a non-binary alist, over GF({lines[0].values[2]})"
        )
    for line, what in (lines[0], "columns and rows"), (lines[1], "the largest degrees"):
        if len(line.values) != 2:
            raise InputError(f"line {line.number}: an alist has two numbers here, {what}")
    (n, m), (most_in_column, most_in_row), body = lines[0].values, lines[1].values, lines[2:]
    require_size(n, m)
    if len(body) == n and all(len(line.values) <= min(most_in_column, n - 1) for line in body):
        return _parse_abridged(m, body)

    numbers = _Numbers(body)
    column_degrees = [numbers.take("a column degree", 0, most_in_column) for _ in range(n)]
    row_degrees = [numbers.take("a row degree", 0, most_in_row) for _ in range(m)]
    if sum(column_degrees) != sum(row_degrees):
        raise InputError(
            f"line {numbers.line}: the column degrees add up to {sum(column_degrees)}, "
            f"the row degrees to {sum(row_degrees)}"
        )
    require_size(n, m, sum(row_degrees))
    rows = _by_row(
        m, [numbers.take_list(f"column {j}", d, m) for j, d in enumerate(column_degrees, 1)]
    )
    for i, degree in enumerate(row_degrees):
        if sorted(numbers.take_list(f"row {i + 1}", degree, n)) != rows[i]:
            raise InputError(f"line {numbers.line}: row {i + 1} disagrees with the column lists")
    numbers.require_end()
    return CheckMatrix.from_rows(n, rows)


def _parse_abridged(m: int, body: list[_Line]) -> CheckMatrix:
    columns = [
        _Numbers([line]).take_list(f"column {j}", sum(map(bool, line.values)), m)
        for j, line in enumerate(body, 1)
    ]
    return CheckMatrix.from_rows(len(body), _by_row(m, columns))


def _by_row(m: int, columns: list[list[int]]) -> list[list[int]]:
    rows: list[list[int]] = [[] for _ in range(m)]
    for j, column in enumerate(columns):
        for i in column:
            rows[i].append(j)
    return rows


def render(matrix: CheckMatrix) -> Iterator[str]:
    """The lines of the full form, padded with zeros."""
    halves = matrix.columns, matrix.rows
    widths = [max(map(len, half), default=0) for half in halves]
    yield f"{matrix.n} {matrix.m}"
    yield f"{widths[0]} {widths[1]}"
    for half in halves:
        yield " ".join(str(len(entries)) for entries in half)
    for half, width in zip(halves, widths, strict=True):
        for entries in half:
            yield " ".join([str(i + 1) for i in entries] + ["0"] * (width - len(entries)))
