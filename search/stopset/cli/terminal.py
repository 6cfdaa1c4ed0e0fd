"""Printing: answers to standard output, notes and progress to standard error."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from stopset.algebra.permutations import Permutation, cycles
from stopset.solvers.budget import Budget, Progress

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def printable(text: str) -> str:
    """The text on one line, with control characters spelt out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def note(message: str) -> None:
    print(printable(message), file=sys.stderr)


def emit(as_json: bool, data: dict[str, Any], text: str) -> None:
    print(json.dumps(data) if as_json else text, flush=True)


def as_cycles(p: Permutation) -> str:
    return "".join(f"({' '.join(map(str, cycle))})" for cycle in cycles(p)) or "()"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Plain columns, with numbers set to the right."""
    body = [["-" if cell is None else cell for cell in row] for row in rows]
    columns = list(zip(header, *body, strict=True))
    widths = [max(len(str(cell)) for cell in column) for column in columns]
    signs = [">" if any(isinstance(cell, int) for cell in column) else "<" for column in columns]
    return "\n".join(
        "  ".join(
            f"{cell!s:{sign}{width}}" for cell, sign, width in zip(row, signs, widths, strict=True)
        ).rstrip()
        for row in (header, *body)
    )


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
        bounds = ", ".join(f"{word} {value}" for word, value in known)
        # A total of None makes the bar pulse; reaching the total would stop its clock.
        bar.tasks[0].total = None if state.fraction is None else 1.001
        bar.update(task, description=state.stage, completed=state.fraction or 0, bounds=bounds)

    with bar:
        yield replace(budget, progress=show)
