"""The fewest copies of a stencil, as clauses for the SAT or ILP solver.

Variable i + 1 chooses the i-th copy. Where the stencil is free, the next variables choose it: dual
words, or columns that are to be check positions.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, count
from math import comb
from random import Random

from stopset.algebra import gf2
from stopset.algebra.permutations import Permutation, Support, compose, identity, invert, move
from stopset.algebra.subgroups import Listable
from stopset.permutations.stencils import Stencil, StencilCover, information_set
from stopset.redundancy.goal import Goal
from stopset.runtime.run import Run
from stopset.solvers import sat
from stopset.solvers.clauses import fewest_true
from stopset.solvers.set_cover import covers

_MAX_COPIES = 2**13
TINY, MOST = 60_000, 3_000_000  # literals: for a try that nobody asked for, and at all


class ExactModel:
    """`stencil` is None if the solver chooses it. `copies` is None if the model is above `most`.

    If it `is_partial`, the copies are the identity alone, so that it can only prove a bound of 2.
    """

    def __init__(
        self,
        goal: Goal,
        stencil: Stencil | None,
        avoiding: bool,
        whole: Listable,
        most: int,
        run: Run,
    ) -> None:
        self._goal, self._stencil, self._avoiding, self._run = goal, stencil, avoiding, run
        self._sizes = range(goal.max_size if avoiding else 1, goal.max_size + 1)
        patterns = sum(comb(goal.n, size) for size in self._sizes)
        room = min(_MAX_COPIES, most // patterns)
        self.copies: Sequence[Permutation] | None = None
        self.is_partial = False
        if stencil is not None:
            self.copies = _distinct_copies(stencil, whole, room, run)
            return
        choosing = (
            2 ** min(goal.n - goal.rank, 64) * goal.n
            if avoiding
            else 2 ** min(goal.rank, 64) * (patterns + 2 ** min(goal.rank, 64))
        )
        if choosing <= most:
            if whole.elements and len(whole.elements) <= room // 4:
                self.copies = whole.elements
            elif not avoiding:  # whether one copy can do is a question that needs no group
                self.copies = [identity(goal.n)]
                self.is_partial = bool(whole.generators)

    def solve(
        self, lower: int, upper: int | None, solver: str, effort: float
    ) -> Iterator[tuple[int, StencilCover | None]]:
        """Lower bounds and answers. A bound above the number of copies means that none exists."""
        copies = self.copies
        assert copies
        upper = min(upper or len(copies) + 1, len(copies) + 1)
        if lower >= upper:
            return
        words = (
            [] if self._stencil or self._avoiding else gf2.span(self._goal.dual_basis.values())[1:]
        )
        shown = 0 if self._stencil else len(words) or self._goal.n
        clauses = self._for_stencil(self._stencil) if self._stencil else self._for_any(words, shown)
        # Any answer can be moved so that it holds the first copy.
        updates = fewest_true(
            [[1], *clauses], len(copies), (lower, upper), solver, effort, self._run, shown
        )
        for bound, true in updates:
            answer = None
            if true is not None:
                picked = [x - len(copies) for x in true if x >= len(copies)]
                chosen = tuple(copies[x] for x in true if x < len(copies))
                answer = StencilCover(self._stencil or self._decode(picked, words), chosen)
                if answer.stencil.gaps(chosen, self._goal, self._run, ()):
                    raise RuntimeError("internal error: the solver's answer leaves a gap")
            yield min(bound, upper), answer

    def _patterns(self) -> Iterator[Support]:
        for size in self._sizes:
            for pattern in combinations(range(self._goal.n), size):
                self._run.check()
                yield pattern

    def _for_stencil(self, stencil: Stencil) -> sat.Clauses:
        images = [stencil.image(copy) for copy in self.copies or ()]
        options = {
            tuple(x for x, image in enumerate(images, 1) if image.covers(pattern))
            for pattern in self._patterns()
        }
        return [list(clause) for clause in sorted(options)]

    def _for_any(self, words: list[int], shown: int) -> sat.Clauses:
        goal, backs = self._goal, [invert(copy) for copy in self.copies or ()]
        first = len(backs) + 1
        fresh = count(first + shown)
        covered = {pattern: next(fresh) for pattern in self._patterns()}  # by the stencil itself
        clauses: sat.Clauses = []
        for pattern, variable in covered.items():
            self._run.check()
            if self._avoiding:
                clauses += [[-variable, first + j] for j in pattern]
            else:
                mask = gf2.pack(pattern)
                clauses.append(
                    [-variable, *(x for x, w in enumerate(words, first) if covers(w, mask))]
                )
            ways = [next(fresh) for _ in backs]
            clauses.append(ways)
            for x, (way, back) in enumerate(zip(ways, backs, strict=True), 1):
                clauses += [[-way, x], [-way, covered[move(pattern, back)]]]
        if self._avoiding:
            code = gf2.span(gf2.null_space(goal.dual_basis, goal.n).values())[1:]
            return clauses + [[-(first + j) for j in gf2.unpack(word)] for word in code]
        for mask in map(gf2.pack, goal.rank_conditions()):
            clauses.append([x for x, w in enumerate(words, first) if covers(w, mask, odd=True)])
        return sat.at_most(clauses, shown, goal.rank, after=first - 1)

    def _decode(self, picked: list[int], words: list[int]) -> Stencil:
        if self._avoiding:
            return information_set(self._goal, picked, Random(0), self._run)
        return Stencil(tuple(sorted(gf2.unpack(words[x]) for x in picked)), False)


def _distinct_copies(
    stencil: Stencil, whole: Listable, most: int, run: Run
) -> list[Permutation] | None:
    """One element for each image of the stencil, or None if there are more than `most`."""
    copies = [identity(whole.n)]
    seen = {stencil.image(copies[0])}
    for copy in copies:
        run.check()
        if len(copies) > most:
            return None
        for product in (compose(copy, p) for p in whole.generators):
            if (image := stencil.image(product)) not in seen:
                seen.add(image)
                copies.append(product)
    return copies
