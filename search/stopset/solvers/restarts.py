"""Numbered, independent restarts on all threads, with an outcome that the threads do not change."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice

from stopset.errors import Stopped
from stopset.solvers.budget import Run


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
