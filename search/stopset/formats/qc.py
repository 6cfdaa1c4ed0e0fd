"""Quasi-cyclic matrices as tables: −1 is a zero block, and s the identity shifted right by s."""

from collections.abc import Iterator
from math import gcd

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.ldpc import lifted
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Text


def fits(table: Text) -> bool:
    """Whether a header of three numbers has the lines that it announces."""
    head, body = table.lines[0].values, table.lines[1:]
    return len(head) == 3 and head[2] > 0 and _shape(head, body) is not None


def resembles(table: Text) -> bool:
    """Whether it has such a header, even if the rest is damaged."""
    head, body = table.lines[0].values, table.lines[1:]
    if len(head) != 3 or not body or min(head) < 1:
        return False
    return len(body[0].values) in {*head[:2]} - {3} and len(body) <= min(head[:2]) + 1


def _shape(head: list[int], body: list[Line]) -> tuple[int, int] | None:
    for columns, rows in head[:2], head[1::-1]:
        if rows > 0 and len(body) - rows in (0, 1) and all(len(v) == columns for _, v in body):
            return columns, rows
    return None


def parse(table: Text, reading: Reading) -> CheckMatrix:
    table.require_full_cells()
    lines = table.lines
    if (
        reading.lift is None
        or resembles(table)
        or (fits(table) and lines[0].values[2] == reading.lift)
    ):
        return _with_header(lines, reading)
    _require_shifts(lines, len(lines[0].values), None)
    if (largest := max(max(values, default=0) for _, values in lines)) >= reading.lift:
        reading.doubts.append(
            f"shifts up to {largest} are taken modulo --lift {reading.lift}; "
            "a standard that scales them instead, as WiMAX does, needs the table for that size"
        )
    return lifted([values for _, values in lines], reading.lift)


def _with_header(lines: list[Line], reading: Reading) -> CheckMatrix:
    (number, head), body = lines[0], lines[1:]
    if len(head) != 3 or min(head) < 1:
        raise InputError(
            f"line {number}: the matrix is not binary; "
            "a table of shifts without the header 'columns rows size' needs --lift"
        )
    (columns, rows), size = _shape(head, body) or head[:2], head[2]
    with at_line(number):
        require_size(columns * size, rows * size)
        if reading.lift not in (None, size):
            raise InputError(f"the header gives the size {size}, and --lift gives {reading.lift}")
    _require_shifts(body, columns, size)
    if len(body) < rows:
        raise InputError(f"line {lines[-1].number}: the file ends after {len(body)} of {rows} rows")
    sent = body[rows].values if len(body) > rows else [1] * columns
    if len(body) > rows + 1 or set(sent) - {0, 1}:
        raise InputError(
            f"line {body[rows].number}: only a puncturing line of 0 and 1 may follow the rows"
        )
    matrix = lifted([values for _, values in body[:rows]], size)
    return with_punctured(matrix, (j for j in range(matrix.n) if not sent[j // size]))


def _require_shifts(lines: list[Line], columns: int, size: int | None) -> None:
    for number, values in lines:
        if len(values) != columns:
            raise InputError(f"line {number}: this row has {len(values)} shifts, not {columns}")
        for shift in values:
            if shift < -1 or (size and shift >= max(size, 2)):
                allowed = f"outside -1..{size - 1}" if size else "below -1"
                raise InputError(f"line {number}: the shift {shift} is {allowed}")


def render(matrix: CheckMatrix) -> Iterator[str]:
    """With the largest blocks that serve, and a puncturing line if whole blocks are punctured."""
    size, shifts = _table(matrix)
    yield f"{matrix.n // size} {matrix.m // size} {size}"
    yield from (" ".join(map(str, row)) for row in shifts)
    if blocks := _punctured_blocks(matrix, size):
        yield "\n" + " ".join(str(int(b not in blocks)) for b in range(matrix.n // size))


def keeps_punctured(matrix: CheckMatrix) -> bool:
    return _punctured_blocks(matrix, _table(matrix)[0]) is not None


def _table(matrix: CheckMatrix) -> tuple[int, list[list[int]]]:
    common = gcd(matrix.n, matrix.m) if matrix.m else 1
    sizes = [size for size in range(common, 1, -1) if common % size == 0]
    for size in sorted(sizes, key=lambda size: _punctured_blocks(matrix, size) is None):
        if (shifts := _shifts(matrix, size)) is not None:
            return size, shifts
    raise InputError("the matrix does not consist of shifted identities and zero blocks")


def _punctured_blocks(matrix: CheckMatrix, size: int) -> set[int] | None:
    blocks = {j // size for j in matrix.punctured}
    return blocks if len(blocks) * size == len(matrix.punctured) else None


def _shifts(matrix: CheckMatrix, size: int) -> list[list[int]] | None:
    shifts = []
    for top in range(0, matrix.m, size):
        blocks = dict(divmod(j, size) for j in matrix.rows[top])
        for i in range(size):
            if matrix.rows[top + i] != tuple(b * size + (s + i) % size for b, s in blocks.items()):
                return None
        shifts.append([blocks.get(b, -1) for b in range(matrix.n // size)])
    return shifts
