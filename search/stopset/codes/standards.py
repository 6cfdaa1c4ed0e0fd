"""The LDPC codes of IEEE 802.11n and 802.16e, CCSDS telecommand and 5G NR, from standards.toml."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.errors import InputError, require_integer

_Row = list[
    tuple[int, list[int]]
]  # a block column, and the shifts that the lifting size picks from

# Set i of 5G serves the sizes _ODD_PARTS[i] · 2^j from 2 to 384.
_ODD_PARTS, _LARGEST = (1, 3, 5, 7, 9, 11, 13, 15), 384


@cache
def _tables() -> dict[str, dict[str, str]]:
    import tomllib

    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def _table(family: str, key: str) -> list[_Row]:
    if (text := _tables()[family].get(key.lower())) is None:
        raise InputError(f"{key} is not in the standard: choose from {' '.join(_tables()[family])}")
    lines = ([entry.split(":") for entry in line.split()] for line in text.splitlines())
    return [
        [
            (int(j), list(map(int, term.split(","))))
            for j, terms in line
            for term in terms.split("&")
        ]
        for line in lines
    ]


def _lifted(table: list[_Row], size: int, shift: Callable[[list[int]], int] = min) -> CheckMatrix:
    blocks = [[(j * size, shift(shifts)) for j, shifts in row] for row in table]
    rows = ([start + (s + i) % size for start, s in row] for row in blocks for i in range(size))
    return CheckMatrix.from_rows(size + max(start for row in blocks for start, _ in row), rows)


def wifi(length: int, rate: str) -> CheckMatrix:
    return _lifted(_table("wifi", f"{length},{rate}"), length // 24)


def wimax(length: int, rate: str) -> CheckMatrix:
    """The shifts for length 2304 are scaled down, or for rate 2/3A taken modulo the size."""
    table, size = _table("wimax", rate), length // 24
    if length not in range(576, 2305, 96):
        raise InputError("the length must be 576, 672, ..., 2304, in steps of 96")
    return _lifted(table, size, lambda s: s[0] if rate.lower() == "2/3a" else s[0] * size // 96)


def ccsds(length: int) -> CheckMatrix:
    return _lifted(_table("ccsds", str(length)), length // 8)


def nr_set(size: int) -> int:
    """Which of the eight sets of shifts serves a lifting size."""
    if not 2 <= size <= _LARGEST or size // (size & -size) not in _ODD_PARTS:
        raise InputError(
            f"{size} is no lifting size of 5G: those are 2^j times 1, 3, ..., 15, from 2 to 384"
        )
    return _ODD_PARTS.index(size // (size & -size))


def nr(graph: int, size: int, rows: int | None = None) -> CheckMatrix:
    """The first block rows of a base graph, and their columns. Two blocks are punctured."""
    table, chosen = _table("nr", str(graph)), nr_set(size)
    if rows is not None:
        table = table[: require_integer("the number of block rows", rows, 4, len(table))]
    matrix = _lifted(table, size, lambda shifts: shifts[chosen % len(shifts)])
    return with_punctured(matrix, range(2 * size))
