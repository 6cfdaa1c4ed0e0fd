"""The check matrix: the one type that every search takes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from copy import copy
from functools import cached_property
from itertools import chain
from operator import index
from typing import TYPE_CHECKING, Any

from stopset import _kernels
from stopset.algebra import gf2
from stopset.codes.conversion import BIT, CHECK, rows_of
from stopset.codes.limits import MAX_ELIMINATED, require_size
from stopset.errors import InputError, Stopped, TooLarge, require_integer

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Row = tuple[int, ...]


class CheckMatrix:
    """An immutable binary matrix H, whose null space is a code. Rows may be dependent.

    `data` is a NumPy or galois array or nested list of 0 and 1, a SciPy sparse matrix, or a
    NetworkX graph whose checks have `bipartite=0` and whose bits have `bipartite=1`, each in order
    of insertion. A code object of galois or qldpc gives its checks.

    >>> H = CheckMatrix([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
    >>> H.n, H.m, H.rank, H.k, H.girth
    (3, 3, 2, 1, 6)
    """

    def __init__(self, data: Any) -> None:
        self._assign(*rows_of(data))

    @classmethod
    def from_rows(cls, n: int, rows: Iterable[Iterable[int]]) -> CheckMatrix:
        """The matrix with `n` columns whose rows have their ones at the listed columns.

        >>> CheckMatrix.from_rows(3, [[0, 1], [2, 1]]).rows
        ((0, 1), (1, 2))
        """
        matrix = cls.__new__(cls)
        matrix._assign(require_integer("n", n, 0), rows)
        return matrix

    def _assign(self, n: int, rows: Iterable[Iterable[int]]) -> None:
        try:
            listed = tuple(tuple(sorted(map(index, row))) for row in rows)
        except TypeError:
            raise InputError("each row must be a list of whole column numbers") from None
        require_size(n, len(listed), sum(map(len, listed)))
        for i, row in enumerate(listed):
            if row and not 0 <= row[0] <= row[-1] < n:
                raise InputError(f"row {i} has a column outside 0..{n - 1}")
            if len(set(row)) < len(row):
                raise InputError(f"row {i} names a column twice")
        self._n, self._rows = n, listed
        self._punctured: Row = ()

    @property
    def n(self) -> int:
        """The number of columns, which is the code's length."""
        return self._n

    @property
    def m(self) -> int:
        """The number of rows."""
        return len(self._rows)

    @property
    def rows(self) -> tuple[Row, ...]:
        """For each row, the columns of its ones in rising order."""
        return self._rows

    @property
    def punctured(self) -> Row:
        """The columns that are not sent, by its standard, its file or `load(puncture=...)`."""
        return self._punctured

    @cached_property
    def columns(self) -> tuple[Row, ...]:
        """For each column, the rows of its ones in rising order."""
        columns: list[list[int]] = [[] for _ in range(self.n)]
        for i, row in enumerate(self.rows):
            for j in row:
                columns[j].append(i)
        return tuple(map(tuple, columns))

    @cached_property
    def rank(self) -> int:
        """The rank over GF(2)."""
        return rank_of(self)

    @property
    def k(self) -> int:
        """The code's dimension, n − rank."""
        return self.n - self.rank

    @cached_property
    def girth(self) -> int | None:
        """The length of a shortest cycle of the Tanner graph, or None if it has none."""
        return _kernels.girth(native(self), gf2.never) or None  # polling lets signals through

    def is_stopping_set(self, columns: Iterable[int]) -> bool:
        """Whether there are columns, and no row has exactly one 1 among them."""
        chosen = tuple(columns)
        return bool(chosen) and 1 not in self._ones_in(chosen)

    def is_codeword(self, columns: Iterable[int]) -> bool:
        """Whether the word with its ones at these columns satisfies every row."""
        return not any(count % 2 for count in self._ones_in(tuple(columns)))

    def _ones_in(self, chosen: Row) -> Iterable[int]:
        if len(set(chosen)) < len(chosen) or (
            chosen and not 0 <= min(chosen) <= max(chosen) < self.n
        ):
            raise InputError(f"give a set as distinct columns from 0..{self.n - 1}")
        return Counter(chain.from_iterable(map(self.columns.__getitem__, chosen))).values()

    def dual(self) -> CheckMatrix:
        """A check matrix of the dual code, that is, a systematic generator matrix of this one."""
        basis = row_basis(self)
        ones = sum(word.bit_count() - 1 for word in basis.values()) + self.n - len(basis)
        require_size(self.n, self.n - len(basis), ones)
        rows = {j: [j] for j in range(self.n) if j not in basis}
        for pivot, word in basis.items():
            for j in gf2.unpack(word ^ 1 << pivot):
                rows[j].append(pivot)
        return CheckMatrix.from_rows(self.n, rows.values())

    def extended(self) -> CheckMatrix:
        """The matrix with a last column for an overall parity bit, and a last row of ones."""
        longer = CheckMatrix.from_rows(self.n + 1, [*self.rows, range(self.n + 1)])
        return with_punctured(longer, self.punctured)

    def transposed(self) -> CheckMatrix:
        """The matrix with rows and columns exchanged."""
        return CheckMatrix.from_rows(self.m, self.columns)

    def to_numpy(self) -> NDArray[np.uint8]:
        """The matrix as a dense array."""
        import numpy as np

        array = np.zeros((self.m, self.n), dtype=np.uint8)
        for i, row in enumerate(self.rows):
            array[i, list(row)] = 1
        return array

    def to_sparse(self) -> Any:
        """The matrix as a `scipy.sparse.csr_array`."""
        import numpy as np
        from scipy.sparse import csr_array

        columns = np.array([j for row in self.rows for j in row], dtype=np.int32)
        starts = np.cumsum([0, *map(len, self.rows)])
        return csr_array((np.ones(len(columns), np.uint8), columns, starts), (self.m, self.n))

    def tanner_graph(self) -> Any:
        """A `networkx.Graph` on the nodes ("bit", j) and ("check", i), with an edge for each 1."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from((("bit", j) for j in range(self.n)), bipartite=BIT)
        graph.add_nodes_from((("check", i) for i in range(self.m)), bipartite=CHECK)
        graph.add_edges_from(
            (("check", i), ("bit", j)) for i, row in enumerate(self.rows) for j in row
        )
        return graph

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CheckMatrix) and (self.n, self.rows) == (other.n, other.rows)

    def __hash__(self) -> int:
        return hash((self.n, self.rows))

    def __repr__(self) -> str:
        return f"<CheckMatrix with {self.m} rows and {self.n} columns>"


def native(matrix: CheckMatrix) -> _kernels.Graph:
    """The matrix as the kernels take it."""
    return _kernels.Graph(matrix.n, matrix.rows)


def with_punctured(matrix: CheckMatrix, columns: Iterable[int]) -> CheckMatrix:
    marked = copy(matrix)
    marked._punctured = listed = tuple(sorted(set(columns)))
    if listed and not 0 <= listed[0] <= listed[-1] < matrix.n:
        raise InputError(f"a punctured column is outside 0..{matrix.n - 1}")
    return marked


def rank_of(matrix: CheckMatrix, poll: gf2.Poll = gf2.never) -> int:
    if (rank := _kernels.rank(native(matrix), poll)) is None:
        raise Stopped
    return rank


def packed_rows(matrix: CheckMatrix, poll: gf2.Poll = gf2.never) -> list[int]:
    """The rows as GF(2) vectors."""
    if matrix.m * matrix.n > MAX_ELIMINATED:
        raise TooLarge(
            f"this needs elimination, which is limited to {MAX_ELIMINATED:,} entries, "
            f"on a matrix of {matrix.m:,} × {matrix.n:,}"
        )
    return [gf2.pack(row) for row in gf2.polled(matrix.rows, poll)]


def row_basis(matrix: CheckMatrix, poll: gf2.Poll = gf2.never) -> dict[int, int]:
    """The systematic basis of the dual code."""
    return gf2.systematic(packed_rows(matrix, poll), range(matrix.n), poll)


def on_columns(matrix: CheckMatrix, columns: Iterable[int]) -> CheckMatrix:
    """The rows cut down to these columns, numbered anew in this order. None give a zero column."""
    place = {j: i for i, j in enumerate(columns)}
    rows = ([place[j] for j in row if j in place] for row in matrix.rows)
    return CheckMatrix.from_rows(max(1, len(place)), rows)


def distinct_rows(matrix: CheckMatrix) -> CheckMatrix:
    """The matrix without zero or repeated rows, which change no stopping set and no codeword."""
    rows = [row for row in dict.fromkeys(matrix.rows) if row]
    return matrix if len(rows) == matrix.m else CheckMatrix.from_rows(matrix.n, rows)


def checked_information_set(matrix: CheckMatrix, columns: Iterable[int]) -> list[int]:
    """A user's columns in rising order, once they are known to determine a codeword freely."""
    try:
        listed = sorted(map(index, columns))
    except TypeError:
        raise InputError("an information set is a list of whole column numbers") from None
    checks = sorted(set(range(matrix.n)).difference(listed))
    if len(listed) != matrix.k or len(checks) != matrix.rank:
        raise InputError(f"an information set has {matrix.k} distinct columns of 0..{matrix.n - 1}")
    if sorted(gf2.systematic(packed_rows(matrix), checks + listed)) != checks:
        raise InputError("these columns are no information set: a codeword is zero on all of them")
    return listed


def have_same_code(first: CheckMatrix, second: CheckMatrix) -> bool:
    return first.n == second.n and (
        first == second or (first.rank == second.rank and spans(first, second.rows))
    )


def spans(matrix: CheckMatrix, rows: Iterable[Row]) -> bool:
    """Whether the rows are checks of the matrix's code."""
    others = set(rows).difference(matrix.rows)
    return (
        not others or CheckMatrix.from_rows(matrix.n, [*matrix.rows, *others]).rank == matrix.rank
    )


def checked_sets(matrix: CheckMatrix, sets: Iterable[Iterable[int]]) -> list[Row]:
    """A user's non-empty sets of columns, each in rising order."""
    try:
        listed = [tuple(sorted(map(index, columns))) for columns in sets]
    except TypeError:
        raise InputError("a set is a list of whole column numbers") from None
    for columns in listed:
        if (
            not columns
            or len(set(columns)) < len(columns)
            or not 0 <= columns[0] <= columns[-1] < matrix.n
        ):
            raise InputError(f"a set has one or more distinct columns from 0..{matrix.n - 1}")
    return listed
