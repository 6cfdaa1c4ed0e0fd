"""The fewest rows by a SAT or ILP solver, which must be offered every allowed dual word."""

from collections.abc import Iterator
from itertools import combinations
from math import comb

from stopset.algebra import gf2
from stopset.codes.check_matrix import Row
from stopset.redundancy.goal import Goal
from stopset.runtime.run import Run
from stopset.solvers.set_cover import ExactCover, Gaps, covers

MAX_WORDS = 2**13
_MAX_INCIDENCES = 4_000_000  # patterns × words that are listed before the first solve


def is_tiny(goal: Goal, words: list[Row]) -> bool:
    """Whether the SAT solver is worth a try without being asked for."""
    return len(words) < 64 and _subsets(goal) < 10_000


def _subsets(goal: Goal) -> int:
    return sum(comb(goal.n, size) for size in range(1, goal.max_size + 1))


def _known_gaps(goal: Goal, words: int) -> Gaps:
    """All patterns and all conditions on the rank, where each kind is few enough."""
    gaps = Gaps()
    kept = [gf2.pack(row) for row in goal.kept]
    if _subsets(goal) * words <= _MAX_INCIDENCES:
        columns = [gf2.pack(column) for column in goal.matrix.columns]
        for size in range(1, goal.max_size + 1):
            for subset in combinations(range(goal.n), size):
                mask = gf2.pack(subset)
                independent = len(gf2.Subspace(columns[j] for j in subset)) == size
                if independent and not any(covers(row, mask) for row in kept):
                    gaps.patterns.append(subset)
    if not kept and 2**goal.rank * words <= _MAX_INCIDENCES:
        gaps.odd = goal.rank_conditions()
    return gaps


def solve_exactly(
    goal: Goal, words: list[Row], bounds: tuple[int, int], solver: str, effort: float, run: Run
) -> Iterator[tuple[int, list[Row] | None]]:
    """Lower bounds and answers within `bounds`, counting the kept rows too."""
    kept = list(goal.kept)
    cover = ExactCover(words, solver, run)
    cover.add_gaps(_known_gaps(goal, len(words)))
    lower, upper = (bound - len(kept) for bound in bounds)
    for bound, added in cover.minimise(
        lower, upper, lambda rows: goal.gaps(kept + rows, run), effort
    ):
        yield bound + len(kept), None if added is None else kept + sorted(added)
