"""The size of a smallest stopping set or of a lightest codeword."""

from dataclasses import dataclass
from typing import Any, Literal

from stopset import child
from stopset.codes.puncturing import unsent_columns
from stopset.distance import proofs, sat_and_ilp_models
from stopset.distance.bracket import Bracket, Of, is_parity
from stopset.distance.narrowing import narrow, quick_witness
from stopset.distance.sent_sizes import for_checkpoint, puncturing_shown, sent_question
from stopset.errors import InputError, require_choice, require_integer
from stopset.formats.matrices import Code, load
from stopset.runtime import wording
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.result import Shown, Status, status_of
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search

Solver = Literal["auto", "native", "sat", "ilp"]
SOLVERS = ("auto", "native", "sat", "ilp")


@dataclass(frozen=True, kw_only=True)
class Distance(Answer):
    """`witness` is a set of `upper` columns. `infeasible` means that there is no set at all."""

    witness: tuple[int, ...] | None

    _name, _asking, _evidence = "distance", ("of", "sent"), ("witness",)
    _lower_evidence = ("proof",)
    _stopping = "stopping"

    def _shown(self) -> Shown:
        parity = self.question["of"] == "codewords"
        if self.status == Status.INFEASIBLE:
            noun = "non-zero codeword" if parity else "stopping set"
            lines = [f"infeasible: the matrix has no {noun}"]
        else:
            lines = [f"{'minimum' if parity else self._stopping} distance: {self._value()}"]
        lines += [f"witness: {wording.columns(self.witness)}"] if self.witness else []
        data, note = puncturing_shown(self.matrix, self.question)
        return {"witness": self.witness, **data}, lines + note


def stopping_distance(
    code: Code,
    *,
    max_size: int | None = None,
    solver: Solver = "auto",
    proof: bool = False,
    sent: bool = False,
    budget: Budget | None = None,
) -> Distance:
    """The size of a smallest non-empty set of columns on which no row has exactly one 1.

    With `max_size`, it ends once no set is that small, which is the quickest way to such a bound.
    With `proof`, the result carries a certificate of its lower bound if the budget allows one.
    With `sent`, punctured columns count 0 towards a size, which may then be 0.

    >>> result = stopping_distance("hamming:7")
    >>> print(result.status, result.lower, result.upper, len(result.witness))
    exact 3 3 3
    """
    return distance(code, "stopping", solver, proof, budget, max_size, sent)


def minimum_distance(
    code: Code,
    *,
    max_size: int | None = None,
    solver: Solver = "auto",
    proof: bool = False,
    sent: bool = False,
    budget: Budget | None = None,
) -> Distance:
    """The weight of a lightest non-zero codeword. The arguments are those of stopping_distance.

    >>> minimum_distance("qr:47").upper
    11
    """
    return distance(code, "codewords", solver, proof, budget, max_size, sent)


@public_search
def distance(
    code: Code,
    of: Of = "stopping",
    solver: Solver = "auto",
    proof: bool = False,
    budget: Budget | None = None,
    max_size: int | None = None,
    sent: bool = False,
) -> Distance:
    require_choice("the solver", solver, SOLVERS)
    if proof and solver == "ilp":
        raise InputError("the ILP solver writes no proof: use the native or the SAT solver")
    if max_size is not None:
        max_size = require_integer("the maximum size", max_size, 1)
    matrix, parity = load(code), is_parity(of)
    unsent = unsent_columns(matrix, sent)
    asked: dict[str, Any] = {"of": of, "max_size": max_size, "solver": solver, "seeded": True}
    with running(budget, matrix, search="distance", **asked, **for_checkpoint(unsent)) as run:
        bracket = Bracket(matrix, parity, run, below=max_size and max_size + 1, unsent=unsent)
        if solver in ("sat", "ilp"):
            witness = quick_witness(matrix, parity, unsent, run.part())
            by_general_solver(bracket, solver, run)
            if not bracket.settled:  # the lower bound stays the solver's own
                bracket.offer(witness)
        else:
            narrow(bracket, run)
        lower, upper = bracket.lower, bracket.upper
        none_exists = upper is None and lower > bracket.largest
        certificate = None
        if proof and not none_exists and solver == "sat" and not unsent:
            certificate = proofs.drat_proof(matrix, parity, lower - 1, run)
        elif proof and not none_exists:
            certificate = proofs.tree_proof(matrix, parity, lower - 1, run, unsent)
        return Distance(
            status=Status.INFEASIBLE if none_exists else status_of(lower, upper),
            lower=None if none_exists else lower,
            upper=upper,
            witness=bracket.witness,
            matrix=matrix,
            question={"of": of, **sent_question(matrix, sent)},
            recipe=run.recipe(
                solver="native" if solver == "auto" else solver, proof=proof, max_size=max_size
            ),
            proof=certificate,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def by_general_solver(bracket: Bracket, solver: str, run: Run) -> None:
    arguments = bracket.matrix, bracket.parity, solver, run.threads, run.seed, bracket.unsent
    logical = bracket.logicals.rows.rows if bracket.logicals else ()
    stage = f"{solver.upper()} solver"
    updates = child.stream(run, stage, sat_and_ilp_models.minimise, *arguments, logical)
    for lower, columns in updates:
        bracket.offer(columns or ())
        bracket.raise_lower(lower)
        if bracket.settled:
            return
