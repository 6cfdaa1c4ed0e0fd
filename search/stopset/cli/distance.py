"""The commands distance, spectrum and redundancy."""

from typing import Annotated

from typer import Option

from stopset.cli.common import options as opt
from stopset.cli.common.asking import OfCount, OfDesign, OfDistance, ask


def distance(
    code: opt.Code,
    of: opt.Of = "stopping",
    max_size: Annotated[
        int | None, Option(metavar="K", help="Stop once no set is this small.")
    ] = None,
    solver: opt.Solver = "auto",
    proof: opt.Proof = False,
    *,
    budget: opt.Lasting,
    delivery: OfDistance,
) -> None:
    """Find a smallest stopping set, or a lightest codeword.

    \b
    Example: stopset distance tanner:155
    """
    ask("distance", code, budget, delivery, of=of, max_size=max_size, solver=solver, proof=proof)


def spectrum(
    code: opt.Code,
    max_size: Annotated[int, Option(metavar="K", help="The largest size to count.")],
    of: opt.Of = "stopping",
    minimal: Annotated[bool, Option("--minimal", help="Only sets that contain no other.")] = False,
    proof: opt.Proof = False,
    *,
    budget: opt.Lasting,
    delivery: OfCount,
) -> None:
    """Count the stopping sets, or codewords, of each size.

    \b
    Example: stopset spectrum golay:24 --max-size 12 --of codewords
    """
    ask("spectrum", code, budget, delivery, of=of, max_size=max_size, minimal=minimal, proof=proof)


def redundancy(
    code: opt.Code,
    distance: Annotated[
        int | None,
        Option(metavar="L", help="The stopping distance to reach; without it, every one."),
    ] = None,
    correctable: Annotated[
        int | None,
        Option(metavar="S", help="Instead, recover all ML-correctable patterns up to size S."),
    ] = None,
    max_distance: opt.MaxDistance = None,
    target: Annotated[int | None, Option(metavar="M", help="Stop at M rows or fewer.")] = None,
    keep_rows: Annotated[
        bool, Option("--keep-rows", help="Only add rows to the code's own.")
    ] = False,
    max_weight: Annotated[
        int | None, Option(metavar="W", help="The largest weight of a chosen row.")
    ] = None,
    solver: opt.Solver = "auto",
    construction: Annotated[
        str | None,
        Option(
            metavar="NAME", help="In place of a search: row-sums, generic-set or generalised-ht."
        ),
    ] = None,
    restart: opt.Restart = 0,
    proof: opt.Proof = False,
    *,
    budget: opt.Lasting,
    delivery: OfDesign,
) -> None:
    """Find few checks that leave no small stopping set.

    \b
    Example: stopset redundancy golay:24 --distance 8 --target 34 -o golay.json
    """
    ask(
        "redundancy",
        code,
        budget,
        delivery,
        distance=distance,
        correctable=correctable,
        keep_rows=keep_rows,
        max_weight=max_weight,
        max_distance=max_distance,
        target=target,
        solver=solver,
        construction=construction,
        restart=restart,
        proof=proof,
    )
