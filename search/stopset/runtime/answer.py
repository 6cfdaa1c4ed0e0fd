"""Results that answer a question of questions.py, and so can be stored."""

from dataclasses import dataclass
from typing import Any, ClassVar

from stopset.codes.check_matrix import CheckMatrix
from stopset.formats.matrices import Code, load
from stopset.formats.stored_designs import Stored
from stopset.runtime import wording
from stopset.runtime.result import Result


@dataclass(frozen=True, kw_only=True)
class Answer(Result):
    """A subclass says here all that problem files, solution files and CODE need to know of it."""

    _name: ClassVar[str]  # of its question
    _command: ClassVar[str] = ""  # that asks it, unless that has the same name
    _asking: ClassVar[tuple[str, ...]] = ()  # the options that go into a claim as they are given
    _evidence: ClassVar[tuple[str, ...]] = ()  # its attributes that a solution file holds
    # The evidence for the lower bound. All other evidence is for the upper bound.
    _lower_evidence: ClassVar[tuple[str, ...]] = ("witness", "lower_proof")
    _maximising: ClassVar[bool] = False  # if so, what it designs gives the lower bound
    _solver: ClassVar[str] = "native"  # where the search has no choice of one
    _files: ClassVar[tuple[str, ...]] = ()  # the options that may name a file
    _more: ClassVar[tuple[str, ...]] = ()  # options of a problem that are none of the search

    @classmethod
    def _loaded(cls, code: Code) -> CheckMatrix:
        """The matrix that its question is about."""
        return load(code)

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        """The `question` of the result that these options will give, but for its largest size."""
        return {key: options[key] for key in cls._asking}

    def _claimed(self) -> dict[str, Any]:
        return {"lower": self.lower, "upper": self.upper}

    def _stored_evidence(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in self._evidence}

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        """The matrix that its solution file stands for as a CODE."""
        return stored.own()


@dataclass(frozen=True, kw_only=True)
class CountingAnswer(Answer):
    """An answer that counts sets, for all sizes up to `complete_to`."""

    counts: dict[Any, int]
    complete_to: int

    def _claimed(self) -> dict[str, Any]:
        return {"complete_to": self.complete_to, "counts": wording.keyed_by_text(self.counts)}
