"""Storing results, such that no file ever loses an answer."""

import os
from pathlib import Path

from stopset.artifacts import documents
from stopset.artifacts.documents import Document
from stopset.artifacts.merging import merge
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.turbo import TurboCode
from stopset.errors import InputError
from stopset.formats import solution_files
from stopset.formats.files import PathLike, atomic_writer, folder_lock, require_writable
from stopset.formats.matrices import WRITTEN_ENDINGS, Code, load
from stopset.formats.quantum_codes import load_quantum
from stopset.runtime.answer import Answer
from stopset.runtime.result import Result
from stopset.verify.claims import Known, is_about
from stopset.verify.schema import parts_of

_DOUBTING_SECONDS = 1.0  # spent on checking a stored answer before any of it prevails
_ANSWER_KEYS = {"status", "lower", "upper", "counts", "complete_to", "max_size", "k", "n"}


def save_solution(
    path: PathLike, code: Code, result: Result, *, embed: bool = True, hz: Code = None
) -> bool:
    """Store the result of a search on `code`, unless the file has an answer that is as good.

    Returns whether the file was written. A file that holds anything but an answer to the same
    question is refused. With `embed=False` the file gets a fingerprint in place of the matrix.
    `hz` is as in quantum_distance.
    """
    if not result._has_started:
        return False
    name, hz_name = (os.fspath(x) if isinstance(x, str | os.PathLike) else None for x in (code, hz))
    name = code.name if isinstance(code, TurboCode) else name
    if hz is not None and None in (name, hz_name):
        name = hz_name = None
    if getattr(result, "_name", "").startswith("quantum-"):
        loaded = load_quantum(code, hz)
        if (matrix := loaded.matrix) == result.matrix and loaded.of != result.question["of"]:
            raise InputError("the result is about another kind of quantum code")
    elif hz is None:
        matrix = result._loaded(code) if isinstance(result, Answer) else load(code)
    else:
        raise InputError("hz is for the results on quantum codes")
    if result.matrix not in (None, matrix):
        raise InputError("the result is about another matrix than this code's")
    if (
        result.question.get("sent")
        and result.matrix
        and result.matrix.punctured != matrix.punctured
    ):
        raise InputError("the result is about other punctured columns than this code's")
    return store(path, matrix, name, result, embed, hz_name)


def store(
    path: PathLike,
    matrix: CheckMatrix,
    name: str | None,
    result: Result,
    embed: bool,
    hz: str | None = None,
    force: bool = False,
) -> bool:
    new = documents.build(matrix, name, result, embed, hz)
    new_parts = parts_of(new)
    with folder_lock(path):
        if old := stored_parts(path, matrix, new_parts[0]["claim"], "parts" in new, force):
            seconds = _DOUBTING_SECONDS / len(old)
            kept = [merge(matrix, *pair, seconds) for pair in zip(old, new_parts, strict=False)]
            kept += old[len(kept) :] + new_parts[len(kept) :]
            if kept == old:
                return False
            content = {"parts": kept} if "parts" in new else kept[0]
            head = {"format": new["format"], "code": new["code"]}
            new = head | {key: value for key, value in content.items() if key not in head}
        with atomic_writer(path) as stream:
            stream.write(documents.render(new) + "\n")
    return True


def _question(claim: Document) -> Document:
    return {"sent": False} | {k: v for k, v in claim.items() if k not in _ANSWER_KEYS}


def stored_parts(
    path: PathLike, matrix: CheckMatrix, claim: Document, in_parts: bool, force: bool = False
) -> list[Document]:
    """What the file holds on the question of a claim.

    Anything else in it is an InputError, or with `force` counts as nothing.
    """
    require_writable(path)
    if Path(path).suffix.lower() in (*WRITTEN_ENDINGS, ".gz"):
        raise InputError(f"a solution is JSON: store it as .json, and convert that to {path}")
    if not Path(path).exists() or Path(path).stat().st_size == 0:
        return []
    try:
        old = solution_files.read(path)
    except InputError:
        conflict = "exists and is no solution file that can be updated"
    else:
        if not (conflict := _conflict(old, matrix, claim, in_parts)):
            return parts_of(old)
    if force:
        return []
    raise InputError(f"{path} {conflict}: choose another name, delete it, or use --force")


def _conflict(old: Document, matrix: CheckMatrix, claim: Document, in_parts: bool) -> str:
    """Why a solution is no answer to the question of a claim, or nothing if it is one."""
    if not is_about(old["code"], Known("", matrix.n, matrix.rows)):
        return "holds an answer for another matrix"
    if claim.get("sent") and set(old["code"].get("punctured", ())) != set(matrix.punctured):
        return "holds an answer for other punctured columns"
    if in_parts != ("parts" in old) or _question(parts_of(old)[0]["claim"]) != _question(claim):
        return "holds the answer to another question"
    return ""
