"""The options for reading a matrix, which every command with a CODE takes."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, signature
from typing import Annotated, Any

from typer import Option

from stopset.errors import InputError
from stopset.formats.matrices import with_options


def _options(
    generator: Annotated[
        bool, Option("--generator", help="CODE is a generator matrix, not a check matrix.")
    ] = False,
    transpose: Annotated[
        bool, Option("--transpose", help="Exchange the rows and columns of CODE first.")
    ] = False,
    format: Annotated[
        str | None,
        Option(metavar="NAME", help="The file's format, such as alist, qc, dense or rows."),
    ] = None,
    lift: Annotated[
        int | None, Option(metavar="Z", help="The block size for a table of shifts.")
    ] = None,
    base: Annotated[
        int | None, Option(metavar="0|1", help="The first index in a list of rows or entries.")
    ] = None,
    variable: Annotated[
        str | None, Option(metavar="NAME", help="The matrix to take from a .mat or .npz file.")
    ] = None,
) -> None:
    """Only the signature is used."""


_ADDED = signature(_options).parameters


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command with those options, which reach it as prefixes of its CODE."""
    own = signature(command)
    if "code" not in own.parameters:
        return command

    @wraps(command)
    def extended(code: str | None, **arguments: Any) -> None:
        reading = {name: arguments.pop(name) for name in _ADDED}
        if code is None and with_options("", **reading):
            raise InputError("the options for reading a matrix need --code")
        command(code=code and with_options(code, **reading), **arguments)

    parameters: list[Parameter] = [*own.parameters.values(), *_ADDED.values()]
    extended.__signature__ = own.replace(parameters=parameters)  # type: ignore[attr-defined]
    extended.__annotations__ = {p.name: p.annotation for p in parameters}
    return extended
