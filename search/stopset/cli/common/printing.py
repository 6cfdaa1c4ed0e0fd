"""How a result is shown: as text or JSON, and perhaps as a table in a file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, NoReturn

from typer import Exit, Option

from stopset.cli.common import options as opt
from stopset.cli.common.option_groups import OptionGroup
from stopset.cli.common.outputs import TABLE, Force, require_replaceable
from stopset.cli.common.terminal import INTERRUPTED, emit, note
from stopset.formats.files import require_distinct
from stopset.formats.tables import require_table_file
from stopset.runtime.result import Result, save_table


def present(result: Result) -> tuple[dict[str, Any], str]:
    """A result as it says that it is shown, in JSON and in text."""
    data, lines = result._shown()
    if reason := getattr(result, "reason", None):
        data, lines = {**data, "reason": reason}, []  # that goes to standard error
    bounds = {"status": result.status, "lower": result.lower, "upper": result.upper}
    return bounds | data, "\n".join(lines)


@dataclass(frozen=True)
class Printer:
    as_json: bool
    table: Path | None = None
    force: bool = False

    def show(self, result: Result, data: dict[str, Any], text: str) -> None:
        if self.as_json or text:
            shared = {"status": result.status, **data, "interrupted": result.interrupted}
            emit(self.as_json, shared, text)
        if self.table:
            require_distinct(self.table)
            save_table(self.table, result)
            note(f"wrote {self.table}")

    def end_with(self, result: Result, data: dict[str, Any], text: str, code: int = 0) -> NoReturn:
        self.show(result, data, text)
        raise Exit(INTERRUPTED if result.interrupted else code)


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
