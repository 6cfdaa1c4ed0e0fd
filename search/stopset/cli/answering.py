"""What all commands with a storable answer do: search, print, store, and choose the exit code."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from typer import Exit

from stopset.cli.terminal import BAD_INPUT, FAILED, INTERRUPTED, emit, note, progress_bar
from stopset.errors import InputError
from stopset.formats.files import atomic_writer, require_distinct
from stopset.formats.matrices import WRITTEN_ENDINGS, split_prefixes
from stopset.solvers.budget import Budget, running

if TYPE_CHECKING:
    from stopset.artifacts.problems import Problem


def answer(
    problem: "Problem", output: Path | None, as_json: bool, listing: Path | None = None
) -> None:
    from stopset.cli.answers import present, why_infeasible
    from stopset.design.hierarchy import Hierarchy

    if output:
        problem.require_storable(output)
    elif problem.options.get("proof"):
        raise InputError("a proof goes into a solution file: give -o FILE")
    with ExitStack() as stack:
        on_set = None
        if listing:
            require_distinct(listing, split_prefixes(problem.code)[1], output)
            if listing.suffix.lower() in {*WRITTEN_ENDINGS, ".json", ".toml", ".gz"} - {
                ".txt",
                ".csv",
            }:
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
    if getattr(result, "reason", None):
        note(why_infeasible(result))
        raise Exit(BAD_INPUT)
    if output:
        note(f"stored in {output}" if written else f"kept {output}: this answer is no better")
    if problem.options.get("proof") and result.proof is None and result.lower is not None:
        note("no proof was written: it takes more time than was left, or is too large")
    if result.interrupted:
        raise Exit(INTERRUPTED)
    target = problem.options.get("target")
    if target is not None and problem.question == "turbo-design":  # the one that aims high
        if (result.lower or 0) < target:
            note(f"the target of {target} was not reached")
            raise Exit(FAILED)
    elif target is not None and (result.upper is None or result.upper > target):
        impossible = f": the lower bound is {result.lower}" * (target < (result.lower or 0))
        note(f"the target of {target} was not reached{impossible}")
        raise Exit(FAILED)


def problem_of(question: str, code: str, budget: Budget, embed: bool, **options: Any) -> "Problem":
    from stopset.artifacts.problems import Problem

    return Problem(question, code, options, budget, embed)
