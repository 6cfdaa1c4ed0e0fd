"""Systematic encoding, after Richardson and Urbanke.

Peeling gives most parity bits one after another. The few that it has to set aside come from a small
dense system. A batch is encoded at once: an int holds one bit of all its words.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stopset import _kernels
from stopset.algebra import gf2
from stopset.codes.check_matrix import CheckMatrix, native, on_columns
from stopset.decoding.words import batch_of, word_of
from stopset.formats.matrices import Code, load


def _parity_columns(matrix: CheckMatrix) -> list[int]:
    """The last n − k if they are independent, as in all standards. Otherwise some that are."""
    last = range(matrix.k, matrix.n)
    if on_columns(matrix, last).rank == matrix.rank:
        return list(last)
    return sorted(_kernels.independent_columns(native(matrix)))


class Encoder:
    """Puts the k bits of a message at the `information_set`, and fills in the others.

    That set is the first k columns, if those are one.

    >>> Encoder("hamming:7").encode("1101").tolist()
    [1, 1, 0, 1, 0, 0, 0]
    """

    def __init__(self, code: Code) -> None:
        self.matrix = matrix = load(code)
        parity = _parity_columns(matrix)
        self.information_set = tuple(sorted(set(range(matrix.n)).difference(parity)))
        solved, aside = _kernels.triangulate(native(on_columns(matrix, parity)))
        self._solved = [(parity[j], matrix.rows[i]) for j, i in solved]
        self._aside = [parity[j] for j in aside]
        # Each other row, as a sum of the bits that were set aside; and so those as sums of rows.
        terms, gap = [0] * matrix.n, len(aside)
        for i, j in enumerate(self._aside):
            terms[j] = 1 << i
        self._peel(terms)
        others = sorted(set(range(matrix.m)).difference(i for _, i in solved))
        span = gf2.Subspace()
        self._rows = [row for i in others if span.add(_sum(terms, row := matrix.rows[i]))]
        system = [_sum(terms, row) | 1 << gap + i for i, row in enumerate(self._rows)]
        inverse = gf2.systematic(system, range(2 * gap))
        self._inverse = [gf2.unpack(inverse[i] >> gap) for i in range(gap)]

    def _peel(self, bits: list[int]) -> None:
        for j, row in self._solved:
            bits[j] ^= _sum(bits, row)

    def encode(self, message: Any) -> NDArray[np.int8]:
        """The codeword of a string or a sequence of k bits."""
        k = len(self.information_set)
        word: NDArray[np.int8] = self.encode_batch(word_of(message, k, False, "message")[None])[0]
        return word

    def encode_batch(self, messages: Any) -> NDArray[np.int8]:
        """A codeword in each row, for each row of an array or each message of a sequence."""
        given = batch_of(messages, len(self.information_set), False, "message")
        bits, size = [0] * self.matrix.n, (len(given) + 7) // 8
        for j, packed in zip(self.information_set, np.packbits(given.T, axis=1), strict=True):
            bits[j] = int.from_bytes(packed.tobytes())
        self._peel(bits)
        if self._aside:
            syndromes = [_sum(bits, row) for row in self._rows]
            for j, rows in zip(self._aside, self._inverse, strict=True):
                bits[j] = _sum(syndromes, rows)
            self._peel(bits)
        data = np.frombuffer(b"".join(x.to_bytes(size) for x in bits), np.uint8)
        words = np.unpackbits(data.reshape(len(bits), size), axis=1, count=len(given))
        return np.ascontiguousarray(words.T, np.int8)


def _sum(bits: list[int], places: Iterable[int]) -> int:
    total = 0
    for j in places:
        total ^= bits[j]
    return total
