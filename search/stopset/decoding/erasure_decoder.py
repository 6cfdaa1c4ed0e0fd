"""The erasure decoders: peeling, under automorphisms or not, with guesses or not, and ML."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from stopset import _kernels
from stopset.algebra.permutations import Permutation, identity, preimages
from stopset.codes.check_matrix import CheckMatrix, Row, native, with_punctured
from stopset.codes.limits import MAX_ONES
from stopset.decoding import agd
from stopset.distance.automorphism_group import checked_automorphisms
from stopset.errors import InputError, require_choice, require_integer, warn_unused
from stopset.formats.matrices import Code, file_of, load
from stopset.formats.stored_designs import read_design
from stopset.runtime.budget import Budget
from stopset.runtime.run import Run

if TYPE_CHECKING:
    from stopset.decoding.words import Decoded, DecodedBatch

Method = Literal["peeling", "agd-a", "agd-b", "sad", "ml"]
METHODS = ("peeling", *agd.METHODS, "sad", "ml")


class NativeDecoder:
    """What the decoders of erasures share: words in and out of a kernel."""

    matrix: CheckMatrix

    def _build_rules(self) -> _kernels.ErasureRules | _kernels.TurboRules:
        raise NotImplementedError

    def decode(self, word: Any) -> Decoded:
        """Decode a string of 0, 1 and ?, or a sequence in which −1 or None is an erased bit.

        A word that fits no codeword comes back unchanged, with the outcome "no codeword".
        """
        from stopset.decoding.words import word_of

        return self.decode_batch(word_of(word, self.matrix.n, True)[None], threads=1)[0]

    def decode_batch(self, words: Any, *, threads: int | None = None) -> DecodedBatch:
        """Decode each row of an array, or each word of a sequence."""
        import numpy as np

        from stopset.decoding import words as w

        run = Run(Budget(threads=threads))
        filled = w.batch_of(words, self.matrix.n, True)
        results = np.zeros((len(filled), 2), np.int32)
        self._rules.decode(filled, results, run.threads, run.poll("decoding"))
        outcomes = np.where((filled == w.ERASED).any(axis=1), w.UNDECODED, w.DECODED)
        return w.DecodedBatch(
            words=filled,
            outcomes=np.where(results[:, 0], outcomes, w.NO_CODEWORD),
            iterations=results[:, 1],
        )

    @cached_property
    def _rules(self) -> _kernels.ErasureRules | _kernels.TurboRules:
        return self._build_rules()

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in self.__dict__.items() if key != "_rules"}


class ErasureDecoder(NativeDecoder):
    """Recovers the erased bits of a codeword, as far as its `method` can.

    "peeling" uses the matrix's rows, and "ml" all that the code implies. When peeling is stuck,
    "agd-a" shifts the word, "agd-b" also doubles its column numbers, and "sad" applies the given
    `permutations`, or those of the solution file that `code` names. After that, up to `guesses`
    bits are carried along as unknowns.

    The AGD methods use the given rows, unless those are shifts of one word: then they take n − k
    different light cogs. `rows="given"` or `rows="cogs"` settles it.

    >>> decoder = ErasureDecoder("hamming:7")
    >>> print(decoder.decode("1?01?00"))
    1101000
    >>> stuck = decoder.decode("??0?000")
    >>> stuck.outcome, stuck.erased
    ('undecoded', (0, 1, 3))
    """

    def __init__(
        self,
        code: Code,
        method: Method = "peeling",
        *,
        guesses: int = 0,
        rows: Literal["auto", "given", "cogs"] = "auto",
        permutations: Iterable[Iterable[int]] | None = None,
    ) -> None:
        require_choice("the decoder", method, METHODS)
        require_choice("rows", rows, ("auto", "given", "cogs"))
        if permutations is not None and method != "sad":
            raise InputError(f"the decoder {method} takes no permutations")
        if rows == "cogs" and method not in agd.METHODS:
            warn_unused("the choice of cogs as rows", f"on the decoder {method}")
        self.method = method
        self.guesses = require_integer("the number of guesses", guesses, 0)
        self.matrix = matrix = load(code)
        self.permutations: tuple[Permutation, ...] = (identity(matrix.n),)
        self.uses_cogs = False
        if method in agd.METHODS:
            moves = agd.CyclicMoves(matrix, method)
            self.permutations = tuple(moves.permutations())
            self.uses_cogs = rows == "cogs" or (rows == "auto" and moves.has_cyclic_form())
            if self.uses_cogs:
                cogs = CheckMatrix.from_rows(matrix.n, moves.cog_rows(Run(Budget())))
                self.matrix = with_punctured(cogs, matrix.punctured)
        elif method == "sad":
            self.permutations = _sad_set(code, matrix, permutations)

    @property
    def name(self) -> str:
        """The method and the guesses, as in "agd-a+1"."""
        return self.method + f"+{self.guesses}" * bool(self.guesses)

    def _build_rules(self) -> _kernels.ErasureRules:
        return _kernels.ErasureRules(
            native(self.matrix), self.permutations, most_guesses(self), self.matrix.punctured
        )

    def __repr__(self) -> str:
        return f"<ErasureDecoder {self.name} on {self.matrix.m} rows of {self.matrix.n} columns>"


def _sad_set(
    code: Code, matrix: CheckMatrix, given: Iterable[Iterable[int]] | None
) -> tuple[Permutation, ...]:
    if given is None:
        if not (path := file_of(code)):
            raise InputError(
                "the decoder sad needs permutations, or a solution file of stopset sad"
            )
        given = read_design(path, "sad")["permutations"]
    listed = checked_automorphisms(matrix, given)
    if not listed:
        raise InputError("the decoder sad needs at least one permutation")
    return tuple(listed)


def native_rules(decoder: NativeDecoder) -> _kernels.ErasureRules | _kernels.TurboRules:
    return decoder._rules


def most_guesses(decoder: ErasureDecoder) -> int:
    """With n guesses, any of the methods is ML."""
    n = decoder.matrix.n
    return n if decoder.method == "ml" else min(decoder.guesses, n)


def all_rows(decoder: ErasureDecoder, run: Run) -> CheckMatrix:
    """The matrix on which plain peeling recovers the same bits."""
    matrix, ones = decoder.matrix, 0
    rows: dict[Row, None] = {}
    for p in decoder.permutations:
        run.check()
        fresh = [row for row in preimages(matrix.rows, [p]) if row not in rows]
        rows.update(dict.fromkeys(fresh))
        if (ones := ones + sum(map(len, fresh))) > MAX_ONES:
            raise InputError("this decoder has too many permuted rows to count its failures")
    return with_punctured(CheckMatrix.from_rows(matrix.n, rows), matrix.punctured)
