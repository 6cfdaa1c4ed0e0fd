"""What a search may spend, and how it learns that it must stop."""

from __future__ import annotations

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Real

from stopset.errors import InputError, Stopped, require_integer

MAX_THREADS = 1024


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A search's current stage, the estimated share of it that is done, and the bounds so far."""

    stage: str
    fraction: float | None
    lower: int | None
    upper: int | None


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Limits for a search. The clock starts anew with each search that is given the budget.

    `threads` defaults to all cores. `progress` is called many times a second, on the caller's
    thread. A search that runs out of time, is cancelled or gets Ctrl-C returns its best answer.

    >>> Budget(time_limit=10, threads=1, seed=7).seed
    7
    """

    time_limit: float | None = None
    threads: int | None = None
    seed: int = 0
    progress: Callable[[Progress], object] | None = None
    _cancelled: threading.Event = field(
        default_factory=threading.Event, init=False, repr=False, compare=False
    )

    def __post_init__(self) -> None:
        limit: object = self.time_limit
        if limit is not None and (
            isinstance(limit, bool)
            or not isinstance(limit, Real)
            or not 0 <= float(limit) < math.inf
        ):
            raise InputError(f"the time limit must be a number of seconds, not {limit!r}")
        if self.threads is not None:
            require_integer("threads", self.threads, 1, MAX_THREADS)
        require_integer("the seed", self.seed, 0, 2**63 - 1)

    def cancel(self) -> None:
        """Stop every search that has this budget, now or later. Any thread may call this."""
        self._cancelled.set()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Run:
    """One search's view of its budget."""

    def __init__(self, budget: Budget, parent: Run | None = None) -> None:
        self._budget, self._parent = budget, parent
        self._started = time.monotonic()
        self._owner = threading.get_ident()
        self._interrupted_at: float | None = None
        self.threads = int(budget.threads or min(_cores(), MAX_THREADS))
        self.seed = int(budget.seed)
        self.time_limit = budget.time_limit
        self.lower: int | None = None
        self.upper: int | None = None

    def part(self, *, time_limit: float | None = None, threads: int | None = None) -> Run:
        """A run for one step. It ends when this one does, and keeps its bounds to itself."""
        budget = Budget(time_limit=time_limit, threads=threads or self.threads, seed=self.seed)
        return Run(budget, self)

    def budget_for_search(self) -> Budget:
        """A budget for public searches within this run. They end when it does."""

        def follow(state: Progress) -> None:
            self.report(state.stage, state.fraction)
            if self.expired:
                budget.cancel()

        budget = Budget(threads=self.threads, seed=self.seed, progress=follow)
        return budget

    def cancel(self) -> None:
        self._budget.cancel()

    def recipe(self, **options: object) -> dict[str, object]:
        """The options of a search, with the seed and, if it cut the search short, the time."""
        cut = {"time_limit": self.time_limit if self.remaining <= 0 else math.ceil(self.seconds)}
        return {**options, "seed": self.seed, **(cut if self.expired else {})}

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        limit = self._budget.time_limit
        own = math.inf if limit is None else max(0.0, limit - self.seconds)
        return min(own, self._parent.remaining) if self._parent else own

    @property
    def interrupted(self) -> bool:
        return (
            self._interrupted_at is not None
            or self._budget._cancelled.is_set()
            or bool(self._parent and self._parent.interrupted)
        )

    @property
    def expired(self) -> bool:
        return self.interrupted or self.remaining <= 0

    def check(self) -> None:
        if self.expired:
            raise Stopped

    def report(self, stage: str, fraction: float | None = None) -> None:
        if self._parent:
            self._parent.report(stage, fraction)
        elif self._budget.progress and threading.get_ident() == self._owner:
            self._budget.progress(
                Progress(stage=stage, fraction=fraction, lower=self.lower, upper=self.upper)
            )

    def poll(self, stage: str) -> Callable[[float], bool]:
        """The callback that a kernel takes."""

        def report_and_ask(fraction: float) -> bool:
            self.report(stage, min(fraction, 1.0))
            return self.expired

        return report_and_ask

    def on_interrupt(self, *_: object) -> None:
        """Ask the search to stop. Asked again two seconds later, give it up."""
        if self._interrupted_at is None:
            self._interrupted_at = self.seconds
        elif self.seconds > self._interrupted_at + 2:
            raise KeyboardInterrupt


@contextmanager
def running(budget: Budget | None) -> Iterator[Run]:
    """Start the clock, and turn Ctrl-C into a request to stop unless the program handles it."""
    if not isinstance(budget, Budget | None):
        raise InputError(f"budget must be a stopset.Budget, not {budget!r}")
    run = Run(budget or Budget())
    catching = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if catching:
        signal.signal(signal.SIGINT, run.on_interrupt)
    try:
        yield run
    finally:
        if catching:
            signal.signal(signal.SIGINT, signal.default_int_handler)
