"""Claims about trapping sets, and about rows against them."""

from collections import Counter, defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from stopset import _checker
from stopset.verify import groups, linear, walks
from stopset.verify.audit import Audit, bounds, counted, describe, require_counts
from stopset.verify.clock import ticking
from stopset.verify.groups import Permutation
from stopset.verify.report import BY_PROOF, BY_WITNESS, EXHAUSTIVELY, Rejected
from stopset.verify.schema import Table

# Whether a member may have so many even and odd checks.
_KINDS: dict[str, Callable[[int, int], bool]] = {
    "leafless": lambda even, odd: even >= 2,
    "absorbing": lambda even, odd: even > odd,
    "leaves": lambda even, odd: True,
}


class TrapCount:
    """From the first bit of each orbit. A set with t bits there stands for |orbit| / t sets."""

    def __init__(self, matrix: linear.Matrix, claim: Table, symmetries: list[Permutation]) -> None:
        self._matrix, self._claim, self._allows = matrix, claim, _KINDS[claim["kind"]]
        self._orbit_of: dict[int, frozenset[int]] = {}
        self._orbits: list[list[int]] = []
        self._shares = Counter[tuple[int, int, int, int]]()  # by a, b, |orbit| and t
        for root in range(matrix.n):
            if root not in self._orbit_of:
                self._orbits.append(orbit := groups.column_orbit(root, symmetries))
                self._orbit_of |= dict.fromkeys(orbit, frozenset(orbit))

    def plant(self, size: int) -> list[_checker.Forest]:
        max_odd = min(self._claim["max_odd"], len(self._matrix.rows))
        elementary = not self._claim["non_elementary"]
        return [_checker.traps(self._matrix.compiled, size, max_odd, elementary, self._orbits)]

    def record(self, sizes: range, members: list[int]) -> None:
        """The first member is the root."""
        if len(members) not in sizes:
            return
        odd = set(self._matrix.needy_rows(members, True))
        for checks in (self._matrix.columns[j] for j in members):
            if not self._allows(len(set(checks) - odd), len(odd.intersection(checks))):
                return
        orbit = self._orbit_of[members[0]]
        self._shares[len(members), len(odd), len(orbit), len(orbit.intersection(members))] += 1

    def counts(self) -> dict[str, Any]:
        found: dict[str, Fraction] = defaultdict(Fraction)
        for (a, b, length, inside), count in self._shares.items():
            found[f"{a},{b}"] += Fraction(count * length, inside)
        return found


def check_traps(audit: Audit, claim: Table, evidence: Table) -> None:
    size, symmetries = counted(claim), list(map(tuple, evidence.get("symmetries", [])))

    def counts() -> str:
        if not all(groups.keeps_rows(p, audit.matrix.rows, True) for p in symmetries):
            raise Rejected("a symmetry does not keep the rows")
        require_counts({}, claim, range(audit.n + 1, size + 1))
        counter = TrapCount(audit.matrix, claim, symmetries)
        for one in walks.passes(counter.plant, min(size, audit.n)):
            one.walk(partial(counter.record, one.sizes))
            require_counts(counter.counts(), claim, one.sizes)
        return EXHAUSTIVELY

    audit.test(f"the counts of trapping sets up to size {size}", counts)


def check_trap_rows(audit: Audit, claim: Table, evidence: Table) -> None:
    matrix, traps = audit.matrix, set(map(frozenset, claim["traps"]))
    cap = claim["max_weight"] or 4 * max([1, *map(len, matrix.rows)])

    def impossible() -> str:
        witness = frozenset(evidence["witness"])
        if witness not in traps or matrix.needy_rows(witness, True):
            raise Rejected("the witness is no listed codeword")
        return BY_WITNESS

    if claim["status"] == "infeasible":
        audit.test("no rows are odd on all the sets", impossible)
        return
    lower, upper = bounds(claim)

    def allowed() -> str:
        own = set(matrix.vectors)
        for i, row in enumerate(added.vectors):
            if linear.remainder(matrix.basis, row) or row in own or row.bit_count() > cap:
                raise Rejected(f"row {i} is not")
        if len(added.rows) != upper:
            raise Rejected(f"the file has {len(added.rows)} rows")
        return EXHAUSTIVELY

    def raises() -> str:
        for trap in ticking(traps):
            if not added.needy_rows(trap, True):
                raise Rejected(f"none is odd on {describe(list(trap))}")
        return EXHAUSTIVELY

    def needs() -> str:
        loads = Counter(j for trap in traps for j in trap).most_common(min(cap, audit.n))
        if (lower - 1) * sum(load for _, load in loads) >= len(traps) and lower:
            raise Rejected("counting the sets that a row can meet does not show it")
        return BY_PROOF

    if upper is not None:
        added = linear.Matrix(audit.n, evidence["rows"])
        audit.test(f"there are {upper} new dual words of weight {cap} or less", allowed)
        audit.test(f"one of them is odd on each of the {len(traps)} sets", raises)
    audit.test(f"at least {lower} such rows are needed", needs)
