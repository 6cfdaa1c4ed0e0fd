"""The work in some units, from a random sample of their nodes.

This is Rubinstein's stochastic enumeration, a form of Knuth's estimate of the size of a tree: each
level is thinned out to a few nodes, which then stand for all of it.
"""

import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from stopset.runtime.jobs import Allowance, Job, Unit

_FIRST_WIDTH, _MAX_WIDTH = 32, 8192
_HOPELESS_SECONDS = 1e10


@dataclass
class SampledStage:
    """A job of a rehearsal, which was worked on for `spent` seconds at `pace` seconds a step."""

    name: str
    job: Job
    left: list[Unit]
    spent: float
    pace: float
    work: float = 0.0  # that is left
    sampling_seconds: float = 0.0

    def sample(self, seconds: float, must_stop: Callable[[], bool]) -> None:
        started = time.monotonic()
        work = work_in(self.job, self.left, seconds, must_stop)
        self.work = self.work if must_stop() else work
        self.sampling_seconds += time.monotonic() - started

    @property
    def seconds_left(self) -> float:
        return self.pace * self.work

    @property
    def is_hopeless(self) -> bool:
        return self.seconds_left > _HOPELESS_SECONDS


def work_in(job: Job, units: list[Unit], seconds: float, must_stop: Callable[[], bool]) -> float:
    """The mean of ever wider samples, for about that long. It has no bias."""
    if (size := job.size_of(units)) is not None:
        return float(min(size, 10**200))
    rng, allowance = Random(0), Allowance(1, must_stop, shallow=True)
    deadline, width = time.monotonic() + seconds, _FIRST_WIDTH
    total = widths = 0.0
    while True:
        started = time.monotonic()
        total += width * _sample(job, units, width, allowance, rng)
        widths += width
        now = time.monotonic()
        room = (deadline - now) / max(now - started, 1e-9)
        if room < 1 or must_stop():
            return total / widths
        width = min(int(width * min(room, 4)), _MAX_WIDTH)


def _sample(job: Job, units: list[Unit], width: int, allowance: Allowance, rng: Random) -> float:
    given: defaultdict[int, list[Unit]] = defaultdict(list)
    for unit in units:
        given[len(unit)].append(unit)
    drawn: list[Unit] = []
    work, weight = 0.0, 1.0
    while (given or drawn) and not allowance.must_stop():
        if not drawn:
            weight = 1.0
        length = len(drawn[0]) if drawn else min(given)
        level = [(unit, weight) for unit in drawn] + [(unit, 1) for unit in given.pop(length, [])]
        weight = max(weight, sum(w * (unit[-1] - unit[-2]) for unit, w in level) / width)
        harvest, drawn = job.work(_thinned(level, weight, rng), allowance, None)
        work += weight * harvest.work
    return work


def _thinned(level: list[tuple[Unit, float]], weight: float, rng: Random) -> list[Unit]:
    """Single nodes that stand for `weight` each: one at random from each stretch of that weight."""
    nodes, passed, stretch = [], 0.0, 0
    mark = rng.random()
    for (*path, first, end), own in level:
        share = own / weight
        while mark < passed + share * (end - first):
            child = min(first + int((mark - passed) / share), end - 1)
            nodes.append([*path, child, child + 1])
            stretch += 1
            mark = stretch + rng.random() if own < weight else mark + 1
        passed += share * (end - first)
    return nodes
