"""Stopping code that never looks at a clock, such as a parser, the way that Ctrl-C would."""

import signal
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

from stopset.errors import Stopped

T = TypeVar("T")

_INTERVAL = 0.05  # seconds between two looks at the clock
_CLEANING_UP = 1.0  # seconds that stopped code gets for its `finally` blocks


class _Abandoned(BaseException):
    """Like KeyboardInterrupt, it passes the handlers that libraries have for their own errors."""


class Alarm:
    """A timer signal that calls `check` again and again, until that raises Stopped.

    Python handles signals on the main thread only, so on any other the work runs to its end. A
    timer of the calling program waits meanwhile. An import is never stopped, as a half-imported
    library would stay broken; `importing_seconds` says how long the imports took.
    """

    def __init__(self, check: Callable[[], None]) -> None:
        self._check = check
        self._restore: Callable[[], None] | None = None
        self._is_armed = False
        self.importing_seconds = 0.0

    def call(self, work: Callable[[], T]) -> T:
        """The result of the work. It raises Stopped if the alarm ends the work first."""
        try:
            try:
                self._arm()
                return work()
            finally:
                self._is_armed = False
        except _Abandoned:
            raise Stopped from None
        finally:
            self.disarm()

    def disarm(self) -> None:
        """Let the rest of the work run undisturbed."""
        self._is_armed = False
        if restore := self._restore:
            self._restore = None
            restore()

    def _arm(self) -> None:
        handler = signal.getsignal(signal.SIGALRM)  # None if it was not set from Python
        if handler is None or threading.current_thread() is not threading.main_thread():
            return
        delay, interval = signal.setitimer(signal.ITIMER_REAL, 0)
        due = time.monotonic() + delay

        def restore() -> None:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
            if delay:
                signal.setitimer(signal.ITIMER_REAL, max(due - time.monotonic(), 1e-6), interval)

        self._restore, self._is_armed = restore, True
        signal.signal(signal.SIGALRM, self._ring)
        signal.setitimer(signal.ITIMER_REAL, _INTERVAL)

    def _ring(self, _: int, frame: FrameType | None) -> None:
        if not self._is_armed:
            return
        try:
            if _is_importing(frame):
                self.importing_seconds += _INTERVAL
            else:
                self._check()
        except Stopped:
            signal.setitimer(signal.ITIMER_REAL, _CLEANING_UP)
            raise _Abandoned from None
        if self._is_armed:
            signal.setitimer(signal.ITIMER_REAL, _INTERVAL)


def _is_importing(frame: FrameType | None) -> bool:
    """Whether an import has begun within the work."""
    while frame and frame.f_code is not Alarm.call.__code__:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False
