"""How a result is shown: as text or JSON, and perhaps as a table in a file."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, NoReturn

from typer import Exit, Option

from stopset.cli.common import options as opt
from stopset.cli.common.option_groups import OptionGroup
from stopset.cli.common.outputs import TABLE, Force, require_replaceable
from stopset.cli.common.terminal import FAILED, INTERRUPTED, emit, note
from stopset.codes.check_matrix import CheckMatrix
from stopset.formats.files import require_distinct
from stopset.formats.tables import require_table_file
from stopset.runtime.result import Result, own_fields, save_table
from stopset.runtime.set_up import with_set_up


def present(result: Result) -> tuple[dict[str, Any], str]:
    """A result as it says that it is shown, in JSON and in text."""
    if result._has_started:
        data, lines = result._shown()
    else:
        data = {entry.name: getattr(result, entry.name) for entry in own_fields(type(result))}
        lines = ["nothing is known (bounded, NOT exact)"]
    if reason := getattr(result, "reason", None):
        data, lines = {**data, "reason": reason}, []  # that goes to standard error
    if result.stopped_because:
        data = {**data, "stopped_because": result.stopped_because}
    bounds = {"status": result.status, "lower": result.lower, "upper": result.upper}
    return bounds | data, "\n".join(lines)


def _puncturing(matrix: CheckMatrix) -> str:
    return f"punctured columns: {len(matrix.punctured)}, which count like the others"


def note_puncturing(matrix: CheckMatrix) -> None:
    """For a command that has no result to say it."""
    if matrix.punctured:
        note(_puncturing(matrix))


@dataclass(frozen=True)
class Printer:
    as_json: bool
    table: Path | None = None
    force: bool = False

    def show(self, result: Result, data: dict[str, Any], text: str) -> None:
        if self.as_json or text:
            shared = {"status": result.status, **data, "interrupted": result.interrupted}
            if result.matrix and result.matrix.punctured and "punctured" not in data:
                shared["punctured"] = len(result.matrix.punctured)
                text += f"\n{_puncturing(result.matrix)}"
            if why := result.stopped_because:
                shared["stopped_because"] = why
                text += f"\nstopped early: {why}"
            emit(self.as_json, shared, text)
        if self.table and result._has_started:
            require_distinct(self.table)
            save_table(self.table, result)
            note(f"wrote {self.table}")

    def end_with(self, result: Result, data: dict[str, Any], text: str, code: int = 0) -> NoReturn:
        self.show(result, data, text)
        raise Exit(INTERRUPTED if result.interrupted else code)


def unwritten_notes(*paths: Path | None) -> list[str]:
    return [f"nothing was written to {path}" for path in paths if path]


def note_unwritten(*paths: Path | None) -> bool:
    """For the outputs of a search that never began. Whether there are any."""
    for line in unwritten_notes(*paths):
        note(line)
    return any(paths)


def covering_set_up(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with its budget covering what it loads before it calls a search."""

    @wraps(command)
    def covered(**values: Any) -> None:
        if empty := with_set_up(values["budget"], Result, lambda: command(**values)):
            printer = values.get("printer") or Printer(values["as_json"])
            outputs = [values.get(name) for name in ("out", "trace", "report")]
            is_missed = note_unwritten(printer.table, *outputs, *values.get("outputs") or ())
            printer.end_with(empty, *present(empty), FAILED if is_missed else 0)

    return covered


def _printer(
    table: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the result as a .csv or .tex table.")
    ] = None,
    force: Force = False,
    as_json: opt.Json = False,
) -> Printer:
    if table:
        require_table_file(table)
        require_distinct(table)
        require_replaceable(table, TABLE, force)
    return Printer(as_json, table, force)


Printing = Annotated[Printer, OptionGroup(_printer)]
