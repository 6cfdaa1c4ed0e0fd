"""Claims about circulant lifts."""

from collections import Counter
from itertools import product
from typing import Any

from stopset.verify import fields, linear
from stopset.verify.audit import Audit, bounds, describe
from stopset.verify.report import BY_PROOF, BY_WITNESS, EXHAUSTIVELY, OutOfReach, Rejected

_MAX_ENTRIES, _MAX_CHOICES = 2**31, 20_000


class LiftAudit:
    def __init__(self, audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
        self.audit, self.claim, self.evidence = audit, claim, evidence
        self.girth = fields.number(claim.get("girth", 4), "the girth", 4)
        self.distance = fields.number(claim.get("distance", 1), "the distance", 1)
        self.rows = [linear.bits(row) for row in audit.checks]
        self.edges = [(i, j) for i, row in enumerate(self.rows) for j in row]

    def run(self) -> None:
        test = self.audit.test
        if self.claim.get("upper") is None and self.evidence.get("shifts") is not None:
            raise Rejected("there are shifts, but no upper bound")
        if self.claim["status"] == "infeasible":
            test(f"no circulant lift has girth {self.girth}", self.impossible)
            return
        lower, upper = bounds(self.claim)
        if upper is not None:
            shifts = self.stored_shifts(upper)
            if "girth" in self.claim:
                test(
                    f"the lift of size {upper} has girth {self.girth} or more",
                    lambda: self.has_girth(self.lift(shifts, upper)),
                )
            if "distance" in self.claim:
                test(
                    f"the lift of size {upper} has distance {self.distance} or more",
                    lambda: self.has_distance(self.lift(shifts, upper)),
                )
        test(f"no lift below the size {lower} does", lambda: self.needs(lower))

    def stored_shifts(self, size: int) -> dict[tuple[int, int], int]:
        listed = [
            fields.items(row, "shifts")
            for row in fields.items(self.evidence.get("shifts"), "shifts")
        ]
        if size < 1 or list(map(len, listed)) != list(map(len, self.rows)):
            raise Rejected("there must be one shift for each 1 of the matrix")
        values = (fields.number(s, "a shift", 0, size - 1) for row in listed for s in row)
        return dict(zip(self.edges, values, strict=True))

    def lift(self, shifts: dict[tuple[int, int], int], size: int) -> Audit:
        if size * size * self.audit.n * len(self.rows) > _MAX_ENTRIES:
            raise OutOfReach("the lift is too large")
        checks = [
            sum(1 << j * size + (x + shifts.get((i, j), 0)) % size for j in row)
            for i, row in enumerate(self.rows)
            for x in range(size)
        ]
        return self.audit.on(checks, self.audit.n * size)

    def has_girth(self, lift: Audit) -> str:
        """A cycle is too short if two walks from one bit meet within half of the girth."""
        sides = [
            [linear.bits(c) for c in linear.transpose(lift.checks, lift.n)],
            list(map(linear.bits, lift.checks)),
        ]
        clock = lift.clock()
        for start in range(0, lift.n, lift.n // self.audit.n):  # the others are shifts of these
            clock.check()
            frontier = [(start, -1)]
            for depth in range((self.girth - 1) // 2):
                frontier = [
                    (b, a) for a, before in frontier for b in sides[depth % 2][a] if b != before
                ]
                if len({node for node, _ in frontier}) < len(frontier):
                    raise Rejected(f"it has a cycle of length {2 * depth + 2} or less")
        return EXHAUSTIVELY

    def has_distance(self, lift: Audit) -> str:
        def refuse(word: int) -> None:
            raise Rejected(f"{describe(word)} is a codeword")

        return lift.each_set(lift.checks, True, self.distance - 1, None, refuse)

    def needs(self, lower: int) -> str:
        """The shifts on a spanning forest can be taken as 0. Try all values of the others."""
        trees: dict[tuple[int, int], set[tuple[int, int]]] = {}
        free, clock = [], self.audit.clock()
        for i, j in self.edges:
            a, b = (trees.setdefault(node, {node}) for node in ((0, i), (1, j)))
            if a is b:
                free.append((i, j))
            else:
                a |= b
                trees.update(dict.fromkeys(b, a))
        if (lower - 1) ** min(len(free), 64) > _MAX_CHOICES or lower > _MAX_CHOICES:
            raise OutOfReach("there are too many choices of shifts to try")
        for size in range(1, lower):
            for values in product(range(size), repeat=len(free)):
                clock.check()
                lift = self.lift(dict(zip(free, values, strict=True)), size)
                try:
                    self.has_girth(lift)
                    self.has_distance(lift)
                except Rejected:
                    continue
                raise Rejected(f"there is one of size {size}")
        return EXHAUSTIVELY if lower > 1 else BY_PROOF

    def impossible(self) -> str:
        walk = [
            fields.number(x, "the witness")
            for x in fields.items(self.evidence.get("witness"), "the witness")
        ]
        rows, columns = walk[::2], walk[1::2]
        if not 4 <= len(walk) < self.girth or len(walk) % 2:
            raise Rejected("the witness is no walk below the girth")
        out, back = (
            list(zip(rows, columns, strict=True)),
            list(zip([*rows[1:], rows[0]], columns, strict=True)),
        )
        if not set(out + back) <= set(self.edges) or any(
            walk[i] == walk[i - 2] for i in range(len(walk))
        ):
            raise Rejected("the witness leaves the graph, or turns back")
        if Counter(out) != Counter(back):
            raise Rejected("the shifts along the witness do not cancel")
        return BY_WITNESS


def check_lift(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    LiftAudit(audit, claim, evidence).run()
