"""Sum-product and min-sum decoding of log-likelihood ratios."""

import warnings
from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass
from random import Random
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from stopset import _kernels
from stopset.codes.check_matrix import CheckMatrix, Row, checked_sets
from stopset.decoding import rescue as rescuing
from stopset.decoding.words import DECODED, UNDECODED, Decoded, DecodedBatch
from stopset.errors import (
    InputError,
    InputWarning,
    Stopped,
    require_choice,
    require_integer,
    require_number,
    warn_unused,
)
from stopset.formats.matrices import Code, load
from stopset.ldpc.trapping_sets import odd_checks
from stopset.runtime.budget import Budget
from stopset.runtime.run import Run
from stopset.runtime.tasks import in_order

METHODS = ("sum-product", "min-sum")
RESCUES = (*rescuing.METHODS, "rescue", "genie")
_LARGEST_RATIO, _GENIE_ROWS, _MAX_GENIE_TRAP = 1e15, 20, 64

_Rescue = tuple[NDArray[np.int8] | None, int]


@dataclass(frozen=True, kw_only=True, eq=False)
class Trace:
    """Row i of `beliefs` is from after iteration i, and row 0 is the input. Negative means 1.

    It `ends` in a "codeword", or in a "point", "periodic" or "aperiodic" trap: the hard decisions
    of the last iterations stay the same, repeat, or do neither.
    """

    beliefs: NDArray[np.float32]
    ends: str

    @property
    def ones(self) -> list[int]:
        """For each iteration, the bits decided as 1: the errors, if the zero word was sent."""
        return list(np.signbit(self.beliefs).sum(axis=1).tolist())

    @property
    def columns(self) -> Row:
        """Those decided as 1 at the end."""
        return tuple(np.flatnonzero(np.signbit(self.beliefs[-1])).tolist())


def ending_of(period: int) -> str:
    return {0: "codeword", 1: "point", -1: "aperiodic"}.get(period, "periodic")


class SoftDecoder:
    """Belief propagation with a flooding schedule, on ratios ln(P(0) / P(1)).

    Messages are at most `clip`, and those of min-sum are multiplied by `scale`. The ratios that you
    give may have any size: if a word has one above both `clip` and 30, the limit on its messages
    grows in proportion. In `simulate` the limit is always `clip`.

    With a `rescue`, a decoder that ends with few unsatisfied checks starts again with one more row
    after another: those of the method "s1", "s2" or "s3", or of all three for "rescue". The
    "genie" is told the wrong bits, on the assumption that the zero word was sent.

    >>> print(SoftDecoder("hamming:7").decode([-2, -2, 2, 0.5, 2, 2, 2]))
    1101000
    """

    _limit_grows = True

    def __init__(
        self,
        code: Code,
        method: Literal["sum-product", "min-sum"] = "sum-product",
        *,
        iterations: int = 50,
        scale: float = 1.0,
        clip: float = 30.0,
        rescue: Literal["s1", "s2", "s3", "rescue", "genie"] | None = None,
    ) -> None:
        require_choice("the decoder", method, METHODS)
        if rescue is not None:
            require_choice("the rescue", rescue, RESCUES)
        self.method, self.rescue = method, rescue
        self.iterations = require_integer("the number of iterations", iterations, 1, 10**6)
        self.scale = require_number("the scale", scale, 0.01, 1)
        if scale != 1 and method != "min-sum":
            warn_unused("the scale", "on sum-product")
        self.clip = require_number(
            "the largest message", clip, 1, 1e6 if method == "min-sum" else 55
        )
        self.matrix: CheckMatrix = load(code)

    @property
    def name(self) -> str:
        """The method and the rescue, as in "sum-product+s3"."""
        return self.method + f"+{self.rescue}" * bool(self.rescue)

    def decode(self, llrs: Any) -> Decoded:
        """The outcome is "decoded" if the hard decisions reach a codeword, right or wrong."""
        return self.decode_batch([llrs], threads=1)[0]

    def decode_batch(self, llrs: Any, *, threads: int | None = None) -> DecodedBatch:
        """Decode each row of an array. `iterations` includes those of any rescue."""
        run = Run(Budget(threads=threads))
        received = _ratios(llrs, self.matrix.n)
        words, odd, iterations = _decode(belief_rules(self), received, run)
        trapped = np.flatnonzero((odd > 0) & (odd <= rescuing.MAX_ODD) & bool(self.rescue))
        frames = [(received[i], np.flatnonzero(words[i]).tolist()) for i in trapped]
        for i, (freed, spent) in zip(trapped, rescue_all(self, frames, run), strict=True):
            iterations[i] += spent
            if freed is not None:
                words[i], odd[i] = freed, 0
        outcomes = np.where(odd == 0, DECODED, UNDECODED)
        return DecodedBatch(words=words, outcomes=outcomes, iterations=iterations)

    def trace(self, llrs: Any, *, extra_row: Iterable[int] | None = None) -> Trace:
        """One run, iteration by iteration, without a rescue but perhaps with one more row."""
        beliefs = np.zeros((self.iterations + 1, self.matrix.n), np.float32)
        beliefs[0] = _ratios([llrs], self.matrix.n)[0]
        extra = [] if extra_row is None else checked_sets(self.matrix, [extra_row])
        last, period = belief_rules(self, *extra).trace(beliefs, Run(Budget()).poll("decoding"))
        return Trace(beliefs=beliefs[: last + 1], ends=ending_of(period))

    def __repr__(self) -> str:
        return f"<SoftDecoder {self.name} on {self.matrix.m} rows of {self.matrix.n} columns>"


