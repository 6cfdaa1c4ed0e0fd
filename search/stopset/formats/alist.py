"""MacKay's alist format: the shape, the degrees, each column's rows, each row's columns."""

from collections.abc import Iterator
from itertools import chain

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Text


class _Numbers:
    """The numbers of some lines as one stream, for writers differ in where they break lines."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        self._values = list(chain.from_iterable(values for _, values in lines))
        self._taken = 0
        self._padded_from = len(self._values)

    def drop_padding(self) -> None:
        self._values[self._taken :] = filter(None, self._values[self._taken :])
        self._padded_from = self._taken

    def error(self, message: str, place: int | None = None) -> InputError:
        """At the line of a place in the stream, by default the last that was taken."""
        place, seen = self._taken - 1 if place is None else place, 0
        for number, values in self._lines:
            unpadded = max(0, self._padded_from - seen)
            seen += len(values[:unpadded]) + sum(map(bool, values[unpadded:]))
            if seen > place:
                return InputError(f"line {number}: {message}")
        return InputError(f"line {self._lines[-1].number}: {message}")

    def take(self, count: int, what: str, most: int) -> list[int]:
        start, self._taken = self._taken, self._taken + count
        found = self._values[start : self._taken]
        if found and (min(found) < 0 or max(found) > most):
            i = next(i for i, value in enumerate(found) if not 0 <= value <= most)
            least = int(start >= self._padded_from)
            raise self.error(f"{what} is {found[i]}, outside {least}..{most}", start + i)
        if len(found) < count:
            raise self.error(f"the file ends before {what}")
        return found

    def take_list(self, owner: str, degree: int, most: int) -> list[int]:
        found = self.take(degree, f"an entry of {owner}", most)
        if len(set(found)) < degree:
            raise self.error(f"{owner} has an entry twice")
        return found

    def leaves(self, lines: list[Line]) -> bool:
        """Whether just these last lines remain."""
        return self._values[self._taken :] == [x for _, values in lines for x in values if x]

    def require_end(self) -> None:
        if self._taken < len(self._values):
            raise self.error("more entries than the degrees announce", self._taken)


def fits(table: Text) -> bool:
    """Whether the file starts like one."""
    lengths = [len(values) for _, values in table.lines[:3]]
    return lengths[:2] == [2, 2] or (
        lengths[:2] == [3, 2] and lengths[2:] == table.lines[0].values[:1]
    )


def resembles(table: Text) -> bool:
    """Whether the next lines suit that start, even if the rest is damaged."""
    if not fits(table) or len(table.lines) < 3:
        return False
    n, most_in_column = table.lines[0].values[0], table.lines[1].values[0]
    lengths = [len(values) for _, values in table.lines[2:]]
    return lengths[0] == n > 2 or (len(lengths) <= n and max(lengths) == most_in_column)


def parse(table: Text, reading: Reading) -> CheckMatrix:
    """Read an alist, padded with zeros or not, in full or abridged to its column lists."""
    try:
        return _from_lines(table.lines, reading)
    except InputError:
        if has_values(table):
            raise InputError("the matrix is not binary: values follow the lists") from None
        raise


def _from_lines(lines: list[Line], reading: Reading) -> CheckMatrix:
    head, body = lines[:2], lines[2:]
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
        degrees = [len(values) - values.count(0) for _, values in body]
        return CheckMatrix.from_rows(n, _from_columns(_Numbers(body), degrees, m))
    if (
        short
        and len(body) < n
        and max(max(line.values, default=0) for line in body) > most_in_column
    ):
        raise InputError(f"line {body[-1].number}: the file ends after {len(body)} of {n} columns")

    numbers = _Numbers(body)
    column_degrees = numbers.take(n, "a column degree", most_in_column)
    row_degrees = numbers.take(m, "a row degree", most_in_row)
    if sum(column_degrees) != sum(row_degrees):
        raise numbers.error(
            f"the column degrees add up to {sum(column_degrees)}, "
            f"the row degrees to {sum(row_degrees)}"
        )
    require_size(n, m, sum(row_degrees))
    rows = _from_columns(numbers, column_degrees, m)
    for i, degree in enumerate(row_degrees):
        if sorted([j - 1 for j in numbers.take_list(f"row {i + 1}", degree, n)]) != rows[i]:
            raise numbers.error(f"row {i + 1} disagrees with the column lists")
    if _are_positions(body[-2:], n, m) and numbers.leaves(body[-2:]):
        reading.stated.role = reading.stated.role or "unclear"
    else:
        numbers.require_end()
    return CheckMatrix.from_rows(n, rows)


def has_values(table: Text) -> bool:
    """Whether a line of values for each row and each column follows the lists of the full form."""
    lines = table.lines
    lengths = [len(values) for _, values in lines[:4]]
    return lengths == [2, 2, *lines[0].values] and len(lines) == 4 + 2 * sum(lengths[2:])


def values_by_row(table: Text) -> tuple[int, list[dict[int, int]]]:
    """The number of columns and each row's entries, of an alist that `has_values`."""
    lines, (n, m) = table.lines, table.lines[0].values
    _from_lines(lines[: 4 + n + m], Reading())  # it checks the lists against each other
    places, values = lines[4 : 4 + n + m], lines[4 + n + m :]
    entries = []
    for (_, listed), (number, given) in zip(places, values[m:] + values[:m], strict=True):
        indices, nonzero = list(filter(None, listed)), list(filter(None, given))
        if len(indices) != len(nonzero):
            raise InputError(f"line {number}: expected {len(indices)} values")
        entries.append({index - 1: value for index, value in zip(indices, nonzero, strict=True)})
    columns, rows = entries[:n], entries[n:]
    for i, row in enumerate(rows):
        if any(columns[j].get(i) != value for j, value in row.items()):
            raise InputError(f"line {values[i].number}: these values disagree with the columns'")
    return n, rows


def _are_positions(lines: list[Line], n: int, m: int) -> bool:
    """AFF3CT ends a generator matrix with the number of information bits, and their positions."""
    count, positions = lines[0].values, lines[-1].values
    return count == [len(positions)] == [len(set(positions))] and all(
        0 <= j < max(n, m) for j in positions
    )


def _from_columns(numbers: _Numbers, degrees: list[int], m: int) -> list[list[int]]:
    numbers.drop_padding()
    rows: list[list[int]] = [[] for _ in range(m)]
    for j, degree in enumerate(degrees):
        for i in numbers.take_list(f"column {j + 1}", degree, m):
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
