"""Short cycles of the Tanner graph."""

from dataclasses import dataclass

from stopset import _kernels
from stopset.codes.check_matrix import native
from stopset.errors import InputError, require_integer
from stopset.formats.matrices import Code, load
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Result, Status
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search


@dataclass(frozen=True, kw_only=True)
class Cycles(Result):
    """Exact `counts` by length, for each length finished. `lower` and `upper` are the girth."""

    counts: dict[int, int]

    _is_listing = True

    def _cells(self) -> Cells:
        return ["length", "cycles"], [list(pair) for pair in self.counts.items()]


@public_search
def short_cycles(
    code: Code, max_length: int | None = None, *, budget: Budget | None = None
) -> Cycles:
    """Count the cycles of each length from the girth g to `max_length`, which is at most 2g − 2.

    Below 2g, every closed walk that never turns back is a cycle, and such walks are quick to count.
    The default is g + 4, or 6 where g is 4.

    >>> short_cycles("tanner:155").counts
    {8: 465, 10: 3720, 12: 22630}
    """
    matrix = load(code)
    if max_length is not None:
        max_length = require_integer("the maximum length", max_length, 4)
    girth = matrix.girth  # as part of the set-up, which the budget can stop
    with running(budget) as run:
        counts = {}
        lengths = range(0)
        if girth:
            if max_length and max_length >= 2 * girth:
                raise InputError(
                    f"the girth is {girth}, so cycles are counted up to length {2 * girth - 2}"
                )
            lengths = range(girth, (max_length or min(girth + 4, 2 * girth - 2)) + 1, 2)
        graph = native(matrix)
        for length in lengths:
            poll = run.poll(f"counting cycles of length {length}")
            if (walks := _kernels.closed_walks(graph, length // 2, run.threads, poll)) is None:
                break
            counts[length] = walks[-1] // length
        return Cycles(
            status=Status.EXACT if len(counts) == len(lengths) else Status.BOUNDED,
            lower=girth,
            upper=girth,
            counts=counts,
            matrix=matrix,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )
