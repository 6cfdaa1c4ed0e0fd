"""The size of a smallest stopping set or of a lightest codeword."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from stopset.analysis import encodings, proofs
from stopset.analysis.bracket import Bracket, Of, is_parity
from stopset.analysis.codewords import Codewords
from stopset.analysis.hunt import Hunt
from stopset.analysis.tree_search import TreeSearch
from stopset.analysis.weights import round_up
from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.errors import InputError, Stopped, require_choice, require_integer
from stopset.formats.matrices import Code, load
from stopset.solvers import child
from stopset.solvers.budget import Budget
from stopset.solvers.result import Result, Status, status_of
from stopset.solvers.run import Run, running

Solver = Literal["auto", "native", "sat", "ilp"]
SOLVERS = ("auto", "native", "sat", "ilp")

_FIRST_HUNT = 5000  # microseconds
_HUNT_SHARE = 0.25  # of the exact search's work


@dataclass(frozen=True, kw_only=True)
class Distance(Result):
    """`witness` is a set of `upper` columns. `infeasible` means that there is no set at all."""

    witness: tuple[int, ...] | None


def stopping_distance(
    code: Code,
    *,
    max_size: int | None = None,
    solver: Solver = "auto",
    proof: bool = False,
    budget: Budget | None = None,
) -> Distance:
    """The size of a smallest non-empty set of columns on which no row has exactly one 1.

    With `max_size`, it ends once no set is that small, which is the quickest way to such a bound.
    With `proof`, the result carries a certificate of its lower bound if the budget allows one.

    >>> result = stopping_distance("hamming:7")
    >>> print(result.status, result.lower, result.upper, len(result.witness))
    exact 3 3 3
    """
    return distance(code, "stopping", solver, proof, budget, max_size)


def minimum_distance(
    code: Code,
    *,
    max_size: int | None = None,
    solver: Solver = "auto",
    proof: bool = False,
    budget: Budget | None = None,
) -> Distance:
    """The weight of a lightest non-zero codeword. The arguments are those of stopping_distance.

    >>> minimum_distance("qr:47").upper
    11
    """
    return distance(code, "codewords", solver, proof, budget, max_size)


def distance(
    code: Code,
    of: Of,
    solver: Solver,
    proof: bool,
    budget: Budget | None,
    max_size: int | None = None,
) -> Distance:
    require_choice("the solver", solver, SOLVERS)
    if proof and solver == "ilp":
        raise InputError("the ILP solver writes no proof: use the native or the SAT solver")
    if max_size is not None:
        max_size = require_integer("the maximum size", max_size, 1)
    matrix, parity = load(code), is_parity(of)
    with running(
        budget, matrix, search="distance", of=of, max_size=max_size, solver=solver, seeded=True
    ) as run:
        bracket = Bracket(matrix, parity, run, below=max_size and max_size + 1)
        if solver in ("sat", "ilp"):
            _by_general_solver(bracket, solver, run)
        else:
            narrow(bracket, run)
        lower, upper = bracket.lower, len(bracket.witness) if bracket.witness else None
        none_exists = upper is None and lower > matrix.n
        certificate = None
        if proof and not none_exists:
            prove = proofs.drat_proof if solver == "sat" else proofs.tree_proof
            certificate = prove(matrix, parity, lower - 1, run)
        return Distance(
            status=Status.INFEASIBLE if none_exists else status_of(lower, upper),
            lower=None if none_exists else lower,
            upper=upper,
            witness=bracket.witness,
            matrix=matrix,
            question={"of": of},
            recipe=run.recipe(
                solver="native" if solver == "auto" else solver, proof=proof, max_size=max_size
            ),
            proof=certificate,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def narrow(bracket: Bracket, run: Run) -> None:
    """Run the native searches until the bracket is settled or the run expires."""
    n = bracket.matrix.n
    if not bracket.parity:
        bracket.offer(largest_stopping_set(bracket.matrix))
        if bracket.witness is None:
            return bracket.raise_lower(n + 1)
        return _by_tree(bracket, frozenset(range(4)), run)
    with suppress(Stopped):
        codewords = Codewords(bracket.matrix, run)
        if codewords.only_zero:
            bracket.raise_lower(n + 1)
        elif codewords.suits_tree():
            _by_tree(bracket, codewords.residues(), run)
        else:
            _by_windows(bracket, codewords, run)


def has_distance(matrix: CheckMatrix, distance: int, run: Run) -> bool:
    """Whether the matrix is proved, within the run, to have no stopping set below `distance`."""
    bracket = Bracket(matrix, False, run.part(), below=distance, any_will_do=True)
    narrow(bracket, run)
    return bracket.lower >= min(distance, matrix.n + 1)


def light_codeword(matrix: CheckMatrix, max_weight: int, run: Run) -> Row | None:
    """A non-zero codeword of at most this weight, or None once it is proved that there is none."""
    bracket = Bracket(matrix, True, run.part(), below=max_weight + 1, any_will_do=True)
    narrow(bracket, run)
    if bracket.witness and len(bracket.witness) <= max_weight:
        return bracket.witness
    if not bracket.settled:
        raise Stopped
    return None


def possible_orders(matrix: CheckMatrix, max_distance: int | None, run: Run) -> int:
    """No check matrix of the code has a stopping distance above this, nor is one asked for."""
    last = matrix.n
    if max_distance is not None:
        last = min(last, require_integer("the largest distance", max_distance, 1))
    part = run.part(time_limit=min(5, run.remaining / 4))
    bracket = Bracket(matrix, True, part)
    narrow(bracket, part)
    return min(last, bracket.ceiling)


def largest_stopping_set(matrix: CheckMatrix) -> set[int]:
    """What peeling leaves of a wholly erased word: the union of all stopping sets."""
    erased = set(range(matrix.n))
    left = [len(row) for row in matrix.rows]
    ready = [i for i, count in enumerate(left) if count == 1]
    while ready:
        for j in erased.intersection(matrix.rows[ready.pop()]):
            erased.remove(j)
            for i in matrix.columns[j]:
                left[i] -= 1
                if left[i] == 1:
                    ready.append(i)
    return erased


def _by_tree(bracket: Bracket, residues: frozenset[int], run: Run) -> None:
    tree, hunt = TreeSearch(bracket.matrix, bracket.parity, run), Hunt(bracket, run)
    hunt.spend(_FIRST_HUNT)
    bracket.raise_lower(round_up(1, residues))
    while not bracket.settled and not run.expired:
        size = tree.next_size(bracket.lower - 1, bracket.ceiling - 1)
        while size % 4 not in residues:
            size -= 1
        if tree.seconds_for(size) > 3 * run.horizon:
            hunt.spend(1e6)  # the lower bound cannot rise in the time that is left
            continue
        level = tree.search(size, first_only=True)
        bracket.offer(level.first)
        if level.finished and not level.first:
            bracket.raise_lower(round_up(size + 1, residues))
        hunt.spend(_HUNT_SHARE * level.work)


def _by_windows(bracket: Bracket, codewords: Codewords, run: Run) -> None:
    hunt = Hunt(bracket, run)
    hunt.spend(_FIRST_HUNT)
    if not bracket.settled and codewords.suits_listing(bracket.ceiling):
        counts = codewords.distribution(bracket.ceiling - 1)
        bracket.raise_lower(next((w for w, count in enumerate(counts) if w and count), len(counts)))
    if bracket.settled:
        return
    windows = codewords.windows
    windows.plan(bracket.ceiling)
    for step in windows.passes():
        finished, word = windows.lightest(step, bracket.ceiling - 1)
        bracket.offer(word)
        if finished:
            bracket.raise_lower(min(step.bound, bracket.ceiling))
        hunt.spend(_HUNT_SHARE * step.sums / 1000)
        if bracket.settled or not finished:
            return


def _by_general_solver(bracket: Bracket, solver: str, run: Run) -> None:
    arguments = bracket.matrix, bracket.parity, solver, run.threads, run.seed
    updates = child.stream(run, f"{solver.upper()} solver", encodings.minimise, *arguments)
    for lower, columns in updates:
        bracket.offer(columns or ())
        bracket.raise_lower(lower)
        if bracket.settled:
            return
