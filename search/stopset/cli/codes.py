"""The commands that describe or rewrite a matrix: info, convert, export, cycles and group."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.printing import Printing
from stopset.cli.common.terminal import emit, progress_bar
from stopset.formats.files import require_distinct
from stopset.formats.matrices import WRITTEN_ENDINGS, split_prefixes
from stopset.formats.tables import aligned
from stopset.runtime.result import Status
from stopset.runtime.wording import as_cycles


def _spread(lists: tuple[tuple[int, ...], ...]) -> str:
    least, most = min(map(len, lists), default=0), max(map(len, lists), default=0)
    return str(least) if least == most else f"{least} to {most}"


def info(code: opt.Code, as_json: opt.Json = False) -> None:
    """Show a matrix's shape, rank and girth.

    \b
    Example: stopset info golay:24
    """
    matrix = stopset.load(code)
    data = {"n": matrix.n, "m": matrix.m, "rank": matrix.rank, "k": matrix.k, "girth": matrix.girth}
    lines = {
        "columns (n)": matrix.n,
        "rows (m)": matrix.m,
        "rank": matrix.rank,
        "dimension (k)": matrix.k,
        "girth": matrix.girth or "no cycle",
        "row weights": _spread(matrix.rows),
        "column weights": _spread(matrix.columns),
    }
    data["punctured"] = len(matrix.punctured)
    lines |= {"punctured": f"{len(matrix.punctured)} columns"} if matrix.punctured else {}
    emit(as_json, data, "\n".join(f"{name:16}{value}" for name, value in lines.items()))


def convert(
    code: opt.Code,
    out: Annotated[
        Path, Argument(metavar="OUT", help=f"The file to write: {', '.join(WRITTEN_ENDINGS)}.")
    ],
    as_json: opt.Json = False,
) -> None:
    """Write a check matrix to a file.

    \b
    Example: stopset convert bch:31,16 bch.alist
    """
    require_distinct(out, split_prefixes(code)[1])
    stopset.save(code, out)
    emit(as_json, {"path": str(out)}, f"wrote {out}")


def export(
    code: opt.Code,
    out: Annotated[
        Path, Argument(metavar="OUT", help="The file: .cnf, .wcnf or .mps; or .g, .m or .sage.")
    ],
    of: opt.Of = "stopping",
    max_size: Annotated[
        int | None, Option(metavar="K", help="Allow sets up to this size only.")
    ] = None,
    as_json: opt.Json = False,
) -> None:
    """Write the distance question for a solver, or stored permutations for GAP, Magma or Sage.

    \b
    Example: stopset export tanner:155 tanner.cnf --max-size 17
    """
    kind: Any = of
    require_distinct(out, split_prefixes(code)[1])
    stopset.export(code, out, of=kind, max_size=max_size)
    emit(as_json, {"path": str(out)}, f"wrote {out}")


def cycles(
    code: opt.Code,
    max_length: Annotated[
        int | None, Option(metavar="L", help="The longest length: less than twice the girth.")
    ] = None,
    *,
    budget: opt.Limits,
    printer: Printing,
) -> None:
    """Count the short cycles of the Tanner graph.

    \b
    Example: stopset cycles tanner:155
    """
    with progress_bar(budget) as watched:
        result = stopset.short_cycles(code, max_length, budget=watched)
    lines = [f"girth: {result.lower or 'no cycle'}"]
    if result.counts:
        lines.append(aligned(["length", "cycles"], result.counts.items()))
    if result.status != Status.EXACT:
        lines.append("bounded: the longer cycles were not counted in time")
    printer.end_with(
        result,
        {"girth": result.lower, "counts": result.counts},
        "\n".join(lines),
    )


def group(
    code: opt.Code,
    *,
    budget: opt.Limits,
    printer: Printing,
) -> None:
    """Find the code's automorphism group.

    \b
    Example: stopset group golay:24
    """
    with progress_bar(budget) as watched:
        result = stopset.automorphism_group(code, budget=watched)
    scope = "exact" if result.status == Status.EXACT else "bounded: only a SUBGROUP is known"
    lines = [f"order: {result.order} ({scope})"]
    if result.generators:
        lines.append("generators, as cycles of columns:")
    lines += map(as_cycles, result.generators)
    data = {"order": result.order, "generators": result.generators}
    printer.end_with(result, data, "\n".join(lines))
