"""The commands distance, spectrum, redundancy and solve."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from stopset.cli import options as opt
from stopset.cli.answering import answer, problem_of
from stopset.solvers.budget import Budget


def distance(
    code: opt.Code,
    of: opt.Of = "stopping",
    max_size: Annotated[
        int | None, Option(metavar="K", help="Stop once no set is this small.")
    ] = None,
    solver: opt.Solver = "auto",
    proof: opt.Proof = False,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    embed: opt.Embed = True,
    as_json: opt.Json = False,
) -> None:
    """Find a smallest stopping set, or a lightest codeword.

    Example: stopset distance tanner:155
    """
    budget = Budget(time_limit=time_limit, threads=threads, seed=seed)
    answer(
        problem_of(
            "distance", code, budget, embed, of=of, max_size=max_size, solver=solver, proof=proof
        ),
        output,
        as_json,
    )


def spectrum(
    code: opt.Code,
    max_size: Annotated[int, Option(metavar="K", help="The largest size to count.")],
    of: opt.Of = "stopping",
    minimal: Annotated[bool, Option("--minimal", help="Only sets that contain no other.")] = False,
    listing: opt.Listing = None,
    proof: opt.Proof = False,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    embed: opt.Embed = True,
    as_json: opt.Json = False,
) -> None:
    """Count the stopping sets, or codewords, of each size.

    Example: stopset spectrum golay:24 --max-size 12 --of codewords
    """
    budget = Budget(time_limit=time_limit, threads=threads, seed=seed)
    problem = problem_of(
        "spectrum", code, budget, embed, of=of, max_size=max_size, minimal=minimal, proof=proof
    )
    answer(problem, output, as_json, listing)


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
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: opt.Seed = 0,
    output: opt.Output = None,
    embed: opt.Embed = True,
    as_json: opt.Json = False,
) -> None:
    """Find few checks that leave no small stopping set.

    Example: stopset redundancy golay:24 --distance 8 --target 34 -o golay.json
    """
    problem = problem_of(
        "redundancy",
        code,
        Budget(time_limit=time_limit, threads=threads, seed=seed),
        embed,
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
    answer(problem, output, as_json)


def solve(
    path: Annotated[Path, Argument(metavar="PROBLEM.toml", help="A problem file.")],
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: Annotated[int | None, Option(metavar="N", help="Replace the file's seed.")] = None,
    output: opt.Output = None,
    as_json: opt.Json = False,
) -> None:
    """Answer a problem file, and store the solution.

    Example: stopset solve problems/golay24-rho8.toml
    """
    from stopset.artifacts.problem_files import read_problem, solution_path

    problem = read_problem(path)
    given: dict[str, Any] = {"time_limit": time_limit, "threads": threads, "seed": seed}
    budget = replace(
        problem.budget, **{k: value for k, value in given.items() if value is not None}
    )
    answer(replace(problem, budget=budget), output or solution_path(path), as_json)
