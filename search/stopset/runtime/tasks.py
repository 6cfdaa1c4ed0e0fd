"""Independent tasks on all threads or on a cluster, taken in the order in which they were given."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from itertools import islice
from math import inf
from typing import Any, TypeVar

from stopset.errors import Stopped
from stopset.runtime.budget import Budget
from stopset.runtime.cluster import Cluster
from stopset.runtime.run import Run

K = TypeVar("K")
T = TypeVar("T")
Task = Callable[[K, Run, Callable[[T], None]], None]

_AHEAD = 3  # tasks for each thread, beyond the first that is unfinished
_GRACE_SECONDS = 2.0  # for workers to hand in what they have at the time limit


def in_order(
    keys: Iterable[K],
    task: Task[K, T],
    run: Run,
    report: Callable[[K, T], None],
    tick: Callable[[], None],
) -> Generator[K, None, None]:
    """Run task(key, one-thread run, report) for each key, and yield the keys done, in order.

    A report replaces the task's earlier ones, and may come from any thread. `tick` is called on
    this thread while it waits. Closing the iterator stops the rest.
    """
    if run.cluster:
        return _on_cluster(keys, task, run, run.cluster, report, tick)
    return _on_threads(keys, task, run, report, tick)


def _attempt(task: Task[K, T], key: K, run: Run, report: Callable[[T], None]) -> None:
    with suppress(Stopped):
        run.check()
        task(key, run, report)


def _on_threads(
    keys: Iterable[K],
    task: Task[K, T],
    run: Run,
    report: Callable[[K, T], None],
    tick: Callable[[], None],
) -> Generator[K, None, None]:
    shared, waiting = run.part(threads=1), iter(keys)
    queue: deque[tuple[K, Future[None]]] = deque()
    with ThreadPoolExecutor(run.threads) as pool:
        try:
            while not run.expired:
                for key in islice(waiting, _AHEAD * run.threads - len(queue)):
                    queue.append(
                        (key, pool.submit(_attempt, task, key, shared, partial(report, key)))
                    )
                if not queue:
                    return
                key, future = queue.popleft()
                tick()
                while not wait([future], timeout=0.05).done:
                    tick()
                future.result()
                if not run.expired:
                    yield key
        finally:
            shared.cancel()


def _remotely(
    task: Task[K, T], seed: int, key: K, seconds: float, must_stop: Callable[[], bool]
) -> list[T]:
    budget = Budget(time_limit=None if seconds == inf else seconds, threads=1, seed=seed)
    last: deque[T] = deque(maxlen=1)
    _attempt(task, key, Run(budget, must_stop=must_stop), last.append)
    return list(last)


def _on_cluster(
    keys: Iterable[K],
    task: Task[K, T],
    run: Run,
    cluster: Cluster,
    report: Callable[[K, T], None],
    tick: Callable[[], None],
) -> Generator[K, None, None]:
    submit, waiting = cluster.submitter(partial(_remotely, task, run.seed)), iter(keys)
    queue: deque[tuple[K, Future[Any]]] = deque()
    out: dict[Future[Any], K] = {}

    def collect() -> None:
        tick()
        for future in wait(out, 0.05, FIRST_COMPLETED).done:
            key = out.pop(future)
            for last in cluster.result(future) or ():
                report(key, last)

    try:
        while not run.expired:
            slots = max(cluster.slots, 1)
            room = min(slots - len(out), _AHEAD * slots - len(queue))
            for key in islice(waiting, max(room, 0)):
                queue.append((key, submit(key, run.remaining)))
                out[queue[-1][1]] = key
            if not queue:
                return
            collect()
            while queue and queue[0][1] not in out and not run.expired:
                yield queue.popleft()[0]
        deadline = time.monotonic() + _GRACE_SECONDS
        while out and not run.interrupted and time.monotonic() < deadline:
            collect()
    finally:
        for future in out:
            cluster.withdraw(future)
