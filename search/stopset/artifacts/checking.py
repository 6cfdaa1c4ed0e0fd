"""Handing a solution file, and the matrix that it names, to the independent checker."""

import os
from contextlib import suppress
from math import inf

from stopset.artifacts import documents
from stopset.errors import InputError
from stopset.formats.files import PathLike
from stopset.formats.matrices import Code, is_name, load, split_prefixes
from stopset.solvers.budget import Budget
from stopset.verify.claims import Matrix, check_solution
from stopset.verify.report import Report

SEARCH_SECONDS = 60.0


def verify_solution(
    path: PathLike, *, code: Code = None, time_limit: float | None = None
) -> Report:
    """Recompute every claim of a solution file, with no help from the searches.

    The file's matrix must equal `code`, by default the family member that the file names. Each
    claim gets `time_limit` seconds; by default a minute, or as long as its stored proof takes.
    """
    Budget(time_limit=time_limit)  # refuses what is no time limit
    document = documents.read(path)
    if code is None:
        known = _named_matrix(document.get("code"))
    else:
        name = os.fspath(code) if isinstance(code, str | os.PathLike) else "the given code"
        known = name, documents.plain(load(code))
    if time_limit is None:
        return check_solution(document, SEARCH_SECONDS, known, inf)
    return check_solution(document, time_limit, known, time_limit)


def _named_matrix(code: object) -> tuple[str, Matrix] | None:
    """A file is read only if the solution lacks the matrix; a family member is always built."""
    if isinstance(code, dict) and isinstance(name := code.get("name"), str) and name.isprintable():
        prefixes, rest = split_prefixes(name)
        path = os.path.expandvars(rest)
        with suppress(InputError):
            if is_name(rest) or ("checks" not in code and os.path.isfile(path)):
                return name, documents.plain(load(":".join([*prefixes, path])))
    return None
