"""Claims about trapping sets, and about rows against them."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from stopset.verify import fields, groups, linear
from stopset.verify.audit import Audit, bounds, counted, describe
from stopset.verify.report import BY_PROOF, BY_WITNESS, EXHAUSTIVELY, Rejected

# Whether a member may have so many even and odd checks.
_KINDS: dict[str, Callable[[int, int], bool]] = {
    "leafless": lambda even, odd: even >= 2,
    "absorbing": lambda even, odd: even > odd,
    "leaves": lambda even, odd: True,
}


class TrapCount:
    """A check that touches the set is either finished, or gets one more of its free bits."""

    def __init__(self, audit: Audit, claim: dict[str, Any], size: int) -> None:
        self.rows, self.columns = audit.checks, linear.transpose(audit.checks, audit.n)
        self.size, self.clock = size, audit.clock()
        self.max_odd = fields.number(claim.get("max_odd"), "max_odd")
        self.elementary = not fields.flag(claim.get("non_elementary"), "non_elementary")
        if claim.get("kind") not in list(_KINDS):
            raise Rejected(f"the kind {claim.get('kind')!r} is unknown")
        self.allows = _KINDS[claim["kind"]]
        self.counts: Counter[str] = Counter()
        self.orbit = 0

    def count(self, symmetries: list[groups.Permutation]) -> None:
        """From the first bit of each orbit. A set with t bits there stands for |orbit| / t sets."""
        free = (1 << len(self.columns)) - 1
        while free:
            root = free & -free
            self.orbit = sum(groups.orbit(root, symmetries, self.clock))
            checks = self.columns[root.bit_length() - 1]
            self.grow(root, free ^ root, checks, checks)
            free &= ~self.orbit

    def grow(self, members: int, free: int, odd: int, unfinished: int) -> None:
        self.clock.check()
        room = self.size - members.bit_count()
        if not unfinished:
            return self.record(members, odd)
        # A new bit can make no more checks even than it has among the odd ones.
        once = twice = surplus = 0
        for i in linear.bits(odd & unfinished):
            twice = once & self.rows[i] & free
            once, surplus = once | self.rows[i], surplus + twice.bit_count()
        if (
            odd & ~unfinished
        ).bit_count() > self.max_odd or odd.bit_count() - self.max_odd > room + surplus * bool(
            room
        ):
            return None
        first = (odd & unfinished or unfinished) & -(odd & unfinished or unfinished)
        row = self.rows[first.bit_length() - 1]
        self.grow(members, free & ~row, odd, unfinished ^ first)
        for j in linear.bits(row & free) if room else ():
            free ^= 1 << j
            checks, rest = self.columns[j], free
            full = checks & unfinished if self.elementary else 0
            for i in linear.bits(full):
                rest &= ~self.rows[i]
            self.grow(members | 1 << j, rest, odd ^ checks, (unfinished | checks) ^ full)
        return None

    def record(self, members: int, odd: int) -> None:
        own = [self.columns[j] for j in linear.bits(members)]
        if odd.bit_count() <= self.max_odd and all(
            self.allows((checks & ~odd).bit_count(), (checks & odd).bit_count()) for checks in own
        ):
            share: Any = Fraction(self.orbit.bit_count(), (members & self.orbit).bit_count())
            self.counts[f"{len(own)},{odd.bit_count()}"] += share


def check_traps(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    size, claimed = counted(claim), fields.table(claim.get("counts"), "the counts")
    symmetries = groups.read_permutations(evidence.get("symmetries", []), "symmetries", audit.n)
    counter = TrapCount(audit, claim, size)

    def counts() -> str:
        for p in symmetries:
            if Counter(groups.image(row, p) for row in audit.checks) != Counter(audit.checks):
                raise Rejected("a symmetry does not keep the rows")
        if size:
            counter.count(symmetries)
        for key in sorted({*claimed, *counter.counts}):
            if claimed.get(key, 0) != counter.counts[key]:
                raise Rejected(f"there are {counter.counts[key]} sets of the class ({key})")
        return EXHAUSTIVELY

    audit.test(f"the counts of trapping sets up to size {size}", counts)


def check_trap_rows(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    traps = set(fields.vectors(claim.get("traps"), "traps", audit.n))
    heaviest = max((row.bit_count() for row in audit.checks), default=1)
    cap = fields.number(claim.get("max_weight") or 4 * heaviest or 1, "max_weight", 1)
    if claim.get("upper") is None and evidence.get("rows") is not None:
        raise Rejected("there are rows, but no upper bound")

    def impossible() -> str:
        witness = fields.vector(evidence.get("witness"), "the witness", audit.n)
        if witness not in traps or not linear.is_codeword(audit.checks, witness):
            raise Rejected("the witness is no listed codeword")
        return BY_WITNESS

    if claim["status"] == "infeasible":
        audit.test("no rows are odd on all the sets", impossible)
        return
    lower, upper = bounds(claim)

    def allowed() -> str:
        basis = linear.basis_of(audit.checks)
        for i, row in enumerate(rows):
            if linear.remainder(basis, row) or row in audit.checks or row.bit_count() > cap:
                raise Rejected(f"row {i} is not")
        if len(rows) != upper:
            raise Rejected(f"the file has {len(rows)} rows")
        return EXHAUSTIVELY

    def raises() -> str:
        for trap in traps:
            if linear.is_codeword(rows, trap):
                raise Rejected(f"none is odd on {describe(trap)}")
        return EXHAUSTIVELY

    def needs() -> str:
        loads = Counter(j for trap in traps for j in linear.bits(trap)).most_common(cap)
        if (lower - 1) * sum(load for _, load in loads) >= len(traps) and lower:
            raise Rejected("counting the sets that a row can meet does not show it")
        return BY_PROOF

    if upper is not None:
        rows = fields.vectors(evidence.get("rows"), "rows", audit.n)
        audit.test(f"there are {upper} new dual words of weight {cap} or less", allowed)
        audit.test(f"one of them is odd on each of the {len(traps)} sets", raises)
    audit.test(f"at least {lower} such rows are needed", needs)
