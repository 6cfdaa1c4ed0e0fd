"""The commands under `stopset turbo`."""

from collections.abc import Callable
from functools import wraps
from inspect import signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

import stopset
from stopset.cli import options as opt
from stopset.cli.answering import answer, problem_of
from stopset.cli.terminal import INTERRUPTED, emit, progress_bar, table
from stopset.errors import InputError
from stopset.solvers.budget import Budget
from stopset.solvers.result import Status

app = Typer(help="Turbo codes on the erasure channel.", rich_markup_mode=None)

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
    from stopset.algebra.gf2 import Subspace, pack
    from stopset.codes import interleavers, turbo
    from stopset.formats.turbo_codes import read_interleaver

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
        matrix, span = stopset.load(block), Subspace()
        rows = [row for row in matrix.rows if span.add(pack(row))]
        checks = "|".join("/".join(str(int(j in row)) for j in range(matrix.n)) for row in rows)
    if interleaver.partition("/")[0] not in interleavers.FAMILIES or Path(interleaver).exists():
        interleaver = "/".join(map(str, read_interleaver(interleaver)))
    text = f"{forward}/{feedback}" if checks is None else checks
    return turbo.from_name(text, termination or "dual", interleaver, puncturing or "1/1").name


def _command(function: Callable[..., None]) -> None:
    """Register a command, whose first parameter stands for all those of _name_of."""
    naming, own = signature(_name_of).parameters, signature(function)

    @wraps(function)
    def extended(**arguments: Any) -> None:
        function(_name_of(**{name: arguments.pop(name) for name in naming}), **arguments)

    merged = [*naming.values(), *list(own.parameters.values())[1:]]
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in merged]
    extended.__signature__ = own.replace(parameters=parameters)  # type: ignore[attr-defined]
    extended.__annotations__ = {p.name: p.annotation for p in parameters}
    app.command()(extended)


@_command
def spectrum(
    code: str,
    max_size: MaxSize,
    of: opt.Of = "stopping",
    prune: Prune = None,
    listing: opt.Listing = None,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    as_json: opt.Json = False,
) -> None:
    """Count the turbo stopping sets, or codewords, of each size.

    Example: stopset turbo spectrum lte:40 --max-size 14
    """
    budget = Budget(time_limit=time_limit, threads=threads, seed=seed)
    problem = problem_of(
        "turbo-spectrum", code, budget, True, max_size=max_size, of=of, prune=prune
    )
    answer(problem, output, as_json, listing)


@_command
def distance(
    code: str,
    of: opt.Of = "stopping",
    prune: Prune = None,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    as_json: opt.Json = False,
) -> None:
    """Find a smallest turbo stopping set, or a lightest codeword.

    Example: stopset turbo distance lte:40
    """
    budget = Budget(time_limit=time_limit, threads=threads, seed=seed)
    answer(problem_of("turbo-distance", code, budget, True, of=of, prune=prune), output, as_json)


@_command
def design(
    code: str,
    family: Annotated[str, Option(metavar="drp|qpp", help="The interleavers to try.")] = "drp",
    window: Annotated[int, Option(metavar="W", help="Of the dithers of a DRP interleaver.")] = 4,
    of: opt.Of = "stopping",
    target: Annotated[
        int | None, Option(metavar="D", help="Stop at this distance or more.")
    ] = None,
    tries: Annotated[int | None, Option(metavar="N", help="Stop after so many.")] = None,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    as_json: opt.Json = False,
) -> None:
    """Replace the interleaver by one with a large stopping distance.

    Example: stopset turbo design lte:40 --family qpp -o best.json
    """
    budget = Budget(time_limit=time_limit, threads=threads, seed=seed)
    options = {"family": family, "window": window, "of": of, "target": target, "tries": tries}
    answer(problem_of("turbo-design", code, budget, True, **options), output, as_json)


@_command
def average(
    code: str,
    max_size: MaxSize,
    of: opt.Of = "stopping",
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    as_json: opt.Json = False,
) -> None:
    """Average the spectrum over all interleavers of that length, in exact fractions.

    Example: stopset turbo average --block hamming:7 --interleaver identity/4 --max-size 10
    """
    from stopset.artifacts.documents import keyed_by_text

    kind: Any = of
    with progress_bar(Budget(time_limit=time_limit, threads=threads)) as budget:
        result = stopset.turbo_average(code, max_size, of=kind, budget=budget)
    rows = [(size, f"{float(mean):.6g}", str(mean)) for size, mean in result.counts.items()]
    text = table(["size", "mean count", "exactly"], rows) if rows else "none"
    data = {
        "status": result.status,
        "counts": {size: str(mean) for size, mean in result.counts.items()},
        "by_inputs": {f"{w},{z}": str(mean) for (w, z), mean in result.by_inputs.items()},
        "constituents": list(map(keyed_by_text, result.constituents)),
    }
    emit(as_json, data, text if result.status == Status.EXACT else "bounded: not counted in time")
    raise Exit(INTERRUPTED if result.interrupted else 0)


@_command
def info(code: str, as_json: opt.Json = False) -> None:
    """Show the code's size, the sizes of its trellises, and its name for all other commands.

    Example: stopset turbo info --feedback 1+D+D^2 --forward 1+D^2 --interleaver random/20
    """
    from stopset.codes import trellis, turbo
    from stopset.formats.turbo_codes import load_turbo

    found = load_turbo(code)
    sizes = trellis.complexities(turbo.parse_checks(found.checks))
    data = {"name": found.name, "inputs": len(found.interleaver), "n": found.matrix.n}
    data["k"] = found.matrix.k
    lines = [f"{key:8}{value}" for key, value in data.items()]
    rows = [(kind, *counts) for kind, counts in sizes.items()]
    lines += ["", table(["trellis of one step", "vertices", "edges"], rows)]
    emit(as_json, {**data, "trellises": sizes}, "\n".join(lines))
