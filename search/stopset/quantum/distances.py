"""The distance of a stabilizer code or of an error model."""

from dataclasses import dataclass
from typing import Any

from stopset.codes.check_matrix import Row
from stopset.distance.bracket import Bracket
from stopset.distance.smallest_set import SOLVERS, Solver, by_general_solver
from stopset.errors import InputError, require_choice, require_integer
from stopset.formats.quantum_codes import load_quantum
from stopset.quantum.answers import QuantumAnswer, symmetry_proof, terms
from stopset.quantum.error_matrix import ErrorMatrix, checked_side
from stopset.quantum.narrowing import Narrowing
from stopset.quantum.sectors import Sector, smallest_sector
from stopset.runtime import wording
from stopset.runtime.budget import Budget
from stopset.runtime.result import Shown, Status, status_of
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search


@dataclass(frozen=True, kw_only=True)
class QuantumDistance(QuantumAnswer):
    """The `witness` lists the qubits of a logical operator, and `paulis` has its letter on each.

    For an error model it lists faults by number, and `faults` describes each. `infeasible` means
    that k = 0.
    """

    witness: tuple[int, ...] | None
    paulis: str | None
    faults: tuple[str, ...] | None

    _name, _evidence, _lower_evidence = "quantum-distance", ("witness", "paulis"), ("proof",)

    def _claimed(self) -> dict[str, Any]:
        return {"n": self.n, "k": self.k, "lower": self.lower, "upper": self.upper}

    def _shown(self) -> Shown:
        side = self.question["side"]
        lines = [self._heading(), f"{f'{side} ' if side else ''}distance: {self._value()}"]
        if self.status == Status.INFEASIBLE:
            lines[1] = f"infeasible: {self._why_none()}, so there is no distance"
        elif self.witness:
            lines.append(f"witness: {wording.columns(terms(self.witness, self.paulis))}")
        if self.witness and self.faults:
            named = zip(self.witness, self.faults, strict=True)
            lines += [f"  {number}: {text}" for number, text in named]
        shown = "n", "k", "witness", "paulis", "faults"
        return {key: getattr(self, key) for key in shown}, lines


@public_search
def quantum_distance(
    code: Any,
    hz: Any = None,
    *,
    side: str | None = None,
    max_size: int | None = None,
    solver: Solver = "auto",
    proof: bool = False,
    budget: Budget | None = None,
) -> QuantumDistance:
    """The weight of a lightest operator that commutes with the stabilizers and is none of them.

    `code` is a name, a file, an [X|Z] matrix, a list of Pauli strings, or HX with `hz` beside it.
    For a Stim circuit or error model, the answer is the fewest faults that flip an observable and
    no detector. `side`, "X" or "Z", allows a CSS code's operators of that letter only. The other
    arguments are those of stopping_distance.

    >>> result = quantum_distance(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])
    >>> print(result.status, result.n, result.k, result.upper)
    exact 5 1 3
    >>> quantum_distance("hamming:7", "hamming:7").upper
    3
    """
    require_choice("the solver", solver, SOLVERS)
    if proof and solver == "ilp":
        raise InputError("the ILP solver writes no proof: use the native or the SAT solver")
    if max_size is not None:
        max_size = require_integer("the maximum size", max_size, 1)
    loaded = load_quantum(code, hz)
    question = {"of": loaded.of, "side": checked_side(loaded, side)}
    asked = {"search": "quantum distance", "max_size": max_size, "solver": solver, "seeded": True}
    with running(budget, loaded.matrix, **asked, **question) as run:
        found = _Search(run)
        with run.until_stopped():
            errors = ErrorMatrix(loaded, question["side"], run.poll("finding logical operators"))
            found.k = errors.k
            if errors.k:
                found.run(errors, loaded.of == "faults", solver, max_size)
        witness, paulis = errors.operator(found.columns) if found.columns else (None, None)
        upper, name = len(witness) if witness else None, loaded.name_faults
        certificate = found.proof(proof)
        return QuantumDistance(
            status=Status.INFEASIBLE if found.k == 0 else status_of(found.lower, upper),
            lower=None if found.k == 0 else found.lower,
            upper=upper,
            n=loaded.n,
            k=found.k,
            witness=witness,
            paulis=paulis,
            faults=tuple(name(witness)) if witness and name else None,
            matrix=loaded.matrix,
            question=question,
            recipe=run.recipe(
                solver="native" if solver == "auto" else solver, proof=proof, max_size=max_size
            ),
            proof=certificate,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


class _Search:
    """What is known at any moment, as the run may stop in the middle of the set-up."""

    def __init__(self, run: Run) -> None:
        self.k: int | None = None
        self._run = run
        self._bracket: Bracket | None = None
        self._sector: Sector | None = None  # unless that is the whole
        self._narrowing: Narrowing | None = None

    def run(self, errors: ErrorMatrix, of_faults: bool, solver: str, max_size: int | None) -> None:
        whole, blocks, run = errors.whole, errors.blocks, self._run
        if of_faults:
            sector = smallest_sector(whole, run.poll("merging faults"))
            if len(sector.faults) < whole.n:
                self._sector, whole, blocks = sector, sector.block, [sector.block]
        below = max_size and max_size + 1
        self._bracket = bracket = Bracket(whole.checks, True, run, below, logicals=whole.logicals)
        for i, block in enumerate(blocks):
            bracket.offer(i * block.n + j for j in min(block.examples, key=len, default=()))
        self._narrowing = Narrowing(whole, blocks, bracket, run)
        if solver in ("sat", "ilp"):
            by_general_solver(bracket, solver, run)
        else:
            self._narrowing.run()

    @property
    def lower(self) -> int:
        return self._bracket.lower if self._bracket else 1

    @property
    def columns(self) -> Row:
        found = (self._bracket and self._bracket.witness) or ()
        return tuple(self._sector.faults[j] for j in found) if self._sector else found

    def proof(self, wanted: bool) -> dict[str, Any] | None:
        if self._sector:
            empty = {"kind": "tree", "max_size": self.lower - 1, "split": None, "steps": []}
            return empty | {"detectors": self._sector.detectors}
        tree = self._narrowing and self._narrowing.tree
        return symmetry_proof(tree, self.lower - 1, wanted, self._run) if tree else None
