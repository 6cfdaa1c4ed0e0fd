"""The fewest rows of a check matrix without small stopping sets."""

from collections.abc import Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import count
from math import inf
from typing import Any

from stopset.algebra.permutations import Permutation
from stopset.analysis import proofs, weights
from stopset.analysis.automorphisms import known_automorphisms
from stopset.analysis.bracket import Bracket
from stopset.analysis.counting import union_bound
from stopset.analysis.distance import SOLVERS, Solver, has_distance, narrow
from stopset.codes.check_matrix import CheckMatrix, Row, row_basis
from stopset.design import exact_rows
from stopset.design.constructions import CONSTRUCTIONS, construct
from stopset.design.goal import Goal
from stopset.design.row_search import RowSearch
from stopset.errors import InputError, Stopped, require_choice, require_integer
from stopset.formats.matrices import Code, load
from stopset.solvers import restarts
from stopset.solvers.budget import Budget, Run, running
from stopset.solvers.result import Result, Status, status_of

# Restarts in a row without gain that end a search with no time limit: without and with a target.
_PATIENCE, _PATIENCE_FOR_TARGET = 3, 60
_AUTO_CONFLICTS = 64_000
_MAX_LISTED_RANK = 24  # the checker lists a dual of this dimension to confirm its weights


@dataclass(frozen=True, kw_only=True)
class Redundancy(Result):
    """`rows` are `upper` words that span the dual code and meet the goal, or None without any.

    An `infeasible` result has a `witness` that no allowed row covers, and says why in `reason`.
    With kept rows, `witness` is a stopping set of theirs that shows that one more is needed.
    `lower` holds for rows of any weight. An exact solver may add a higher `capped_lower`, which
    holds only under the maximum weight.
    """

    rows: tuple[Row, ...] | None
    witness: Row | None = None
    reason: str | None = None
    capped_lower: int | None = None


def stopping_redundancy(
    code: Code,
    distance: int | None = None,
    *,
    correctable: int | None = None,
    target: int | None = None,
    keep_rows: bool = False,
    max_weight: int | None = None,
    solver: Solver = "auto",
    construction: str | None = None,
    restart: int = 0,
    proof: bool = False,
    budget: Budget | None = None,
) -> Redundancy:
    """Bound ρ_distance: the fewest dual words that span the dual and have that stopping distance.

    With `correctable=s` in place of a distance, peeling must recover every pattern of up to s
    erasures that maximum-likelihood decoding does. `keep_rows` starts the answer with the code's
    own rows, and `max_weight` limits the weight of all others. The search ends at `target` rows, at
    the time limit or, without one, when it stalls. `restart` skips the restarts before that number.
    A `construction`, "row-sums", "generic-set" or "generalised-ht", takes the place of the search.

    >>> result = stopping_redundancy("golay:23", 5)
    >>> print(result.status, len(result.rows))
    exact 11
    >>> stopping_distance(CheckMatrix.from_rows(23, result.rows)).lower >= 5
    True
    """
    if (distance is None) == (correctable is None):
        raise InputError("give either a distance or a correctable size")
    question: dict[str, Any] = (
        {"correctable": require_integer("the correctable size", correctable, 1)}
        if distance is None
        else {"distance": require_integer("the distance", distance, 1)}
    )
    question |= restrictions(keep_rows, max_weight)
    require_choice("the solver", solver, SOLVERS)
    if target is not None:
        target = require_integer("the target", target, 0)
    restart = require_integer("the restart", restart, 0)
    if construction is not None:
        require_choice("the construction", construction, CONSTRUCTIONS)
    matrix = load(code)
    with running(budget) as run:
        return Design(matrix, question, run).solve(solver, target, restart, proof, construction)


def restrictions(keep_rows: bool, max_weight: int | None) -> dict[str, Any]:
    if max_weight is not None:
        max_weight = require_integer("the maximum weight", max_weight, 1)
    return {"keep_rows": bool(keep_rows), "max_weight": max_weight}


