"""How many logical operators there are of each weight."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stopset.codes.check_matrix import Row
from stopset.codes.quantum import QuantumCode
from stopset.distance.spectrum import Census, Spectrum, outcome_of
from stopset.errors import require_integer
from stopset.formats.quantum_codes import load_quantum
from stopset.quantum.answers import QuantumAnswer, symmetry_proof, terms
from stopset.quantum.error_matrix import ErrorMatrix, checked_side
from stopset.quantum.logical_tree import LogicalTree
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Shown
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search


@dataclass(frozen=True, kw_only=True)
class QuantumSpectrum(QuantumAnswer, Spectrum):
    """The `counts` of minimal logical operators by weight; see Spectrum for the other fields."""

    _name = "quantum-spectrum"

    def _claimed(self) -> dict[str, Any]:
        return {"n": self.n, "k": self.k, **super()._claimed()}

    def _cells(self) -> Cells:
        return ["weight", "count", "status"], super()._cells()[1]

    def _shown(self) -> Shown:
        is_css = bool(self.matrix and QuantumCode(self.matrix, self.question["of"]).is_css)
        side = self.question["side"] or "X and Z" * is_css
        noun = "failing sets of faults" if self.question["of"] == "faults" else "logical operators"
        data, lines = self._counted(f"minimal {f'{side} ' if side else ''}{noun}", "weight")
        if self.k == 0:
            lines[-1] = f"none: {self._why_none()}"
        return {"n": self.n, "k": self.k, **data}, [self._heading(), *lines]


@public_search
def quantum_spectrum(
    code: Any,
    hz: Any = None,
    *,
    max_size: int,
    side: str | None = None,
    on_set: Callable[[tuple[str, ...]], object] | None = None,
    proof: bool = False,
    budget: Budget | None = None,
) -> QuantumSpectrum:
    """Count by weight the logical operators of which no part commutes with all stabilizers.

    For a CSS code these are the operators made of X and those made of Z, and none with a Y; `side`
    keeps one kind. At the distance, every logical operator is minimal. `on_set` is called once with
    the terms of each, such as ("X0", "X3", "X6").
    The other arguments are those of quantum_distance.

    >>> quantum_spectrum("toric:4", max_size=6).counts
    {4: 16, 6: 192}
    """
    max_size = require_integer("the maximum size", max_size, 1)
    loaded = load_quantum(code, hz)
    side = checked_side(loaded, side)
    question = {"of": loaded.of, "side": side, "max_size": max_size}
    asked = {"search": "quantum spectrum", "listing": bool(on_set)}
    with running(budget, loaded.matrix, **asked, **question) as run:

        def hand_over(columns: Row) -> None:
            assert on_set
            on_set(terms(*errors.operator(columns)))

        last, k, certificate = min(max_size, loaded.n), None, None
        census = Census(loaded.matrix, True, last, True, hand_over if on_set else None, run)
        with run.until_stopped():
            errors = ErrorMatrix(loaded, side, run.poll("finding logical operators"))
            if k := errors.k:
                tree = LogicalTree(errors.whole, errors.blocks, run)
                poll = run.poll("eliminating")
                census.take_by(tree, frozenset().union(*(b.parities(poll) for b in errors.blocks)))
                certificate = symmetry_proof(tree, census.complete_to, proof, run)
            else:
                census.complete_to = last
        return QuantumSpectrum(
            **outcome_of(census, census.complete_to == last, max_size),
            n=loaded.n,
            k=k,
            matrix=loaded.matrix,
            question=question,
            recipe=run.recipe(proof=proof),
            proof=certificate,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )
