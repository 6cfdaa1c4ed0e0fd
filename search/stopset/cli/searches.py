"""The commands whose answers can be stored: distance, spectrum, redundancy and solve."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from stopset.cli import options as opt
from stopset.cli.terminal import BAD_INPUT, FAILED, INTERRUPTED, emit, note, progress_bar
from stopset.errors import InputError
from stopset.formats.files import atomic_writer, require_distinct
from stopset.formats.matrices import split_prefixes
from stopset.solvers.budget import Budget, running

if TYPE_CHECKING:
    from stopset.artifacts.problems import Problem


def _answer(
    problem: "Problem", output: Path | None, as_json: bool, listing: Path | None = None
) -> None:
    """Search, print, store, and exit with the code that the outcome calls for."""
    from stopset.cli.answers import present, why_infeasible
    from stopset.design.hierarchy import Hierarchy
    from stopset.design.redundancy import Redundancy

    if output:
        problem.require_storable(output)
    elif problem.options.get("proof"):
        raise InputError("a proof goes into a solution file: give -o FILE")
    with ExitStack() as stack:
        on_set = None
        if listing:
            require_distinct(listing, split_prefixes(problem.code)[1], output)
            if listing.suffix.lower() in (".alist", ".json", ".toml"):
                raise InputError(f"a list of sets is plain text: do not call it {listing}")
            stream = stack.enter_context(atomic_writer(listing))
            on_set = lambda columns: print(*columns, file=stream)  # noqa: E731
        result = problem.run(stack.enter_context(progress_bar(problem.budget)), on_set)
    with running(None):  # holds back Ctrl-C until the answer is safe
        data, text = present(result)
        try:
            written = output and problem.store(output, result)
        finally:
            if as_json or text:
                emit(as_json, data, text)
    if isinstance(result, Hierarchy):
        result = replace(result.levels[max(result.levels)], interrupted=result.interrupted)
    if isinstance(result, Redundancy) and result.reason:
        note(why_infeasible(result))
        raise Exit(BAD_INPUT)
    if output:
        note(f"stored in {output}" if written else f"kept {output}: this answer is no better")
    if problem.options.get("proof") and result.proof is None and result.lower is not None:
        note("no proof was written: it takes more time than was left, or is too large")
    if result.interrupted:
        raise Exit(INTERRUPTED)
    target = problem.options.get("target")
    if target is not None and (result.upper is None or result.upper > target):
        impossible = f": at least {result.lower} rows are needed" * (target < (result.lower or 0))
        note(f"the target of {target} was not reached{impossible}")
        raise Exit(FAILED)


def _problem(question: str, code: str, budget: Budget, embed: bool, **options: Any) -> "Problem":
    from stopset.artifacts.problems import Problem

    return Problem(question, code, options, budget, embed)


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
    _answer(
        _problem(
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
    listing: Annotated[
        Path | None, Option("--list", metavar="FILE", help="Write the sets, one a line.")
    ] = None,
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
    problem = _problem(
        "spectrum", code, budget, embed, of=of, max_size=max_size, minimal=minimal, proof=proof
    )
    _answer(problem, output, as_json, listing)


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
    restart: Annotated[int, Option(metavar="N", help="Skip the restarts before this one.")] = 0,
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
    problem = _problem(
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
    _answer(problem, output, as_json)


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
    from stopset.artifacts.problems import read_problem, solution_path

    problem = read_problem(path)
    given: dict[str, Any] = {"time_limit": time_limit, "threads": threads, "seed": seed}
    budget = replace(
        problem.budget, **{k: value for k, value in given.items() if value is not None}
    )
    _answer(replace(problem, budget=budget), output or solution_path(path), as_json)
