"""The course of one search for the best matrix with a given number of rows."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import count
from math import inf
from random import Random

from stopset.algebra import gf2
from stopset.algebra.subgroups import Subgroup, smaller
from stopset.codes.check_matrix import Row
from stopset.distance.tree_search import is_dense
from stopset.errors import InputError, Stopped
from stopset.redundancy.candidates import Candidates
from stopset.redundancy.constructions import recursive_rows
from stopset.redundancy.goal import Goal
from stopset.redundancy.groundwork import Groundwork
from stopset.redundancy.row_exchange import UNLIMITED, Exchange, Fit
from stopset.redundancy.row_search import RowSearch, sparse_base
from stopset.redundancy.scored_rows import Scored, filled
from stopset.redundancy.stopping_orbits import Listing
from stopset.redundancy.subgroup_trials import SubgroupTrials
from stopset.redundancy.symmetric_rows import Symmetric
from stopset.runtime.restarts import Best, scale_of
from stopset.runtime.run import Run

_SHORT = 64  # a matrix with no more columns is designed anew, however sparse it is
_FEW_SETS = 12
_STAGE = "choosing rows"


class FixedRows:
    def __init__(self, groundwork: Groundwork, limit: int, run: Run) -> None:
        self._groundwork, self._limit, self._run = groundwork, min(limit, UNLIMITED - 1), run
        self._best: Best[Scored] = Best(lambda found: found.rank, None, run, is_shown=False)
        self._spare: list[Row] = []
        self.recursive: list[Row] | None = None  # Schwartz and Vardy's rows, if they are few enough

    def solve(self, first_restart: int) -> Scored | None:
        groundwork, run, best = self._groundwork, self._run, self._best
        with best.searching(Scored.decoded, Scored.encoded):
            matrix = groundwork.matrix
            if matrix.m <= self._limit and matrix.m < matrix.n:
                distance = groundwork.own_distance(matrix.n, run)
                self._offer([Scored(list(matrix.rows), distance)] if distance else [])
            goal = groundwork.goal(0, False, run)
            if goal.rank == goal.n:
                raise InputError("the code has no non-zero word, so no stopping set needs to stay")
            if self._limit < goal.rank:
                raise InputError(
                    f"the rank is {goal.rank}, so {self._limit} rows cannot check the code"
                )
            given = [rows for rows in goal.given_choices() if len(rows) <= self._limit]
            self._offer(Scored(rows, 1) for rows in given[-1:])
            family = groundwork.reed_muller(run)
            if family and family.count <= self._limit:
                self.recursive = recursive_rows(goal, family)
                self._offer(
                    Scored(rows, family.distance) for rows in filter(None, [self.recursive])
                )
            groundwork.look_for_codeword(goal.n, run.share(1 / 10, 1))
            self._spare = _Pools(groundwork, run, hasty=True)(goal.up_to(goal.n // 4)).ranked
            if is_dense(goal.matrix) or goal.n <= _SHORT:
                self._design(goal, given, first_restart)
            else:
                self._extend(goal, first_restart)
        return best.answer and self._padded(best.answer)

    def _offer(self, answers: Iterable[Scored]) -> None:
        for found in answers:
            if self._best.offer(found):
                self._run.lower = found.distance

    def _design(self, goal: Goal, given: list[list[Row]], first_restart: int) -> None:
        """The given rows compete with whole orbits, first under one large subgroup."""
        groundwork, run, best, limit = self._groundwork, self._run, self._best, self._limit
        rng, hasty = Random(0), _Pools(groundwork, run, hasty=True)
        if self.recursive and best.answer:
            goal = goal.up_to(best.answer.distance)
            self._offer(filled(goal, self.recursive, Subgroup(), limit, hasty, 1, rng, run))
        for rows in given[-1:]:
            with suppress(Stopped):
                part = run.share(1 / 5)
                self._offer(filled(goal.up_to(1), rows, Subgroup(), len(rows), hasty, 1, rng, part))
        if best.is_done:
            return
        group = groundwork.quick_subgroup(run)
        while group.order > max(1, limit - len(goal.kept)):
            group = smaller(group, rng)
        exchange = Exchange(hasty(goal.up_to(goal.n // 4)), group, rng, run, strict=True)
        aim = _Farther(
            goal.up_to(1), limit, hasty, None, lambda found: self._offer([found]), rng, run
        )
        aim.fit(exchange, list(goal.kept), 1, inf)
        if (first := best.answer) and not best.is_done:
            goal = goal.up_to(first.distance)
            if trials := SubgroupTrials.prepared(
                goal, first.rows, groundwork, run.remaining < inf, run
            ):
                best.improve(
                    first_restart, _Redesign(groundwork, trials, goal, limit, first).restart, _STAGE
                )

    def _extend(self, goal: Goal, first_restart: int) -> None:
        """A sparse matrix keeps its rows, or a basis among them."""
        run, best = self._run, self._best
        own = list(sparse_base(goal))
        own = own if len(own) <= self._limit else gf2.independent(own)
        hasty = _Pools(self._groundwork, run, hasty=True)
        self._offer(filled(goal.up_to(1), own, Subgroup(), self._limit, hasty, 1, Random(0), run))
        if best.answer and len(own) < self._limit and not best.is_done:
            Candidates(goal, [(0,)], run, self._groundwork.words)  # for all restarts at once
            search = _Extension(
                self._groundwork, goal.up_to(best.answer.distance), own, self._limit
            )
            best.improve(first_restart, search.restart, _STAGE)

    def _padded(self, found: Scored) -> Scored:
        """Further rows do no harm, but would change a count that is not the least."""
        rows = found.rows
        if found.sets and not found.is_optimal:
            return found
        taken = set(rows)
        more = [word for word in self._spare if word not in taken][: self._limit - len(rows)]
        generators, first = (
            (rows.generators, rows.first) if isinstance(rows, Symmetric) else ((), 0)
        )
        return found._replace(rows=Symmetric(rows + more, generators, first))

    def lightest_codeword(self) -> Row | None:
        """Of those that were met."""
        found = self._best.answer
        known = [self._groundwork.codeword, found and found.codeword]
        return min(filter(None, known), key=len, default=None)


class _Pools:
    """The candidates that suit some stopping sets."""

    def __init__(self, groundwork: Groundwork, run: Run, hasty: bool) -> None:
        self._words, self._run, self._hasty = groundwork.words, run, hasty

    def __call__(self, goal: Goal, listing: Listing | None = None) -> Candidates:
        is_ranked = listing is not None and goal.n > _SHORT and not is_dense(goal.matrix)
        patterns = list(map(tuple, listing.sets.leaders())) if listing and is_ranked else []
        return Candidates(goal, patterns, self._run, self._words, self._hasty)


class _Extension:
    def __init__(self, groundwork: Groundwork, goal: Goal, own: list[Row], limit: int) -> None:
        self._groundwork, self._goal, self._own, self._limit = groundwork, goal, own, limit

    def restart(self, number: int, run: Run, _: int, report: Callable[[Scored], None]) -> None:
        rng, pools = Random(f"{run.seed}/{number}"), _Pools(self._groundwork, run, hasty=False)
        effort = 10 * scale_of(number)
        for found in filled(
            self._goal, self._own, Subgroup(), self._limit, pools, effort, rng, run
        ):
            report(found)


class _Redesign:
    def __init__(
        self, groundwork: Groundwork, trials: SubgroupTrials, goal: Goal, limit: int, first: Scored
    ) -> None:
        self._groundwork = groundwork
        self._trials, self._goal, self._limit, self._first = trials, goal, limit, first

    def restart(self, number: int, run: Run, _: int, report: Callable[[Scored], None]) -> None:
        rng = Random(f"{run.seed}/{number}/filling")
        aim = _Farther(
            self._goal,
            self._limit,
            lambda *_: self._trials.candidates,
            self._first,
            report,
            rng,
            run,
        )
        self._trials.pursue(aim, number, run)
        if aim.is_close and not aim.goal.has_many_patterns:
            # Where all patterns can be listed, the search for few rows covers the last ones best.
            self._cover_all(aim, number, run)

    def _cover_all(self, aim: "_Farther", number: int, run: Run) -> None:
        def report(rows: list[Row]) -> None:
            if len(rows) <= self._limit:
                aim.fill(aim.goal, rows, Subgroup())

        search = RowSearch(aim.goal, run, self._groundwork.words)
        search.automorphisms = self._groundwork.automorphisms(run)
        if first := search.first_answer(run):
            report(first)
            search.restart(number, run, self._limit, report)


class _Farther:
    """The aim of a restart: to cover the sets whose size is the best distance so far."""

    is_strict, is_done = True, False

    def __init__(
        self,
        goal: Goal,
        limit: int,
        pools: Callable[[Goal, Listing], Candidates],
        best: Scored | None,
        report: Callable[[Scored], None],
        rng: Random,
        run: Run,
    ) -> None:
        self.goal, self.limit, self._pools, self._best = goal, limit, pools, best
        self._report, self._rng, self._run = report, rng, run

    def fit(self, exchange: Exchange, rows: list[Row], patience: int, work: float) -> Fit:
        for size in count(self.goal.max_size):
            found = exchange.fit(goal := self.goal.up_to(size), rows, self.limit, patience, work)
            rows = rows if found.missed == inf else found.rows
            if found.missed or exchange.has_met_codewords:
                break
            self._take(Scored(Symmetric(rows, exchange.group.generators, len(rows)), size + 1))
        self.fill(goal, rows, exchange.group)
        return found

    def fill(self, goal: Goal, rows: list[Row], group: Subgroup) -> None:
        for scored in filled(goal, rows, group, self.limit, self._pools, 1, self._rng, self._run):
            self._take(scored)

    @property
    def is_close(self) -> bool:
        """Whether so few sets are left, and no codeword, that the next distance may be in reach."""
        best = self._best
        return (
            best is not None
            and best.codeword is None
            and (best.sets or inf) <= min(_FEW_SETS, self.goal.patterns // 200)
        )

    def _take(self, found: Scored) -> None:
        if not self._best or found.rank < self._best.rank:
            self._best, self.is_done = found, found.is_optimal
            self.goal = self.goal.up_to(max(found.distance, self.goal.max_size))
            self._report(found)
