"""The stopset program: its commands, and how failures reach the user."""

import os
import signal
import sys
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

from stopset import __version__
from stopset.child import ChildFailed
from stopset.cli import (
    checks,
    decoding,
    drawing,
    floors,
    matrices,
    packets,
    papers,
    searches,
    sets,
    simulating,
    solving,
    tables,
    turbo,
)
from stopset.cli.groups import expanded
from stopset.cli.terminal import BAD_INPUT, FAILED, INTERRUPTED, note
from stopset.errors import InputError, TooFewPackets
from stopset.formats.files import one_command
from stopset.solvers.run import ENDING_SIGNALS

COMMANDS: list[Callable[..., None]] = [
    matrices.info,
    matrices.convert,
    searches.distance,
    searches.spectrum,
    matrices.cycles,
    matrices.group,
    searches.redundancy,
    tables.bounds,
    tables.cogs,
    sets.sad,
    sets.pd,
    sets.agd,
    sets.free_columns,
    decoding.decode,
    decoding.erasures,
    floors.traps,
    floors.trap_rows,
    floors.trap_bound,
    floors.lift,
    drawing.draw,
    simulating.simulate,
    solving.solve,
    checks.verify,
    matrices.export,
    papers.reproduce,
]

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in COMMANDS:
    app.command()(expanded(command))
app.add_typer(turbo.app, name="turbo")
app.add_typer(packets.app, name="packets")

# Typer does not export the class of all usage errors, only this subclass of it.
_UsageError: type[Exception] = typer.BadParameter.__mro__[1]


@app.callback(invoke_without_command=True)
def stopset(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Find where iterative decoding of a binary code fails, and the smallest repair."""
    if version:
        print(f"stopset {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())
        raise typer.Exit(BAD_INPUT)


def run(arguments: list[str]) -> int:
    """Run one command and return its exit code."""
    try:
        with warnings.catch_warnings(), one_command():
            warnings.showwarning = lambda message, *_: note(f"warning: {message}")
            return int(app(arguments, prog_name="stopset", standalone_mode=False) or 0)
    except _UsageError as error:
        note(f"error: {error.format_message()}")  # type: ignore[attr-defined]
        return BAD_INPUT
    except InputError as error:
        note(f"error: {error}")
        return BAD_INPUT
    except (TooFewPackets, ChildFailed, MemoryError, OverflowError) as error:
        note(f"error: {'out of memory' if isinstance(error, MemoryError) else error}")
        return FAILED
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED


def main() -> None:
    sys.set_int_max_str_digits(0)  # group orders and weight counts can be very long
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    if any(word.startswith("--scheduler") for word in sys.argv):
        import logging

        logging.disable()  # Dask would log tracebacks for failures that we name in one line
    has_answers = sys.argv[1:2] != ["packets"]
    for ending in ENDING_SIGNALS:
        if signal.getsignal(ending) == signal.SIG_DFL:
            signal.signal(ending, signal.default_int_handler)
    try:
        code = run(sys.argv[1:])
        if code == INTERRUPTED:
            note("interrupted" + ": any answer above is the best so far" * has_answers)
        sys.stdout.flush()
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            note(f"error: {error}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = FAILED
    sys.exit(code)
