"""Numbered frames of one decoder at one point, as jobs. Their sums are whole numbers."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stopset import _kernels
from stopset.decoding import rescue
from stopset.decoding.belief_propagation import SoftDecoder, belief_rules, ending_of, rescue_all
from stopset.decoding.erasure_decoder import NativeDecoder, native_rules
from stopset.errors import Stopped
from stopset.packets.packet_code import PacketCode, packet_rules
from stopset.runtime.budget import Budget
from stopset.runtime.jobs import Allowance, Harvest, RangeJob
from stopset.runtime.run import Run

# Weights are summed in multiples of the smallest float, so that their order changes no digit.
ONE = 2**1074


def _exactly(value: float) -> int:
    numerator, denominator = value.as_integer_ratio()
    return numerator * (ONE // denominator)


@dataclass
class Frames(RangeJob):
    """The `label` names the decoder, which the question of a checkpoint describes."""

    name = "frames"
    label: str
    point: float
    seed: int
    first: int
    end: int

    def identity(self) -> list[Any]:
        return [self.name, self.label, self.point, self.seed, self.first, self.end]


@dataclass
class ErasureFrames(Frames):
    decoder: NativeDecoder | PacketCode

    def chunk(self, first: int, count: int, allowance: Allowance) -> tuple[bool, Harvest]:
        decoder = self.decoder
        rules = packet_rules(decoder) if isinstance(decoder, PacketCode) else native_rules(decoder)
        found = rules.simulate(
            self.point, self.seed, first, count, allowance.threads, allowance.poll
        )
        if found is None:
            return False, Harvest()
        failed, bad, squares, iterations, switches = found
        sums = {"failed": failed, "bad": bad, "iterations": iterations, "switches": switches}
        return True, Harvest(Counter({(k,): v for k, v in (sums | {"bad²": squares}).items()}))


class Noise:
    """A soft decoder on a channel. It is pickled without its kernels."""

    def __init__(self, decoder: SoftDecoder, make_channel: Callable[[], _kernels.Channel]) -> None:
        self.decoder, self._make_channel = decoder, make_channel
        self.channel = make_channel()

    def __reduce__(self) -> tuple[Any, ...]:
        return Noise, (self.decoder, self._make_channel)

    @cached_property
    def rules(self) -> _kernels.BeliefRules:
        return belief_rules(self.decoder)


@dataclass
class NoiseFrames(Frames):
    """Its items are failures, as [frame, weight]. The first `traced` are among them."""

    noise: Noise
    traced: int

    def chunk(self, first: int, count: int, allowance: Allowance) -> tuple[bool, Harvest]:
        noise, threads = self.noise, allowance.threads
        found = noise.rules.simulate(
            noise.channel, self.seed, first, count, threads, allowance.poll
        )
        if found is None:
            return False, Harvest()
        iterations, failures = found
        trapped = [f[0] for f in failures if noise.decoder.rescue and 0 < f[4] <= rescue.MAX_ODD]
        run = Run(Budget(threads=threads), must_stop=allowance.must_stop)
        try:
            tries = rescue_all(noise.decoder, list(map(self._state_of, trapped)), run)
        except Stopped:
            return False, Harvest()
        freed = {frame: word for frame, (word, _) in zip(trapped, tries, strict=True)}
        harvest = Harvest()
        harvest.counts["iterations",] = iterations + sum(spent for _, spent in tries)
        for frame, weight, period, bad, odd in failures:
            ends = ending_of(period)
            if (word := freed.get(frame)) is not None:
                ends, bad = "codeword" if word.any() else "rescued", int(np.count_nonzero(word))
            harvest.counts[ends,] += 1
            if bad:
                _add_failure(harvest.counts, weight, bad)
                harvest.counts.update([("trap", bad, odd)] * (ends == "point"))
                harvest.items += [[frame, weight]] * (len(harvest.items) < self.traced)
        return True, harvest

    def _state_of(self, frame: int) -> tuple[NDArray[np.float32], list[int]]:
        llrs = np.array(self.noise.channel.frame(self.seed, frame), np.float32)
        return llrs, list(self.noise.decoder.trace(llrs).columns)


def _add_failure(sums: Counter[tuple[Any, ...]], weight: float, bad: int) -> None:
    sums["failed",] += 1
    sums["bad",] += bad
    for key, value in ("frame weight", weight), ("bit weight", weight * bad):
        sums[key,] += _exactly(value)
        sums[f"{key}²",] += _exactly(value * value)
