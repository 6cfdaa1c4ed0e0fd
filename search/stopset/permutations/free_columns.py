"""The largest set of columns that holds no small stopping set.

The other columns must meet every such set, which is a cover by words with a single 1.
"""

from dataclasses import dataclass
from math import inf

from stopset import _kernels
from stopset.codes.check_matrix import Row, row_basis
from stopset.errors import require_integer
from stopset.formats.matrices import Code, load
from stopset.redundancy.goal import Goal
from stopset.runtime import wording
from stopset.runtime.budget import Budget
from stopset.runtime.restarts import Best
from stopset.runtime.result import Result, Shown, status_of
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search
from stopset.solvers.clauses import AUTO_CONFLICTS
from stopset.solvers.exact_cover import ExactCover
from stopset.solvers.set_cover import WORK_PER_MICROSECOND, Gaps, LocalSearch

_BATCH = 2048  # candidates that are added between two looks at the clock
_PATIENCE = 300_000 * WORK_PER_MICROSECOND


@dataclass(frozen=True, kw_only=True)
class FreeColumns(Result):
    """`lower` columns without a small stopping set. No more than `upper` can be so."""

    columns: Row

    def _shown(self) -> Shown:
        title = f"most columns without such a stopping set: {self._value()}"
        return {"columns": self.columns}, [title, f"columns: {wording.columns(self.columns)}"]


@public_search
def free_columns(code: Code, size: int, *, budget: Budget | None = None) -> FreeColumns:
    """The most columns of the matrix among which there is no stopping set of up to `size`.

    >>> result = free_columns("hamming:7", 3)
    >>> print(result.status, len(result.columns))
    exact 4
    """
    matrix, size = load(code), require_integer("the size", size, 1)
    n = matrix.n
    with running(budget) as run:
        left_out: Best[list[Row]] = Best(len, None, run.part())
        # No stopping set lies among the last columns of the rows: the row that ends in a set's
        # first column meets the set only there.
        last_columns = {row[-1] for row in matrix.rows if row}
        left_out.offer([(j,) for j in range(n) if j not in last_columns])
        with run.until_stopped():
            basis = row_basis(matrix, run.poll("eliminating"))
            _leave_out_fewest(Goal(matrix, basis, min(size, n), False, n, ()), left_out, run)
        columns = tuple(sorted(set(range(n)).difference(*left_out.answer or ())))
        return FreeColumns(
            status=status_of(len(columns), n - left_out.lower),
            lower=len(columns),
            upper=n - left_out.lower,
            columns=columns,
            matrix=matrix,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _leave_out_fewest(goal: Goal, best: Best[list[Row]], run: Run) -> None:
    units: list[Row] = [(j,) for j in range(goal.n)]
    met: list[Row] = []

    def oracle(chosen: list[Row]) -> Gaps:
        gaps = goal.gaps([*goal.matrix.rows, *chosen], run)
        met.extend(gaps.patterns)
        return gaps

    search = LocalSearch(goal.n, (), run.seed, run)
    for first in range(0, goal.n, _BATCH):
        run.check()
        search.add_candidates(_kernels.Graph(goal.n, units[first : first + _BATCH]))
    found = search.find(goal.n, 2**62, oracle, lambda *_: [])
    patience = min(max(_PATIENCE, search.work), 20 * search.work)
    while found is not None:
        best.offer(found)
        found = search.find(len(found) - 1, patience, oracle, lambda *_: []) if found else None
    exact = ExactCover(units, "sat", run)
    exact.add_gaps(Gaps(met))
    effort = 4 * AUTO_CONFLICTS if run.remaining == inf else inf
    for lower, chosen in exact.minimise(0, best.upper or 0, oracle, effort):
        best.raise_lower(lower)
        if chosen is not None:
            best.offer(chosen)
