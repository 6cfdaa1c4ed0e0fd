"""MacKay's alist format: the shape, the degrees, each column's rows, each row's columns."""

from collections.abc import Iterator

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Table


class _Numbers:
    """The numbers of some lines as one stream, for writers differ in where they break lines."""

    def __init__(self, lines: list[Line], line: int) -> None:
        self.line = line
        self._lines = iter(lines)
        self._values: list[int] = []
        self._taken = 0

    def take(self, count: int, what: str, least: int, most: int) -> list[int]:
        """The next numbers. Where zero is not allowed it is padding, and is skipped."""
        found: list[int] = []
        while len(found) < count:
            if self._taken >= len(self._values):
                if (line := next(self._lines, None)) is None:
                    raise InputError(f"line {self.line}: the file ends before {what}")
                self.line, self._taken = line.number, 0
                self._values = list(filter(None, line.values)) if least else line.values
            more = self._values[self._taken : self._taken + count - len(found)]
            self._taken += len(more)
            if more and (min(more) < least or max(more) > most):
                more = [value for value in more if value or not least]
                if wrong := [value for value in more if not least <= value <= most]:
                    raise InputError(
                        f"line {self.line}: {what} is {wrong[0]}, outside {least}..{most}"
                    )
            found += more
        return found

    def take_list(self, owner: str, degree: int, most: int) -> list[int]:
        found = self.take(degree, f"an entry of {owner}", 1, most)
        if len(set(found)) < degree:
            raise InputError(f"line {self.line}: {owner} has an entry twice")
        return found

    def require_end(self) -> None:
        for number, values in Line(self.line, self._values[self._taken :]), *self._lines:
            if any(values):
                raise InputError(f"line {number}: more entries than the degrees announce")


def fits(table: Table) -> bool:
    """Whether the file starts like one."""
    lengths = [len(values) for _, values in table.lines[:3]]
    return lengths[:2] == [2, 2] or (
        lengths[:2] == [3, 2] and lengths[2:] == table.lines[0].values[:1]
    )


def resembles(table: Table) -> bool:
    """Whether the next lines suit that start, even if the rest is damaged."""
    if not fits(table) or len(table.lines) < 3:
        return False
    n, most_in_column = table.lines[0].values[0], table.lines[1].values[0]
    lengths = [len(values) for _, values in table.lines[2:]]
    return lengths[0] == n > 2 or (len(lengths) <= n and max(lengths) == most_in_column)


def parse(table: Table, _: Reading) -> CheckMatrix:
    """Read an alist, padded with zeros or not, in full or abridged to its column lists."""
    head, body = table.lines[:2], table.lines[2:]
    if len(head[0].values) == 3 and head[0].values[2] > 2:
        raise InputError(f"line {head[0].number}: a non-binary alist, over GF({head[0].values[2]})")
    for line, what in zip(head, ("columns and rows", "the largest degrees"), strict=False):
        if len(line.values) != 2 or min(line.values) < 0:
            raise InputError(f"line {line.number}: an alist has two numbers here, {what}")
    n, m = head[0].values
    with at_line(head[0].number):
        require_size(n, m)
    if not body:
        raise InputError(f"line {head[-1].number}: the file ends within its header")
    most_in_column, most_in_row = head[1].values
    short = all(len(line.values) <= min(most_in_column, n - 1) for line in body)
    if short and len(body) == n:
        return _parse_abridged(m, body)
    if (
        short
        and len(body) < n
        and max(max(line.values, default=0) for line in body) > most_in_column
    ):
        raise InputError(f"line {body[-1].number}: the file ends after {len(body)} of {n} columns")

    numbers = _Numbers(body, head[1].number)
    column_degrees = numbers.take(n, "a column degree", 0, most_in_column)
    row_degrees = numbers.take(m, "a row degree", 0, most_in_row)
    with at_line(numbers.line):
        if sum(column_degrees) != sum(row_degrees):
            raise InputError(
                f"the column degrees add up to {sum(column_degrees)}, "
                f"the row degrees to {sum(row_degrees)}"
            )
        require_size(n, m, sum(row_degrees))
    rows = _by_row(
        m, (numbers.take_list(f"column {j}", d, m) for j, d in enumerate(column_degrees, 1))
    )
    for i, degree in enumerate(row_degrees):
        if sorted([j - 1 for j in numbers.take_list(f"row {i + 1}", degree, n)]) != rows[i]:
            raise InputError(f"line {numbers.line}: row {i + 1} disagrees with the column lists")
    numbers.require_end()
    return CheckMatrix.from_rows(n, rows)


def _parse_abridged(m: int, body: list[Line]) -> CheckMatrix:
    columns = (
        _Numbers([line], line.number).take_list(f"column {j}", sum(map(bool, line.values)), m)
        for j, line in enumerate(body, 1)
    )
    return CheckMatrix.from_rows(len(body), _by_row(m, columns))


def _by_row(m: int, columns: Iterator[list[int]]) -> list[list[int]]:
    rows: list[list[int]] = [[] for _ in range(m)]
    for j, column in enumerate(columns):
        for i in column:
            rows[i - 1].append(j)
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
