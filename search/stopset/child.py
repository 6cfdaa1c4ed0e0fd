"""Runs a generator in a child process, which can be killed where a library cannot be stopped."""

from __future__ import annotations

import os
import pickle
import sys
import time
from collections.abc import Callable, Iterator
from typing import IO, TYPE_CHECKING, Any, Protocol, TypeVar

if TYPE_CHECKING:
    from queue import SimpleQueue

T = TypeVar("T")
_ITEM, _END, _FAILED = range(3)


class ChildFailed(RuntimeError):
    """The child process raised an exception or died."""


class Watch(Protocol):
    """What a stream needs of a search's Run."""

    @property
    def expired(self) -> bool: ...
    @property
    def interrupted(self) -> bool: ...
    def report(self, stage: str) -> None: ...


class Unwatched:
    expired = interrupted = False

    def report(self, stage: str) -> None:
        pass


def stream(
    run: Watch, stage: str, generator: Callable[..., Iterator[T]], *args: object
) -> Iterator[T]:
    """The items of generator(*args), until it ends or the run expires."""
    import subprocess
    from queue import Empty, SimpleQueue
    from tempfile import TemporaryFile
    from threading import Thread

    if run.expired:
        return
    with TemporaryFile() as request:
        pickle.dump((generator, args), request)
        request.seek(0)
        # In a process group of its own, the child does not get the terminal's Ctrl-C.
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=request,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            process_group=0,
        )
    messages: SimpleQueue[tuple[int, Any]] = SimpleQueue()
    reader = Thread(target=_relay, args=(child.stdout, messages), daemon=True)
    reader.start()
    try:
        while not (run.expired and messages.empty()):
            run.report(stage)
            try:
                kind, value = messages.get(timeout=0.02)
            except Empty:
                continue
            if kind == _FAILED:
                time.sleep(0.1)  # a batch system signals the child too, and perhaps first
                if run.interrupted:
                    return
                raise ChildFailed(f"{stage} failed: {value}")
            if kind == _END:
                return
            yield value
    finally:
        child.kill()
        child.wait()
        reader.join()


def _relay(pipe: IO[bytes], messages: SimpleQueue[tuple[int, Any]]) -> None:
    with pipe:
        try:
            while True:
                messages.put(pickle.load(pipe))
        except (EOFError, pickle.UnpicklingError):
            messages.put((_FAILED, "its process died, perhaps for lack of memory"))


def serve() -> None:
    """The child's side."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(1, 9)  # PR_SET_PDEATHSIG, SIGKILL: do not outlive the parent
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints must stay out of the replies

    def reply(kind: int, value: object) -> None:
        pickle.dump((kind, value), replies)
        replies.flush()

    try:
        generator, args = pickle.load(sys.stdin.buffer)
        for item in generator(*args):
            reply(_ITEM, item)
        reply(_END, None)
    except Exception as error:
        reply(_FAILED, repr(error))
