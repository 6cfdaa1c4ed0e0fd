"""The solve command, for one problem file or a folder of them."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from stopset.child import ChildFailed
from stopset.cli.common import options as opt
from stopset.cli.common.asking import Delivery, Ending, answer, ending_of, search
from stopset.cli.common.printing import Printer, Printing, present
from stopset.cli.common.terminal import BAD_INPUT, FAILED, INTERRUPTED, emit, note, printable
from stopset.errors import InputError, warn_unused
from stopset.formats.files import make_folder
from stopset.runtime.budget import Budget
from stopset.runtime.run import running

if TYPE_CHECKING:
    from stopset.artifacts.problems import Problem


def solve(
    path: Annotated[
        Path, Argument(metavar="PROBLEM.toml|DIR", help="A problem file, or a folder.")
    ],
    printer: Printing,
    time_limit: opt.TimeLimit = None,
    threads: opt.Threads = None,
    seed: Annotated[int | None, Option(metavar="N", help="Replace the file's seed.")] = None,
    checkpoint: opt.Checkpoint = None,
    scheduler: opt.Scheduler = None,
    estimate: opt.Estimate = False,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Store the solution there.")
    ] = None,
) -> None:
    """Answer a problem file, or the unsolved ones of a folder, and store the solutions.

    For a folder, -o and --checkpoint name folders too.

    \b
    Example: printf 'code = "golay:24"\\nquestion = "distance"\\n' > golay.toml
             stopset solve golay.toml
    """
    from stopset.artifacts.problem_files import solution_path

    options = {"time_limit": time_limit, "threads": threads, "seed": seed, "scheduler": scheduler}
    given: dict[str, Any] = {key: value for key, value in options.items() if value is not None}
    Budget(**given)
    if not path.is_dir():
        problem = _read(path, given, checkpoint, printer.force)
        output = output or (None if estimate else solution_path(path))
        answer(problem, Delivery(printer, output, estimate=estimate))
    elif estimate or printer.table:
        raise InputError("--estimate and --table are for one problem, not for a folder")
    else:
        _solve_folder(path, given, checkpoint, output, printer)


def _read(path: Path, given: dict[str, Any], checkpoint: Path | None, force: bool) -> "Problem":
    from stopset.artifacts.problem_files import read_problem

    problem = read_problem(path)
    budget = replace(problem.budget, **given, checkpoint=checkpoint)
    return replace(problem, budget=budget, force=force)


def _solve_folder(
    folder: Path,
    given: dict[str, Any],
    checkpoints: Path | None,
    outputs: Path | None,
    printer: Printer,
) -> None:
    paths = sorted(path for path in folder.glob("*.toml") if not path.name.startswith("."))
    if not paths:
        raise InputError(f"{folder} holds no .toml file")
    for made in filter(None, (checkpoints, outputs)):
        make_folder(made)
    entries, worst = [], 0
    for path in paths:
        try:
            entry, ending = _solve_one(path, given, checkpoints, outputs, printer.force)
        except InputError as error:
            cause = str(error).removeprefix(f"{path}: ")
            entry, ending = {"error": cause}, Ending(BAD_INPUT, [f"error: {cause}"])
        except (ChildFailed, MemoryError) as error:
            cause = str(error) or "out of memory"
            entry, ending = {"error": cause}, Ending(FAILED, [f"error: {cause}"])
        except KeyboardInterrupt:
            entry, ending = {"error": "interrupted"}, Ending(INTERRUPTED)
        entries.append({"path": str(path), **entry})
        if not printer.as_json and "error" not in entry:
            said = "skipped, as it is solved" if entry["skipped"] else entry["status"]
            print(printable(f"{path}: {said}"), flush=True)
        for line in ending.notes:
            note(f"{path}: {line}")
        if (worst := max(worst, ending.code)) == INTERRUPTED:
            break
    if printer.as_json:
        emit(True, {"problems": entries}, "")
    raise Exit(worst)


def _solve_one(
    path: Path, given: dict[str, Any], checkpoints: Path | None, outputs: Path | None, force: bool
) -> tuple[dict[str, Any], Ending]:
    from stopset.artifacts.problem_files import solution_path

    problem = _read(path, given, checkpoints and checkpoints / f"{path.stem}.checkpoint", force)
    if not problem.can_resume and (checkpoints or problem.budget.scheduler):
        warn_unused("a checkpoint or a scheduler", f"on {path}, which uses SAT or ILP")
        problem = replace(problem, budget=replace(problem.budget, checkpoint=None, scheduler=None))
    output = outputs / f"{path.stem}.json" if outputs else solution_path(path)
    delivery = Delivery(Printer(False), output)
    result = problem.with_set_up(
        lambda: None if problem.is_solved_in(output) else search(problem, delivery)
    )
    if result is None:
        return {"solution": str(output), "skipped": True}, Ending()
    with running(None) as run:  # holds back Ctrl-C until the answer is safe
        ending = ending_of(problem, result, output, problem.store(output, result))
    entry = {"solution": str(output), "skipped": False, **present(result)[0]}
    return entry, replace(ending, code=INTERRUPTED) if run.interrupted else ending
