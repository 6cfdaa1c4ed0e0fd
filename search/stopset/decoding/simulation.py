"""Monte Carlo error rates."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, TypeAlias

from stopset.codes.check_matrix import have_same_code
from stopset.decoding.channels import CHANNELS, checked_point, noisy_channel
from stopset.decoding.decoder import ErasureDecoder, NativeDecoder
from stopset.decoding.soft import SoftDecoder
from stopset.decoding.tallies import ErasureTally, ErrorRates, Failure, NoiseTally, Tally
from stopset.decoding.turbo import TurboDecoder
from stopset.decoding.union_bound import erasure_union_bound
from stopset.errors import InputError, Stopped, require_choice, require_integer, require_number
from stopset.formats.set_lists import Sets, load_sets
from stopset.solvers.budget import Budget, running
from stopset.solvers.result import Result, Status

_MAX_FRAMES = 10**15

Decoder: TypeAlias = ErasureDecoder | TurboDecoder | SoftDecoder


@dataclass(frozen=True, kw_only=True)
class Simulation(Result):
    """Estimates are never `exact`. It is `complete` if every point met the stop rule.

    For each decoder, `curves` has the rates, `failures` the traced frames, and `point_traps` how
    often it came to rest in a trap of each (a, b). `union_bound` maps each point to upper bounds on
    the frame and bit error rates of ML decoding; it is for one small code on the erasure channel.
    """

    channel: str
    curves: dict[str, tuple[ErrorRates, ...]]
    failures: dict[str, tuple[Failure, ...]]
    point_traps: dict[str, dict[tuple[int, int], int]]
    union_bound: dict[float, tuple[float, float]]
    confidence: float
    complete: bool


def simulate(
    decoders: Decoder | Sequence[Decoder] | Mapping[str, Decoder],
    points: Iterable[float],
    *,
    channel: Literal["erasure", "awgn", "bsc"] | None = None,
    errors: int | None = 100,
    max_frames: int = 1_000_000,
    confidence: float = 0.95,
    traps: Sets | None = None,
    bias: float = 1.0,
    traced: int = 0,
    budget: Budget | None = None,
) -> Simulation:
    """Estimate the error rates of decoders, named or not, at each of a channel's `points`.

    Those are probabilities or, for "awgn", the default for soft decoders, Eb/N0 in decibels. A
    point ends after `errors` frame errors or `max_frames` frames. All decoders of a code get the
    same noise, which depends on the seed and not on the threads.

    With `traps`, a list or a file of sets of columns, noise is biased towards them, and the rates
    are weighted to make up for it. The first `traced` failures of each point are kept.

    >>> rates = simulate(ErasureDecoder("golay:24", "ml"), [0.3]).curves["ml"][0]
    >>> rates.fer_low < 0.0357 < rates.fer_high
    True
    """
    named = _named(decoders)
    kind = _channel_for(named, channel)
    if isinstance(points, str) or not isinstance(points, Iterable):
        raise InputError("the points are a list of numbers")
    levels = list(dict.fromkeys(checked_point(kind, point) for point in points))
    if not levels:
        raise InputError("give at least one point")
    max_frames = require_integer("the number of frames", max_frames, 1, _MAX_FRAMES)
    errors = max_frames if errors is None else require_integer("the number of errors", errors, 1)
    confidence = require_number("the confidence", confidence, 0.01, 1 - 1e-12)
    traced = require_integer("the number of traced failures", traced, 0)
    bias = require_number("the bias", bias, 0, 1.9)
    if kind == "erasure" and (traps is not None or traced):
        raise InputError("traps and traces are for the channels awgn and bsc")

    def curve_of(decoder: Decoder, seed: int) -> list[Tally]:
        if isinstance(decoder, NativeDecoder):
            return [ErasureTally(decoder, level, seed) for level in levels]
        sets = [] if traps is None else load_sets(decoder.matrix, traps)
        noises = (noisy_channel(decoder.matrix, kind, level, sets, bias) for level in levels)
        return [
            NoiseTally(decoder, noise, level, seed, bool(sets), traced)
            for level, noise in zip(levels, noises, strict=True)
        ]

    def progress(tally: Tally) -> float:
        return min(1.0, max(tally.frame_errors / errors, tally.frames / max_frames))

    first, *others = (decoder.matrix for decoder in named.values())
    bound = None
    with running(budget) as run:
        tallies = {name: curve_of(decoder, run.seed) for name, decoder in named.items()}
        waiting = everything = [tally for curve in tallies.values() for tally in curve]
        with suppress(Stopped):
            if kind == "erasure" and all(have_same_code(first, other) for other in others):
                bound = erasure_union_bound(first, levels, run)
            # Taking turns shares a time limit among the points.
            while waiting:
                done = sum(map(progress, everything)) / len(everything)
                for tally in waiting:
                    tally.advance(max_frames, done, run)
                waiting = [tally for tally in waiting if progress(tally) < 1]
        return Simulation(
            status=Status.BOUNDED,
            lower=None,
            upper=None,
            channel=kind,
            curves={
                name: tuple(tally.rates(confidence) for tally in curve if tally.frames)
                for name, curve in tallies.items()
            },
            failures={
                name: tuple(failure for tally in curve for failure in tally.failures)
                for name, curve in tallies.items()
            },
            point_traps={
                name: dict(sum((tally.traps for tally in curve), Counter()).most_common())
                for name, curve in tallies.items()
            },
            union_bound=dict(zip(levels, bound or (), strict=False)),
            confidence=confidence,
            complete=not waiting,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _named(decoders: object) -> dict[str, Decoder]:
    if isinstance(decoders, Mapping):
        pairs = [(str(name), decoder) for name, decoder in decoders.items()]
    else:
        listed = decoders if isinstance(decoders, list | tuple) else [decoders]
        pairs = [(getattr(decoder, "name", ""), decoder) for decoder in listed]
    if not pairs or not all(isinstance(decoder, Decoder) for _, decoder in pairs):
        raise InputError("simulate takes a decoder, a list of them, or a dict of them by name")
    if len(named := dict(pairs)) < len(pairs):
        raise InputError("two decoders have the same name: give them in a dict, by name")
    return named


def _channel_for(named: dict[str, Decoder], given: str | None) -> str:
    erases = {name: isinstance(decoder, NativeDecoder) for name, decoder in named.items()}
    channel = given or ("erasure" if next(iter(erases.values())) else "awgn")
    require_choice("the channel", channel, tuple(CHANNELS))
    for name, is_for_erasures in erases.items():
        if is_for_erasures != (channel == "erasure"):
            raise InputError(f"the decoder {name} is not for the channel {channel}")
    return channel
