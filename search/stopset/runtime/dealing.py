"""Which units go into the next task of a cluster, and for how long it works on them."""

from bisect import insort
from collections.abc import Iterable

from stopset.runtime.jobs import Unit

_SPREADING, _SHORTEST, _LONGEST = 0.05, 0.25, 10.0  # seconds of a task
_TASKS_PER_SECOND = 200  # that a scheduler is asked to handle, at most


def task_seconds(elapsed: float, busy: int, slots: int) -> float:
    """Short tasks spread the work while most slots are idle, and long ones spare the scheduler."""
    usual = min(max(_SHORTEST, elapsed / 50), _LONGEST)
    return max(_SPREADING if 2 * (busy + 1) < slots else usual, busy / _TASKS_PER_SECOND)


def _promise(unit: Unit) -> tuple[int, int]:
    return -len(unit), unit[-1] - unit[-2]


class Dealer:
    """A task gets a share of the unit nearest the root, and some of the crumbs from far down."""

    def __init__(self, units: Iterable[Unit]) -> None:
        self.waiting = sorted(units, key=_promise)

    def take_back(self, units: Iterable[Unit]) -> None:
        for unit in units:
            insort(self.waiting, unit, key=_promise)

    def deal(self, slots: int) -> list[Unit]:
        *path, first, end = self.waiting.pop()
        cut = first + max(1, (end - first) // slots)
        crumbs = len(self.waiting) // slots
        hand = [[*path, first, cut], *self.waiting[:crumbs]]
        del self.waiting[:crumbs]
        if cut < end:
            self.take_back([[*path, cut, end]])
        return hand
