"""The *set-up* of a search is all that comes before its Run: above all, loading the code.

It counts towards the time limit, except for its first second. So even a limit of 0 gives the answer
that needs no search, unless the code is slow to load.
"""

import time
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import replace
from functools import wraps
from inspect import signature
from math import inf
from typing import ParamSpec, TypeVar

from stopset.errors import Stopped, TooLarge
from stopset.runtime.alarm import Alarm
from stopset.runtime.budget import Budget, Progress, require_budget
from stopset.runtime.result import Result, Status, unstarted

P = ParamSpec("P")
R = TypeVar("R", bound=Result)
T = TypeVar("T")

_FREE_SECONDS = 1.0


class SetUp:
    """`kind` is the class of the result that is wanted, and `obstacles` are those of its Run."""

    def __init__(self, budget: Budget, kind: type[Result]) -> None:
        self.budget, self.kind = budget, kind
        self.obstacles: list[str] = []
        self.is_over = False
        self.has_search = False  # once a public search has joined it, any other has its own
        self._started = time.monotonic()
        self.alarm = Alarm(self._check)

    @property
    def seconds(self) -> float:
        """Those that count towards the time limit."""
        spent = time.monotonic() - self._started - self.alarm.importing_seconds
        return max(0.0, spent - _FREE_SECONDS)

    def _check(self) -> None:
        budget = self.budget
        if budget.progress:
            budget.progress(Progress(stage="loading", fraction=None, lower=None, upper=None))
        limit = inf if budget.time_limit is None else budget.time_limit
        if self.seconds > (0 if budget._is_cancelled else limit):
            raise Stopped


_current: ContextVar[SetUp | None] = ContextVar("set_up", default=None)


def end_set_up() -> SetUp | None:
    """The set-up that was under way, if any. From now on a Run keeps to the budget."""
    set_up = _current.get()
    if set_up is None or set_up.is_over:
        return None
    set_up.alarm.disarm()
    set_up.is_over = True
    return set_up


def expect_result(kind: type[Result]) -> None:
    """Tell the set-up that is under way, if any, which empty result to give."""
    if set_up := _current.get():
        set_up.kind = kind


def with_set_up(budget: Budget, kind: type[R], work: Callable[[], T]) -> T | R:
    """What the work returns, or an empty result if the budget ends before the work has a Run.

    Within another set-up it becomes part of that one, whose caller then gets the empty result.
    """
    if (outer := _current.get()) and not (outer.is_over or outer.has_search):
        outer.budget, outer.kind = budget, kind
        return work()
    set_up = SetUp(budget, kind)
    token = _current.set(set_up)
    try:
        return set_up.alarm.call(work)
    except (Stopped, KeyboardInterrupt) as stop:
        if set_up.is_over or isinstance(stop, TooLarge):
            raise
        interrupted = isinstance(stop, KeyboardInterrupt) or set_up.budget._is_cancelled
        cause = "it was interrupted" if interrupted else "the time limit ended"
        result: R = unstarted(set_up.kind, f"{cause} while the input was being loaded")
        return replace(result, interrupted=interrupted, seconds=set_up.seconds)
    finally:
        _current.reset(token)


def public_search(search: Callable[P, R]) -> Callable[P, R]:
    """Let the budget cover a search's set-up, and let its result say what else stopped it."""
    parameters = signature(search)

    @wraps(search)
    def covered(*arguments: P.args, **options: P.kwargs) -> R:
        given = parameters.bind(*arguments, **options).arguments.get("budget")

        def search_and_explain() -> R:
            set_up = _current.get()
            assert set_up
            set_up.has_search = True
            result = search(*arguments, **options)
            if set_up.obstacles and result.status == Status.BOUNDED:
                return replace(result, stopped_because=set_up.obstacles[0])
            return result

        return with_set_up(require_budget(given), parameters.return_annotation, search_and_explain)

    return covered
