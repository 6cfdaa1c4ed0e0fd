"""Printing: answers to standard output, notes and progress to standard error."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from stopset.runtime.budget import Budget, Progress

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def printable(text: str) -> str:
    """The text on one line, with control characters spelt out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def note(message: str) -> None:
    print(printable(message), file=sys.stderr)


def emit(as_json: bool, data: dict[str, Any], text: str) -> None:
    print(json.dumps(data) if as_json else text, flush=True)


def duration(seconds: float) -> str:
    """To two digits, as befits a forecast."""
    units = {"years": 31_557_600, "days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}
    unit = next((unit for unit, size in units.items() if seconds >= 2 * size), "seconds")
    return f"{float(f'{seconds / units[unit]:.2g}'):g} {unit}"


@contextmanager
def progress_bar(budget: Budget) -> Iterator[Budget]:
    """The budget, reporting to a bar if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield budget
        return
    from rich import console, progress

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(20),
        progress.TextColumn("{task.fields[bounds]}"),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
    )
    task = bar.add_task("starting", total=None, bounds="")

    def show(state: Progress) -> None:
        known = [
            (word, value)
            for word, value in (("lower", state.lower), ("upper", state.upper))
            if value
        ]
        facts = [f"{word} {value}" for word, value in known]
        if state.seconds_left:
            facts.append(f"about {duration(max(state.seconds_left, 2))} left in this stage")
        bounds = ", ".join(facts)
        # A total of None makes the bar pulse; reaching the total would stop its clock.
        bar.tasks[0].total = None if state.fraction is None else 1.001
        bar.update(task, description=state.stage, completed=state.fraction or 0, bounds=bounds)

    with bar:
        yield replace(budget, progress=show)