class Design:
    """One search, and all that it has established so far."""

    def __init__(
        self,
        matrix: CheckMatrix,
        question: dict[str, Any],
        run: Run,
        automorphisms: Sequence[Permutation] | None = None,
    ) -> None:
        self._matrix, self._question, self._run = matrix, question, run
        self._lower = matrix.m if question["keep_rows"] else 0
        self._rows: list[Row] | None = None
        self._witness: Row | None = None
        self._reason: str | None = None
        self._found_in = 0  # the restart
        self._solver_helped = False
        self._uncapped_lower: int | None = None  # set where the exact solver lacks the heavy words
        self.automorphisms = automorphisms

    def solve(
        self,
        solver: Solver,
        target: int | None = None,
        first_restart: int = 0,
        proof: bool = False,
        construction: str | None = None,
    ) -> Redundancy:
        run = self._run
        with suppress(Stopped):
            goal = self._goal()
            if goal.correctable or self._distance_is_possible(goal):
                if construction and goal.rank:
                    self._offer(construct(construction, goal, run))
                elif not (self._try_given_rows(goal) and self._is_done(target)):
                    self._search(goal, solver, target, first_restart)
        rows = self._rows
        upper = None if rows is None else len(rows)
        recipe: dict[str, Any] = run.recipe(
            solver=solver, proof=proof, target=target, restart=first_restart
        )
        if construction:
            recipe = run.recipe(construction=construction, proof=proof)
        elif rows is not None and not self._solver_helped:
            recipe = {"solver": "native", "proof": proof, "seed": run.seed}
            recipe |= {"target": upper, "restart": self._found_in}
        lower = self._lower if self._uncapped_lower is None else self._uncapped_lower
        return Redundancy(
            status=Status.INFEASIBLE if self._reason else status_of(lower, upper),
            lower=None if self._reason else lower,
            capped_lower=self._lower if self._lower > lower else None,
            upper=upper,
            rows=None if rows is None else tuple(rows),
            witness=self._witness,
            reason=self._reason,
            matrix=self._matrix,
            question=self._question,
            recipe=recipe,
            proof=self._proof(goal, rows) if proof and rows is not None else None,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )

    def _goal(self) -> Goal:
        matrix, question = self._matrix, self._question
        basis = row_basis(matrix, self._run.poll("eliminating"))
        self._raise_lower(len(basis))
        correctable = "correctable" in question
        size = min(question["correctable"], len(basis)) if correctable else question["distance"] - 1
        return Goal(
            matrix,
            basis,
            max_size=min(size, matrix.n),
            correctable=correctable,
            max_weight=min(question["max_weight"] or matrix.n, matrix.n),
            kept=matrix.rows if question["keep_rows"] else (),
        )

    def _raise_lower(self, bound: int) -> None:
        self._run.lower = self._lower = max(self._lower, bound)

    def _offer(self, rows: list[Row], found_in: int = 0) -> bool:
        if self._rows is not None and len(rows) >= len(self._rows):
            return False
        self._rows, self._found_in, self._run.upper = rows, found_in, len(rows)
        return True

    def _distance_is_possible(self, goal: Goal) -> bool:
        bracket = Bracket(
            goal.matrix, True, self._run.part(), below=goal.max_size + 1, any_will_do=True
        )
        narrow(bracket, self._run)
        if bracket.witness and len(bracket.witness) <= goal.max_size:
            self._witness = bracket.witness
            self._reason = (
                f"no check matrix has stopping distance {self._question['distance']}, "
                f"as the code has a codeword of weight {len(bracket.witness)}"
            )
            return False
        if not bracket.settled:
            raise Stopped
        possible = list(range(1, goal.n + 1))
        if goal.rank <= _MAX_LISTED_RANK and goal.n <= 1024:
            counts = weights.distribution(goal.n, goal.dual_basis.values(), self._run)
            possible = [weight for weight in possible if counts[weight]]
        self._raise_lower(union_bound(goal.n, possible, goal.max_size))
        return True

    def _try_given_rows(self, goal: Goal) -> bool:
        """Take the code's own rows, or a basis among them, if they meet the goal already."""
        for rows in goal.given_choices():
            if goal.correctable:
                good = not goal.gaps(rows, self._run)
            else:
                matrix = CheckMatrix.from_rows(goal.n, rows)
                good = has_distance(matrix, goal.max_size + 1, self._run)
            if good:
                return self._offer(rows)
        return False

    def _search(self, goal: Goal, solver: Solver, target: int | None, first_restart: int) -> None:
        run = self._run
        search = RowSearch(goal, run)
        words = search.candidates.complete
        if solver in ("sat", "ilp") and (words is None or len(words) > exact_rows.MAX_WORDS):
            raise InputError(
                f"the {solver.upper()} solver takes at most {exact_rows.MAX_WORDS} dual words, "
                "and this code has more: use the native solver, or a lower maximum weight"
            )
        if (first := search.first_answer(run)) is None:
            return self._explain_failure(goal, words)
        self._offer(first)
        if goal.kept and len(first) > len(goal.kept):
            self._witness = search.stopping_set_of_kept_rows(run)
            self._raise_lower(len(goal.kept) + 1)
        if self._is_done(target):
            return
        if self.automorphisms is None:
            self.automorphisms = known_automorphisms(goal.matrix, run)
        search.automorphisms = self.automorphisms
        if solver in ("sat", "ilp") or (
            solver == "auto" and words is not None and exact_rows.is_tiny(goal, words)
        ):
            self._restart(search, range(first_restart, first_restart + 1), target)
            self._solve_exactly(goal, words or [], solver, target)
            first_restart += 1
        if solver in ("auto", "native"):
            self._restart(search, count(first_restart), target)

    def _floor(self, target: int | None) -> int:
        return max(self._lower, target or 0)

    def _is_done(self, target: int | None) -> bool:
        return len(self._rows or ()) <= self._floor(target) or self._run.expired

    def _restart(self, search: RowSearch, numbers: Iterable[int], target: int | None) -> None:
        """Take the restarts' answers in order, so that threads change nothing."""
        run, floor = self._run, self._floor(target)
        if self._is_done(target):
            return
        patience: float = _PATIENCE_FOR_TARGET if (target or 0) >= self._lower else _PATIENCE
        patience = patience if run.remaining == inf else inf
        answers: dict[int, list[Row]] = {}

        def restart(number: int, part: Run) -> None:
            search.restart(number, part, floor, lambda rows: answers.__setitem__(number, rows))

        def tick() -> None:
            run.upper = min(map(len, [self._rows or [], *answers.copy().values()]))
            run.report("choosing rows", run.seconds / run.time_limit if run.time_limit else None)

        stalled = 0
        with closing(restarts.in_order(numbers, restart, run, tick)) as finished:
            for number in finished:
                gained = number in answers and self._offer(answers.pop(number), number)
                stalled = 0 if gained else stalled + 1
                if len(self._rows or ()) <= floor or stalled >= patience:
                    return
        for number in sorted(answers):
            self._offer(answers[number], number)

    def _solve_exactly(
        self, goal: Goal, words: list[Row], solver: Solver, target: int | None
    ) -> None:
        if self._is_done(target):
            return
        name, effort = ("sat", _AUTO_CONFLICTS) if solver == "auto" else (solver, inf)
        if len(words) < 2**goal.rank - 1:
            self._uncapped_lower = self._lower
        bounds = self._lower, len(self._rows or ())
        for lower, rows in exact_rows.solve_exactly(goal, words, bounds, name, effort, self._run):
            gained = rows is not None and self._offer(rows)
            self._solver_helped |= gained or lower > self._lower
            self._raise_lower(lower)
            if self._is_done(target):
                return

    def _explain_failure(self, goal: Goal, words: list[Row] | None) -> None:
        """With every allowed word listed, what all of them leave undone is impossible."""
        if words is not None and (gaps := goal.gaps([*goal.kept, *words], self._run)):
            self._witness = min(gaps.odd or gaps.patterns, key=len)
            failing = (
                "do not span the dual code: all meet the witness evenly, and it is no codeword"
                if gaps.odd
                else "all leave the witness a stopping set"
            )
            self._reason = f"the dual words of weight at most {goal.max_weight} {failing}"

    def _proof(self, goal: Goal, rows: list[Row]) -> dict[str, Any] | None:
        """A tree over the code's own rows if the answer has them all, for they are symmetric."""
        own = set(rows).issuperset(filter(None, goal.matrix.rows))
        matrix = goal.matrix if own else CheckMatrix.from_rows(goal.n, rows)
        tree = proofs.tree_proof(matrix, False, goal.max_size, self._run)
        return tree and {"over": "checks" if own else "rows", **tree}
