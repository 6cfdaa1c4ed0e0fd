"""What the shifts of a circulant lift must avoid.

Going from a row to a column adds the shift of that 1, and going back subtracts it. A closed walk of
the base matrix lifts to closed walks exactly if its sum is 0 modulo the size. A *form* is such a
sum, as coefficients of the ones; a *condition* is some forms that must not all be 0.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from stopset.codes.check_matrix import CheckMatrix

Edge = tuple[int, int]  # a row and a column of the base matrix
Form = tuple[tuple[Edge, int], ...]
Condition = tuple[Form, ...]


def _form(terms: Counter[Edge]) -> Form:
    """With its first coefficient positive, as a form and its negative say the same."""
    kept = sorted((edge, factor) for edge, factor in terms.items() if factor)
    return tuple((edge, factor if kept[0][1] > 0 else -factor) for edge, factor in kept)


def closed_walks(base: CheckMatrix, below: int) -> Iterator[tuple[Form, tuple[int, ...]]]:
    """Those of fewer than `below` edges that never turn back, as row, column, row, column, ..."""
    for start in range(base.m):
        stack: list[tuple[int, ...]] = [(start,)]
        while stack:
            walk = stack.pop()
            for j in base.rows[walk[-1]]:
                for i in base.columns[j] if walk[-2:-1] != (j,) else ():
                    if i < start or i == walk[-1]:
                        continue
                    if i == start and j != walk[1]:
                        closed = (*walk, j)
                        terms = Counter(zip(closed[::2], closed[1::2], strict=True))
                        terms.subtract(zip((*closed[2::2], start), closed[1::2], strict=True))
                        yield _form(terms), closed
                    if len(walk) + 3 < below:
                        stack.append((*walk, j, i))


def subgraph_condition(lift: CheckMatrix, size: int, columns: Iterable[int]) -> Condition:
    """The independent cycles among some columns of a lift. Where all sum to 0, they recur."""
    forms: set[Form] = set()
    sums: dict[tuple[bool, int], Counter[Edge]] = {}  # along a spanning forest
    neighbours: dict[tuple[bool, int], list[tuple[bool, int]]] = {}
    for j in columns:
        neighbours[True, j] = [(False, i) for i in lift.columns[j]]
        for check in neighbours[True, j]:
            neighbours.setdefault(check, []).append((True, j))
    for root in neighbours:
        queue = [] if root in sums else [root]
        sums.setdefault(root, Counter())
        for node in queue:
            for other in neighbours[node]:
                (_, i), (_, j) = sorted([node, other])
                reached = sums[node].copy()
                reached[i // size, j // size] += 1 if other[0] else -1
                if other in sums:
                    reached.subtract(sums[other])
                    forms.add(_form(reached))
                else:
                    sums[other] = reached
                    queue.append(other)
    return tuple(sorted(forms - {()}))
