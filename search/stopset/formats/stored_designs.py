"""What a solution file designs, for use as input: rows, permutations, an information set."""

from collections.abc import Iterable
from typing import Any

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.errors import InputError
from stopset.formats import solution_files
from stopset.formats.files import PathLike, read_text
from stopset.questions import QUESTIONS
from stopset.verify.schema import Table, parts_of


class Stored:
    """The last claim of a solution file, with its evidence in `part`."""

    def __init__(self, document: Table) -> None:
        self._code, self.part = document["code"], parts_of(document)[-1]
        self.claim: Table = self.part["claim"]

    def with_rows(self, rows: Iterable[Iterable[int]]) -> CheckMatrix:
        """Another matrix on the code's columns."""
        matrix = CheckMatrix.from_rows(self._code["n"], rows)
        return with_punctured(matrix, self._code.get("punctured", ()))

    def own(self) -> CheckMatrix:
        if "checks" not in self._code:
            raise InputError("this solution file holds only a fingerprint of its matrix")
        return self.with_rows(self._code["checks"])

    def found(self, key: str) -> Any:
        if key not in self.part:
            raise InputError(f"the search that wrote this solution file found no {key}")
        return self.part[key]


def parse(text: str) -> CheckMatrix:
    """The matrix that the file designs, or else its code's own. Of a hierarchy, the last."""
    stored = Stored(solution_files.parse(text))
    return QUESTIONS[stored.claim["question"]].result._designed(stored)


def read_design(path: PathLike, *questions: str) -> Table:
    """A file that answers one of the questions with permutations. Its claim is not verified."""
    commands = " or ".join(f"stopset {question}" for question in questions)
    refusal = f"{path} is no solution file with the permutations of {commands}"
    text = read_text(path)
    if not text.lstrip().startswith("{"):
        raise InputError(refusal)
    document = solution_files.parse(text, path)
    if "permutations" not in document or document["claim"]["question"] not in questions:
        raise InputError(refusal)
    return document
