"""The course of one search for a SAD set or a PD set: bounds, a first answer, and better ones."""

from contextlib import suppress
from math import comb, inf
from random import Random
from typing import Any

from stopset.algebra.permutations import Permutation, Support, identity
from stopset.algebra.subgroups import Listable
from stopset.codes.check_matrix import CheckMatrix, row_basis
from stopset.distance.automorphism_group import known_automorphisms
from stopset.distance.narrowing import light_codeword
from stopset.distance.smallest_set import Solver
from stopset.errors import InputError, Stopped
from stopset.permutations import exact_sets, lower_bounds
from stopset.permutations.ladder import Ladder, Rung
from stopset.permutations.sad_rows_search import SadRowsSearch
from stopset.permutations.stencil_search import StencilSearch
from stopset.permutations.stencils import Immovable, Stencil, StencilCover, information_set
from stopset.redundancy.goal import Goal
from stopset.runtime.restarts import Best, as_tuples
from stopset.runtime.result import Status, status_of
from stopset.runtime.run import Run
from stopset.solvers.clauses import solver_and_effort

_STAGE = "choosing permutations"
# With so few patterns, a greedy cover by single copies is quick, and better than the ladder's.
_FEW_PATTERNS, _SHORT, _FEW_PATTERNS_IF_SHORT = 10_000, 32, 1_500_000
# What slow steps get before anything is there to show. The group's search takes a third of its.
_FIRST_PROOF_SECONDS, _ALONE_SECONDS, _FIRST_GROUP_SECONDS, _STOPGAP_SECONDS = 1.0, 0.5, 4.5, 5.0

