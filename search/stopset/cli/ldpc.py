"""The commands traps, trap-rows, trap-bound, lift, cycles and draw."""

import re
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.asking import OfCount, OfDesign, ask
from stopset.cli.common.outputs import PICTURE, Force, require_replaceable
from stopset.cli.common.printing import Printing, note_puncturing
from stopset.cli.common.terminal import FAILED, INTERRUPTED, emit, note, printable, progress_bar
from stopset.errors import InputError, require_choice, warn_unused
from stopset.formats.column_lists import columns_of
from stopset.formats.tables import aligned
from stopset.runtime.budget import Budget
from stopset.runtime.result import Status

Kind = Annotated[
    str,
    Option(
        metavar="leafless|absorbing|leaves",
        help="Each member has two even checks; more even than odd ones; or any.",
    ),
]


def traps(
    code: opt.Code,
    max_size: Annotated[int, Option(metavar="A", help="The most columns of a set.")],
    max_odd: Annotated[int, Option(metavar="B", help="The most odd checks of a set.")],
    kind: Kind = "leafless",
    non_elementary: Annotated[
        bool, Option("--non-elementary", help="Also allow checks with more than two members.")
    ] = False,
    *,
    budget: opt.Lasting,
    delivery: OfCount,
) -> None:
    """Count the connected (a, b) trapping sets.

    \b
    Example: stopset traps tanner:155 --max-size 8 --max-odd 4
    """
    ask(
        "traps",
        code,
        budget,
        delivery,
        max_size=max_size,
        max_odd=max_odd,
        kind=kind,
        non_elementary=non_elementary,
    )


def trap_rows(
    code: opt.Code,
    traps: Annotated[Path, Option(metavar="FILE", help="The sets, as traps --list writes them.")],
    max_weight: Annotated[
        int | None, Option(metavar="W", help="Of a new row; by default four times the heaviest.")
    ] = None,
    target: Annotated[int | None, Option(metavar="M", help="Stop at M new rows or fewer.")] = None,
    restart: opt.Restart = 0,
    *,
    budget: opt.Lasting,
    delivery: OfDesign,
) -> None:
    """Find few light checks that give each listed trap one more odd check.

    \b
    Example: stopset traps tanner:155 --max-size 5 --max-odd 3 --list traps.txt
             stopset trap-rows tanner:155 --traps traps.txt --target 10 -o rows.json
    """
    ask(
        "trap-rows",
        code,
        budget,
        delivery,
        traps=traps,
        max_weight=max_weight,
        target=target,
        restart=restart,
    )


def trap_bound(
    code: opt.Code,
    size: Annotated[int, Option(metavar="A", help="The number of columns of a set.")],
    odd: Annotated[int, Option(metavar="B", help="The odd checks that each such set must have.")],
    *,
    budget: opt.Limits,
    printer: Printing,
) -> None:
    """Bound the rows that give every set of a size enough odd checks.

    \b
    Example: stopset trap-bound tanner:155 --size 5 --odd 4
    """
    with progress_bar(budget) as watched:
        result = stopset.trap_bound(code, size, odd, budget=watched)
    unproved = "no bound, as it needs a minimum distance of {}"
    lines = [
        f"minimum distance: at least {result.minimum_distance}",
        f"rows that suffice, by the union bound: {result.upper or unproved.format(size + 1)}",
        f"random rows by inequality (5): {result.random_rows}",
        "rows by Theorem 5.2, whose proof has gaps: "
        f"{result.theorem_rows or unproved.format(2 * size + 1)}",
    ]
    keys = ("status", "lower", "upper", "random_rows", "theorem_rows", "minimum_distance")
    printer.end_with(result, {key: getattr(result, key) for key in keys}, "\n".join(lines))


def lift(
    code: opt.Code,
    girth: Annotated[int | None, Option(metavar="G", help="The girth to reach.")] = None,
    distance: Annotated[
        int | None, Option(metavar="D", help="The minimum distance to reach.")
    ] = None,
    stopping_distance: Annotated[
        int | None, Option(metavar="S", help="The stopping distance to reach.")
    ] = None,
    no_traps: Annotated[
        list[str] | None,
        Option(metavar="A,B", help="Have no leafless elementary trap of this class; repeatable."),
    ] = None,
    size: Annotated[
        int | None, Option(metavar="Z", help="Find the best lift of this size, not the smallest.")
    ] = None,
    maximise: Annotated[
        str | None,
        Option(metavar="GOAL", help="With --size: girth (default), distance or stopping-distance."),
    ] = None,
    target: Annotated[
        int | None,
        Option(metavar="T", help="Stop at this size or less; with --size, at this much or more."),
    ] = None,
    solver: Annotated[str, Option(metavar="auto|native|ilp", help="The method.")] = "auto",
    *,
    budget: opt.Lasting,
    delivery: OfDesign,
) -> None:
    """Find circulants that give a matrix a girth, a distance or fewer traps.

    \b
    Example: stopset lift sts-frame:4,0,1 --girth 8 -o lift.json
             stopset lift hamming:7 --size 8 --maximise stopping-distance
    """
    shared = {
        "girth": girth,
        "distance": distance,
        "stopping_distance": stopping_distance,
        "no_traps": list(map(_trap_class, no_traps or ())),
        "target": target,
    }
    if size is None:
        if maximise is not None:
            raise InputError("--maximise needs --size")
        return ask("lift", code, budget, delivery, **shared, solver=solver)
    require_choice("with --size, the solver", solver, ("auto", "native"))
    maximise = "girth" if maximise is None else maximise
    return ask("best-lift", code, budget, delivery, **shared, size=size, maximise=maximise)


def _trap_class(text: str) -> tuple[int, int]:
    if not (given := re.fullmatch(r"\(?([0-9]{1,6}), ?([0-9]{1,6})\)?", text)):
        raise InputError(f"write the class like 5,3, not like {text!r}")
    return int(given[1]), int(given[2])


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
    force: Force = False,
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
    require_replaceable(out, PICTURE, force)
    if trap is None and kind != "leafless":
        warn_unused("--kind", "without --trap")
    note_puncturing(matrix := stopset.load(code))
    chosen: Any = None if columns is None else sorted(columns_of(columns))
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

    a, b = _trap_class(text)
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
