"""The table of shifts of a quasi-cyclic matrix, in the form that qc.py reads."""

from collections.abc import Iterator
from math import gcd

from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError
from stopset.formats.shift_cells import Cell


def render(matrix: CheckMatrix) -> Iterator[str]:
    """With the largest blocks that serve, and a puncturing line if whole blocks are punctured."""
    size, table = _table(matrix)
    yield f"{matrix.n // size} {matrix.m // size} {size}"
    yield from (" ".join("&".join(map(str, cell)) or "-1" for cell in row) for row in table)
    if blocks := _punctured_blocks(matrix, size):
        yield "\n" + " ".join(str(int(b not in blocks)) for b in range(matrix.n // size))


def needs_sums(matrix: CheckMatrix) -> bool:
    """Whether some block of the table is a sum of several shifted identities."""
    return _has_sums(matrix, _table(matrix)[0])


def keeps_punctured(matrix: CheckMatrix) -> bool:
    return _punctured_blocks(matrix, _table(matrix)[0]) is not None


def _table(matrix: CheckMatrix) -> tuple[int, list[list[Cell]]]:
    """Sums are a last resort, as few other programs read them."""
    common = gcd(matrix.n, matrix.m) if matrix.m else 1
    sizes = [size for size in range(common, 1, -1) if common % size == 0]
    sizes.sort(key=lambda size: (_punctured_blocks(matrix, size) is None, _has_sums(matrix, size)))
    for size in sizes:
        if (table := _shifts(matrix, size)) is not None:
            return size, table
    raise InputError("the matrix does not consist of blocks that are sums of shifted identities")


def _has_sums(matrix: CheckMatrix, size: int) -> bool:
    return any(len({j // size for j in row}) < len(row) for row in matrix.rows[::size])


def _punctured_blocks(matrix: CheckMatrix, size: int) -> set[int] | None:
    blocks = {j // size for j in matrix.punctured}
    return blocks if len(blocks) * size == len(matrix.punctured) else None


def _shifts(matrix: CheckMatrix, size: int) -> list[list[Cell]] | None:
    table = []
    for top in range(0, matrix.m, size):
        places = [divmod(j, size) for j in matrix.rows[top]]
        for i in range(1, size):
            if list(matrix.rows[top + i]) != sorted(b * size + (s + i) % size for b, s in places):
                return None
        cells: list[Cell] = [()] * (matrix.n // size)
        for b, s in places:
            cells[b] += (s,)
        table.append(cells)
    return table
