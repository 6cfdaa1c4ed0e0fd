"""What a solution file designs, for use as input: rows, permutations, an information set."""

import json
from typing import Any

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.ldpc import lifted_frame
from stopset.codes.turbo import TurboCode
from stopset.errors import InputError, require_integer
from stopset.formats.files import PathLike, read_text

_BUILDING_ON_CODE = ("trap-rows", "lift")
_DESIGNING = ("redundancy", "sad", "agd", *_BUILDING_ON_CODE)


def _last_part(text: str) -> dict[str, Any]:
    """The claim's keys, the evidence and the code's keys in one table."""
    try:
        document = json.loads(text)
        part = document.get("parts", [document])[-1]
        table = {**part["claim"], **part, **document["code"]}
        return table | {"question": str(table["question"]), "n": table["n"]}
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise InputError("this is no solution file") from None


def parse(text: str) -> CheckMatrix:
    """The matrix that the file designs, or else its code's own. Of a hierarchy, the last."""
    part = _last_part(text)
    matrix, punctured = _matrix_of(part, text), part.get("punctured")
    if not punctured:
        return matrix
    if not isinstance(punctured, list):
        raise InputError("the punctured columns of this solution file are no list")
    size = matrix.n // part["n"] if part["question"] == "lift" else 1
    blocks = (require_integer("a punctured column", j, 0, matrix.n // size - 1) for j in punctured)
    return with_punctured(matrix, [j * size + i for j in blocks for i in range(size)])


def _matrix_of(part: dict[str, Any], text: str) -> CheckMatrix:
    question = part["question"]
    if question == "turbo-design" and (turbo := stored_turbo(text)):
        return turbo.matrix
    designed = "shifts" if question == "lift" else "rows"
    designs = question in _DESIGNING and not part.get("fixed_matrix")
    if designs and part.get(designed) is None:
        raise InputError(f"the search that wrote this solution file found no {designed}")
    if designs and question not in _BUILDING_ON_CODE:
        return CheckMatrix.from_rows(part["n"], part["rows"])
    if part.get("checks") is None:
        raise InputError("this solution file holds only a fingerprint of its matrix")
    own = CheckMatrix.from_rows(part["n"], part["checks"])
    if question == "trap-rows":
        return CheckMatrix.from_rows(
            own.n, own.rows + CheckMatrix.from_rows(own.n, part["rows"]).rows
        )
    if question == "lift":
        size = require_integer("the size of the lift", part.get("upper"), 1)
        try:
            return lifted_frame(own, part["shifts"], size)
        except (TypeError, ValueError):
            raise InputError("the shifts in this solution file give no matrix") from None
    return own


def stored_turbo(text: str) -> TurboCode | None:
    """The turbo code of a solution file, with the interleaver that it designs."""
    try:
        part = _last_part(text)
        code = TurboCode(**part["turbo"])
    except (InputError, KeyError, TypeError):
        return None
    if part["question"] != "turbo-design":
        return code
    if part.get("entries") is None:
        raise InputError("the search that wrote this solution file found no interleaver")
    return code.with_interleaver(part["entries"])


def read_design(path: PathLike, *questions: str) -> dict[str, Any]:
    """The keys of a file that answers one of the questions with permutations. None is checked."""
    text = read_text(path)
    try:
        part = _last_part(text)
        if part["question"] in questions and part.get("permutations") is not None:
            return part
    except InputError:
        pass
    commands = " or ".join(f"stopset {question}" for question in questions)
    raise InputError(f"{path} is no solution file with the permutations of {commands}")
