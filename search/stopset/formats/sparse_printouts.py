"""What SciPy, Octave and MATLAB print for a sparse matrix: its shape and count, and the entries."""

import re

from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError
from stopset.formats import coordinates
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Text

_M, _N, _COUNT = (rf"(?P<{name}>[0-9]{{1,18}})" for name in ("m", "n", "count"))
# Each with the number of the first row and column.
_HEADERS = [
    (re.compile(pattern.replace(" ", r"\W+"), re.IGNORECASE), base)
    for pattern, base in [
        (rf"with {_COUNT} stored elements (?:\([^()]*\)\W+)?and shape {_M} {_N}", 0),
        (rf"<{_M}x{_N} sparse (?s:.{{0,100}}?)with {_COUNT} stored elements", 0),
        (rf"Sparse rows {_M} cols {_N} nnz {_COUNT}", 1),
        (rf"\b{_M}[x×]{_N} sparse \w+ (?:matrix|array) {_COUNT} nonzero", 1),
    ]
]


def _header(table: Text) -> tuple[re.Match[str], int] | None:
    found = ((pattern.search(table.text, 0, 2000), base) for pattern, base in _HEADERS)
    return next(((header, base) for header, base in found if header), None)


def fits(table: Text) -> bool:
    return _header(table) is not None


def parse(table: Text, reading: Reading) -> CheckMatrix:
    """As coordinates, if there is no such header."""
    if (found := _header(table)) is None:
        return coordinates.parse(table, reading)
    header, base = found
    number, count = table.text.count("\n", 0, header.end()) + 1, int(header["count"])
    rest = table.text[header.end() :].partition("\n")[2].replace("->", " ")
    if count and not re.search("[0-9]", rest):
        raise InputError(f"line {number}: the matrix is described, but its entries are not printed")
    body = Text("\n" * number + rest).lines if count else []
    coordinates.require_places(body)
    coordinates.require_count(body, count, number)
    shape = Line(number, [int(header["m"]), int(header["n"])])
    return coordinates.matrix_of(
        body, shape, Reading(base=base if reading.base is None else reading.base)
    )