_Search = StencilSearch | SadRowsSearch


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
        self._is_prepared = False
        self._ladder: Ladder | None = None  # in the group that is searched
        self._highest: Rung | None = None  # of any ladder, in this run or an earlier one
        self.nearest: Rung | None = None

    def solve(self, solver: Solver, first_restart: int) -> dict[str, Any]:
        """Search, and return the fields that the two kinds of result share."""
        run, best = self._run, self.best
        with best.searching(self._decoded, _encoded):
            self._recall()
            basis = row_basis(self._matrix, run.poll("eliminating"))
            goal = Goal(self._matrix, basis, self._size, False, self._matrix.n, ())
            self._search(goal, solver, first_restart)
        self._settle()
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

    def _recall(self) -> None:
        if (journal := self._run.journal) and (entry := journal.get(journal.key_of(["ladder"]))):
            self._highest = Rung(entry["size"], self._decoded(entry["cover"]))

    def _note(self, rung: Rung) -> None:
        if rung.beats(self._highest):
            self._highest = rung
            if journal := self._run.journal:
                entry = {"size": rung.size, "cover": _encoded(rung.cover)}
                journal.put(journal.key_of(["ladder"]), entry)

    def _settle(self) -> None:
        """Take what the ladders reached. Only a clock lets in what depends on the clock."""
        run, rung = self._run, self._ladder.rung if self._ladder else None
        if run.expired or run.time_limit is not None:
            rung = self._highest
        if rung and rung.size == self._size:
            self.best.offer(rung.cover)
        elif not (self._reason or self.best.answer):
            self.nearest = rung

    def _prepare(self, goal: Goal, run: Run, has_no_codeword: bool = False) -> None:
        """Look for a light codeword and raise the lower bound, if the run suffices."""
        if self._avoiding and goal.max_size <= goal.rank:
            self.best.raise_lower(lower_bounds.schoenheim_bound(goal.n, goal.rank, goal.max_size))
        with suppress(Stopped):
            if not self._avoiding:
                self.best.raise_lower(self._counting_bound(goal, run))
            if not has_no_codeword and (codeword := light_codeword(goal.matrix, self._size, run)):
                self._witness = codeword
                self._reason = f"a codeword of weight {len(codeword)} stays one however it is moved"
            elif not self._avoiding:
                self._try_identity(goal, run)
            self._is_prepared = True
            if self._reason or self.best.answer:  # whether or not the group was sought meanwhile
                self.group_is_whole = True
        self._run.check()

    def _counting_bound(self, goal: Goal, run: Run) -> int:
        """A lower bound on the size of a SAD set."""
        if self._stencil:
            return lower_bounds.copies_bound(goal.n, map(len, self._stencil.words), goal.max_size)
        if goal.max_size > goal.rank:  # so many columns hold a codeword
            return 1
        return -(-goal.fewest_rows(run) // goal.rank)  # Lemma 5.4

    def _try_identity(self, goal: Goal, run: Run) -> None:
        """It is a SAD set alone if the rows need no more."""
        n, best = goal.n, self.best
        stencil = self._stencil or Stencil(tuple(goal.given_choices()[0]), False)
        if not (gaps := goal.gaps(stencil.words, run)):
            best.offer(StencilCover(stencil, (identity(n),)))
        elif self._stencil:
            self._witness = min(gaps.patterns, key=len)
            best.raise_lower(2)

    @property
    def _is_over(self) -> bool:
        return bool(self._reason) or self.best.is_done

    def _new_ladder(self, goal: Goal, whole: Listable) -> Ladder:
        return Ladder(goal, self._stencil, self._avoiding, whole, self._note)

    def _group(self, goal: Goal) -> Listable:
        """If it is slow to find, an evident subgroup provides something to show meanwhile."""
        run, generators = self._run, self._generators
        if generators is None:
            first_try = run.share(1, _FIRST_GROUP_SECONDS)
            generators, self.group_is_whole = known_automorphisms(self._matrix, first_try)
            if not self.group_is_whole and run.remaining > 2 * _FIRST_GROUP_SECONDS:
                with suppress(Stopped):
                    stopgap = self._new_ladder(goal, Listable(goal.n, generators))
                    stopgap.climb(self._size, run.share(1 / 6, _STOPGAP_SECONDS))
                run.check()
                generators, self.group_is_whole = known_automorphisms(self._matrix, run)
        return Listable(goal.n, generators)

    def _search(self, goal: Goal, solver: Solver, first_restart: int) -> None:
        run, patterns = self._run, comb(goal.n, min(self._size, goal.n // 2))
        is_tiny, is_exact = patterns <= _FEW_PATTERNS, solver in ("sat", "ilp")
        is_small = is_tiny or (goal.n <= _SHORT and patterns <= _FEW_PATTERNS_IF_SHORT)
        self._prepare(goal, run if is_tiny or is_exact else run.share(1 / 10, _FIRST_PROOF_SECONDS))
        if self._is_over:
            return
        if not (is_tiny or self._avoiding):
            with suppress(Stopped):
                stopgap = self._new_ladder(goal, Listable(goal.n, []))
                stopgap.climb_alone(self._size - 1, run.share(1 / 10, _ALONE_SECONDS))
        whole = self._group(goal)
        model = self._model(goal, whole, solver) if is_exact else None
        ladder = self._ladder = self._new_ladder(goal, whole)
        found = None if is_tiny else self._climb(goal, ladder, whole, is_small)
        if self._is_over:
            return
        if not (found or is_small) and run.horizon < inf:
            # Restarts may yet reach the next size, and with other rows any.
            is_close = ladder.size + 1 == self._size or not (self._avoiding or self._stencil)
            with suppress(Stopped):
                ladder.persist(
                    self._size - 1, run.share(1 / 3 if is_close and not ladder.stuck else 1)
                )
            run.check()
        if solver == "auto":
            model = self._model(goal, whole, solver)
        search = self._first_search(goal, whole, found)
        if not (self.best.answer or self._reason):
            ladder.climb(self._size - 1, run)
            ladder.prune(run)
        if not self._reason and (self.best.answer or not self._stencil):
            self._improve(search, model, solver, first_restart)

    def _climb(
        self, goal: Goal, ladder: Ladder, whole: Listable, is_small: bool
    ) -> StencilCover | None:
        """Offer the ladder's answer, if any. Between its rungs the preparation gets more time."""
        run, due = self._run, 2 * _FIRST_PROOF_SECONDS
        for size in range(1, self._size + (not is_small)):
            if not self._is_prepared and run.seconds > due:
                self._prepare(goal, run.share(1 / 10, run.seconds / 4))
                due = 2 * run.seconds
            if self._is_prepared and not (is_small or self._is_over):
                self._explain(None, whole)
            if not self._is_over:
                ladder.climb(size, run)
        found = ladder.rung.cover if ladder.rung and ladder.size == self._size else None
        if not (self._is_prepared or self._is_over):
            self._prepare(goal, run.share(1 / 3), has_no_codeword=bool(found))
        if found:
            self.best.offer(found)
        elif not (is_small or self._is_over):
            self._explain(ladder.stuck, whole)
        return found

    def _first_search(self, goal: Goal, whole: Listable, found: StencilCover | None) -> _Search:
        """The search whose restarts follow, with its first answer if there is one."""
        run = self._run
        if self._stencil or self._avoiding:
            stencil = found.stencil if found else self._stencil
            stencil = stencil or information_set(goal, (), Random(0), run)
            search = StencilSearch(goal, stencil, self._stencil is not None, whole)
            if found and self._ladder and self._avoiding:
                search.first, search.first_work = found, self._ladder.work
            else:
                self._first_answer(search, whole)
                search.first = self.best.answer if found else search.first
            return search
        rows = SadRowsSearch(goal, whole, run)
        self._first_answer(StencilSearch(goal, rows.light_basis(), True, whole), whole)
        rows.first = self.best.answer
        return rows

    def _improve(
        self, search: _Search, model: exact_sets.ExactModel | None, solver: Solver, first: int
    ) -> None:
        if model:
            if solver != "auto":  # a tiny model is quicker than a restart
                self.best.improve(first, search.restart, _STAGE, once=True)
            self._solve_exactly(model, solver)
        if solver in ("auto", "native") and not self._reason:
            self.best.improve(first, search.restart, _STAGE)

    def _model(self, goal: Goal, whole: Listable, solver: Solver) -> exact_sets.ExactModel | None:
        if solver == "native" or (solver == "auto" and not self.group_is_whole):
            return None
        if not self.group_is_whole:
            obstacle = (
                f"the {solver.upper()} solver needs the whole automorphism group, which was not "
                "found: give a group, or use the native solver"
            )
            if self._run.time_limit is None and not self._run.interrupted:
                raise InputError(obstacle)
            self._run.obstacles.append(obstacle)
            return None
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
            self._explain(stuck.pattern, whole)

    def _explain(self, stuck: Support | None, whole: Listable) -> None:
        """Rule out a set by a pattern that a fixed stencil is stuck on, or by the group's order."""
        if not self.group_is_whole or (self._stencil and not stuck):
            return
        if self._stencil:
            self._witness = stuck
            place = "off the information set" if self._avoiding else "to where a row resolves it"
            self._reason = f"no element of the group moves the witness {place}"
        elif whole.elements and len(whole.elements) < self.best.lower:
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


def _encoded(cover: StencilCover) -> list[Any]:
    return [cover.stencil.words, cover.copies]
