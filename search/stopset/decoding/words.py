"""Received words as arrays, and what a decoder makes of them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stopset.errors import InputError

ERASED = -1
DECODED, UNDECODED, NO_CODEWORD = "decoded", "undecoded", "no codeword"

_SYMBOLS = {"0": 0, "1": 1, **dict.fromkeys("?eExX*", ERASED)}


@dataclass(frozen=True, kw_only=True, eq=False)
class Decoded:
    """The `outcome` is "decoded", "undecoded" or "no codeword". In `word`, −1 is still erased."""

    word: NDArray[np.int8]
    outcome: str
    iterations: int

    @property
    def erased(self) -> tuple[int, ...]:
        """The columns that remain erased."""
        return tuple(np.flatnonzero(self.word == ERASED).tolist())

    def __str__(self) -> str:
        return "".join("01?"[bit] for bit in self.word.tolist())


@dataclass(frozen=True, kw_only=True, eq=False)
class DecodedBatch:
    """The same with a row or an entry for each word. `batch[i]` is a Decoded."""

    words: NDArray[np.int8]
    outcomes: NDArray[np.str_]
    iterations: NDArray[np.int32]

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, i: int) -> Decoded:
        return Decoded(
            word=self.words[i], outcome=str(self.outcomes[i]), iterations=int(self.iterations[i])
        )


def word_of(word: Any, n: int, erasures: bool, noun: str = "word") -> NDArray[np.int8]:
    """A string of 0, 1 and ?, or a sequence of 0, 1 and −1 or None."""
    if isinstance(word, str):
        text = "".join(word.replace(",", " ").split())
        if unknown := [symbol for symbol in text if symbol not in _SYMBOLS]:
            raise InputError(f"a word is written with 0, 1 and ?, not with {unknown[0]!r}")
        word = [_SYMBOLS[symbol] for symbol in text]
    try:
        array = np.array([[ERASED if bit is None else bit for bit in word]])
    except (TypeError, ValueError):
        raise InputError("a word is a string, or a flat sequence of bits") from None
    return _checked(array, n, erasures, noun).reshape(n)


def batch_of(words: Any, n: int, erasures: bool, noun: str = "word") -> NDArray[np.int8]:
    """A new array with one word in each row."""
    if isinstance(words, np.ndarray) and words.dtype.kind in "biuf":
        return _checked(words, n, erasures, noun)
    if isinstance(words, str) or not hasattr(words, "__iter__"):
        raise InputError("a batch is a sequence of words")
    return np.array(
        listed := [word_of(word, n, erasures, noun) for word in words], np.int8
    ).reshape(len(listed), n)


def _checked(array: NDArray[Any], n: int, erasures: bool, noun: str = "word") -> NDArray[np.int8]:
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        raise InputError("a word is a flat sequence of bits, and a batch has one in each row")
    if np.ma.is_masked(array):
        raise InputError("mark an erased bit with -1, not with a mask")
    if array.shape[1] != n:
        raise InputError(f"a {noun} of this code has {n} bits, not {array.shape[1]}")
    if (wrong := array[(array != 0) & (array != 1) & (array != ERASED)]).size:
        raise InputError(f"a bit is 0, 1 or, if erased, -1; not {wrong[0]}")
    if not erasures and (array == ERASED).any():
        raise InputError(
            "this decoder corrects errors, and takes no erasures"
            if noun == "word"
            else f"a {noun} has no erased bits"
        )
    return np.array(array, np.int8, order="C")
