"""Checking a SAT solver's proof that no set has at most a given size.

The formula is rebuilt here from the matrix. Each clause of the proof must follow from the earlier
ones by unit propagation, which is the part of DRAT that the solver uses.
"""

from collections import defaultdict

from stopset.verify.linear import bits
from stopset.verify.report import Clock, Rejected


def formula(rows: list[int], n: int, parity: bool, max_size: int) -> list[list[int]]:
    """Satisfiable if there is a set of 1 to `max_size` columns. Variable j + 1 is column j."""
    clauses = [[j + 1 for j in range(n)]]
    top = n
    for row in filter(None, rows):
        variables = [j + 1 for j in bits(row)]
        if parity:
            a = variables[0]
            for b in variables[1:]:
                top += 1  # the sum of a and b
                clauses += [[-a, -b, -top], [a, b, -top], [a, -b, top], [-a, b, top]]
                a = top
            clauses.append([-a])
        else:
            clauses += [[-x] + [y for y in variables if y != x] for x in variables]
    if max_size == 0:
        return clauses + [[-j - 1] for j in range(n)]

    def at_least(count: int, x: int) -> int:
        """The variable for: at least `count` of the variables 1..x are true."""
        return top + (x - 1) * max_size + count

    for x in range(1, n + 1 if max_size < n else 0):
        clauses.append([-x, at_least(1, x)])
        for count in range(1, max_size + 1 if x > 1 else 0):
            clauses.append([-at_least(count, x - 1), at_least(count, x)])
            one_more = [at_least(count + 1, x)] if count < max_size else []
            clauses.append([-x, -at_least(count, x - 1), *one_more])
    return clauses


class Propagator:
    """Unit propagation. A clause watches its first two literals; an empty list is a deleted one."""

    def __init__(self) -> None:
        self.true: set[int] = set()
        self.refuted = False
        self._watching: dict[int, list[list[int]]] = defaultdict(list)
        self._by_literals: dict[frozenset[int], list[list[int]]] = defaultdict(list)

    def _conflicts(self, trail: list[int]) -> bool:
        """Propagate from literals that were just made true, adding the rest to the trail."""
        true = self.true
        for literal in trail:
            watchers = self._watching[-literal]
            kept = self._watching[-literal] = []
            for place, clause in enumerate(watchers):
                if not clause:
                    continue
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                other = clause[0]
                if other in true:
                    kept.append(clause)
                    continue
                for i in range(2, len(clause)):
                    if -clause[i] not in true:
                        clause[1], clause[i] = clause[i], clause[1]
                        self._watching[clause[1]].append(clause)
                        break
                else:
                    kept.append(clause)
                    if -other in true:
                        kept += watchers[place + 1 :]
                        return True
                    true.add(other)
                    trail.append(other)
        return False

    def add(self, literals: frozenset[int]) -> None:
        clause = [x for x in literals if -x not in self.true]
        if self.refuted or not self.true.isdisjoint(clause):
            return
        if len(clause) <= 1:
            self.true.update(clause)
            self.refuted = not clause or self._conflicts(clause)
        else:
            self._by_literals[literals].append(clause)
            self._watching[clause[0]].append(clause)
            self._watching[clause[1]].append(clause)

    def delete(self, literals: frozenset[int]) -> None:
        if copies := self._by_literals.get(literals):
            copies.pop().clear()

    def implies(self, literals: frozenset[int]) -> bool:
        if any(x in self.true or -x in literals for x in literals):
            return True
        trail = [-x for x in literals if -x not in self.true]
        self.true.update(trail)
        conflict = self._conflicts(trail)
        self.true.difference_update(trail)
        return conflict


def check_refutation(clauses: list[list[int]], lines: list[str], clock: Clock) -> None:
    propagator = Propagator()
    for clause in clauses:
        propagator.add(frozenset(clause))
    for number, line in enumerate(lines, 1):
        if propagator.refuted:
            break
        clock.check()
        try:
            literals = frozenset(map(int, line.removeprefix("d").split())) - {0}
        except ValueError:
            raise Rejected(f"line {number} of the proof is no clause") from None
        if line.startswith("d"):
            propagator.delete(literals)
        elif propagator.implies(literals):
            propagator.add(literals)
        else:
            raise Rejected(f"line {number} of the proof does not follow from those before it")
    if not propagator.refuted:
        raise Rejected("the proof ends without a contradiction")
