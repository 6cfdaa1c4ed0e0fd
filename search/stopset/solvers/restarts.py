"""Numbered, independent restarts on all threads, with an outcome that the threads do not change."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing, suppress
from itertools import islice
from math import inf
from typing import Any, Generic, TypeVar

from stopset.errors import Stopped
from stopset.solvers.budget import Run

T = TypeVar("T")

# Restarts in a row without gain that end a search with no time limit: without and with a target.
_PATIENCE, _PATIENCE_FOR_TARGET = 3, 60


def scale_of(number: int) -> int:
    """Every 8th restart is four times as patient, every 64th sixteen times."""
    return 16 if number % 64 == 63 else 4 if number % 8 == 7 else 1


class Best(Generic[T]):
    """The smallest answer so far, a proved lower bound on its size, and the size to stop at."""

    def __init__(self, size_of: Callable[[T], int], target: int | None, run: Run) -> None:
        self._size_of, self._target, self._run = size_of, target, run
        self.answer: T | None = None
        self.lower = 0
        self.upper: int | None = None
        self._found_in = 0  # the restart

    def raise_lower(self, bound: int) -> bool:
        gained = bound > self.lower
        self._run.lower = self.lower = max(self.lower, bound)
        return gained

    def offer(self, answer: T, found_in: int = 0) -> bool:
        if self.upper is not None and self._size_of(answer) >= self.upper:
            return False
        self.answer, self._found_in = answer, found_in
        self._run.upper = self.upper = self._size_of(answer)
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

    def improve(
        self,
        numbers: Iterable[int],
        restart: Callable[[int, Run, int, Callable[[T], None]], None],
        stage: str,
    ) -> None:
        """Run restart(number, run, floor, report), and take the answers in the numbers' order."""
        run, floor = self._run, self.floor
        if self.is_done:
            return
        patience: float = _PATIENCE_FOR_TARGET if (self._target or -1) >= self.lower else _PATIENCE
        patience = patience if run.remaining == inf else inf
        answers: dict[int, T] = {}

        def start(number: int, part: Run) -> None:
            restart(number, part, floor, lambda answer: answers.__setitem__(number, answer))

        def tick() -> None:
            sizes = [self.upper, *map(self._size_of, answers.copy().values())]
            run.upper = min(filter(None, sizes), default=None)
            run.report(stage, run.seconds / run.time_limit if run.time_limit else None)

        stalled = 0
        with closing(in_order(numbers, start, run, tick)) as finished:
            for number in finished:
                gained = number in answers and self.offer(answers.pop(number), number)
                stalled = 0 if gained else stalled + 1
                if (self.upper is not None and self.upper <= floor) or stalled >= patience:
                    return
        for number in sorted(answers):
            self.offer(answers[number], number)


def in_order(
    numbers: Iterable[int], restart: Callable[[int, Run], None], run: Run, tick: Callable[[], None]
) -> Generator[int, None, None]:
    """Run restart(number, one-thread run) for each number; yield the numbers done, in order.

    `tick` is called on this thread while it waits. Closing the iterator stops the rest.
    """
    shared = run.part(threads=1)

    def guarded(number: int) -> None:
        with suppress(Stopped):
            shared.check()
            restart(number, shared)

    waiting = iter(numbers)
    queue: list[tuple[int, Future[None]]] = []
    with ThreadPoolExecutor(run.threads) as pool:
        try:
            while not run.expired:
                room = 3 * run.threads - len(queue)
                queue += [
                    (number, pool.submit(guarded, number)) for number in islice(waiting, room)
                ]
                if not queue:
                    return
                number, future = queue.pop(0)
                while not wait([future], timeout=0.05).done:
                    tick()
                future.result()
                yield number
        finally:
            shared.cancel()
