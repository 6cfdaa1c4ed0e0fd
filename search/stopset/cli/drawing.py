"""The draw command."""

import re
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.terminal import FAILED, INTERRUPTED, emit, note, printable, progress_bar
from stopset.cli.ldpc import Kind
from stopset.errors import InputError
from stopset.runtime.budget import Budget


def draw(
    code: opt.Code,
    out: Annotated[Path, Argument(metavar="OUT", help="The picture: .svg, .png or .pdf.")],
    columns: Annotated[
        str | None, Option(metavar="LIST", help="Draw these, written like 0,2,5-9.")
    ] = None,
    trap: Annotated[
        str | None, Option(metavar="A,B", help="Draw a trapping set of this class.")
    ] = None,
    kind: Kind = "leafless",
    stopping_set: Annotated[
        bool, Option("--stopping-set", help="Draw a smallest stopping set.")
    ] = False,
    as_json: opt.Json = False,
    *,
    budget: opt.Limits,
) -> None:
    """Draw a set of columns, or a small Tanner graph.

    \b
    Example: stopset draw tanner:155 trap.svg --trap 5,3
    """
    from stopset.formats.plots import require_drawable

    if (columns is not None) + (trap is not None) + stopping_set > 1:
        raise InputError("give just one of --columns, --trap and --stopping-set")
    require_drawable(out)
    matrix = stopset.load(code)
    chosen: Any = None if columns is None else sorted(opt.columns_of(columns))
    if trap is not None or stopping_set:
        with progress_bar(budget) as watched:
            chosen, result = (
                _one_trap(matrix, trap, kind, watched) if trap else _smallest(matrix, watched)
            )
        if chosen is None:
            note("none was found in time" if result.status == "bounded" else "there is no such set")
            raise Exit(INTERRUPTED if result.interrupted else FAILED)
        if stopping_set and result.status == "bounded":
            note("this is the smallest that was found in time; there may be a smaller one")
    stopset.draw(matrix, out, chosen)
    listed = "" if chosen is None else f": columns {' '.join(map(str, chosen))}"
    emit(as_json, {"path": str(out), "columns": chosen}, printable(f"drew {out}{listed}"))


def _smallest(matrix: "stopset.CheckMatrix", budget: Budget) -> tuple[Any, "stopset.Result"]:
    result = stopset.stopping_distance(matrix, budget=budget)
    return result.witness, result


def _one_trap(
    matrix: "stopset.CheckMatrix", text: str, kind: Any, budget: Budget
) -> tuple[Any, "stopset.Result"]:
    """The first of its class in the order of columns, so that threads change nothing."""
    from stopset.ldpc.trapping_sets import odd_checks

    if not (given := re.fullmatch(r"\(?([0-9]{1,6}), ?([0-9]{1,6})\)?", text)):
        raise InputError(f"write the class like 5,3, not like {text!r}")
    a, b = map(int, given.groups())
    first: list[tuple[int, ...]] = []

    def keep(found: tuple[int, ...]) -> None:
        if (
            len(found) == a
            and [found] < (first or [(matrix.n,)])
            and len(odd_checks(matrix, found)) == b
        ):
            first[:] = [found]

    result = stopset.trapping_sets(matrix, a, b, kind=kind, on_set=keep, budget=budget)
    return next(iter(first), None), result
