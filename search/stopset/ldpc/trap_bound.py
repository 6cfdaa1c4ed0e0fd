"""How many rows suffice to give every set of a columns at least b odd checks.

The argument is that of Theorem 5.2 in Laendner, Hehn, Milenkovic and Huber, "When does one
redundant parity-check equation matter?": a random dual word is odd on a set that holds no codeword
half the time.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import comb

from stopset.codes.check_matrix import rank_of
from stopset.distance.bracket import Bracket
from stopset.distance.narrowing import narrow, weight_bracket
from stopset.errors import require_integer
from stopset.formats.matrices import Code, load
from stopset.redundancy.upper_bounds import E_ABOVE
from stopset.runtime.budget import Budget
from stopset.runtime.result import Result, Status
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search

_SECONDS = 20.0  # for the minimum distance, without a time limit


@dataclass(frozen=True, kw_only=True)
class TrapBound(Result):
    """`upper` rows suffice, by the union bound. It is None unless the distance is proved above a.

    `random_rows` is the least m of inequality (5), and `theorem_rows` the paper's m + n − k − d +
    1, or None unless d ≥ 2a + 1 is proved. `minimum_distance` is the proved lower bound that serves
    as d.
    """

    random_rows: int
    theorem_rows: int | None
    minimum_distance: int


def random_rows(events: Fraction | int, odd: int) -> int:
    """The least m with events · P(fewer than `odd` of m coins fall odd) < 1."""
    m, unlucky = odd, 2**odd - 1
    while events * unlucky >= 2**m:
        m, unlucky = m + 1, 2 * unlucky - comb(m, odd - 1)
    return m


@public_search
def trap_bound(code: Code, size: int, odd: int, *, budget: Budget | None = None) -> TrapBound:
    """Bound the rows of a check matrix in which any `size` columns have at least `odd` odd checks.

    >>> bound = trap_bound("golay:24", 3, 2)
    >>> bound.random_rows, bound.theorem_rows, bound.upper
    (16, 21, 27)
    """
    matrix = load(code)
    n, size = matrix.n, require_integer("the size", size, 1, min(matrix.n, 1000))
    odd = require_integer("the number of odd checks", odd, 1, 300)
    with running(budget) as run:
        rank, step = None, run.part(time_limit=None if run.time_limit else _SECONDS)
        bracket = Bracket(matrix, True, step, below=2 * size + 1)
        with run.until_stopped():
            rank = rank_of(matrix, run.poll("eliminating"))
            narrow(bracket, step)
            if bracket.lower > 2 * size:  # the rest only sharpens the bound
                step = step.part(time_limit=min(2, step.remaining))
                bracket.raise_lower(weight_bracket(matrix, step).lower)
        d = bracket.lower
        local = random_rows(E_ABOVE * size * comb(n - 1, size - 1), odd)
        return TrapBound(
            status=Status.BOUNDED,
            lower=rank,
            upper=random_rows(comb(n, size), odd) + rank if rank is not None and d > size else None,
            random_rows=local,
            theorem_rows=local + rank - d + 1 if rank is not None and d > 2 * size else None,
            minimum_distance=d,
            matrix=matrix,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )
