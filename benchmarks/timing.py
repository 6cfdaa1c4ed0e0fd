"""Whole-process measurements, and the Markdown tables that report them."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import nan
from pathlib import Path

_LAUNCHER = Path(__file__).with_name("launcher.py")


@dataclass(frozen=True)
class Timed:
    seconds: float
    megabytes: float
    output: str | None  # None if the process was cut off


def timed(command: Sequence[object], stdin: Path | None = None, limit: float = 3600) -> Timed:
    words = list(map(str, command))
    with (
        open(stdin or os.devnull) as given,
        tempfile.TemporaryFile("w+") as output,
        tempfile.NamedTemporaryFile("w+") as figures,
    ):
        line = [sys.executable, "-IS", _LAUNCHER, figures.name, *words]
        with subprocess.Popen(line, stdin=given, stdout=output, process_group=0) as launcher:
            try:
                code = launcher.wait(limit)
            except subprocess.TimeoutExpired:
                return Timed(limit, nan, None)
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(launcher.pid, signal.SIGKILL)
        if code:
            raise subprocess.CalledProcessError(code, words)
        status, seconds, kilobytes = figures.read().split()
        if int(status):
            raise subprocess.CalledProcessError(int(status), words)
        output.seek(0)
        return Timed(float(seconds), int(kilobytes) / 1024, output.read())


def median_of_three(command: Sequence[object]) -> Timed:
    return sorted((timed(command) for _ in range(3)), key=lambda run: run.seconds)[1]


def report(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
