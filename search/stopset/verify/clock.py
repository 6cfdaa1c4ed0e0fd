"""The time that the checker may take. Every long loop calls `tick`."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import TypeVar

from stopset.verify.report import OutOfReach

T = TypeVar("T")
# Once a file's time is over, each claim still gets a glance, so that a plain lie is rejected.
_GLANCE, _ALL_GLANCES = 0.1, 0.5


@dataclass(frozen=True)
class Limits:
    """The seconds for a claim, for one with a stored proof, and for all claims together.

    `watch` hears of the claim at hand, the share of it that is done and the seconds left, as far as
    those are known. It ends the check by answering True.
    """

    claim: float = 60.0
    proof: float = 3600.0
    total: float = inf
    threads: int = 1
    watch: Callable[[str, float | None, float | None], bool] = lambda *_: False


class Clock:
    """The time for one claim, and how far its check has come."""

    def __init__(self, claim: str, limits: Limits, seconds: float, deadline: float) -> None:
        self.claim, self.limits, now = claim, limits, monotonic()
        glance = min(now + _GLANCE, deadline + _ALL_GLANCES)
        self._end, self._next_watch = min(now + seconds, max(deadline, glance)), now
        self.fraction: float | None = None  # of the last and longest pass
        self.seconds_left: float | None = None
        self.seconds_needed: float | None = None  # a forecast for the whole check
        self.seconds_a_node = 0.0  # in the last walk that was long enough to tell
        self.checked_to: int | None = None  # no set of this size or less is in the way

    @property
    def remaining(self) -> float:
        return self._end - monotonic()

    def tick(self) -> None:
        if (now := monotonic()) > self._end:
            raise OutOfReach("out of time")
        if now >= self._next_watch:
            self._next_watch = now + 0.05
            if self.limits.watch(self.claim, self.fraction, self.seconds_left):
                self._end = -inf
                raise OutOfReach("interrupted")


_CURRENT: ContextVar[Clock] = ContextVar("clock")
_UNTIMED = Clock("", Limits(), inf, inf)


def current() -> Clock:
    return _CURRENT.get(_UNTIMED)


@contextmanager
def timed(clock: Clock) -> Iterator[None]:
    token = _CURRENT.set(clock)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def tick() -> None:
    """Raise OutOfReach if the time for the claim at hand is over."""
    current().tick()


def ticking(items: Iterable[T]) -> Iterator[T]:
    clock = current()
    for item in items:
        clock.tick()
        yield item
