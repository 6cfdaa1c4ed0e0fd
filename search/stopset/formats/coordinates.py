"""One entry on each line: its row, its column and perhaps its value."""

import re
from collections.abc import Iterable
from typing import Any

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats import labels
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Record, Text, numbers

# Header lines of libldpc and of Octave, such as "nc: 1152" and "# columns: 7".
_KEY = re.compile(r"^[# \t]*([a-z]+)(?: \[[0-9]+\])?:(.*)$", re.MULTILINE)
_SHAPE_KEYS = [("mc", "nc", "nnz"), ("rows", "columns", "nnz")]


def _keys(table: Text) -> dict[str, Record]:
    blank = len(table.text) - len(table.text.lstrip("\n"))
    start = "\n".join(table.text.split("\n", blank + 20)[: blank + 20])
    return {
        key[1]: Record(start.count("\n", 0, key.start()) + 1, key[2])
        for key in _KEY.finditer(start)
    }


def has_keys(table: Text) -> bool:
    keys = _keys(table).keys()
    return any(keys >= set(names) for names in _SHAPE_KEYS)


def are_in_brackets(table: Text) -> bool:
    """Whether each line is like (0, 3) 1."""
    return all(
        re.fullmatch(r"\s*\([0-9]+, ?[0-9]+\)\s+[0-9.]+\s*", text) for _, text in table.records
    )


def fits(table: Text) -> bool:
    """Whether the lines after the first are all pairs, or all triples that end in a bit."""
    body = [values for _, values in table.lines[1:]]
    return (
        len(table.lines[0].values) in (2, 3)
        and bool(body)
        and all(len(values) == len(body[0]) and values[2:] in ([], [0], [1]) for values in body)
        and len(body[0]) > 1
    )


def parse(table: Text, reading: Reading) -> CheckMatrix:
    if has_keys(table):
        return _with_keys(table, reading)
    (number, head), body = table.lines[0], table.lines[1:]
    table.require_full_cells()
    require_places(table.lines)
    covers = all(values[0] <= head[0] and values[1] <= head[1] for _, values in body)
    sized = body and (
        head[2:] > [1] or len(head) > len(body[0].values) or (covers and len(head) == 2)
    )
    sized = sized and (
        reading.stated.shape is None or sorted(head[:2]) == sorted(reading.stated.shape)
    )
    entries = body if sized else table.lines
    if reading.format is None and len(head) == 2 and _may_be_checks([v for _, v in entries]):
        other = "sized-rows" if sized and len(body) in head else "rows"
        raise InputError(
            f"the pairs may be entries or checks: use --format coordinates or --format {other}"
        )
    if sized and head[2:]:
        require_count(body, head[2], number)
    if (heading := labels.entry_heading(table)) and heading["turned"]:
        reading.doubts.append(
            "the heading names the column first, but each line is read as a row and then a "
            "column; --transpose exchanges them"
        )
    if reading.format is None and head == [0, 1] and _stands_apart(head, [v for _, v in body]):
        reading.doubts.append(labels.doubt("row", "coordinates"))
    shape = head[:2] if sized else reading.stated.shape
    return matrix_of(entries, Line(number, list(shape)) if shape else None, reading)


def _stands_apart(first: list[int], pairs: list[list[int]]) -> bool:
    """Whether the first pair has the only 0, or breaks the order of the others."""
    orders = [[pair[::step] for pair in (first, *pairs)] for step in (1, -1)]
    return all(map(all, pairs)) or (
        any(order[1:] == sorted(order[1:]) for order in orders)
        and not any(order == sorted(order) for order in orders)
    )


def _may_be_checks(pairs: list[list[int]]) -> bool:
    """As entries they would give rows with hardly two ones, or a triangle."""
    if any(len(pair) != 2 or pair[0] == pair[1] for pair in pairs):
        return False
    return len(pairs) < 2 * len({i for i, _ in pairs}) or len({i < j for i, j in pairs}) == 1


