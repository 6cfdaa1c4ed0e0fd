"""Help in sections: commands by subject, and a command's own options apart from the shared ones."""

from collections.abc import Callable
from inspect import signature
from typing import Any

from typer import Typer
from typer.core import TyperCommand, TyperGroup

from stopset.cli.common.option_groups import expanded
from stopset.cli.common.printing import covering_set_up
from stopset.formats.matrices import READING_OPTIONS

_SHARED = {
    "Reading the code": set(READING_OPTIONS),
    "Budget": {"time_limit", "threads", "seed", "checkpoint", "scheduler", "estimate"},
    "Output": {"output", "outputs", "embed", "listing", "table", "force", "as_json", "help"},
}


def _write(formatter: Any, sections: dict[str, list[tuple[str, str]]]) -> None:
    for title, entries in sections.items():
        if entries:
            with formatter.section(title):
                formatter.write_dl(entries)


class _Command(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {
            title: [] for title in ("Arguments", "Options", *_SHARED)
        }
        for parameter in self.get_params(ctx):
            own = "Arguments" if parameter.param_type_name == "argument" else "Options"
            title = next((key for key, names in _SHARED.items() if parameter.name in names), own)
            if record := parameter.get_help_record(ctx):
                sections[title].append(record)
        _write(formatter, sections)


class Subjects(TyperGroup):
    """Lists each command under its `rich_help_panel`, with the whole of its first paragraph."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        width = max(map(len, self.commands))
        for name, command in self.commands.items():
            subject = getattr(command, "rich_help_panel", None)
            summary = " ".join((command.help or "").partition("\n\n")[0].split())
            title = subject if isinstance(subject, str) else "Commands"
            sections.setdefault(title, []).append((name.ljust(width), summary))
        _write(formatter, sections)


def add_commands(app: Typer, *commands: Callable[..., None], subject: str | None = None) -> None:
    for command in commands:
        parameters = signature(command).parameters
        if "budget" in parameters and "delivery" not in parameters:  # asking.py covers the others
            command = covering_set_up(command)
        app.command(cls=_Command, rich_help_panel=subject)(expanded(command))
