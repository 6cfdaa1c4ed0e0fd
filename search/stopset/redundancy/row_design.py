"""The course of one search for few rows: bounds, a first answer, and better ones."""

from collections.abc import Iterable
from contextlib import suppress
from math import inf
from typing import Any

from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.distance.bracket import Bracket
from stopset.distance.narrowing import narrow, proved_distance
from stopset.distance.smallest_set import Solver
from stopset.distance.tree_search import is_dense
from stopset.errors import InputError, Stopped
from stopset.redundancy import exact_rows, symmetric_rows
from stopset.redundancy.ascent import Rung, dense_ascent, sparse_ascent
from stopset.redundancy.constructions import construct, recursive_rows
from stopset.redundancy.goal import Goal
from stopset.redundancy.groundwork import Groundwork
from stopset.redundancy.row_answer import NearestRows, Redundancy
from stopset.redundancy.row_exchange import CodewordMet
from stopset.redundancy.row_search import RowSearch
from stopset.redundancy.subgroup_trials import FewestRows, SubgroupTrials
from stopset.runtime.restarts import Best, Restart
from stopset.runtime.result import Status, status_of
from stopset.runtime.run import Run

_STAGE = "choosing rows"


class _Infeasible(Exception):
    def __init__(self, reason: str, witness: Row) -> None:
        self.reason, self.witness = reason, witness


