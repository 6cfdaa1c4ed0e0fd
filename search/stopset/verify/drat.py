"""Checking a SAT solver's proof that no set has at most a given size.

The formula is rebuilt here from the matrix. Each clause of the proof must follow from the earlier
ones by unit propagation, which is the part of DRAT that the solver uses.
"""

from collections.abc import Iterable, Iterator

from stopset._checker import Propagator
from stopset.verify.clock import ticking
from stopset.verify.linear import Matrix
from stopset.verify.report import Rejected


def formula(matrix: Matrix, parity: bool, max_size: int) -> Iterator[list[int]]:
    """Satisfiable if there is a set of 1 to `max_size` columns. Variable j + 1 is column j."""
    top = n = matrix.n
    yield [j + 1 for j in range(n)]
    for row in filter(None, matrix.rows):
        variables = [j + 1 for j in sorted(row)]
        if parity:
            a = variables[0]
            for b in variables[1:]:
                top += 1  # the sum of a and b
                yield from [[-a, -b, -top], [a, b, -top], [a, -b, top], [-a, b, top]]
                a = top
            yield [-a]
        else:
            yield from ([-x] + [y for y in variables if y != x] for x in variables)
    if max_size == 0:
        yield from ([-j - 1] for j in range(n))
        return

    def at_least(count: int, x: int) -> int:
        """The variable for: at least `count` of the variables 1..x are true."""
        return top + (x - 1) * max_size + count

    for x in range(1, n + 1 if max_size < n else 0):
        yield [-x, at_least(1, x)]
        for count in range(1, max_size + 1 if x > 1 else 0):
            yield [-at_least(count, x - 1), at_least(count, x)]
            one_more = [at_least(count + 1, x)] if count < max_size else []
            yield [-x, -at_least(count, x - 1), *one_more]


def check_refutation(clauses: Iterable[list[int]], batches: Iterable[list[bytes]]) -> None:
    propagator = Propagator()
    for clause in ticking(clauses):
        propagator.add(clause)
    for number, line in enumerate(ticking(line for lines in batches for line in lines), 1):
        try:
            literals = [x for x in map(int, line.removeprefix(b"d").split()) if x]
        except ValueError:
            literals = [2**31]
        if max(map(abs, literals), default=0) >= 2**31:
            raise Rejected(f"line {number} of the proof is no clause")
        if line.startswith(b"d"):
            propagator.remove(literals)
        elif propagator.implies(literals):
            propagator.add(literals)
        else:
            raise Rejected(f"line {number} of the proof does not follow from those before it")
    if not propagator.refuted:
        raise Rejected("the proof ends without a contradiction")
