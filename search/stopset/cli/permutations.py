"""The commands for decoding under automorphisms: sad, pd, agd and free-columns."""

from pathlib import Path
from typing import Annotated

from typer import Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.asking import OfDesign, ask
from stopset.cli.common.printing import Printing, present
from stopset.cli.common.terminal import progress_bar
from stopset.formats.column_lists import columns_of

Size = Annotated[int, Option(metavar="S", help="The largest pattern that must be dealt with.")]
Target = Annotated[int | None, Option(metavar="M", help="Stop at M permutations or fewer.")]
GroupFile = Annotated[
    Path | None,
    Option(metavar="FILE", help="Search only the group with these generators: cycles or JSON."),
]


def sad(
    code: opt.Code,
    size: Size,
    target: Target = None,
    fixed_matrix: Annotated[
        bool, Option("--fixed-matrix", help="Keep the code's own rows, and choose no others.")
    ] = False,
    group: GroupFile = None,
    solver: opt.Solver = "auto",
    restart: opt.Restart = 0,
    *,
    budget: opt.Lasting,
    delivery: OfDesign,
) -> None:
    """Find few automorphisms with which peeling recovers every small pattern.

    \b
    Example: stopset sad golay:24 --size 7 --target 3 -o sad.json
    """
    ask(
        "sad",
        code,
        budget,
        delivery,
        size=size,
        fixed_matrix=fixed_matrix,
        group=group,
        target=target,
        solver=solver,
        restart=restart,
    )


def pd(
    code: opt.Code,
    size: Size,
    target: Target = None,
    information_set: Annotated[
        str | None, Option(metavar="COLUMNS", help="Keep this one, written like 0,2,5-9.")
    ] = None,
    group: GroupFile = None,
    solver: opt.Solver = "auto",
    restart: opt.Restart = 0,
    *,
    budget: opt.Lasting,
    delivery: OfDesign,
) -> None:
    """Find few automorphisms that move every small pattern off an information set.

    \b
    Example: stopset pd hamming:15 --size 1 -o pd.json
    """
    ask(
        "pd",
        code,
        budget,
        delivery,
        size=size,
        group=group,
        target=target,
        solver=solver,
        restart=restart,
        information_set=None if information_set is None else columns_of(information_set),
    )


def agd(
    code: opt.Code,
    size: Annotated[int, Option(metavar="S", help="Be ML below this size, and fail least at it.")],
    decoder: Annotated[str, Option(metavar="agd-a|agd-b", help="The decoder.")] = "agd-a",
    target: Annotated[int | None, Option(metavar="M", help="Stop at M failing patterns.")] = None,
    restart: opt.Restart = 0,
    *,
    budget: opt.Lasting,
    delivery: OfDesign,
) -> None:
    """Choose the n − k rows of an automorphism group decoder for a cyclic code.

    \b
    Example: stopset agd bch:15,7 --size 7 -o rows.json
    """
    ask("agd", code, budget, delivery, decoder=decoder, size=size, target=target, restart=restart)


def free_columns(
    code: opt.Code,
    size: Annotated[int, Option(metavar="S", help="The largest stopping set to keep out.")],
    *,
    budget: opt.Seeded,
    printer: Printing,
) -> None:
    """Find the most columns that hold no small stopping set.

    \b
    Example: stopset free-columns hamming:15 --size 3
    """
    with progress_bar(budget) as watched:
        result = stopset.free_columns(code, size, budget=watched)
    printer.end_with(result, *present(result))