class RowDesign:
    """One search, and all that it has established so far."""

    def __init__(
        self, groundwork: Groundwork, question: dict[str, Any], run: Run, target: int | None = None
    ) -> None:
        self._groundwork, self._matrix = groundwork, groundwork.matrix
        self._question, self._run, self._target = question, run, target
        self._best: Best[list[Row]] = Best(len, target, run)
        self._best.raise_lower(self._matrix.m if question["keep_rows"] else 0)
        self._witness: Row | None = None
        self._floor: exact_rows.Floor | None = None  # set once an exact search has run
        self._recursive: list[Row] | None = None  # Schwartz and Vardy's rows
        self._nearest = self._recalled()

    def solve(
        self,
        solver: Solver,
        first_restart: int = 0,
        proof: bool = False,
        construction: str | None = None,
    ) -> Redundancy:
        run, best, question, goal, reason = self._run, self._best, self._question, None, None
        with best.searching(symmetric_rows.decoded, symmetric_rows.encoded, question):
            best.raise_lower(self._groundwork.rank(run))
            if not construction:
                self._try_long_matrix()
            goal = self._groundwork.goal(self._asked_size(), "correctable" in question, run)
            try:
                self._design(goal, solver, first_restart, construction)
            except _Infeasible as obstacle:
                reason, self._witness = obstacle.reason, obstacle.witness
        rows, size = best.answer, goal.max_size if goal else min(self._asked_size(), self._matrix.n)
        recipe = run.recipe(solver=solver, proof=proof, target=self._target, restart=first_restart)
        if construction:
            recipe = run.recipe(construction=construction, proof=proof)
        elif rows is not None and not best.solver_helped:
            recipe = {"solver": "native", "proof": proof, **best.recipe()}
        floor = self._floor or exact_rows.Floor(best.lower)
        family = self._groundwork.reed_muller(run) if rows and rows == self._recursive else None
        return Redundancy(
            status=Status.INFEASIBLE if reason else status_of(floor.lower, best.upper),
            lower=None if reason else floor.lower,
            capped_lower=best.lower if best.lower > floor.lower else None,
            lower_proof=floor.proof,
            upper=best.upper,
            rows=None if rows is None else tuple(rows),
            theorem=family.evidence() if family else None,
            nearest=self._nearest_rows() if rows is None and not reason else None,
            witness=self._witness,
            reason=reason,
            matrix=self._matrix,
            question=question,
            recipe=recipe,
            proof=symmetric_rows.proof(self._matrix, size, rows, proof, run)
            if rows is not None
            else None,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )

    def _try_long_matrix(self) -> None:
        """What the given rows reach. It raises Stopped if they leave nothing to search for."""
        rows, asked = list(self._matrix.rows), self._asked_size()
        if distance := self._groundwork.own_distance(asked + 1, self._run):
            self._reach(Rung(distance - 1, rows))
            if distance > asked:
                self._best.offer(rows)
                if self._best.is_done:
                    raise Stopped

    def _design(self, goal: Goal, solver: Solver, first_restart: int, name: str | None) -> None:
        run, best = self._run, self._best
        if not goal.is_tiny or name == "reed-muller":
            share = 1 if name == "reed-muller" else 1 / 2
            self._recursive = recursive_rows(goal, self._groundwork.reed_muller(run, share))
        if not goal.correctable:
            self._rule_out_codewords(goal, run.share(1 / 8, 2) if goal.has_many_patterns else run)
            best.raise_lower(goal.fewest_rows(run))
        if name and goal.rank:
            self._rule_out_codewords(goal, run)
            best.offer(construct(name, goal, self._recursive, run))
            return
        if self._recursive:
            best.offer(self._recursive)
        self._try_given_rows(goal)
        if best.is_done:
            return
        if goal.is_large and solver in ("auto", "native"):
            return self._search_by_exchange(goal, first_restart)
        if goal.has_many_patterns and not (best.answer or goal.is_large):
            self._climb(goal, sparse_ascent(goal, self._groundwork, run))
        self._rule_out_codewords(goal, run)
        self._search(goal, solver, first_restart)

    def _rule_out_codewords(self, goal: Goal, run: Run) -> None:
        """As far as the run allows."""
        groundwork = self._groundwork
        if not goal.correctable:
            groundwork.look_for_codeword(goal.max_size, run)
            if groundwork.codeword and groundwork.has_codeword(goal.max_size):
                raise _Infeasible(
                    f"no check matrix has stopping distance {self._question['distance']}, "
                    f"as the code has a codeword of weight {len(groundwork.codeword)}",
                    groundwork.codeword,
                )
            self._run.check()

    def _try_given_rows(self, goal: Goal) -> None:
        """Take the code's own rows, or a basis among them, if they meet the goal already."""
        for rows in goal.given_choices():
            if len(rows) >= (self._best.upper or inf):
                return
            run = self._run.share(1 / 4) if goal.is_large else self._run
            matrix = CheckMatrix.from_rows(goal.n, rows)
            size = proved_distance(matrix, goal.max_size + 1, run) - 1
            self._reach(Rung(size, rows))
            with suppress(Stopped):
                if size >= goal.max_size or (
                    goal.correctable and not goal.gaps(rows, run.share(1 / 4))
                ):
                    self._best.offer(rows)
            if size < goal.max_size and not is_dense(matrix):  # any small set has ended that search
                own = Bracket(matrix, False, part := self._run.share(1 / 16, 0.5), goal.max_size)
                narrow(own, part)
                self._reach(Rung(min(own.lower, goal.max_size) - 1, rows))

    def _reach(self, rung: Rung) -> None:
        nearest = self._nearest
        if not nearest or (rung.size, -len(rung.rows)) > (nearest.size, -len(nearest.rows)):
            self._nearest = rung
            if (journal := self._run.journal) and rung.size:
                entry = {"size": rung.size, "rows": symmetric_rows.encoded(rung.rows)}
                journal.put(journal.key_of(["nearest", self._question]), entry)

    def _recalled(self) -> Rung | None:
        """The nearest rows of an earlier run."""
        journal = self._run.journal
        entry = journal and journal.get(journal.key_of(["nearest", self._question]))
        return Rung(entry["size"], symmetric_rows.decoded(entry["rows"])) if entry else None

    def _climb(self, goal: Goal, rungs: Iterable[Rung]) -> bool:
        """Take the rungs, and say whether the next one was given up for lack of time."""
        run, started = self._run, self._run.seconds
        for rung in rungs:
            self._reach(rung)
            if rung.size < goal.max_size:
                if rung.seconds_ahead > 1.5 * run.horizon:
                    return True
                seconds = max(rung.seconds_ahead, run.seconds - started) / 4
                if seconds > 2 and rung.size + 1 < goal.max_size:  # the last rung settles it
                    self._rule_out_codewords(goal, run.share(1 / 4, seconds))
                started = run.seconds
        return False

    def _search_by_exchange(self, goal: Goal, first_restart: int) -> None:
        run, best, first = self._run, self._best, self._recursive
        try:
            if first is None:
                is_too_far = self._climb(goal, dense_ascent(goal, self._groundwork, run))
                if is_too_far and not best.answer:
                    self._rule_out_codewords(goal, run.share(1 / 3))
                    return self._prune_nearest(goal)
                if self._nearest and self._nearest.size >= goal.max_size:
                    best.offer(self._nearest.rows)
                first = best.answer
        except CodewordMet as met:
            self._groundwork.codeword = met.codeword
            return self._rule_out_codewords(goal, run)
        if first is None:  # the pools were too small, or the weights are
            self._rule_out_codewords(goal, run)
            return self._search(goal, "native", first_restart)
        if goal.kept and len(first) > len(goal.kept) and not best.is_done:
            with suppress(Stopped):
                if left := goal.gaps(goal.kept, run.share(1 / 4)).patterns:
                    self._need_a_row(min(left, key=len))
        if not best.is_done:
            is_wanted = self._target is not None or run.remaining < inf
            if trials := SubgroupTrials.prepared(goal, first, self._groundwork, is_wanted, run):
                self._improve(
                    goal,
                    None,
                    FewestRows(trials, goal, len(first)).restart,
                    "native",
                    first_restart,
                )

    def _prune_nearest(self, goal: Goal) -> None:
        """The time that is left cannot raise its distance, but may save rows."""
        assert self._nearest
        size, rows, _ = self._nearest
        run, lower = self._run.part(), goal.up_to(size)
        best: Best[list[Row]] = Best(len, max(goal.rank, len(goal.kept)), run)
        best.offer(rows)
        with best.searching(symmetric_rows.decoded):
            if not best.is_done and (
                trials := SubgroupTrials.prepared(lower, rows, self._groundwork, True, run)
            ):
                best.improve(0, FewestRows(trials, lower, len(rows)).restart, _STAGE)
        self._reach(Rung(size, best.answer or rows))

    def _need_a_row(self, stopping_set: Row) -> None:
        self._witness = stopping_set
        self._best.raise_lower(self._matrix.m + 1)

    def _search(self, goal: Goal, solver: Solver, first_restart: int) -> None:
        run, best = self._run, self._best
        search = RowSearch(goal, run, self._groundwork.words)
        words = search.candidates.complete
        if solver in ("sat", "ilp") and (words is None or len(words) > exact_rows.MAX_WORDS):
            raise InputError(
                f"the {solver.upper()} solver takes at most {exact_rows.MAX_WORDS} dual words, "
                "and this code has more: use the native solver, or a lower maximum weight"
            )
        if (first := search.first_answer(run)) is None:
            return self._explain_failure(goal, words)
        best.offer(first)
        if goal.kept and len(first) > len(goal.kept):
            self._need_a_row(search.stopping_set_of_kept_rows(run))
        if not best.is_done:
            search.automorphisms = self._groundwork.automorphisms(run)
            self._improve(goal, words, search.restart, solver, first_restart)

    def _improve(
        self,
        goal: Goal,
        words: list[Row] | None,
        restart: Restart[list[Row]],
        solver: Solver,
        first: int,
    ) -> None:
        run, best = self._run, self._best
        if solver in ("sat", "ilp") or exact_rows.is_promising(goal, words, best):
            best.improve(first, restart, _STAGE, once=True)
            automorphisms = self._groundwork.automorphisms(run)
            self._floor = exact_rows.tighten(goal, words, automorphisms, best, solver, run)
            first += 1
        if solver in ("auto", "native"):
            best.improve(first, restart, _STAGE)

    def _explain_failure(self, goal: Goal, words: list[Row] | None) -> None:
        """With every allowed word listed, what all of them leave undone is impossible."""
        if words is not None and (gaps := goal.gaps([*goal.kept, *words], self._run)):
            failing = (
                "do not span the dual code: all meet the witness evenly, and it is no codeword"
                if gaps.odd
                else "all leave the witness a stopping set"
            )
            raise _Infeasible(
                f"the dual words of weight at most {goal.max_weight} {failing}",
                min(gaps.odd or gaps.patterns, key=len),
            )

    def _nearest_rows(self) -> NearestRows | None:
        if not self._nearest:
            return None
        size, rows, _ = self._nearest
        asked, is_distance = self._asked_size(), "distance" in self._question
        if (reached := min(size, asked - 1) + is_distance) < 1:
            return None
        proof = symmetric_rows.proof(self._matrix, reached - is_distance, rows, False, self._run)
        return NearestRows(reached, tuple(rows), proof)

    def _asked_size(self) -> int:
        question = self._question
        return int(
            question["correctable"] if "correctable" in question else question["distance"] - 1
        )
