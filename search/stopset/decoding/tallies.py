"""The running sums of one decoder at one point of a channel."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np
from numpy.typing import NDArray

from stopset import _kernels
from stopset.analysis.traps import odd_checks
from stopset.decoding import rescue
from stopset.decoding.decoder import NativeDecoder, native_rules
from stopset.decoding.intervals import burst_interval, clopper_pearson
from stopset.decoding.packets import PacketCode, packet_rules
from stopset.decoding.soft import SoftDecoder, belief_rules, ending_of, rescue_all
from stopset.errors import Stopped
from stopset.solvers.budget import Run

_FIRST_FRAMES, _FEW_FRAMES = 2, 64
_LARGEST_WEIGHT = 10  # of a frame under biased noise; see channel.hpp

_Poll = Callable[[float], bool]


@dataclass(frozen=True, kw_only=True)
class ErrorRates:
    """One decoder at one point. `iterations` and `permutations` are means over all frames.

    On the erasure channel, `bad_bits` stay erased, and `ber` is half their share, as a coin would
    get the other half right. On the others they are wrong, and `frame_errors` are split by how they
    end; `rescued` frames are not among them. Under biased noise the rates are weighted, and the
    counts are not.
    """

    point: float
    frames: int
    frame_errors: int
    fer: float
    fer_low: float
    fer_high: float
    bad_bits: int
    ber: float
    ber_low: float
    ber_high: float
    iterations: float
    permutations: float = 0.0
    undetected: int = 0
    point_traps: int = 0
    periodic_traps: int = 0
    aperiodic_traps: int = 0
    rescued: int = 0


@dataclass(frozen=True, kw_only=True)
class Failure:
    """A frame that a soft decoder got wrong: its `llrs`, and its `errors` after each iteration.

    It `ends` as a Trace does, with the wrong `columns` and so many `odd` checks.
    """

    point: float
    frame: int
    weight: float
    ends: str
    columns: tuple[int, ...]
    odd: int
    errors: tuple[int, ...]
    llrs: tuple[float, ...]


class Tally:
    """Each sum of weights comes with the sum of their squares."""

    bit_share = 1.0  # of the bad bits that count as errors

    def __init__(self, n: int, point: float, seed: int, weighted: bool) -> None:
        self._n, self.point, self._weighted = n, point, weighted
        self._seed = Random(f"{seed}/{point!r}").getrandbits(64)
        self.frames = self.frame_errors = self._bad_bits = self._iterations = self._switches = 0
        self._frame_weights, self._bit_weights = [0.0, 0.0], [0.0, 0.0]
        self._endings: Counter[str] = Counter()
        self.failures: list[Failure] = []
        self.traps: Counter[tuple[int, int]] = Counter()

    def advance(self, max_frames: int, fraction: float, run: Run) -> None:
        """A quarter more frames, so that the stop rule is asked seldom and hardly biases a rate."""
        count = max(_FIRST_FRAMES, min(self.frames, _FEW_FRAMES), self.frames // 4)
        count = min(count, max_frames - self.frames)

        def poll(_: float) -> bool:
            run.report("simulating", fraction)
            return run.expired

        self._add(count, run, poll)
        self.frames += count

    def _add(self, count: int, run: Run, poll: _Poll) -> None:
        """Take in the next frames, or raise Stopped and take in none."""
        raise NotImplementedError

    def rates(self, confidence: float) -> ErrorRates:
        frames, (failed, _), (bad, _) = self.frames, self._frame_weights, self._bit_weights
        scale = _LARGEST_WEIGHT if self._weighted else 1
        fer_low, fer_high = (
            burst_interval(self._frame_weights, frames, scale, confidence)
            if self._weighted
            else clopper_pearson(failed, frames, confidence)
        )
        low, high = burst_interval(self._bit_weights, frames, scale * self._n, confidence)
        return ErrorRates(
            point=self.point,
            frames=frames,
            frame_errors=self.frame_errors,
            fer=failed / frames,
            fer_low=min(1.0, scale * fer_low),
            fer_high=min(1.0, scale * fer_high),
            bad_bits=self._bad_bits,
            ber=self.bit_share * bad / (self._n * frames),
            ber_low=self.bit_share * min(1.0, scale * low),
            ber_high=self.bit_share * min(1.0, scale * high),
            iterations=self._iterations / frames,
            permutations=self._switches / frames,
            undetected=self._endings["codeword"],
            point_traps=self._endings["point"],
            periodic_traps=self._endings["periodic"],
            aperiodic_traps=self._endings["aperiodic"],
            rescued=self._endings["rescued"],
        )


class ErasureTally(Tally):
    """For packets, the bits are the k source packets."""

    def __init__(self, decoder: NativeDecoder | PacketCode, point: float, seed: int) -> None:
        self._rules: _kernels.ErasureRules | _kernels.TurboRules | _kernels.PacketRules
        if isinstance(decoder, PacketCode):
            self._rules, bits = packet_rules(decoder), decoder.k
        else:
            self._rules, bits, self.bit_share = native_rules(decoder), decoder.matrix.n, 0.5
        super().__init__(bits, point, seed, False)

    def _add(self, count: int, run: Run, poll: _Poll) -> None:
        sums = self._rules.simulate(self.point, self._seed, self.frames, count, run.threads, poll)
        if sums is None:
            raise Stopped
        failed, bad, squares, iterations, switches = sums
        self.frame_errors += failed
        self._bad_bits += bad
        self._iterations += iterations
        self._switches += switches
        self._frame_weights = [self.frame_errors] * 2
        self._bit_weights = [self._bad_bits, self._bit_weights[1] + squares]


class OverheadTally(ErasureTally):
    """Its bad bits are the packets beyond k that have arrived when decoding first succeeds."""

    def __init__(self, decoder: PacketCode, seed: int) -> None:
        super().__init__(decoder, -1.0, seed)
        self._n = decoder.n

    def packets(self, confidence: float) -> tuple[float, float, float]:
        rates = self.rates(confidence)
        return self._n * rates.ber, self._n * rates.ber_low, self._n * rates.ber_high


class NoiseTally(Tally):
    """It keeps the first `traced` failures, and counts the point `traps` by (a, b)."""

    def __init__(
        self,
        decoder: SoftDecoder,
        channel: _kernels.Channel,
        point: float,
        seed: int,
        weighted: bool,
        traced: int,
    ) -> None:
        super().__init__(decoder.matrix.n, point, seed, weighted)
        self._decoder, self._channel, self._traced = decoder, channel, traced
        self._rules = belief_rules(decoder)

    def _add(self, count: int, run: Run, poll: _Poll) -> None:
        found = self._rules.simulate(
            self._channel, self._seed, self.frames, count, run.threads, poll
        )
        if found is None:
            raise Stopped
        iterations, failures = found
        trapped = [f[0] for f in failures if self._decoder.rescue and 0 < f[4] <= rescue.MAX_ODD]
        tries = rescue_all(self._decoder, [self._state_of(frame) for frame in trapped], run)
        freed = {frame: word for frame, (word, _) in zip(trapped, tries, strict=True)}
        self._iterations += iterations + sum(spent for _, spent in tries)
        for frame, weight, period, bad, odd in failures:
            ends = ending_of(period)
            if (word := freed.get(frame)) is not None:
                ends, bad = "codeword" if word.any() else "rescued", int(np.count_nonzero(word))
            self._endings[ends] += 1
            if not bad:
                continue
            self.frame_errors += 1
            self._bad_bits += bad
            for sums, value in (self._frame_weights, weight), (self._bit_weights, weight * bad):
                sums[:] = sums[0] + value, sums[1] + value * value
            if ends == "point":
                self.traps[bad, odd] += 1
            if len(self.failures) < self._traced:
                self.failures.append(self._failure(frame, weight))

    def _state_of(self, frame: int) -> tuple[NDArray[np.float32], list[int]]:
        llrs = np.array(self._channel.frame(self._seed, frame), np.float32)
        return llrs, list(self._decoder.trace(llrs).columns)

    def _failure(self, frame: int, weight: float) -> Failure:
        llrs = self._channel.frame(self._seed, frame)
        trace = self._decoder.trace(llrs)
        return Failure(
            point=self.point,
            frame=frame,
            weight=weight,
            ends=trace.ends,
            columns=trace.columns,
            odd=len(odd_checks(self._decoder.matrix, trace.columns)),
            errors=tuple(trace.ones),
            llrs=tuple(llrs),
        )
