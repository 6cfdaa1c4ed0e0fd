"""The smallest SAD sets and PD sets."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias

from stopset.algebra.permutations import Permutation
from stopset.codes.check_matrix import CheckMatrix, Row, checked_information_set
from stopset.distance.automorphism_group import checked_automorphisms
from stopset.distance.smallest_set import SOLVERS, Solver
from stopset.errors import InputError, require_choice, require_integer
from stopset.formats import permutation_files
from stopset.formats.files import PathLike
from stopset.formats.matrices import Code, load
from stopset.formats.stored_designs import Stored
from stopset.permutations.set_design import SetDesign
from stopset.permutations.stencils import Stencil
from stopset.runtime import wording
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.restarts import checked_course
from stopset.runtime.result import Cells, Shown
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search

Generators: TypeAlias = Iterable[Iterable[int]] | PathLike | None


@dataclass(frozen=True, kw_only=True)
class NearestSet:
    """A set that is proved for a smaller `size`, with its `rows` or its `information_set`."""

    size: int
    permutations: tuple[Permutation, ...]
    rows: tuple[Row, ...] | None = None
    information_set: Row | None = None


@dataclass(frozen=True, kw_only=True)
class AutomorphismSet(Answer):
    """`upper` automorphisms, the identity first, or None if no set was found.

    An `infeasible` result says why in `reason`, and has a `witness` if one pattern shows it.
    `whole_group` is false if only a subgroup of the automorphisms could be found and searched.
    If no set was found and none was ruled out, `nearest` is that for the largest size reached.
    """

    permutations: tuple[Permutation, ...] | None
    witness: Row | None
    reason: str | None
    whole_group: bool
    nearest: NearestSet | None = None

    _files = ("group",)
    _stencil: ClassVar[str]  # the attribute with the rows or the information set

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        return super()._asked(matrix, options) | {"group": checked_group(matrix, options["group"])}

    @property
    def _is_fixed(self) -> bool:
        return bool(self.question.get("fixed_matrix")) or (
            self.question.get("information_set") is not None
        )

    def _nearest_with(self, *keys: str) -> dict[str, Any] | None:
        if self.nearest is None:
            return None
        return {key: getattr(self.nearest, key) for key in ("size", *keys, "permutations")}

    def _stored_evidence(self) -> dict[str, Any]:
        chosen = () if self._is_fixed else (self._stencil,)
        return super()._stored_evidence() | {"nearest": self._nearest_with(*chosen)}

    def _cells(self) -> Cells:
        header, rows = super()._cells()
        for key, value in (self._nearest_with(self._stencil) or {}).items():
            if key in ("rows", "permutations"):
                rows += [[f"nearest.{key}[{i}]", item] for i, item in enumerate(value)]
            else:
                rows.append([f"nearest.{key}", value])
        return header, rows

    def _shown_with(self, scope: str, describe: Callable[[Any], list[str]]) -> Shown:
        """`describe` gives the lines for the rows or the information set."""
        asked, kind, found = self.question, self._name.upper(), self.nearest or self
        data = {self._stencil: getattr(self, self._stencil)}
        data |= {key: getattr(self, key) for key in ("permutations", "witness", "whole_group")}
        data["nearest"] = self._nearest_with(self._stencil)
        scope += " within the given group" * (asked["group"] is not None)
        lines = [f"smallest {asked['size']}-{kind} set{scope}: {self._value()}"]
        if not self.whole_group:
            lines.append("only a subgroup of the automorphisms was found and searched")
        if found.permutations is None:
            return data, [*lines, "no set was found"]
        if self.nearest:
            count = len(found.permutations)
            lines.append(
                f"no set was found; the nearest is a {self.nearest.size}-{kind} set "
                f"of {count} permutation{'s' * (count > 1)}"
            )
        stencil = describe(getattr(found, self._stencil))
        cycles = wording.listing(list(map(wording.as_cycles, found.permutations)))
        return data, [*lines, *stencil, "permutations, as cycles of columns:", *cycles]


@dataclass(frozen=True, kw_only=True)
class SadSet(AutomorphismSet):
    """One of the `permutations` moves each small pattern to where one of the `rows` resolves it."""

    rows: tuple[Row, ...] | None

    _name, _asking = "sad", ("size", "fixed_matrix")
    _evidence, _stencil = ("rows", "permutations", "witness"), "rows"

    def _stored_evidence(self) -> dict[str, Any]:
        own = self.question["fixed_matrix"]  # then the rows are the code's
        return super()._stored_evidence() | ({"rows": None} if own else {})

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        return (
            stored.own() if stored.claim["fixed_matrix"] else stored.with_rows(stored.found("rows"))
        )

    def _shown(self) -> Shown:
        if self.question["fixed_matrix"]:
            return self._shown_with(" for this matrix", lambda _: [])

        def describe(rows: tuple[Row, ...]) -> list[str]:
            return ["rows, as their columns:", *wording.listing(list(map(wording.columns, rows)))]

        return self._shown_with("", describe)


@dataclass(frozen=True, kw_only=True)
class PdSet(AutomorphismSet):
    """One of the `permutations` moves each small pattern off the `information_set`."""

    information_set: Row | None

    _name, _asking, _evidence = "pd", ("size",), ("information_set", "permutations", "witness")
    _stencil = "information_set"

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        given = options["information_set"]
        columns = given and checked_information_set(matrix, given)
        return super()._asked(matrix, options) | {"information_set": columns}

    def _shown(self) -> Shown:
        scope = " for this information set" * self._is_fixed
        return self._shown_with(scope, lambda found: [f"information set: {wording.columns(found)}"])


@public_search
def sad_set(
    code: Code,
    size: int,
    *,
    fixed_matrix: bool = False,
    group: Generators = None,
    target: int | None = None,
    solver: Solver = "auto",
    restart: int = 0,
    budget: Budget | None = None,
) -> SadSet:
    """Few automorphisms, and n − k rows, with which peeling recovers any `size` erasures.

    `fixed_matrix` keeps the code's own rows, however many. A `group`, given by a list or a file of
    generators, confines the search and all that it proves. The rest is as for
    stopping_redundancy.

    >>> result = sad_set("hamming:8", 3)
    >>> print(result.status, len(result.permutations), len(result.rows))
    exact 2 4
    """
    matrix = load(code)
    stencil = Stencil(matrix.rows, False) if fixed_matrix else None
    asked = {"fixed_matrix": bool(fixed_matrix)}
    found, shared = _design(
        matrix, size, False, stencil, asked, group, target, solver, restart, budget
    )
    return SadSet(**shared, rows=found.words if found else None)


@public_search
def pd_set(
    code: Code,
    size: int,
    *,
    information_set: Iterable[int] | None = None,
    group: Generators = None,
    target: int | None = None,
    solver: Solver = "auto",
    restart: int = 0,
    budget: Budget | None = None,
) -> PdSet:
    """Few automorphisms, one of which moves any `size` columns off an information set.

    That set is chosen too, unless it is given. The other arguments are those of sad_set.

    >>> result = pd_set("hamming:7", 1)
    >>> print(result.status, len(result.permutations), len(result.information_set))
    exact 3 4
    """
    matrix = load(code)
    given = None if information_set is None else checked_information_set(matrix, information_set)
    stencil = None if given is None else Stencil((tuple(given),), True)
    asked = {"information_set": given}
    found, shared = _design(
        matrix, size, True, stencil, asked, group, target, solver, restart, budget
    )
    return PdSet(**shared, information_set=found.words[0] if found else None)


def _design(
    matrix: CheckMatrix,
    size: int,
    avoiding: bool,
    stencil: Stencil | None,
    asked: dict[str, Any],
    group: Generators,
    target: int | None,
    solver: Solver,
    restart: int,
    budget: Budget | None,
) -> tuple[Stencil | None, dict[str, Any]]:
    size = require_integer("the size", size, 1)
    require_choice("the solver", solver, SOLVERS)
    target, restart = checked_course(target, restart)
    listed = checked_group(matrix, group)
    question = {"size": size, **asked, "group": listed}
    course = {"solver": solver, "restart": restart, "seeded": True}
    with running(budget, matrix, search="pd" if avoiding else "sad", **question, **course) as run:
        generators = None if listed is None else [tuple(p) for p in listed]
        design = SetDesign(matrix, size, avoiding, stencil, generators, target, run)
        shared = design.solve(solver, restart)
    shared["question"] = question
    if rung := design.nearest:
        words = rung.cover.stencil.words
        shared["nearest"] = NearestSet(
            size=rung.size,
            permutations=rung.cover.permutations(),
            rows=None if avoiding else words,
            information_set=words[0] if avoiding else None,
        )
    if listed is not None:
        named = isinstance(group, str | os.PathLike)
        shared["recipe"]["group"] = str(group) if named else "GROUP"
    return design.best.answer.stencil if design.best.answer else stencil, shared


def checked_group(matrix: CheckMatrix, group: Generators) -> list[list[int]] | None:
    if group is None:
        return None
    if not isinstance(group, str | os.PathLike):
        return list(map(list, checked_automorphisms(matrix, group)))
    listed = permutation_files.read(group, matrix.n)
    try:
        return checked_group(matrix, listed)
    except InputError as error:
        raise InputError(f"{group}: {error}") from None
