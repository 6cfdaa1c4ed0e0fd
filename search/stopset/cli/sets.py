"""The commands for decoding under automorphisms: sad, pd, agd and free-columns."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import stopset
from stopset.cli import options as opt
from stopset.cli.answering import answer, problem_of
from stopset.cli.terminal import INTERRUPTED, emit, progress_bar
from stopset.solvers.budget import Budget

Size = Annotated[int, Option(metavar="S", help="The largest pattern that must be dealt with.")]
Target = Annotated[int | None, Option(metavar="M", help="Stop at M permutations or fewer.")]
Group = Annotated[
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
    group: Group = None,
    solver: opt.Solver = "auto",
    restart: opt.Restart = 0,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    embed: opt.Embed = True,
    as_json: opt.Json = False,
) -> None:
    """Find few automorphisms with which peeling recovers every small pattern.

    Example: stopset sad golay:24 --size 7 --target 3 -o sad.json
    """
    problem = problem_of(
        "sad",
        code,
        Budget(time_limit=time_limit, threads=threads, seed=seed),
        embed,
        size=size,
        fixed_matrix=fixed_matrix,
        group=group,
        target=target,
        solver=solver,
        restart=restart,
    )
    answer(problem, output, as_json)


def pd(
    code: opt.Code,
    size: Size,
    target: Target = None,
    information_set: Annotated[
        str | None, Option(metavar="COLUMNS", help="Keep this one, written like 0,2,5-9.")
    ] = None,
    group: Group = None,
    solver: opt.Solver = "auto",
    restart: opt.Restart = 0,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    embed: opt.Embed = True,
    as_json: opt.Json = False,
) -> None:
    """Find few automorphisms that move every small pattern off an information set.

    Example: stopset pd bch:15,7 --size 2 -o pd.json
    """
    problem = problem_of(
        "pd",
        code,
        Budget(time_limit=time_limit, threads=threads, seed=seed),
        embed,
        size=size,
        information_set=None if information_set is None else opt.columns_of(information_set),
        group=group,
        target=target,
        solver=solver,
        restart=restart,
    )
    answer(problem, output, as_json)


def agd(
    code: opt.Code,
    size: Annotated[int, Option(metavar="S", help="Be ML below this size, and fail least at it.")],
    decoder: Annotated[str, Option(metavar="agd-a|agd-b", help="The decoder.")] = "agd-a",
    target: Annotated[int | None, Option(metavar="M", help="Stop at M failing patterns.")] = None,
    restart: opt.Restart = 0,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    embed: opt.Embed = True,
    as_json: opt.Json = False,
) -> None:
    """Choose the n − k rows of an automorphism group decoder for a cyclic code.

    Example: stopset agd bch:15,7 --size 7 -o rows.json
    """
    budget = Budget(time_limit=time_limit, threads=threads, seed=seed)
    problem = problem_of(
        "agd", code, budget, embed, decoder=decoder, size=size, target=target, restart=restart
    )
    answer(problem, output, as_json)


def free_columns(
    code: opt.Code,
    size: Annotated[int, Option(metavar="S", help="The largest stopping set to keep out.")],
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    as_json: opt.Json = False,
) -> None:
    """Find the most columns that hold no small stopping set.

    Example: stopset free-columns golay:24 --size 7
    """
    from stopset.cli.answers import present

    with progress_bar(Budget(time_limit=time_limit, threads=threads, seed=seed)) as budget:
        result = stopset.free_columns(code, size, budget=budget)
    emit(as_json, *present(result))
    raise Exit(INTERRUPTED if result.interrupted else 0)
