"""A question with its options, and how it is answered and stored."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import Any, TypeVar

from stopset.artifacts.documents import Document
from stopset.artifacts.forecast import Forecast, estimate
from stopset.artifacts.store import store, stored_parts
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.quantum import QuantumCode
from stopset.distance.narrowing import possible_orders
from stopset.errors import InputError
from stopset.formats.files import PathLike
from stopset.formats.matrices import split_prefixes
from stopset.formats.quantum_codes import files_of, load_quantum
from stopset.questions import QUESTIONS
from stopset.redundancy.hierarchy import Hierarchy, stopping_hierarchy
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.result import Result
from stopset.runtime.run import Run
from stopset.runtime.set_up import with_set_up

T = TypeVar("T")


@dataclass(frozen=True)
class Problem:
    """`code` is what gets loaded, and `label`, if any, what a solution file calls it.

    A quantum code may have its Z checks in the option `hz`, which `hz_label` goes with. With
    `force`, its solution replaces a file that holds something else.
    """

    question: str
    code: str
    options: dict[str, Any]
    budget: Budget = field(default_factory=Budget)
    embed: bool = True
    label: str | None = None
    hz_label: str | None = None
    force: bool = False

    @cached_property
    def _quantum(self) -> QuantumCode | None:
        is_quantum = self.question.startswith("quantum-")
        return load_quantum(self.code, self.options["hz"]) if is_quantum else None

    @cached_property
    def matrix(self) -> CheckMatrix:
        return self._quantum.matrix if self._quantum else self._kind._loaded(self.code)

    @property
    def _arguments(self) -> dict[str, Any]:
        """The options, for a search that gets the code as it is loaded."""
        return self.options | ({"hz": None} if self._quantum else {})

    @property
    def _kind(self) -> type[Answer]:
        return QUESTIONS[self.question].result

    @property
    def files(self) -> list[PathLike]:
        """Those that the problem may read."""
        if self.question.startswith("quantum-"):
            return list(files_of(self.code, self.options["hz"]))
        named = split_prefixes(self.code)[1], *map(self.options.get, self._kind._files)
        return [path for path in named if isinstance(path, str | os.PathLike)]

    @property
    def is_hierarchy(self) -> bool:
        return (
            self.question == "redundancy"
            and self.options["distance"] is self.options["correctable"] is None
        )

    @property
    def can_resume(self) -> bool:
        """Whether its search takes a checkpoint and a scheduler."""
        return self.options.get("solver", self._kind._solver) not in ("sat", "ilp")

    def meets_target(self, lower: int | None, upper: int | None) -> bool:
        if self._kind._maximising:
            return bool((lower or 0) >= self.options["target"])
        return upper is not None and upper <= self.options["target"]

    def is_solved_in(self, path: PathLike) -> bool:
        """Whether the file says that it holds all that is asked for. Nothing is verified."""
        parts = self.require_storable(path)
        try:
            if self.is_hierarchy and parts:
                last = self.options["max_distance"] or self.matrix.n
                if len(parts) < possible_orders(self.matrix, last, Run(Budget())):
                    return False
            return bool(parts) and all(map(self._is_answered_by, parts))
        except (KeyError, TypeError):
            return False

    def _is_answered_by(self, part: Document) -> bool:
        claim, options = part["claim"], self.options
        if claim["status"] == "infeasible":
            return True
        if options.get("proof") and "proof" not in part:
            return False
        if "complete_to" in claim:
            return bool(claim["complete_to"] >= options["max_size"])
        if claim["status"] == "exact":
            return True
        if "target" not in options and not self._kind._maximising:
            return bool(claim["lower"] > (options.get("max_size") or inf))
        if options.get("target") is not None:
            return self.meets_target(claim["lower"], claim["upper"])
        found = claim["lower" if self._kind._maximising else "upper"]
        resumable = self.budget.checkpoint is not None and os.path.exists(self.budget.checkpoint)
        return bool(found) and not (resumable or part["found_by"].get("interrupted"))

    def require_storable(self, path: PathLike) -> list[Document]:
        """Refuse, before any search, a file that the answer could not go to. What it holds."""
        options = self.options | ({"of": self._quantum.of} if self._quantum else {})
        claim = {"question": self.question, **self._kind._asked(self.matrix, options)}
        return stored_parts(path, self.matrix, claim, self.is_hierarchy, self.force)

    def with_set_up(self, work: Callable[[], T]) -> T | Result:
        """Let the budget cover all that the work does before the search, such as loading."""
        return with_set_up(self.budget, Hierarchy if self.is_hierarchy else self._kind, work)

    def store(self, path: PathLike, result: Result) -> bool:
        if not result._has_started:
            return False
        hz = self.hz_label or self.options.get("hz")
        return store(path, self.matrix, self.label or self.code, result, self.embed, hz, self.force)

    @property
    def _code(self) -> str | CheckMatrix | QuantumCode:
        return self.code if self.question.startswith("turbo-") else self._quantum or self.matrix

    def estimate(self, budget: Budget) -> Forecast:
        options = self._arguments | ({"proof": False} if "proof" in self.options else {})
        search = QUESTIONS[self.question].search
        forecast = with_set_up(
            budget, Result, lambda: estimate(search, self._code, **options, budget=budget)
        )
        if isinstance(forecast, Forecast):
            return forecast
        spent: dict[str, Any] = {"seconds": forecast.seconds, "interrupted": forecast.interrupted}
        return Forecast(threads=Run(budget).threads, stages={}, complete=False, **spent)

    def run(
        self, budget: Budget, on_set: Callable[[tuple[int, ...]], object] | None = None
    ) -> Result:
        question, options = QUESTIONS[self.question], self._arguments
        if question.lists_sets:
            options["on_set"] = on_set
        if not self.is_hierarchy:
            if options.pop("max_distance", None) is not None:
                raise InputError(
                    "a largest distance is for the whole hierarchy: give no other goal"
                )
            return question.search(self._code, **options, budget=budget)
        for key in "distance", "correctable", "target", "construction", "restart", "proof":
            if options.pop(key) != question.options[key]:
                raise InputError(f"the option {key!r} needs a distance to aim at")
        return stopping_hierarchy(self.matrix, **options, budget=budget)
