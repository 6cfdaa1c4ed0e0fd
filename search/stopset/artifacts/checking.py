"""Handing a solution file, and the matrix that it names, to the independent checker."""

import os
from collections.abc import Iterator
from dataclasses import replace
from math import inf

from stopset import child
from stopset.artifacts.documents import names_a_family
from stopset.errors import InputError
from stopset.formats.files import PathLike, read_text
from stopset.formats.matrices import Code, is_name, load, split_prefixes
from stopset.formats.solution_files import parse_unchecked
from stopset.runtime.budget import Budget
from stopset.runtime.run import Run, require_budget
from stopset.verify.claims import Known, check_solution
from stopset.verify.clock import Limits
from stopset.verify.report import REJECTED, UNCHECKED, Check, Report

_LEAST_BUILDING_SECONDS, _LEAST_CHECKING_SECONDS = 2.0, 0.7  # a long name must not take all


def verify_solution(
    path: PathLike,
    *,
    code: Code = None,
    time_limit: float | None = None,
    budget: Budget | None = None,
) -> Report:
    """Recompute every claim of a solution file, with no help from the searches.

    The file's matrix must equal `code`, and the family member that the file names. The whole file
    gets `time_limit` seconds. Without one, each claim gets a minute, or an hour if it has a proof.
    A `budget` gives the threads, hears of the progress, and may hold the time limit instead.
    """
    budget = require_budget(budget)
    limit = budget.time_limit if time_limit is None else Budget(time_limit=time_limit).time_limit
    run = Run(budget).part(time_limit=limit)
    document = parse_unchecked(read_text(path), path)
    known, doubts = _named_matrix(document.get("code"), code is None, run)
    if code is not None:
        name = os.fspath(code) if isinstance(code, str | os.PathLike) else "the given code"
        if all(one.name != name for one in known):
            matrix = load(code)
            is_named = isinstance(code, str) and is_name(split_prefixes(code)[1])
            known.insert(0, Known(name, matrix.n, matrix.rows, matrix.punctured, is_named))

    def watch(claim: str, fraction: float | None, seconds_left: float | None) -> bool:
        run.report(claim, fraction, seconds_left)
        return run.interrupted

    limits = Limits(threads=run.threads, watch=watch)
    if limit is not None:
        left = max(run.remaining, min(limit, _LEAST_CHECKING_SECONDS))
        limits = replace(limits, claim=inf, proof=inf, total=left)
    return Report((*doubts, *check_solution(document, limits, known).checks))


def _named_matrix(code: object, may_read: bool, run: Run) -> tuple[list[Known], list[Check]]:
    """The matrix of the file's `name`, or what is wrong with that.

    A family member is always built. A file is read only if the solution lacks the matrix.
    """
    if not isinstance(code, dict) or not isinstance(name := code.get("name"), str):
        return [], []
    prefixes, rest = split_prefixes(name)
    claim = f"the code's matrix is that of {name}"
    if names_a_family(rest):
        built = _built(name)
        if run.remaining < inf:  # only a process can be stopped in the middle of a long name
            own = Run(Budget(time_limit=max(run.remaining, _LEAST_BUILDING_SECONDS)))
            built = child.stream(own, "building the named code", _built, name)
        for one in built:
            return ([], [Check(claim, REJECTED, one)]) if isinstance(one, str) else ([one], [])
        return [], [Check(claim, UNCHECKED, "out of time")]
    if may_read and "checks" not in code and name.isprintable():
        path = os.path.expandvars(rest)
        for one in _built(":".join([*prefixes, path])) if os.path.isfile(path) else ():
            if isinstance(one, Known):
                return [one._replace(name=name, is_named=False)], []
    return [], []


def _built(name: str) -> Iterator[Known | str]:
    """The matrix, or why there is none."""
    try:
        matrix = load(name)
    except InputError as error:
        yield str(error)
    else:
        yield Known(name, matrix.n, matrix.rows, matrix.punctured, True)
