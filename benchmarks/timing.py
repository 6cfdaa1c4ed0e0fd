"""Whole-process measurements, and the Markdown tables that report them."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Timed:
    seconds: float
    megabytes: float
    output: str | None  # None if the process was cut off


def timed(command: Sequence[object], stdin: Path | None = None, limit: float = 3600) -> Timed:
    with open(stdin or os.devnull) as given, tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdin=given, stdout=output, process_group=0
        )

        def cut_off() -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(limit, cut_off)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
        finally:
            timer.cancel()
            cut_off()
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode and seconds < limit:
            raise subprocess.CalledProcessError(process.returncode, process.args)
        output.seek(0)
        return Timed(seconds, usage.ru_maxrss / 1024, None if process.returncode else output.read())


def median_of_three(command: Sequence[object]) -> Timed:
    return sorted((timed(command) for _ in range(3)), key=lambda run: run.seconds)[1]


def report(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
