"""The course of one search for a SAD set or a PD set: bounds, a first answer, and better ones."""

from random import Random
from typing import Any

from stopset.algebra.permutations import Permutation, Support, identity
from stopset.algebra.subgroups import Listable
from stopset.codes.check_matrix import CheckMatrix, row_basis
from stopset.distance.automorphism_group import known_automorphisms
from stopset.distance.narrowing import light_codeword
from stopset.distance.smallest_set import Solver
from stopset.errors import InputError
from stopset.permutations import exact_sets, lower_bounds
from stopset.permutations.sad_rows_search import SadRowsSearch
from stopset.permutations.stencil_search import StencilSearch
from stopset.permutations.stencils import Immovable, Stencil, StencilCover, information_set
from stopset.redundancy.goal import Goal
from stopset.runtime.restarts import Best, as_tuples
from stopset.runtime.result import Status, status_of
from stopset.runtime.run import Run
from stopset.solvers.clauses import solver_and_effort

_STAGE = "choosing permutations"


class SetDesign:
    """A PD set if `avoiding`, or else a SAD set. Without a `stencil`, that is chosen too."""

    def __init__(
        self,
        matrix: CheckMatrix,
        size: int,
        avoiding: bool,
        stencil: Stencil | None,
        generators: list[Permutation] | None,
        target: int | None,
        run: Run,
    ) -> None:
        self._matrix, self._size, self._avoiding = matrix, min(size, matrix.n), avoiding
        self._stencil, self._generators, self._target, self._run = stencil, generators, target, run
        self.best: Best[StencilCover] = Best(len, target, run)
        self.best.raise_lower(1)
        self._witness: Support | None = None
        self._reason: str | None = None
        self.group_is_whole = True

    def solve(self, solver: Solver, first_restart: int) -> dict[str, Any]:
        """Search, and return the fields that the two kinds of result share."""
        run, best = self._run, self.best
        with best.searching(self._decoded, lambda answer: [answer.stencil.words, answer.copies]):
            basis = row_basis(self._matrix, run.poll("eliminating"))
            goal = Goal(self._matrix, basis, self._size, False, self._matrix.n, ())
            if codeword := light_codeword(self._matrix, self._size, run):
                self._witness = codeword
                self._reason = f"a codeword of weight {len(codeword)} stays one however it is moved"
            else:
                self._bound(goal)
                if not best.is_done:
                    self._search(goal, solver, first_restart)
        recipe = run.recipe(solver=solver, target=self._target, restart=first_restart)
        if best.answer and not best.solver_helped:
            recipe = {"solver": "native", **best.recipe()}
        return {
            "status": Status.INFEASIBLE if self._reason else status_of(best.lower, best.upper),
            "lower": None if self._reason else best.lower,
            "upper": best.upper,
            "permutations": best.answer.permutations() if best.answer else None,
            "witness": self._witness,
            "reason": self._reason,
            "whole_group": self.group_is_whole,
            "matrix": self._matrix,
            "recipe": recipe,
            "interrupted": run.interrupted,
            "seconds": run.seconds,
        }

    def _decoded(self, saved: list[list[list[int]]]) -> StencilCover:
        words, copies = (tuple(as_tuples(lists)) for lists in saved)
        return StencilCover(Stencil(words, self._avoiding), copies)

    def _bound(self, goal: Goal) -> None:
        """The lower bounds, and the identity alone where the given rows need no more."""
        n, best, stencil = goal.n, self.best, self._stencil
        if self._avoiding:
            best.raise_lower(lower_bounds.schoenheim_bound(n, goal.rank, goal.max_size))
            return
        if stencil:
            best.raise_lower(lower_bounds.copies_bound(n, map(len, stencil.words), goal.max_size))
        else:
            best.raise_lower(-(-goal.fewest_rows(self._run) // goal.rank))  # Lemma 5.4
            stencil = Stencil(tuple(goal.given_choices()[0]), False)
        if not (gaps := goal.gaps(stencil.words, self._run)):
            best.offer(StencilCover(stencil, (identity(n),)))
        elif self._stencil:
            self._witness = min(gaps.patterns, key=len)
            best.raise_lower(2)

    def _search(self, goal: Goal, solver: Solver, first_restart: int) -> None:
        run, best, generators = self._run, self.best, self._generators
        if generators is None:
            generators, self.group_is_whole = known_automorphisms(self._matrix, run)
        whole = Listable(goal.n, generators)
        model = self._model(goal, whole, solver)
        search: StencilSearch | SadRowsSearch
        if self._stencil or self._avoiding:
            stencil = self._stencil or information_set(goal, (), Random(0), run)
            search = StencilSearch(goal, stencil, self._stencil is not None, whole)
            self._first_answer(search, whole)
        else:
            search = SadRowsSearch(goal, whole, run)
            self._first_answer(StencilSearch(goal, search.light_basis(), True, whole), whole)
            search.first = best.answer
        if self._reason or (self._stencil and not best.answer):
            return
        if model:
            if solver != "auto":  # a tiny model is quicker than a restart
                best.improve(first_restart, search.restart, _STAGE, once=True)
            self._solve_exactly(model, solver)
        if solver in ("auto", "native") and not self._reason:
            best.improve(first_restart, search.restart, _STAGE)

    def _model(self, goal: Goal, whole: Listable, solver: Solver) -> exact_sets.ExactModel | None:
        if solver == "native" or (solver == "auto" and not self.group_is_whole):
            return None
        if not self.group_is_whole:
            raise InputError(
                f"the {solver.upper()} solver needs the whole automorphism group, which was not "
                "found: give a group, or use the native solver"
            )
        most = exact_sets.TINY if solver == "auto" else exact_sets.MOST
        model = exact_sets.ExactModel(goal, self._stencil, self._avoiding, whole, most, self._run)
        if model.copies is None and solver != "auto":
            raise InputError(
                f"this is too large for the {solver.upper()} solver: use the native one"
            )
        return model if model.copies else None

    def _first_answer(self, search: StencilSearch, whole: Listable) -> None:
        try:
            if answer := search.first_answer(self._run):
                self.best.offer(answer)
        except Immovable as stuck:
            if self.group_is_whole and self._stencil:
                self._witness = stuck.pattern
                place = (
                    "off the information set" if self._avoiding else "to where a row resolves it"
                )
                self._reason = f"no element of the group moves the witness {place}"
            elif self.group_is_whole and whole.elements and len(whole.elements) < self.best.lower:
                self._reason = (
                    f"at least {self.best.lower} permutations are needed, "
                    f"and the group has only {len(whole.elements)}"
                )

    def _solve_exactly(self, model: exact_sets.ExactModel, solver: Solver) -> None:
        best = self.best
        if best.is_done:
            return
        name, effort = solver_and_effort(solver)
        best.hear_solver(model.solve(best.lower, best.upper, name, effort))
        if best.lower > len(model.copies or ()) and not model.is_partial:
            stencils = "information set" if self._avoiding else "matrix of n − k rows"
            self._reason = f"for every {stencils}, the whole group leaves some pattern out"
