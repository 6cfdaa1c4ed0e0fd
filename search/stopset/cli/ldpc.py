"""The commands about error floors: traps, trap-rows, trap-bound and lift."""

from pathlib import Path
from typing import Annotated

from typer import Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.asking import OfCount, OfDesign, ask
from stopset.cli.common.printing import Printing
from stopset.cli.common.terminal import progress_bar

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
    target: Annotated[int | None, Option(metavar="T", help="Stop at this size or less.")] = None,
    *,
    budget: opt.Seeded,
    delivery: OfDesign,
) -> None:
    """Find the smallest circulants that give a matrix a girth or a distance.

    \b
    Example: stopset lift sts-frame:4,0,1 --girth 8 -o lift.json
    """
    ask("lift", code, budget, delivery, girth=girth, distance=distance, target=target)
