"""Classical permutation decoding of errors."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np

from stopset import _kernels
from stopset.algebra import gf2
from stopset.algebra.permutations import invert, preimages
from stopset.codes.check_matrix import CheckMatrix, checked_information_set, packed_rows
from stopset.decoding.words import DECODED, UNDECODED, Decoded, DecodedBatch, batch_of, word_of
from stopset.distance.automorphism_group import checked_automorphisms
from stopset.distance.narrowing import light_codeword
from stopset.errors import InputError, InputWarning, require_integer
from stopset.formats.matrices import Code, file_of, load
from stopset.formats.stored_designs import read_design
from stopset.runtime.budget import Budget
from stopset.runtime.run import Run

_CHECKING_SECONDS = 30


class PermutationDecoder:
    """Corrects errors by moving them off an information set, where the syndrome shows them.

    `code` is a solution file of `stopset pd`, or any code if the other arguments are given. It
    corrects every pattern of up to `radius` errors. That is `size`, or less if the code cannot
    correct so many errors; it is also less, with a warning, if the permutations are no PD set of
    that size. A word that it cannot correct comes back unchanged, as "undecoded".

    >>> found = pd_set("hamming:7", 1)
    >>> decoder = PermutationDecoder("hamming:7", found.information_set, found.permutations, 1)
    >>> print(decoder.decode("1101001"))
    1101000
    """

    def __init__(
        self,
        code: Code,
        information_set: Iterable[int] | None = None,
        permutations: Iterable[Iterable[int]] | None = None,
        size: int | None = None,
    ) -> None:
        given: list[Any] = [information_set, permutations, size]
        if all(part is None for part in given) and (path := file_of(code)):
            stored = read_design(path, "pd")
            columns = stored.get("information_set", stored["claim"]["information_set"])
            given = [columns, stored["permutations"], stored["claim"]["size"]]
        if any(part is None for part in given):
            raise InputError(
                "permutation decoding needs a solution file of stopset pd, "
                "or an information set, permutations and their size"
            )
        self.matrix = matrix = load(code)
        self.information_set = tuple(checked_information_set(matrix, given[0]))
        self.permutations = tuple(checked_automorphisms(matrix, given[1]))
        if not self.permutations:
            raise InputError("permutation decoding needs at least one permutation")
        most = min(require_integer("the size", given[2], 0), matrix.n)
        while most and (word := light_codeword(matrix, 2 * most, Run(Budget()))):
            most = (len(word) - 1) // 2
        self._most_errors, self.radius = most, self._proved_radius(most)
        checks = sorted(set(range(matrix.n)).difference(self.information_set))
        basis = gf2.systematic(packed_rows(matrix), [*checks, *self.information_set])
        self._checks = checks
        rows = CheckMatrix.from_rows(matrix.n, (gf2.unpack(basis[j]) for j in checks))
        self._systematic = rows.to_numpy().astype(np.float32)

    def _proved_radius(self, most: int) -> int:
        """A pattern is missed if it meets each set that is moved onto the information set."""
        n, run = self.matrix.n, Run(Budget(time_limit=_CHECKING_SECONDS))
        sets = _kernels.Graph(n, preimages([self.information_set], self.permutations))
        for size in range(1, most + 1):
            found = _kernels.hitting_sets(sets, size, 1, run.poll("checking the permutations"))
            if found is None or found[0]:
                cause = (
                    f"no permutation moves columns {sorted(found[0][0])} off the information set"
                    if found
                    else f"the patterns of size {size} are too many to check"
                )
                warnings.warn(f"{cause}, so the radius is {size - 1}", InputWarning, stacklevel=3)
                return size - 1
        return most

    def decode(self, word: Any) -> Decoded:
        """Decode a string or a sequence of 0 and 1. `iterations` counts the permutations tried."""
        return self.decode_batch(word_of(word, self.matrix.n, False)[None])[0]

    def decode_batch(self, words: Any) -> DecodedBatch:
        """Decode each row of an array, or each word of a sequence."""
        corrected = batch_of(words, self.matrix.n, False)
        tried = np.zeros(len(corrected), np.int32)
        waiting = np.arange(len(corrected))
        for p in self.permutations:
            tried[waiting] += 1
            syndromes = (corrected[waiting] @ self._systematic[:, p].T % 2).astype(np.int8)
            light = syndromes.sum(axis=1) <= self._most_errors
            origins = np.array(invert(p))[self._checks]
            corrected[np.ix_(waiting[light], origins)] ^= syndromes[light]
            waiting = waiting[~light]
        stuck = np.isin(np.arange(len(corrected)), waiting)
        return DecodedBatch(
            words=corrected, outcomes=np.where(stuck, UNDECODED, DECODED), iterations=tried
        )
