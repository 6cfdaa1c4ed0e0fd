"""Claims about circulant lifts."""

from collections import Counter
from itertools import product

from stopset.verify import linear
from stopset.verify.audit import Audit, bounds
from stopset.verify.clock import tick, ticking
from stopset.verify.codewords import Codewords
from stopset.verify.report import BY_PROOF, BY_WITNESS, EXHAUSTIVELY, OutOfReach, Rejected
from stopset.verify.schema import Table

_MAX_ONES, _MAX_CHOICES = 2**23, 20_000


class LiftAudit:
    def __init__(self, audit: Audit, claim: Table, evidence: Table) -> None:
        self.audit, self.claim, self.evidence = audit, claim, evidence
        self.girth, self.distance = claim.get("girth", 4), claim.get("distance", 1)
        self.rows = list(map(sorted, audit.matrix.rows))
        self.edges = [(i, j) for i, row in enumerate(self.rows) for j in row]

    def run(self) -> None:
        test = self.audit.test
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
        listed = self.evidence["shifts"]
        if size < 1 or list(map(len, listed)) != list(map(len, self.rows)):
            raise Rejected("there must be one shift for each 1 of the matrix")
        return dict(zip(self.edges, (s for row in listed for s in row), strict=True))

    def lift(self, shifts: dict[tuple[int, int], int], size: int) -> linear.Matrix:
        if size * max(len(self.edges), len(self.rows), self.audit.n) > _MAX_ONES:
            raise OutOfReach("the lift is too large")
        rows = [
            [j * size + (x + shifts.get((i, j), 0)) % size for j in row]
            for i, row in enumerate(self.rows)
            for x in ticking(range(size))
        ]
        return linear.Matrix(self.audit.n * size, rows)

    def has_girth(self, lift: linear.Matrix) -> str:
        """A cycle is too short if two walks from one bit meet within half of the girth."""
        sides = lift.columns, lift.rows
        for start in range(0, lift.n, lift.n // self.audit.n):  # the others are shifts of these
            frontier = [(start, -1)]
            for depth in ticking(range((self.girth - 1) // 2)):
                frontier = [
                    (b, a) for a, before in frontier for b in sides[depth % 2][a] if b != before
                ]
                if len({node for node, _ in frontier}) < len(frontier):
                    raise Rejected(f"it has a cycle of length {2 * depth + 2} or less")
        return EXHAUSTIVELY

    def has_distance(self, lift: linear.Matrix) -> str:
        if self.distance == 1:
            return EXHAUSTIVELY
        return Codewords(lift, self.distance - 1, None).require_none("codeword")

    def needs(self, lower: int) -> str:
        """The shifts on a spanning forest can be taken as 0. Try all values of the others."""
        trees: dict[tuple[int, int], set[tuple[int, int]]] = {}
        free = []
        for i, j in ticking(self.edges):
            a, b = (trees.setdefault(node, {node}) for node in ((0, i), (1, j)))
            if a is b:
                free.append((i, j))
            else:
                a |= b
                trees.update(dict.fromkeys(b, a))
        if lower > _MAX_CHOICES or (lower - 1) ** min(len(free), 64) > _MAX_CHOICES:
            raise OutOfReach("there are too many choices of shifts to try")
        for size in range(1, lower):
            for values in product(range(size), repeat=len(free)):
                tick()
                lift = self.lift(dict(zip(free, values, strict=True)), size)
                try:
                    self.has_girth(lift)
                    self.has_distance(lift)
                except Rejected:
                    continue
                raise Rejected(f"there is one of size {size}")
        return EXHAUSTIVELY if lower > 1 else BY_PROOF

    def impossible(self) -> str:
        walk = self.evidence["witness"]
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


def check_lift(audit: Audit, claim: Table, evidence: Table) -> None:
    LiftAudit(audit, claim, evidence).run()
