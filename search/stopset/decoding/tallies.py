"""The running sums of one decoder at one point of a channel."""

from collections import Counter
from dataclasses import dataclass
from random import Random
from typing import Any

from stopset.decoding.erasure_decoder import NativeDecoder
from stopset.decoding.frame_jobs import ONE, ErasureFrames, Frames, Noise, NoiseFrames
from stopset.decoding.intervals import burst_interval, clopper_pearson
from stopset.errors import Stopped
from stopset.ldpc.trapping_sets import odd_checks
from stopset.packets.packet_code import PacketCode
from stopset.runtime.completion import complete
from stopset.runtime.run import Run

_FIRST_FRAMES, _FEW_FRAMES = 2, 64
_LARGEST_WEIGHT = 10  # of a frame under biased noise; see channel.hpp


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
    """`label` is the decoder's name in the simulation."""

    bit_share = 1.0  # of the bad bits that count as errors

    def __init__(self, label: str, n: int, point: float, seed: int, weighted: bool) -> None:
        self._label, self._n, self.point, self._weighted = label, n, point, weighted
        self._seed = Random(f"{seed}/{point!r}").getrandbits(64)
        self.frames = 0
        self._sums: Counter[tuple[Any, ...]] = Counter()
        self.failures: list[Failure] = []

    @property
    def frame_errors(self) -> int:
        return self._sums["failed",]

    @property
    def traps(self) -> Counter[tuple[int, int]]:
        """The point traps by (a, b)."""
        return Counter({key[1:]: self._sums[key] for key in sorted(self._sums) if key[0] == "trap"})

    def advance(self, max_frames: int, fraction: float, run: Run) -> None:
        """A quarter more frames, so that the stop rule is asked seldom and hardly biases a rate.

        It takes in all of them, or raises Stopped and takes in none.
        """
        count = max(_FIRST_FRAMES, min(self.frames, _FEW_FRAMES), self.frames // 4)
        end = min(self.frames + count, max_frames)
        job = self._job(self._label, self.point, self._seed, self.frames, end)
        ledger = complete(job, run, "simulating", fraction=fraction)
        if not ledger.finished:
            raise Stopped
        self._sums.update(ledger.harvest.counts)
        self._trace(sorted(ledger.harvest.items))
        self.frames = end

    def _job(self, label: str, point: float, seed: int, first: int, end: int) -> Frames:
        raise NotImplementedError

    def _trace(self, failed: list[list[Any]]) -> None:
        pass

    def _moments(self) -> tuple[list[float], list[float]]:
        """For frames and for bits, the sum of the errors' weights and that of their squares."""
        return [self.frame_errors] * 2, [self._sums["bad",], self._sums["bad²",]]

    def rates(self, confidence: float) -> ErrorRates:
        frames, sums, (frame_weights, bit_weights) = self.frames, self._sums, self._moments()
        failed, bad = frame_weights[0], bit_weights[0]
        scale = _LARGEST_WEIGHT if self._weighted else 1
        fer_low, fer_high = (
            burst_interval(frame_weights, frames, scale, confidence)
            if self._weighted
            else clopper_pearson(failed, frames, confidence)
        )
        low, high = burst_interval(bit_weights, frames, scale * self._n, confidence)
        return ErrorRates(
            point=self.point,
            frames=frames,
            frame_errors=self.frame_errors,
            fer=failed / frames,
            fer_low=min(1.0, scale * fer_low),
            fer_high=min(1.0, scale * fer_high),
            bad_bits=sums["bad",],
            ber=self.bit_share * bad / (self._n * frames),
            ber_low=self.bit_share * min(1.0, scale * low),
            ber_high=self.bit_share * min(1.0, scale * high),
            iterations=sums["iterations",] / frames,
            permutations=sums["switches",] / frames,
            undetected=sums["codeword",],
            point_traps=sums["point",],
            periodic_traps=sums["periodic",],
            aperiodic_traps=sums["aperiodic",],
            rescued=sums["rescued",],
        )


class ErasureTally(Tally):
    """For packets, the bits are the k source packets."""

    def __init__(
        self, label: str, decoder: NativeDecoder | PacketCode, point: float, seed: int
    ) -> None:
        self._decoder = decoder
        if isinstance(decoder, PacketCode):
            bits = decoder.k
        else:
            bits, self.bit_share = decoder.matrix.n, 0.5
        super().__init__(label, bits, point, seed, False)

    def _job(self, label: str, point: float, seed: int, first: int, end: int) -> Frames:
        return ErasureFrames(label, point, seed, first, end, self._decoder)


class OverheadTally(ErasureTally):
    """Its bad bits are the packets beyond k that have arrived when decoding first succeeds."""

    def __init__(self, label: str, decoder: PacketCode, seed: int) -> None:
        super().__init__(label, decoder, -1.0, seed)
        self._n = decoder.n

    def packets(self, confidence: float) -> tuple[float, float, float]:
        rates = self.rates(confidence)
        return self._n * rates.ber, self._n * rates.ber_low, self._n * rates.ber_high


class NoiseTally(Tally):
    """It keeps the first `traced` failures."""

    def __init__(
        self, label: str, noise: Noise, point: float, seed: int, weighted: bool, traced: int
    ) -> None:
        super().__init__(label, noise.decoder.matrix.n, point, seed, weighted)
        self._noise, self._untraced = noise, traced

    def _job(self, label: str, point: float, seed: int, first: int, end: int) -> Frames:
        return NoiseFrames(label, point, seed, first, end, self._noise, self._untraced)

    def _moments(self) -> tuple[list[float], list[float]]:
        frames, bits = (
            [self._sums[key,] / ONE, self._sums[f"{key}²",] / ONE]
            for key in ("frame weight", "bit weight")
        )
        return frames, bits

    def _trace(self, failed: list[list[Any]]) -> None:
        kept = failed[: self._untraced]
        self.failures += [self._failure(frame, weight) for frame, weight in kept]
        self._untraced -= len(kept)

    def _failure(self, frame: int, weight: float) -> Failure:
        llrs = self._noise.channel.frame(self._seed, frame)
        trace = self._noise.decoder.trace(llrs)
        return Failure(
            point=self.point,
            frame=frame,
            weight=weight,
            ends=trace.ends,
            columns=trace.columns,
            odd=len(odd_checks(self._noise.decoder.matrix, trace.columns)),
            errors=tuple(trace.ones),
            llrs=tuple(llrs),
        )
