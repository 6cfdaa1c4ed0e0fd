"""The Matrix Market exchange format, in its coordinate and its array form."""

import re
from collections.abc import Iterator

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats import coordinates
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Text

_BANNER = re.compile(r"%+MatrixMarket\b(.*)", re.IGNORECASE)


def fits(table: Text) -> bool:
    return bool(_BANNER.search(table.text[:1000]))


def parse(table: Text, reading: Reading) -> CheckMatrix:
    start = table.text[:1000]
    if (banner := _BANNER.search(start)) is None:
        raise InputError("line 1: a Matrix Market file starts with %%MatrixMarket")
    kind = re.findall(r"[a-z-]+", banner[1].lower())
    with at_line(start.count("\n", 0, banner.start()) + 1):
        if "complex" in kind:
            raise InputError("the matrix is not binary, by its header")
        if (
            len(kind) != 4
            or kind[1] not in ("coordinate", "array")
            or kind[3] not in ("general", "symmetric")
        ):
            raise InputError(
                "expected 'matrix', coordinate or array, a type, and general or symmetric"
            )
    (number, head), body = table.lines[0], table.lines[1:]
    symmetric, is_array = kind[3] == "symmetric", kind[1] == "array"
    with at_line(number):
        if len(head) != 3 - is_array or (symmetric and head[0] != head[1]):
            raise InputError("the line with the shape does not suit the header")
        require_size(head[1], head[0])
    m, n = head[:2]
    if is_array:
        cells = [Line(line.number, [value]) for line in body for value in line.values]
        coordinates.require_count(cells, n * (n + 1) // 2 if symmetric else m * n, number)
        places = ((i, j) for j in range(1, n + 1) for i in range(j if symmetric else 1, m + 1))
        body = [Line(at, [*p, *v]) for p, (at, v) in zip(places, cells, strict=True) if v != [0]]
    else:
        for at, values in body:
            if len(values) != (2 if kind[2] == "pattern" else 3):
                raise InputError(
                    f"line {at}: an entry of this file has {2 + (kind[2] != 'pattern')} numbers"
                )
        coordinates.require_count(body, head[2], number)
    if reading.stated.binary and any(values[2:] not in ([], [1]) for _, values in body):
        body = [Line(at, [i, j, value % 2]) for at, (i, j, value) in body]
    if symmetric:
        body += [Line(at, [j, i, *value]) for at, (i, j, *value) in body if i != j]
    return coordinates.matrix_of(body, Line(number, [m, n]), Reading(base=1))


def render(matrix: CheckMatrix) -> Iterator[str]:
    yield "%%MatrixMarket matrix coordinate integer general"
    yield "% Written by stopset"  # QDistRnd cannot read a file without a comment here
    yield f"{matrix.m} {matrix.n} {sum(map(len, matrix.rows))}"
    yield from (f"{i} {j + 1} 1" for i, row in enumerate(matrix.rows, 1) for j in row)
