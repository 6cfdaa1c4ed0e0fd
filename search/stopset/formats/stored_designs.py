"""What a solution file designs, for use as input: rows, permutations, an information set."""

import json
from typing import Any

from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError
from stopset.formats.files import PathLike, read_text

_DESIGNING_ROWS = ("redundancy", "sad", "agd")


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
    """The rows that the file designs, or else its code's own. A hierarchy gives its last order."""
    part = _last_part(text)
    own = part["question"] not in _DESIGNING_ROWS or part.get("fixed_matrix")
    if (rows := part.get("checks" if own else "rows")) is None:
        raise InputError(
            "this solution file holds only a fingerprint of its matrix"
            if own
            else "the search that wrote this solution file found no rows"
        )
    return CheckMatrix.from_rows(part["n"], rows)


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
