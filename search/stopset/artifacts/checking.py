"""Handing a solution file, and the matrix that it names, to the independent checker."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf

from stopset import child
from stopset.artifacts.documents import names_a_family
from stopset.codes.protograph import parallel_of
from stopset.codes.quantum_names import factor_of
from stopset.errors import InputError, Stopped, TooLarge
from stopset.formats.files import PathLike, read_text
from stopset.formats.matrices import Code, is_name, load, split_prefixes
from stopset.formats.protographs import load_frame
from stopset.formats.quantum_codes import is_quantum_name, load_quantum
from stopset.formats.solution_files import parse_unchecked
from stopset.runtime.alarm import Alarm
from stopset.runtime.budget import Budget, require_budget
from stopset.runtime.run import Run
from stopset.verify.claims import Known, check_solution
from stopset.verify.clock import Limits
from stopset.verify.report import REJECTED, UNCHECKED, Check, Report

_LEAST_BUILDING_SECONDS, _LEAST_CHECKING_SECONDS = 2.0, 0.7  # a long name must not take all


def verify_solution(
    path: PathLike,
    *,
    code: Code = None,
    hz: Code = None,
    time_limit: float | None = None,
    budget: Budget | None = None,
) -> Report:
    """Recompute every claim of a solution file, with no help from the searches.

    The file's matrix must equal `code`, and the family member that the file names. The whole file
    gets `time_limit` seconds. Without one, each claim gets a minute, or an hour if it has a proof.
    A `budget` gives the threads, hears of the progress, and may hold the time limit instead.
    `hz` goes with `code`, as in quantum_distance.
    """
    budget = require_budget(budget)
    limit = budget.time_limit if time_limit is None else Budget(time_limit=time_limit).time_limit
    run = Run(budget).part(time_limit=limit)
    document = parse_unchecked(read_text(path), path)
    claim = document.get("claim")
    question = str(claim.get("question")) if isinstance(claim, dict) else ""
    if hz is not None and (code is None or not question.startswith("quantum-")):
        raise InputError("the Z checks go with the X checks as the code, for a quantum solution")
    known, doubts = _named_matrix(document.get("code"), question, code is None, run)
    if code is not None:
        given = [one for one in (code, hz) if one is not None]
        name = "the given code"
        if all(isinstance(one, str | os.PathLike) for one in given):
            name = " and ".join(map(os.fspath, given))
        if all(one.half or one.name != name for one in known):
            is_named = isinstance(code, str) and is_name(split_prefixes(code)[1])
            loaded, unloaded = _loaded_in_time(name, given, question, is_named, run)
            known, doubts = loaded + known, doubts + unloaded

    def watch(claim: str, fraction: float | None, seconds_left: float | None) -> bool:
        run.report(claim, fraction, seconds_left)
        return run.interrupted

    limits = Limits(threads=run.threads, watch=watch)
    if limit is not None:
        left = max(run.remaining, min(limit, _LEAST_CHECKING_SECONDS))
        limits = replace(limits, claim=inf, proof=inf, total=left)
    return Report((*doubts, *check_solution(document, limits, known).checks))


def _named_matrix(
    code: object, question: str, may_read: bool, run: Run
) -> tuple[list[Known], list[Check]]:
    """The matrix of the file's `name`, or what is wrong with that.

    A family member is always built. A file is read only if the solution lacks the matrix.
    """
    if not isinstance(code, dict) or not isinstance(code.get("name"), str):
        return [], []
    quantum = question.startswith("quantum-")
    names = [code["name"], *([code["hz"]] if quantum and isinstance(code.get("hz"), str) else [])]
    name = " and ".join(names)
    paths = [_path_in(one, quantum) for one in names]
    if not any(paths):
        return _built_in_time(name, names, question, "", run)
    known: list[Known] = []
    doubts: list[Check] = []
    if not all(paths):  # one half of a CSS code is a family member
        i = paths.index("")
        known, doubts = _built_in_time(names[i], [names[i]], "", "XZ"[i], run)
    found = [os.path.expandvars(path) for path in paths]
    is_there = name.isprintable() and all(map(os.path.isfile, filter(None, found)))
    if may_read and "checks" not in code and is_there:
        codes = [x.removesuffix(a) + b for x, a, b in zip(names, paths, found, strict=True)]
        for one in _built(name, codes, question):
            if isinstance(one, Known):
                known.append(one._replace(is_named=False))
    return known, doubts


def _time_for_building(run: Run) -> Run:
    seconds = max(run.remaining, _LEAST_BUILDING_SECONDS)
    return Run(Budget(time_limit=None if seconds == inf else seconds))


def _matrix_check(name: str, verdict: str, detail: str) -> Check:
    return Check(f"the code's matrix is that of {name}", verdict, detail)


def _loaded_in_time(
    name: str, codes: list[Code], question: str, is_named: bool, run: Run
) -> tuple[list[Known], list[Check]]:
    """The code that the caller gave. A fault in it is bad input, not a fault of the solution."""
    alarm = Alarm(_time_for_building(run).check)
    try:
        return [alarm.call(partial(_known, name, codes, question, is_named))], []
    except TooLarge:
        raise
    except Stopped:
        return [], [_matrix_check(name, UNCHECKED, "out of time")]


def _built_in_time(
    name: str, codes: list[str], question: str, half: str, run: Run
) -> tuple[list[Known], list[Check]]:
    built = _built(name, codes, question)
    if run.remaining < inf:  # a process can be stopped from any thread, and inside any call
        built = child.stream(
            _time_for_building(run), "building the named code", _built, name, codes, question
        )
    for one in built:
        if isinstance(one, str):
            return [], [_matrix_check(name, REJECTED, one)]
        return [one._replace(half=half)], []
    return [], [_matrix_check(name, UNCHECKED, "out of time")]


def _path_in(name: str, quantum: bool) -> str:
    """The end of a stored name that is a path, or nothing."""
    rest = split_prefixes(name)[1]
    if quantum and is_quantum_name(rest):
        return _path_in(factor, False) if (factor := factor_of(rest)) else ""
    return "" if names_a_family(rest) else rest or os.curdir


def _known(name: str, codes: list[Code], question: str, is_named: bool) -> Known:
    if question.startswith("quantum-"):
        loaded = load_quantum(*codes)
        return Known(name, loaded.matrix.n, loaded.matrix.rows, (), is_named, loaded.of)
    matrix = load_frame(codes[0]) if question in ("lift", "best-lift") else load(codes[0])
    parallel = parallel_of(matrix)
    return Known(name, matrix.n, matrix.rows, matrix.punctured, is_named, parallel=parallel)


def _built(name: str, codes: list[str], question: str) -> Iterator[Known | str]:
    """The matrix, or why there is none."""
    try:
        yield _known(name, codes, question, True)
    except InputError as error:
        yield str(error)
