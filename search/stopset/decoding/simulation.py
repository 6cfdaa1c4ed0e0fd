"""Monte Carlo error rates."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, fields
from functools import partial
from itertools import chain
from typing import Any, Literal, TypeAlias

from stopset.codes.check_matrix import have_same_code
from stopset.decoding.belief_propagation import SoftDecoder, with_fixed_limit
from stopset.decoding.channels import CHANNELS, checked_point, noisy_channel
from stopset.decoding.erasure_decoder import ErasureDecoder, NativeDecoder
from stopset.decoding.frame_jobs import Noise
from stopset.decoding.tallies import (
    ErasureTally,
    ErrorRates,
    Failure,
    NoiseTally,
    OverheadTally,
    Tally,
)
from stopset.decoding.turbo_decoder import TurboDecoder
from stopset.decoding.union_bound import erasure_union_bound
from stopset.errors import InputError, require_choice, require_integer, require_number, warn_unused
from stopset.formats.set_lists import Sets, load_sets
from stopset.formats.tables import Table
from stopset.packets.packet_code import PacketCode
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Result, Status
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search

_MAX_FRAMES = 10**15
_OVERHEAD_FRAMES = 1000

Decoder: TypeAlias = ErasureDecoder | TurboDecoder | SoftDecoder | PacketCode


@dataclass(frozen=True, kw_only=True)
class Simulation(Result):
    """Estimates are never `exact`. It is `complete` if every point met the stop rule.

    For each decoder, `curves` has the rates, `failures` the traced frames, and `point_traps` how
    often it came to rest in a trap of each (a, b). `union_bound` maps each point to upper bounds on
    the frame and bit error rates of ML decoding; it is for one small code on the erasure channel.
    For packets, `overhead` is the mean number beyond k that decoding needs, with its interval.

    Rates that are `weighted` come from noise that was biased towards traps. They are not the errors
    over the frames, and may miss failures that are unlike those traps.
    """

    channel: str
    curves: dict[str, tuple[ErrorRates, ...]]
    failures: dict[str, tuple[Failure, ...]]
    point_traps: dict[str, dict[tuple[int, int], int]]
    union_bound: dict[float, tuple[float, float]]
    overhead: dict[str, tuple[float, float, float]]
    confidence: float
    complete: bool
    weighted: bool = False

    def _table(self) -> Table:
        main = "decoder", "point", "frames", "frame_errors", "fer", "fer_low", "fer_high", "ber"
        rates = "Weighted error rates" if self.weighted else "Error rates"
        title = f"{rates} on the {self.channel} channel, with {100 * self.confidence:g}% intervals"
        table = Table(title + ", cut short" * (not self.complete), *self._cells(), main)
        return table if self.complete else table.cut_short()

    def _cells(self) -> Cells:
        header = ["decoder", *(entry.name for entry in fields(ErrorRates))]
        no_bound = None, None
        mark = {"weighted": True} if self.weighted else {}  # a CSV file has no title to say so
        return [*header, "ml_fer_bound", "ml_ber_bound", *mark], [
            [name, *astuple(rates), *self.union_bound.get(rates.point, no_bound), *mark.values()]
            for name, curve in self.curves.items()
            for rates in curve
        ]


@public_search
def simulate(
    decoders: Decoder | Sequence[Decoder] | Mapping[str, Decoder],
    points: Iterable[float],
    *,
    channel: Literal["erasure", "awgn", "bsc", "packets"] | None = None,
    errors: int | None = 100,
    max_frames: int = 1_000_000,
    confidence: float = 0.95,
    traps: Sets | None = None,
    bias: float = 1.0,
    traced: int = 0,
    budget: Budget | None = None,
) -> Simulation:
    """Estimate the error rates of decoders, named or not, at each of a channel's `points`.

    Those are probabilities or, for "awgn", the default for soft decoders, Eb/N0 in decibels. For
    a PacketCode they are the numbers of "packets" that arrive beyond k. A point ends after `errors`
    frame errors or `max_frames` frames. All decoders of a code get the same noise, which depends on
    the seed and not on the threads.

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
    if kind in ("erasure", "packets") and (traps is not None or traced):
        raise InputError("traps and traces are for the channels awgn and bsc")
    if traps is None and bias != 1:
        warn_unused("the bias", "without traps")

    lures = {
        name: load_sets(decoder.matrix, traps)
        for name, decoder in named.items()
        if traps is not None
    }

    def curve_of(name: str, decoder: Decoder, seed: int) -> list[Tally]:
        if isinstance(decoder, PacketCode) and max(levels) > decoder.n - decoder.k:
            raise InputError(f"the code has only {decoder.n - decoder.k} packets beyond k")
        if not isinstance(decoder, SoftDecoder):
            return [ErasureTally(name, decoder, level, seed) for level in levels]
        sets, fixed = lures.get(name, []), with_fixed_limit(decoder)
        channels = (partial(noisy_channel, decoder.matrix, kind, x, sets, bias) for x in levels)
        return [
            NoiseTally(name, Noise(fixed, channel), level, seed, bool(sets), traced)
            for level, channel in zip(levels, channels, strict=True)
        ]

    def last_frame(tally: Tally) -> int:
        return min(max_frames, _OVERHEAD_FRAMES) if isinstance(tally, OverheadTally) else max_frames

    def progress(tally: Tally) -> float:
        return min(1.0, max(tally.frame_errors / errors, tally.frames / last_frame(tally)))

    bound = None
    asked = {"channel": kind, "traps": lures, "bias": bias, "traced": traced, "seeded": True}
    settings = {name: _settings(decoder) for name, decoder in named.items()}
    with running(budget, None, search="simulate", decoders=settings, **asked) as run:
        tallies = {name: curve_of(name, decoder, run.seed) for name, decoder in named.items()}
        overheads = {
            name: OverheadTally(name, decoder, run.seed)
            for name, decoder in named.items()
            if isinstance(decoder, PacketCode)
        }
        waiting = everything = [*chain(*tallies.values()), *overheads.values()]
        with run.until_stopped():
            if kind == "erasure":
                first, *others = (decoder.matrix for decoder in named.values())
                unpunctured = not any(matrix.punctured for matrix in (first, *others))
                if unpunctured and all(have_same_code(first, other) for other in others):
                    bound = erasure_union_bound(first, levels, run.part())
            # Taking turns shares a time limit among the points.
            while waiting:
                done = sum(map(progress, everything)) / len(everything)
                for tally in waiting:
                    tally.advance(last_frame(tally), done, run)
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
            overhead={name: t.packets(confidence) for name, t in overheads.items() if t.frames},
            confidence=confidence,
            complete=not waiting,
            weighted=traps is not None,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _settings(decoder: Decoder) -> list[Any]:
    """All that decides what it makes of a frame."""
    if isinstance(decoder, PacketCode):
        return [decoder.name, decoder.r, decoder.m, decoder.systematic]
    if isinstance(decoder, TurboDecoder):
        return [decoder.name, decoder.code.name]
    shared = [decoder.name, decoder.matrix.n, decoder.matrix.rows, decoder.matrix.punctured]
    if isinstance(decoder, SoftDecoder):
        return [*shared, decoder.iterations, decoder.scale, decoder.clip]
    # A checkpoint of release 0.1.0 holds frames in which the punctured bits were sent.
    return [*shared, decoder.permutations] + ["erased"] * bool(decoder.matrix.punctured)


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
    def suitable(decoder: Decoder) -> tuple[str, ...]:
        if isinstance(decoder, PacketCode):
            return ("packets",)
        return ("erasure",) if isinstance(decoder, NativeDecoder) else ("awgn", "bsc")

    channel = given or suitable(next(iter(named.values())))[0]
    require_choice("the channel", channel, tuple(CHANNELS))
    for name, decoder in named.items():
        if channel not in suitable(decoder):
            raise InputError(f"the decoder {name} is not for the channel {channel}")
    return channel