def _with_keys(table: Text, reading: Reading) -> CheckMatrix:
    keys = _keys(table)
    names = next(names for names in _SHAPE_KEYS if keys.keys() >= set(names))
    m, n, count = ((numbers(keys[name]) or [-1])[0] for name in names)
    body = Text(_KEY.sub("", table.text)).lines if count else []
    require_places(body)
    require_count(body, count, keys["nnz"].number)
    base = int(names[0] == "rows") if reading.base is None else reading.base
    matrix = matrix_of(body, Line(keys[names[1]].number, [m, n]), Reading(base=base))
    punctured = keys.get("puncture", Record(0, ""))
    columns = [j - base for j in numbers(punctured)]
    with at_line(punctured.number):
        return with_punctured(matrix, columns)


def from_array(array: Any, reading: Reading) -> CheckMatrix | None:
    """The matrix of two rows or two columns of indices, as `nonzero` and `argwhere` give them.

    Without --base, an array is read so only if it leaves no row or column of that matrix empty.
    """
    is_pairs = array.ndim == 2 and min(array.shape) == 2 < max(array.shape)
    if hasattr(array, "tocsr") or not is_pairs or array.dtype.kind not in "iuf":
        return None
    if not (((array >= 0) & (array < 2**31)).all() and (array % 1 == 0).all()):
        return None
    pairs = (array.T if len(array) == 2 else array).astype(int).tolist()
    base = int(array.min() > 0) if reading.base is None else reading.base
    if reading.base is None:
        axes = [set(axis) for axis in zip(*pairs, strict=True)]
        is_full = all(1 < len(axis) == max(axis) + 1 - base for axis in axes)
        if not is_full or array.max() < 2 or _may_be_checks(pairs):
            return None
        if len(set(map(tuple, pairs))) < len(pairs):
            return None
        reading.doubts.append(
            f"the array is read as the rows and then the columns of the ones, counting from "
            f"{base}; say so with --base {base}, or use --lift if it is a table of shifts; "
            "save a protograph as text"
        )
    try:
        return matrix_of([Line(*pair) for pair in enumerate(pairs, 1)], None, Reading(base=base))
    except InputError as error:
        raise InputError(re.sub("^line", "entry", str(error))) from None


def require_places(lines: Iterable[Line]) -> None:
    for number, values in lines:
        if len(values) not in (2, 3):
            raise InputError(f"line {number}: expected a row, a column and at most a value")


def require_count(body: list[Line], count: int, header_line: int) -> None:
    if len(body) != count:
        raise InputError(
            f"line {body[-1].number if body else header_line}: the file ends after {len(body)} "
            f"entries, and its header announces {count}"
        )


def matrix_of(entries: list[Line], shape: Line | None, reading: Reading) -> CheckMatrix:
    """Without a shape, the matrix ends at the last row and column that are named."""
    indices = [[values[axis] for _, values in entries] for axis in (0, 1)]
    last, has_zero = [max(axis, default=0) for axis in indices], any(0 in axis for axis in indices)
    reaches = shape is not None and (last[0] == shape.values[0] or last[1] == shape.values[1])
    base = reading.index_base(has_zero, reaches)
    m, n = shape.values if shape else (index + 1 - base for index in last)
    with at_line((shape or max(entries, key=lambda line: max(line.values))).number):
        require_size(n, m, len(entries))
    rows: list[dict[int, int]] = [{} for _ in range(m)]
    for number, values in entries:
        i, j, value = values[0] - base, values[1] - base, values[2] if len(values) > 2 else 1
        if not (0 <= i < m and 0 <= j < n) or j in rows[i]:
            inside = 0 <= i < m and 0 <= j < n
            fault = "given twice" if inside else f"outside {m} × {n}, counting from {base}"
            raise InputError(f"line {number}: the place ({i + base}, {j + base}) is {fault}")
        if value not in (0, 1):
            raise InputError(f"line {number}: the matrix is not binary: it holds {value}")
        rows[i][j] = value
    return CheckMatrix.from_rows(n, ([j for j, one in row.items() if one] for row in rows))
