"""What a search may spend, where it runs, and what it tells on the way."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from stopset.errors import InputError, require_integer

MAX_THREADS = 1024


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A search's current stage, the estimated share of it that is done, and the bounds so far.

    `seconds_left` is a forecast for this stage alone, once it has run for a second.
    """

    stage: str
    fraction: float | None
    lower: int | None
    upper: int | None
    seconds_left: float | None = None


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Limits for a search. The clock starts anew with each search that is given the budget.

    `threads` defaults to all cores. `progress` is called many times a second, on the caller's
    thread. A search that runs out of time, is cancelled or gets Ctrl-C returns its best answer.
    The time limit covers loading the code too, except for the first second.

    A search saves its state in the file `checkpoint`, and resumes from it. It runs on Dask if
    `scheduler` is a `distributed.Client` or the address of a scheduler. Neither changes an answer.

    >>> Budget(time_limit=10, threads=1, seed=7).seed
    7
    """

    time_limit: float | None = None
    threads: int | None = None
    seed: int = 0
    progress: Callable[[Progress], object] | None = None
    checkpoint: str | os.PathLike[str] | None = None
    scheduler: Any = None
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
        if not isinstance(self.checkpoint, str | os.PathLike | None):
            raise InputError(f"the checkpoint must be a path, not {self.checkpoint!r}")
        address = self.scheduler.strip() if isinstance(self.scheduler, str) else None
        if not (self.scheduler is None or address or hasattr(self.scheduler, "get_executor")):
            raise InputError(
                f"the scheduler must be an address or a Dask client, not {self.scheduler!r}"
            )

    def cancel(self) -> None:
        """Stop every search that has this budget, now or later. Any thread may call this."""
        self._cancelled.set()

    @property
    def _is_cancelled(self) -> bool:
        return self._cancelled.is_set()


@dataclass(frozen=True, kw_only=True)
class Rehearsal(Budget):
    """Under it, long jobs are sampled and then taken as done. The search's result is void."""

    original: Budget  # cancelling it ends the rehearsal
    stages: list[Any] = field(default_factory=list)

    @property
    def _is_cancelled(self) -> bool:
        return super()._is_cancelled or self.original._is_cancelled


def require_budget(budget: Budget | None) -> Budget:
    if not isinstance(budget, Budget | None):
        raise InputError(f"budget must be a stopset.Budget, not {budget!r}")
    return budget or Budget()
