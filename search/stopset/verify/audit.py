"""The state of one file's check, and the ways to go through all small sets of a matrix."""

from collections.abc import Callable
from math import inf
from time import monotonic
from typing import Any

from stopset.verify import fields, linear
from stopset.verify.report import (
    BY_PROOF,
    EXHAUSTIVELY,
    REJECTED,
    UNCHECKED,
    Check,
    Clock,
    OutOfReach,
    Rejected,
)
from stopset.verify.tree import Tree, images


class Audit:
    """`checks` are the rows of the code's own matrix. Each search for evidence gets `seconds`."""

    def __init__(
        self, checks: list[int], n: int, seconds: float, proof_seconds: float = inf
    ) -> None:
        self.checks, self.n = checks, n
        self._seconds, self._proof_seconds = seconds, proof_seconds
        self.results: list[Check] = []

    def on(self, checks: list[int], n: int) -> "Audit":
        """An audit of another matrix, with the same limits."""
        return Audit(checks, n, self._seconds, self._proof_seconds)

    def clock(self, for_proof: bool = False) -> Clock:
        return Clock(self._proof_seconds if for_proof else self._seconds)

    def test(self, claim: str, method: Callable[[], str]) -> bool:
        """Record how `method` confirms a claim, or why it does not. False if it is rejected."""
        try:
            self.results.append(Check(claim, method()))
        except Rejected as reason:
            self.results.append(Check(claim, REJECTED, str(reason)))
            return False
        except OutOfReach as reason:
            self.results.append(Check(claim, UNCHECKED, str(reason)))
        except RecursionError:
            self.results.append(Check(claim, UNCHECKED, "the sets are too large to search"))
        return True

    def each_set(
        self, rows: list[int], parity: bool, max_size: int, proof: Any, visit: Callable[[int], None]
    ) -> str:
        """Call `visit` once with each set of up to `max_size` columns; say how that was done."""
        max_size = min(max_size, self.n)
        if proof is None:
            self._search(rows, parity, max_size, visit)
            return EXHAUSTIVELY
        proved = proof_size(proof, "tree", max_size, self.n)
        clock = self.clock(for_proof=True)
        met: set[int] = set()
        tree = Tree(rows, self.n, parity, met.add, clock)
        tree.follow(proof, proved)
        small = {columns for columns in met if columns.bit_count() <= max_size}
        for columns in images(small, tree.symmetries, clock):
            visit(columns)
        return BY_PROOF

    def _search(
        self, rows: list[int], parity: bool, max_size: int, visit: Callable[[int], None]
    ) -> None:
        """Size by size, so that a small counterexample is found however large the claim."""
        clock, size, took = self.clock(), 0, 0.0

        def of_this_size(columns: int) -> None:
            if columns.bit_count() == size:
                visit(columns)

        tree = Tree(rows, self.n, parity, of_this_size, clock)
        try:
            for size in range(1, max_size + 1):
                if took > clock.remaining:
                    raise OutOfReach
                started = monotonic()
                tree.search(size)
                took = monotonic() - started
        except OutOfReach:
            raise OutOfReach(f"checked up to size {size - 1} only, in the time allowed") from None


def proof_size(proof: Any, kind: str, needed: int, n: int) -> int:
    """The size up to which a proof of this kind speaks."""
    if fields.table(proof, "the proof").get("kind") != kind:
        raise Rejected(f"a proof of kind {proof.get('kind')!r} cannot show this")
    size = fields.number(proof.get("max_size"), "the proof's size", 0, n)
    if size < needed:
        raise Rejected(f"the proof reaches size {size} only")
    return size


def require_exact_solver(evidence: dict[str, Any], otherwise: str) -> None:
    """The native searches have no argument beyond the checker's, so they cannot have said more."""
    found_by = evidence.get("lower_found_by", evidence.get("found_by"))
    if not isinstance(found_by, dict) or found_by.get("solver") not in ("auto", "sat", "ilp"):
        raise Rejected(f"{otherwise}, and no exact solver ran")


def describe(columns: int) -> str:
    listed = linear.bits(columns)
    return f"{listed[:40]}{' and more' if len(listed) > 40 else ''}"


def bounds(claim: dict[str, Any]) -> tuple[int, int | None]:
    """The two bounds of a claim that is not `infeasible`, once its status agrees with them."""
    lower = fields.number(claim.get("lower"), "the lower bound")
    upper = None if claim.get("upper") is None else fields.number(claim["upper"], "the upper bound")
    if upper is not None and lower > upper:
        raise Rejected(f"the lower bound {lower} is above the upper bound {upper}")
    if claim["status"] == "exact" and lower != upper:
        raise Rejected(f"the status is exact, but the bounds are {lower} and {upper}")
    return lower, upper


def counted(claim: dict[str, Any]) -> int:
    """The size up to which a claim counts sets, if its status agrees."""
    asked = fields.number(claim.get("max_size"), "max_size", 1)
    size = fields.number(claim.get("complete_to"), "complete_to", 0, asked)
    if claim["status"] != ("exact" if size == asked else "bounded"):
        raise Rejected(f"the status is {claim['status']}, with sizes to {size} of {asked} done")
    return size
