"""A punctured code as it is transmitted."""

from stopset.algebra import gf2
from stopset.codes.check_matrix import CheckMatrix, Row, on_columns, packed_rows
from stopset.errors import InputError


def sent_columns(matrix: CheckMatrix) -> list[int]:
    return sorted(set(range(matrix.n)).difference(matrix.punctured))


def unsent_columns(matrix: CheckMatrix, sent: bool) -> frozenset[int]:
    """The columns that count 0 towards a size: with `sent` the punctured ones, and else none."""
    if sent and len(matrix.punctured) == matrix.n:
        raise InputError("every column is punctured, so nothing is sent")
    return frozenset(matrix.punctured if sent else ())


def unsent_codeword(matrix: CheckMatrix, poll: gf2.Poll) -> Row:
    """A non-zero codeword within the punctured columns, or nothing."""
    rows = on_columns(matrix, matrix.punctured)
    basis = gf2.systematic(packed_rows(rows, poll), range(rows.n), poll)
    word = next(iter(gf2.null_space(basis, rows.n, poll).values()), 0)
    return tuple(matrix.punctured[i] for i in gf2.unpack(word))


class Transmitted:
    """`matrix` checks the sent bits alone. Each of its words stands for 2^`hidden` of the code."""

    def __init__(self, code: CheckMatrix, poll: gf2.Poll) -> None:
        self._sent = sent_columns(code)
        place = {j: i for i, j in enumerate(self._sent)}
        basis = gf2.systematic(packed_rows(code, poll), [*code.punctured, *self._sent], poll)
        self._solving = {j: row for j, row in basis.items() if j not in place}
        checks = (gf2.unpack(row) for j, row in gf2.polled(basis.items(), poll) if j in place)
        self.matrix = CheckMatrix.from_rows(len(place), ([place[j] for j in row] for row in checks))
        self.hidden = len(code.punctured) - len(self._solving)

    def completed(self, word: Row) -> list[int]:
        """A codeword of which this is sent."""
        ones = [self._sent[i] for i in word]
        packed = gf2.pack(ones)
        return ones + [j for j, row in self._solving.items() if (row & packed).bit_count() % 2]
