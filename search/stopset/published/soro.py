"""Recomputes the entries of soro.toml. No method here sees a published value."""

import time
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from stopset.decoding.simulation import simulate
from stopset.errors import TooFewPackets
from stopset.formats.plots import Panel, Series
from stopset.packets.packet_code import Method, PacketCode
from stopset.published.figures import Figure, Figures
from stopset.runtime.budget import Budget

_BLOCKS = 200
_CURVES: dict[str, Method] = {
    "classical recursion": "classical",
    "with permutation selection": "permuting",
    "with partial information passing": "partial",
    "with both": "recursive",
    "ML": "ml",
}


def arrivals(n: int, k: int, blocks: int) -> Iterator[list[int]]:
    """For each block, the k packets and 5 % more that are received."""
    rng = np.random.default_rng(0)
    return (rng.permutation(n)[: min(n, k - -k // 20)].tolist() for _ in range(blocks))


def gigabits(code: PacketCode, size: int, blocks: int = _BLOCKS) -> float:
    """Of source recovered in a second of one thread. Planning counts, and so do failures."""
    source = np.random.default_rng(0).integers(0, 256, (code.k, size), dtype=np.uint8)
    sent, seconds, recovered = code.encode(source), 0.0, 0
    for numbers in arrivals(code.n, code.k, blocks):
        packets, flags = np.zeros_like(sent), np.zeros(code.n, bool)
        packets[numbers], flags[numbers] = sent[numbers], True
        decoded, started = None, time.thread_time()
        with suppress(TooFewPackets):
            decoded = code.decode(packets, flags)
        seconds += time.thread_time() - started
        recovered += decoded is not None and np.array_equal(decoded, source)
    return 8e-9 * recovered * source.size / seconds


class Recomputation:
    """Each method computes one kind of entry. The runs are short, and are not cut off."""

    def __init__(self, threads: int) -> None:
        self._budget = Budget(threads=threads)

    def overhead(self, code: str, decoder: Method) -> dict[str, float]:
        """In per cent of k, with a 99 % interval."""
        coder = PacketCode(code, decoder)
        result = simulate(coder, [0], max_frames=1000, confidence=0.99, budget=self._budget)
        shares = (round(100 * packets / coder.k, 2) for packets in result.overhead[decoder])
        return dict(zip(("mean", "low", "high"), shares, strict=True))

    def speed_ratios(self, code: str, sizes: list[int]) -> list[float]:
        ours, ml = PacketCode(code, "recursive"), PacketCode(code, "ml")
        return [round(gigabits(ours, size) / gigabits(ml, size), 1) for size in sizes]


def failure_rates(budget: Budget, long: bool) -> Figure:
    decoders = {label: PacketCode("rm:3,7", method) for label, method in _CURVES.items()}
    frames = 200_000 if long else 10_000
    curves = simulate(decoders, range(0, 41, 2), max_frames=frames, budget=budget).curves
    series = [
        Series(label, [(r.point, r.fer, r.fer_low, r.fer_high) for r in curve])
        for label, curve in curves.items()
    ]
    return "Figure 1. RM(3,7)", [Panel("packets received beyond k = 64", "failure rate", series)]


FIGURES: Figures = {1: failure_rates}
