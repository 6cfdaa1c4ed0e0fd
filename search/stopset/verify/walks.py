"""Running the compiled enumerations: in passes of rising size, with progress and a forecast."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from math import inf
from time import monotonic
from typing import NamedTuple

from stopset._checker import Forest
from stopset.verify import clock
from stopset.verify.report import OutOfReach

Plant = Callable[[int], Sequence[Forest]]  # the trees that hold all sets up to a size
Visit = Callable[[list[int]], object]

_QUICK_SECONDS, _SAMPLING_SECONDS = 0.03, 0.4
_LEEWAY = 3  # a walk is begun unless its forecast is so many times the time that is left


class Forecast(NamedTuple):
    seconds: float  # on all threads; infinite if the trees are too large even to sample
    nodes: float

    @property
    def fits(self) -> bool:
        return self.seconds <= _LEEWAY * clock.current().remaining


def forecast(forests: Sequence[Forest]) -> Forecast:
    """From ever wider samples, while they are cheap beside the walk itself."""
    watch, started, best = clock.current(), monotonic(), Forecast(inf, inf)
    end = started + min(_SAMPLING_SECONDS, watch.remaining)
    for width in (4**power for power in range(2, 7)):
        samples = [forest.forecast(width, end - monotonic()) for forest in forests]
        if None in samples:
            break
        nodes, seconds = (sum(sample[i] for sample in samples if sample) for i in (0, 1))
        best = Forecast(seconds / watch.limits.threads, nodes)
        if width > 64 and monotonic() - started > best.seconds / 50:
            break
    return best


def expect(ahead: Forecast) -> None:
    """Note what the whole check needs, by the quickest method so far."""
    watch = clock.current()
    if ahead.seconds < (watch.seconds_needed or inf):
        watch.seconds_needed = ahead.seconds


def walk(
    forests: Sequence[Forest],
    visit: Visit | None = None,
    ahead: Forecast | None = None,
    threads: int | None = None,
) -> Counter[int]:
    """The number of sets of each size. `visit` sees each, and `ahead` lets the progress show."""
    watch, started, counts = clock.current(), monotonic(), Counter[int]()
    before = nodes = 0

    def take(so_far: int, fresh: dict[int, int], sets: list[list[int]]) -> None:
        nonlocal nodes
        nodes = before + so_far
        counts.update(fresh)
        if ahead and nodes and ahead.nodes < inf:
            watch.fraction = min(0.99, nodes / ahead.nodes)
            if (spent := monotonic() - started) > 0.5:
                watch.seconds_needed = spent / watch.fraction
                watch.seconds_left = watch.seconds_needed - spent
        for columns in sets if visit else ():
            visit(columns)  # type: ignore[misc]
            watch.tick()
        watch.tick()

    for forest in forests:
        forest.walk(threads or watch.limits.threads, visit is not None, take)
        before = nodes
    if (spent := monotonic() - started) > _SAMPLING_SECONDS and nodes:
        watch.seconds_a_node = spent / nodes
    return counts


class Pass(NamedTuple):
    """One walk, which settles the `sizes`. It meets the smaller sets again."""

    sizes: range
    forests: Sequence[Forest]
    ahead: Forecast | None

    def walk(self, visit: Visit | None = None) -> Counter[int]:
        return walk(self.forests, visit, self.ahead)


def passes(plant: Plant, max_size: int, least: int = 1) -> Iterator[Pass]:
    """Passes that cover the sizes least..max_size. The caller walks each before it takes the next.

    They rise one size at a time at first, so that a small counterexample is found however large the
    claim. If the rest is out of reach they go on like that for a while, and end in OutOfReach.
    """
    watch, started = clock.current(), monotonic()
    done, took, ahead = least - 1, 0.0, None
    while done < max_size:
        watch.checked_to, now = done, monotonic()
        if ahead is None and (now - started > _QUICK_SECONDS or done + 1 == max_size):
            expect(ahead := forecast(forests := plant(max_size)))
            if ahead.fits or done + 1 == max_size:
                yield Pass(range(done + 1, max_size + 1), forests, ahead)
                break
        if ahead and 2 * took > min(watch.remaining, started + watch.limits.claim - now):
            if watch.seconds_a_node:  # a node of a sample costs more than one of a walk
                expect(Forecast(ahead.nodes * watch.seconds_a_node, ahead.nodes))
            raise OutOfReach
        yield Pass(range(done + 1, done + 2), plant(done + 1), None)
        done, took = done + 1, monotonic() - now
    watch.checked_to = watch.seconds_needed = watch.fraction = watch.seconds_left = None
