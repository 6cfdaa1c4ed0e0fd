"""The commands distance, spectrum, group and export."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.asking import OfCount, OfDistance, ask
from stopset.cli.common.outputs import EXPORT, Force, require_replaceable
from stopset.cli.common.printing import Printing
from stopset.cli.common.terminal import emit, progress_bar
from stopset.formats.files import require_distinct
from stopset.formats.matrices import split_prefixes
from stopset.runtime.result import Status
from stopset.runtime.wording import as_cycles

Sent = Annotated[bool, Option("--sent", help="Punctured columns count 0 towards a size.")]


def distance(
    code: opt.Code,
    of: opt.Of = "stopping",
    max_size: Annotated[
        int | None, Option(metavar="K", help="Stop once no set is this small.")
    ] = None,
    solver: opt.Solver = "auto",
    proof: opt.Proof = False,
    sent: Sent = False,
    *,
    budget: opt.Lasting,
    delivery: OfDistance,
) -> None:
    """Find a smallest stopping set, or a lightest codeword.

    \b
    Example: stopset distance tanner:155
    """
    ask(
        "distance",
        code,
        budget,
        delivery,
        of=of,
        max_size=max_size,
        solver=solver,
        proof=proof,
        sent=sent,
    )


def spectrum(
    code: opt.Code,
    max_size: Annotated[int, Option(metavar="K", help="The largest size to count.")],
    of: opt.Of = "stopping",
    minimal: Annotated[bool, Option("--minimal", help="Only sets that contain no other.")] = False,
    proof: opt.Proof = False,
    sent: Sent = False,
    *,
    budget: opt.Lasting,
    delivery: OfCount,
) -> None:
    """Count the stopping sets, or codewords, of each size.

    \b
    Example: stopset spectrum golay:24 --max-size 12 --of codewords
    """
    ask(
        "spectrum",
        code,
        budget,
        delivery,
        of=of,
        max_size=max_size,
        minimal=minimal,
        proof=proof,
        sent=sent,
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


def export(
    code: opt.Code,
    out: Annotated[
        Path, Argument(metavar="OUT", help="The file: .cnf, .wcnf or .mps; or .g, .m or .sage.")
    ],
    of: opt.Of = "stopping",
    max_size: Annotated[
        int | None, Option(metavar="K", help="Allow sets up to this size only.")
    ] = None,
    force: Force = False,
    as_json: opt.Json = False,
) -> None:
    """Write the distance question for a solver, or stored permutations for GAP, Magma or Sage.

    \b
    Example: stopset export tanner:155 tanner.cnf --max-size 17
    """
    kind: Any = of
    require_distinct(out, split_prefixes(code)[1])
    require_replaceable(out, EXPORT, force)
    stopset.export(code, out, of=kind, max_size=max_size, force=force)
    emit(as_json, {"path": str(out)}, f"wrote {out}")
