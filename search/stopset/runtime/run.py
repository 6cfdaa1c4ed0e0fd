"""One search's view of its budget: the clock, the signals, the checkpoint and the cluster."""

from __future__ import annotations

import math
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from stopset.errors import InputError, Stopped, TooLarge
from stopset.runtime.budget import MAX_THREADS, Budget, Progress, Rehearsal, require_budget
from stopset.runtime.set_up import end_set_up

if TYPE_CHECKING:
    from stopset.codes.check_matrix import CheckMatrix
    from stopset.runtime.checkpoint import Journal
    from stopset.runtime.cluster import Cluster

ENDING_SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


def _threads_of(budget: Budget) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(budget.threads or min(cores or 1, MAX_THREADS))


class Run:
    """It ends with its budget, with its `parent`, or when `must_stop` says so."""

    def __init__(
        self, budget: Budget, parent: Run | None = None, must_stop: Callable[[], bool] = bool
    ) -> None:
        self._budget, self._parent, self._must_stop = budget, parent, must_stop
        self._started = time.monotonic()
        self._owner = threading.get_ident()
        self._interrupted_at: float | None = None
        self.threads = _threads_of(budget)
        self.seed = int(budget.seed)
        self.time_limit = budget.time_limit
        self.is_watched = budget.progress is not None
        self.rehearsed = budget.stages if isinstance(budget, Rehearsal) else None
        self.journal: Journal | None = None
        self.cluster: Cluster | None = None
        self.lower: int | None = None
        self.upper: int | None = None
        # Why steps could not run, whatever the budget. All parts of a run share the list.
        self.obstacles: list[str] = parent.obstacles if parent else []

    def part(
        self, *, time_limit: float | None = None, threads: int | None = None, shared: bool = False
    ) -> Run:
        """A run for one step. It ends when this one does, and keeps its bounds to itself.

        Unless it is `shared`, it has no checkpoint and no cluster, and never pauses its jobs.
        """
        budget = Budget(time_limit=time_limit, threads=threads or self.threads, seed=self.seed)
        part = Run(budget, self)
        if shared:
            part.journal, part.cluster = self.journal, self.cluster
        return part

    def share(self, fraction: float, most_seconds: float = math.inf) -> Run:
        """A part with this fraction of the time that is left, if that has a limit."""
        seconds = min(fraction * self.remaining, most_seconds)
        return self.part(time_limit=None if seconds == math.inf else seconds)

    def budget_for_search(self) -> Budget:
        """A budget for public searches within this run. They end when it does."""

        def follow(state: Progress) -> None:
            self.report(state.stage, state.fraction)
            if self.expired:
                budget.cancel()

        budget = Budget(threads=self.threads, seed=self.seed, progress=follow)
        return budget

    def restart_clock(self) -> None:
        if not self.interrupted:
            self._started = time.monotonic()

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
    def horizon(self) -> float:
        """The time to plan for. A search that can resume must take the same steps in each run."""
        return math.inf if self.journal or self.rehearsed is not None else self.remaining

    @property
    def interrupted(self) -> bool:
        return (
            self._interrupted_at is not None
            or self._budget._is_cancelled
            or bool(self._parent and self._parent.interrupted)
            or bool(self.cluster and self.cluster.failure)
            or self._must_stop()
        )

    @property
    def expired(self) -> bool:
        return self.interrupted or self.remaining <= 0

    def check(self) -> None:
        if self.expired:
            raise Stopped

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """A block that may end early, as the budget is spent or a step is too large."""
        try:
            yield
        except TooLarge as obstacle:
            self.obstacles.append(str(obstacle))
        except Stopped:
            pass

    def recall(self, identity: list[Any], compute: Callable[[], Any]) -> Any:
        """What a step with a time limit of its own gave in an earlier run, or else gives now."""
        if self.journal is None:
            return compute()
        key = self.journal.key_of(identity)
        if (entry := self.journal.get(key)) is None:
            entry = {"value": compute()}
            if not self.expired:
                self.journal.put(key, entry)
        return entry["value"]

    def report(
        self, stage: str, fraction: float | None = None, seconds_left: float | None = None
    ) -> None:
        if self._parent:
            self._parent.report(stage, fraction, seconds_left)
        elif self._budget.progress and threading.get_ident() == self._owner:
            known = {"lower": self.lower, "upper": self.upper}
            self._budget.progress(
                Progress(stage=stage, fraction=fraction, seconds_left=seconds_left, **known)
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
def running(
    budget: Budget | None, matrix: CheckMatrix | None = None, **question: Any
) -> Iterator[Run]:
    """Start the clock, and turn each signal that would raise KeyboardInterrupt into a request.

    Only a search that states its `question` about the `matrix` has a checkpoint or a cluster.
    """
    budget = require_budget(budget)
    run = Run(budget)
    if set_up := end_set_up():
        run._started -= set_up.seconds
        run.obstacles = set_up.obstacles
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in ENDING_SIGNALS:
                if signal.getsignal(number) is signal.default_int_handler:
                    signal.signal(number, run.on_interrupt)
                    stack.callback(signal.signal, number, signal.default_int_handler)
        if not (budget.checkpoint is budget.scheduler is None):
            _equip(run, budget, matrix, question, stack)
        yield run
        if run.expired:  # so a step that was too large is not what ended the search
            run.obstacles.clear()
        if run.cluster and run.cluster.failure:
            warnings.warn(f"the search was cut short: {run.cluster.failure}", stacklevel=3)


def _equip(
    run: Run, budget: Budget, matrix: CheckMatrix | None, question: dict[str, Any], stack: ExitStack
) -> None:
    from stopset.runtime.checkpoint import Journal
    from stopset.runtime.cluster import connected

    if not question:
        raise InputError("this search takes no checkpoint and no scheduler")
    if question.pop("solver", None) in ("sat", "ilp"):
        raise InputError("a checkpoint or a scheduler needs the native solver, not SAT or ILP")
    if question.pop("seeded", False):
        question["seed"] = run.seed
    is_real = run.rehearsed is None
    if budget.checkpoint is not None:
        run.journal = Journal(budget.checkpoint, matrix, question, writing=is_real)
    if budget.scheduler is not None and is_real:
        run.cluster = stack.enter_context(connected(budget.scheduler))
    if run.journal:
        stack.callback(run.journal.save)
