"""The commands under `stopset turbo`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.asking import OfCount, OfDesign, OfDistance, ask
from stopset.cli.common.help_pages import Subjects, add_commands
from stopset.cli.common.option_groups import OptionGroup
from stopset.cli.common.printing import Printing
from stopset.cli.common.terminal import emit, progress_bar
from stopset.errors import InputError
from stopset.formats.tables import aligned
from stopset.runtime.result import Status
from stopset.runtime.wording import keyed_by_text

app = Typer(help="Turbo codes on the erasure channel.", cls=Subjects, rich_markup_mode=None)

Prune = Annotated[
    int | None,
    Option(metavar="DIM", help="Drop subspaces from this dimension on: quick, but only bounded."),
]
MaxSize = Annotated[int, Option(metavar="K", help="The largest size to count.")]


def _name_of(
    code: Annotated[
        str | None,
        Argument(
            metavar="[CODE]", help="lte:40, a turbo: name or a solution file; or use options."
        ),
    ] = None,
    feedback: Annotated[str | None, Option(metavar="POLY", help="Such as 1+D^2+D^3.")] = None,
    forward: Annotated[str | None, Option(metavar="POLY", help="Such as 1+D+D^3.")] = None,
    checks: Annotated[
        str | None, Option(metavar="H(D)", help="Instead: entries after /, and rows after |.")
    ] = None,
    block: Annotated[
        str | None, Option(metavar="CODE", help="Instead: a block code, such as hamming:7.")
    ] = None,
    interleaver: Annotated[
        str | None,
        Option(metavar="FILE", help="Or a name such as qpp/40/3/10, random/40/1 or identity/40."),
    ] = None,
    termination: Annotated[
        str | None, Option(metavar="dual|tails", help="By default dual; tails as in LTE.")
    ] = None,
    puncturing: Annotated[
        str | None, Option(metavar="A/B", help="Which parity bits each encoder sends, like 10/01.")
    ] = None,
) -> str:
    """One CODE for all these, so that solution files and other commands can name the same code."""
    from stopset.algebra.gf2 import independent
    from stopset.codes import interleavers, turbo
    from stopset.turbo.loading import read_interleaver

    encoders = [None if feedback is forward is None else (forward, feedback), checks, block]
    if code is not None:
        if any(given is not None for given in (*encoders, interleaver, termination, puncturing)):
            raise InputError("give either a CODE or the options that describe one")
        return code
    if encoders.count(None) != 2 or (feedback is None) != (forward is None) or interleaver is None:
        raise InputError(
            "give a CODE such as lte:40; or --interleaver with --feedback and --forward, "
            "with --checks or with --block"
        )
    if set(f"{feedback}{forward}") & set("/|"):
        raise InputError(
            "--feedback and --forward take one polynomial each; for more, use --checks"
        )
    if block is not None:
        matrix = stopset.load(block)
        rows = independent(matrix.rows)
        checks = "|".join("/".join(str(int(j in row)) for j in range(matrix.n)) for row in rows)
    if interleaver.partition("/")[0] not in interleavers.FAMILIES or Path(interleaver).exists():
        interleaver = "/".join(map(str, read_interleaver(interleaver)))
    text = f"{forward}/{feedback}" if checks is None else checks
    return turbo.from_name(text, termination or "dual", interleaver, puncturing or "1/1").name


Code = Annotated[str, OptionGroup(_name_of)]


def spectrum(
    code: Code,
    max_size: MaxSize,
    of: opt.Of = "stopping",
    prune: Prune = None,
    *,
    budget: opt.Lasting,
    delivery: OfCount,
) -> None:
    """Count the turbo stopping sets, or codewords, of each size.

    \b
    Example: stopset turbo spectrum lte:40 --max-size 14
    """
    ask("turbo-spectrum", code, budget, delivery, max_size=max_size, of=of, prune=prune)


def distance(
    code: Code,
    of: opt.Of = "stopping",
    prune: Prune = None,
    *,
    budget: opt.Lasting,
    delivery: OfDistance,
) -> None:
    """Find a smallest turbo stopping set, or a lightest codeword.

    \b
    Example: stopset turbo distance lte:40
    """
    ask("turbo-distance", code, budget, delivery, of=of, prune=prune)


def design(
    code: Code,
    family: Annotated[str, Option(metavar="drp|qpp", help="The interleavers to try.")] = "drp",
    window: Annotated[int, Option(metavar="W", help="Of the dithers of a DRP interleaver.")] = 4,
    of: opt.Of = "stopping",
    punctured: Annotated[
        int | None, Option(metavar="N", help="Also choose which N parity bits are not sent.")
    ] = None,
    target: Annotated[
        int | None, Option(metavar="D", help="Stop at this distance or more.")
    ] = None,
    tries: Annotated[
        int | None, Option(metavar="N", help="Stop after so many interleavers.")
    ] = None,
    *,
    budget: opt.Lasting,
    delivery: OfDesign,
) -> None:
    """Choose the interleaver, and if asked the puncturing, for a large distance.

    \b
    Example: stopset turbo design lte:40 --family qpp -o best.json
    """
    ask(
        "turbo-design",
        code,
        budget,
        delivery,
        family=family,
        window=window,
        of=of,
        punctured=punctured,
        target=target,
        tries=tries,
    )


def average(
    code: Code,
    max_size: MaxSize,
    of: opt.Of = "stopping",
    *,
    budget: opt.Limits,
    printer: Printing,
) -> None:
    """Average the spectrum over all interleavers of that length, in exact fractions.

    \b
    Example: stopset turbo average --block hamming:7 --interleaver identity/4 --max-size 10
    """
    kind: Any = of
    with progress_bar(budget) as watched:
        result = stopset.turbo_average(code, max_size, of=kind, budget=watched)
    rows = [(size, f"{float(mean):.6g}", str(mean)) for size, mean in result.counts.items()]
    text = aligned(["size", "mean count", "exactly"], rows) if rows else "none"
    data = {
        "counts": {size: str(mean) for size, mean in result.counts.items()},
        "by_inputs": {f"{w},{z}": str(mean) for (w, z), mean in result.by_inputs.items()},
        "constituents": list(map(keyed_by_text, result.constituents)),
    }
    if result.status != Status.EXACT:
        text += f"\nbounded: only the sizes up to {result.complete_to} were counted in time"
    printer.end_with(result, data | {"complete_to": result.complete_to}, text)


def info(code: Code, as_json: opt.Json = False) -> None:
    """Show the code's size, the sizes of its trellises, and its name for all other commands.

    \b
    Example: stopset turbo info --feedback 1+D+D^2 --forward 1+D^2 --interleaver random/20
    """
    from stopset.codes import trellis, turbo
    from stopset.turbo.loading import load_turbo

    found = load_turbo(code)
    sizes = trellis.complexities(turbo.parse_checks(found.checks))
    data = {"name": found.name, "inputs": len(found.interleaver), "n": found.matrix.n}
    data["k"] = found.matrix.k
    lines = [f"{key:8}{value}" for key, value in data.items()]
    rows = [(kind, *counts) for kind, counts in sizes.items()]
    lines += ["", aligned(["trellis of one step", "vertices", "edges"], rows)]
    emit(as_json, {**data, "code": found.name, "trellises": sizes}, "\n".join(lines))


add_commands(app, info, distance, spectrum, average, design)