def belief_rules(decoder: SoftDecoder, *extra_rows: Row) -> _kernels.BeliefRules:
    graph = _kernels.Graph(decoder.matrix.n, decoder.matrix.rows + extra_rows)
    min_sum = decoder.method == "min-sum"
    limits = decoder.clip, decoder.iterations, decoder._limit_grows
    return _kernels.BeliefRules(graph, min_sum, decoder.scale, *limits)


def with_fixed_limit(decoder: SoftDecoder) -> SoftDecoder:
    """The decoder for a simulated channel, whose ratios are in the same unit as `clip`."""
    fixed = copy(decoder)
    fixed._limit_grows = False
    return fixed


def _ratios(llrs: Any, n: int) -> NDArray[np.float32]:
    try:
        array = np.asarray(llrs, float)
    except (TypeError, ValueError):
        raise InputError("log-likelihood ratios are numbers, one for each bit") from None
    if array.ndim != 2 or array.shape[1] != n:
        raise InputError(f"a word of this code has {n} ratios, and a batch one word in each row")
    if np.isnan(array).any():
        raise InputError("a ratio is not a number")
    if mistake := _mistaken_for_ratios(array, np.asarray(llrs).dtype.kind == "u"):
        warnings.warn(f"{mistake}; a ratio is ln(P(0) / P(1))", InputWarning, stacklevel=3)
    return np.ascontiguousarray(array.clip(-_LARGEST_RATIO, _LARGEST_RATIO), np.float32)


def _mistaken_for_ratios(array: NDArray[np.float64], is_unsigned: bool) -> str | None:
    """Without a negative ratio, the result is always the zero word."""
    if array.min(initial=0) < 0 or not array.any():
        return None
    if np.isin(array, (0, 1)).all():
        return "these look like bits, and give the zero word: turn a bit b into the ratio 4 - 8b"
    if array.max() <= 1:
        return "these look like probabilities, and give the zero word"
    return "unsigned numbers give the zero word: subtract their offset" if is_unsigned else None


def _decode(
    rules: _kernels.BeliefRules, received: NDArray[np.float32], run: Run
) -> tuple[NDArray[np.int8], NDArray[np.int32], NDArray[np.int32]]:
    """The hard decisions, the unsatisfied checks and the iterations."""
    beliefs, outcomes = received.copy(), np.zeros((len(received), 2), np.int32)
    if not rules.decode(beliefs, outcomes, run.threads, run.poll("decoding")):
        raise Stopped
    return np.signbit(beliefs).astype(np.int8), outcomes[:, 0], outcomes[:, 1]


def rescue_all(
    decoder: SoftDecoder, frames: list[tuple[NDArray[np.float32], list[int]]], run: Run
) -> list[_Rescue]:
    """Try to free each frame, given by its ratios and its last decisions, on all threads."""
    results: dict[int, _Rescue] = {}

    def one(number: int, part: Run, report: Callable[[_Rescue], None]) -> None:
        report(_try_rescue(decoder, *frames[number], part))

    for _ in in_order(range(len(frames)), one, run.part(), results.__setitem__, lambda: None):
        pass
    if len(results) < len(frames):
        raise Stopped
    return [results[number] for number in range(len(frames))]


def _try_rescue(
    decoder: SoftDecoder, received: NDArray[np.float32], ones: list[int], run: Run
) -> _Rescue:
    """The codeword that one more row leads to, if any, and the iterations spent on the tries."""
    matrix, spent = decoder.matrix, 0
    if decoder.rescue == "genie":
        small = len(ones) <= _MAX_GENIE_TRAP
        rows = rescuing.genie_rows(matrix, ones, _GENIE_ROWS, Random(0)) if small else []
    else:
        methods = rescuing.METHODS if decoder.rescue == "rescue" else [str(decoder.rescue)]
        rows = rescuing.structured_rows(matrix, odd_checks(matrix, ones), methods)
    for row in rows:
        words, odd, iterations = _decode(belief_rules(decoder, row), received[None], run)
        spent += int(iterations[0])
        if not odd[0]:
            return words[0], spent
    return None, spent
