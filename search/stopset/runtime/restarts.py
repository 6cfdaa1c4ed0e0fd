"""Numbered, independent restarts, with an outcome that threads and workers do not change."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import count
from math import inf
from typing import Any, Generic, TypeVar

from stopset.errors import require_integer
from stopset.runtime.run import Run
from stopset.runtime.tasks import in_order

T = TypeVar("T")
Restart = Callable[[int, Run, int, Callable[[T], None]], None]

# Restarts in a row without gain that end a search with no time limit: without and with a target.
_PATIENCE, _PATIENCE_FOR_TARGET = 3, 60


def scale_of(number: int) -> int:
    """Every 8th restart is four times as patient, every 64th sixteen times."""
    return 16 if number % 64 == 63 else 4 if number % 8 == 7 else 1


def checked_course(target: int | None, restart: int) -> tuple[int | None, int]:
    size = None if target is None else require_integer("the target", target, 0)
    return size, require_integer("the restart", restart, 0)


def as_tuples(lists: list[list[int]]) -> list[tuple[int, ...]]:
    return list(map(tuple, lists))


class Best(Generic[T]):
    """The smallest answer so far, a proved lower bound on its size, and the size to stop at.

    The progress shows these sizes if it `is_shown`.
    """

    def __init__(
        self, size_of: Callable[[T], int], target: int | None, run: Run, is_shown: bool = True
    ) -> None:
        self._size_of, self._target, self._run = size_of, target, run
        self._watched = run if is_shown else run.part()
        self.answer: T | None = None
        self.lower = 0
        self.upper: int | None = None
        self.solver_helped = False
        self._found_in = 0  # the restart
        self._answers: dict[int, T] = {}  # of the restarts under way, and of the last to gain
        self._next, self._last_gain = 0, -1
        self._outside: T | None = None  # the best answer from no restart, of any run
        self._key = ""
        self._encode: Callable[[T], Any] = repr

    @contextmanager
    def searching(
        self, decode: Callable[[Any], T], encode: Callable[[T], Any] = lambda x: x, name: Any = None
    ) -> Iterator[None]:
        """A block that may raise Stopped. Its restarts resume from the run's checkpoint.

        Answers go there as JSON, under a `name` that tells the searches of one run apart.
        """
        if journal := self._run.journal:
            self._key, self._encode = journal.key_of(["restarts", name]), encode
            if entry := journal.get(self._key):
                self._next, self._last_gain = entry["next"], entry["last_gain"]
                self._answers = {number: decode(answer) for number, answer in entry["answers"]}
                self._outside = None if entry["outside"] is None else decode(entry["outside"])
        with self._run.until_stopped():
            yield
        if self._outside is not None:
            self.offer(self._outside)
        self._offer_below(inf if self._run.expired else self._next)
        self._write_down()

    def raise_lower(self, bound: int) -> bool:
        gained = bound > self.lower
        self._watched.lower = self.lower = max(self.lower, bound)
        return gained

    def offer(self, answer: T) -> bool:
        """An answer that comes from no restart."""
        if self._outside is None or self._size_of(answer) < self._size_of(self._outside):
            self._outside = answer
        return self._take(answer, 0)

    def hear_solver(self, updates: Iterable[tuple[int, T | None]]) -> None:
        """Take in an exact solver's lower bounds and answers, until enough is known."""
        for lower, answer in updates:
            gained = answer is not None and self.offer(answer)
            self.solver_helped |= self.raise_lower(lower) or gained
            if self.is_done:
                return

    def _take(self, answer: T, found_in: int) -> bool:
        if self.upper is not None and self._size_of(answer) >= self.upper:
            return False
        self.answer, self._found_in = answer, found_in
        self._watched.upper = self.upper = self._size_of(answer)
        return True

    @property
    def floor(self) -> int:
        return max(self.lower, self._target or 0)

    @property
    def is_done(self) -> bool:
        return (self.upper is not None and self.upper <= self.floor) or self._run.expired

    def recipe(self) -> dict[str, Any]:
        """The options that lead straight to the answer."""
        return {"seed": self._run.seed, "target": self.upper, "restart": self._found_in}

    def improve(self, first: int, restart: Restart[T], stage: str, *, once: bool = False) -> None:
        """Run restart(number, run, floor, report) from a number on, and take answers in order."""
        run, answers = self._run, self._answers
        patience: float = _PATIENCE_FOR_TARGET if (self._target or -1) >= self.lower else _PATIENCE
        patience = patience if run.remaining == inf else inf
        self._offer_below(self._next)
        self._next = max(self._next, first)

        def is_over() -> bool:
            stalled = self._next - max(self._last_gain + 1, first)
            return self.is_done or stalled >= patience or (once and self._next > first)

        def keep(number: int, answer: T) -> None:
            if number not in answers or self._size_of(answer) <= self._size_of(answers[number]):
                answers[number] = answer

        def tick() -> None:
            sizes = [self.upper, *map(self._size_of, answers.copy().values())]
            self._watched.upper = min(filter(None, sizes), default=None)
            run.report(stage, run.seconds / run.time_limit if run.time_limit else None)
            if run.journal and run.journal.is_due:
                self._write_down()

        if not is_over():
            numbers, task = (
                [first] if once else count(self._next),
                partial(_go, restart, self.floor),
            )
            with closing(in_order(numbers, task, run, keep, tick)) as finished:
                for number in finished:
                    self._conclude(number)
                    if is_over():
                        break

    def _conclude(self, number: int) -> None:
        loser = number
        if number in self._answers and self._take(self._answers[number], number):
            loser, self._last_gain = self._last_gain, number
        self._answers.pop(loser, None)
        self._next = number + 1

    def _offer_below(self, end: float) -> None:
        for number, answer in sorted(self._answers.items()):
            if number < end:
                self._take(answer, number)

    def _write_down(self) -> None:
        if self._run.journal:
            answers = [[number, self._encode(x)] for number, x in self._answers.copy().items()]
            entry = {"next": self._next, "last_gain": self._last_gain, "answers": answers}
            outside = None if self._outside is None else self._encode(self._outside)
            self._run.journal.put(self._key, entry | {"outside": outside})


def _go(
    restart: Restart[T], floor: int, number: int, run: Run, report: Callable[[T], None]
) -> None:
    restart(number, run, floor, report)
