"""Storing results, such that no file ever loses an answer."""

import os
from math import inf
from pathlib import Path
from typing import Any

from stopset.artifacts import documents
from stopset.artifacts.documents import Document
from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError
from stopset.formats.files import PathLike, atomic_writer, require_writable
from stopset.formats.matrices import Code, load
from stopset.solvers.result import Result
from stopset.verify.claims import check_solution, fingerprint, parts_of
from stopset.verify.report import Rejected

_ANSWER_KEYS = {"status", "lower", "upper", "counts", "complete_to", "max_size"}
_DOUBTING_SECONDS = 2.0  # spent on each claim of a stored answer before it prevails


def save_solution(path: PathLike, code: Code, result: Result, *, embed: bool = True) -> bool:
    """Store the result of a search on `code`, unless the file has an answer that is as good.

    Returns whether the file was written. A file that holds anything but an answer to the same
    question is refused. With `embed=False` the file gets a fingerprint in place of the matrix.
    """
    name = os.fspath(code) if isinstance(code, str | os.PathLike) else None
    return store(path, load(code), name, result, embed)


def store(
    path: PathLike, matrix: CheckMatrix, name: str | None, result: Result, embed: bool
) -> bool:
    new = documents.build(matrix, name, result, embed)
    new_parts = parts_of(new)
    old = stored_parts(path, matrix, new_parts[0]["claim"], "parts" in new)
    if old:
        kept = [_better(matrix, *pair) for pair in zip(old, new_parts, strict=False)]
        kept += old[len(kept) :] + new_parts[len(kept) :]
        if kept == old:
            return False
        if "parts" in new:
            new["parts"] = kept
    with atomic_writer(path) as stream:
        stream.write(documents.render(new) + "\n")
    return True


def _question(claim: Any) -> Any:
    return isinstance(claim, dict) and {k: v for k, v in claim.items() if k not in _ANSWER_KEYS}


def stored_parts(
    path: PathLike, matrix: CheckMatrix, claim: Document, in_parts: bool
) -> list[Document]:
    """What the file holds on the question of a claim. Anything else in it is an InputError."""
    require_writable(path)
    if not Path(path).exists() or Path(path).stat().st_size == 0:
        return []
    advice = "choose another name, or delete it"
    try:
        old = documents.read(path)
        parts = parts_of(old)
    except (InputError, Rejected):
        raise InputError(
            f"{path} exists and is no solution file that can be updated: {advice}"
        ) from None
    code, (n, rows) = old.get("code"), documents.plain(matrix)
    if not isinstance(code, dict) or not (
        (code.get("n"), code.get("checks")) == (n, rows)
        or code.get("sha256") == fingerprint((n, rows))
    ):
        raise InputError(f"{path} holds an answer for another matrix: {advice}")
    if in_parts != ("parts" in old) or _question(parts[0].get("claim")) != _question(claim):
        raise InputError(f"{path} holds the answer to another question: {advice}")
    return parts


def _merits(part: Document) -> list[float]:
    """Numbers that grow as an answer gets better."""
    claim = part["claim"]
    if claim["status"] == "infeasible":
        return [inf, inf]
    if claim["question"] == "spectrum":
        return [claim["complete_to"], 0]
    return [claim["lower"], -inf if claim["upper"] is None else -claim["upper"]]


def _better(matrix: CheckMatrix, old: Document, new: Document) -> Document:
    """The new answer if it gains something and loses nothing, or if the old one is refuted."""
    try:
        pairs = list(zip(_merits(old), _merits(new), strict=True))
        if all(before <= after for before, after in pairs) and (
            any(before < after for before, after in pairs)
            or ("proof" in new and "proof" not in old)
        ):
            return new
    except (KeyError, TypeError):
        return new
    n, rows = documents.plain(matrix)
    alone = {**old, "code": {"n": n, "checks": rows}}
    return (
        old if check_solution(alone, _DOUBTING_SECONDS, None, _DOUBTING_SECONDS).accepted else new
    )
