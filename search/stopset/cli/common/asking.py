"""What all commands with a storable answer do: search, print, store, and choose the exit code."""

from contextlib import ExitStack
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Exit, Option

from stopset.cli.common import options as opt
from stopset.cli.common.option_groups import OptionGroup
from stopset.cli.common.outputs import LIST, require_replaceable
from stopset.cli.common.printing import Printer, Printing, note_unwritten, present, unwritten_notes
from stopset.cli.common.terminal import (
    BAD_INPUT,
    FAILED,
    INTERRUPTED,
    duration,
    emit,
    note,
    progress_bar,
)
from stopset.errors import InputError, warn_unused
from stopset.formats.files import atomic_writer, require_all_distinct
from stopset.formats.matrices import WRITTEN_ENDINGS
from stopset.runtime import wording
from stopset.runtime.budget import Budget
from stopset.runtime.result import Result
from stopset.runtime.run import running

if TYPE_CHECKING:
    from stopset.artifacts.problems import Problem

Output = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Store a solution file.")
]
_Embed = Annotated[
    bool,
    Option(
        "--embed/--no-embed", help="Store the matrix in the solution file, or only its fingerprint."
    ),
]
_NOT_FOR_LISTS = {*WRITTEN_ENDINGS, ".json", ".toml", ".gz"} - {".txt", ".csv"}


@dataclass(frozen=True)
class Delivery:
    """Where an answer goes."""

    printer: Printer
    output: Path | None = None
    embed: bool = True
    listing: Path | None = None
    estimate: bool = False


def _for_design(printer: Printing, output: Output = None, embed: _Embed = True) -> Delivery:
    return Delivery(printer, output, embed)


OfDesign = Annotated[Delivery, OptionGroup(_for_design)]


def _for_distance(delivery: OfDesign, estimate: opt.Estimate = False) -> Delivery:
    return replace(delivery, estimate=estimate)


OfDistance = Annotated[Delivery, OptionGroup(_for_distance)]


def _for_count(
    delivery: OfDistance,
    listing: Annotated[
        Path | None, Option("--list", metavar="FILE", help="Write the sets, one a line.")
    ] = None,
) -> Delivery:
    return replace(delivery, listing=listing)


OfCount = Annotated[Delivery, OptionGroup(_for_count)]


@dataclass
class Ending:
    """The notes that follow an answer, and the exit code."""

    code: int = 0
    notes: list[str] = field(default_factory=list)


def ask(question: str, code: str, budget: Budget, delivery: Delivery, **options: Any) -> None:
    from stopset.artifacts.problems import Problem

    if not (delivery.embed or delivery.output):
        warn_unused("--no-embed", "without -o")
    force = delivery.printer.force
    answer(Problem(question, code, options, budget, delivery.embed, force=force), delivery)


def answer(problem: "Problem", delivery: Delivery) -> None:
    if delivery.estimate:
        return _forecast(problem, delivery)
    result = problem.with_set_up(lambda: search(problem, delivery))
    with running(None):  # holds back Ctrl-C until the answer is safe
        try:
            written = bool(delivery.output and problem.store(delivery.output, result))
        finally:
            delivery.printer.show(result, *present(result))
    ending = ending_of(problem, result, delivery.output, written)
    if not result._has_started and note_unwritten(delivery.listing, delivery.printer.table):
        ending.code = ending.code or FAILED
    for line in ending.notes:
        note(line)
    raise Exit(ending.code)


def search(problem: "Problem", delivery: Delivery) -> Result:
    from stopset.formats.checkpoints import files_of

    output, listing = delivery.output, delivery.listing
    if output:
        problem.require_storable(output)
    elif problem.options.get("proof"):
        raise InputError("a proof goes into a solution file: give -o FILE")
    written = listing, delivery.printer.table, *files_of(problem.budget.checkpoint)
    require_all_distinct(written, output, *problem.files)
    with ExitStack() as stack:
        on_set = None
        if listing:
            if listing.suffix.lower() in _NOT_FOR_LISTS:
                raise InputError(f"a list of sets is plain text: do not call it {listing}")
            require_replaceable(listing, LIST, delivery.printer.force)
            stream = stack.enter_context(atomic_writer(listing))
            on_set = lambda columns: print(*columns, file=stream)  # noqa: E731
        return problem.run(stack.enter_context(progress_bar(problem.budget)), on_set)


def ending_of(problem: "Problem", result: Result, output: Path | None, written: bool) -> Ending:
    from stopset.redundancy.hierarchy import Hierarchy

    if not result._has_started:
        missed = output or problem.options.get("target") is not None
        code = INTERRUPTED if result.interrupted else FAILED if missed else 0
        return Ending(code, unwritten_notes(output))
    if isinstance(result, Hierarchy):
        result = replace(result.levels[max(result.levels)], interrupted=result.interrupted)
    if reason := getattr(result, "reason", None):
        witness = getattr(result, "witness", None)
        shown = f" (witness: {wording.columns(witness)})" if witness else ""
        return Ending(BAD_INPUT, [f"infeasible: {reason}{shown}"])
    notes = []
    if output:
        notes.append(
            f"stored in {output}" if written else f"kept {output}: this answer is no better"
        )
    if problem.options.get("proof") and result.proof is None and result.lower is not None:
        notes.append("no proof was written: it takes more time than was left")
    if result.interrupted:
        return Ending(INTERRUPTED, notes)
    target = problem.options.get("target")
    if target is None or problem.meets_target(result.lower, result.upper):
        return Ending(0, notes)
    impossible = f": the lower bound is {result.lower}" * (target < (result.lower or 0))
    return Ending(FAILED, [*notes, f"the target of {target} was not reached{impossible}"])


def _forecast(problem: "Problem", delivery: Delivery) -> None:
    from stopset.formats.tables import aligned

    if delivery.listing and problem.budget.checkpoint:
        raise InputError("what is left of a listing cannot be forecast: leave out --checkpoint")
    unwritten = {
        "-o": delivery.output,
        "--table": delivery.printer.table,
        "--list": delivery.listing,
    }
    for option in (option for option, path in unwritten.items() if path):
        warn_unused(option, "with --estimate, which writes nothing")
    if problem.options.get("proof"):
        warn_unused("--proof", "with --estimate: the time for the proof is not forecast")
    with progress_bar(problem.budget) as budget:
        forecast = problem.estimate(budget)
    threads = f"{forecast.threads} thread{'s' * (forecast.threads > 1)}"
    extent = "about" if forecast.complete else "more than"
    lines = [f"forecast, not a result: {extent} {duration(forecast.seconds)} on {threads}"]
    long = [
        (name, duration(s)) for name, s in forecast.stages.items() if s > forecast.seconds / 200
    ]
    if long and forecast.seconds >= 1:
        lines.append(aligned(["stage", "time"], long))
    emit(delivery.printer.as_json, asdict(forecast), "\n".join(lines))
    raise Exit(INTERRUPTED if forecast.interrupted else 0)
