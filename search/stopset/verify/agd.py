"""Claims about the rows of an automorphism group decoder."""

from collections import defaultdict
from typing import Any

from stopset.verify import fields, groups, linear
from stopset.verify.audit import Audit, bounds
from stopset.verify.report import EXHAUSTIVELY, OutOfReach, Rejected

_MAX_TABULATED, _MAX_LISTED = 25, 5_000_000


def check_agd(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    n, basis = audit.n, linear.basis_of(audit.checks)
    size, decoder = fields.number(claim.get("size"), "the size", 1, n), claim.get("decoder")
    if decoder not in ("agd-a", "agd-b") or claim["status"] == "infeasible":
        raise Rejected("the decoder must be agd-a or agd-b, and the status exact or bounded")
    lower, upper = bounds(claim)
    ml: list[int] = []

    def ml_fails() -> str:
        ml.extend(failures(audit, list(basis.values()), True, size))
        if ml[size] < lower:
            raise Rejected(f"it fails on {ml[size]}")
        return EXHAUSTIVELY

    def is_basis() -> str:
        linear.require_basis(basis, rows)
        return EXHAUSTIVELY

    def decoder_fails() -> str:
        moves, clock = _generators(basis, n, decoder), audit.clock()
        images = {image for row in rows for image in groups.orbit(row, moves, clock)}
        if not ml:
            raise OutOfReach("the failures of ML decoding were not counted")
        for erased, count in enumerate(failures(audit, sorted(images), False, size)):
            if count != (upper if erased == size else ml[erased]):
                raise Rejected(f"it fails on {count} patterns of size {erased}")
        return EXHAUSTIVELY

    audit.test(f"ML decoding fails on at least {lower} patterns of size {size}", ml_fails)
    if upper is not None:
        rows = fields.vectors(evidence.get("rows"), "rows", n)
        audit.test("the rows are a basis of the dual code", is_basis)
        audit.test(f"{decoder} fails on {upper} of that size, and is ML below it", decoder_fails)
    elif evidence.get("rows") is not None:
        raise Rejected("there are rows, but no upper bound")


def _generators(basis: dict[int, int], n: int, decoder: object) -> list[groups.Permutation]:
    """The shift of all columns if that keeps the code, or else of all but the last."""
    for length in n, n - 1:
        moves = [tuple((j + 1) % length if j < length else j for j in range(n))]
        if all(not linear.remainder(basis, groups.image(row, moves[0])) for row in basis.values()):
            if decoder == "agd-b":
                if length % 2 == 0:
                    break
                moves.append(tuple(2 * j % length if j < length else j for j in range(n)))
            groups.require_automorphisms(basis, moves, "the decoder's permutations")
            return moves
    raise Rejected("the code lacks the permutations of this decoder")


def failures(audit: Audit, rows: list[int], parity: bool, size: int) -> list[int]:
    """For each size, the patterns that hold a stopping set or, with `parity`, a codeword."""
    if audit.n <= _MAX_TABULATED:
        return _by_table(audit, rows, parity, size)
    by_size: dict[int, set[int]] = defaultdict(set)
    audit.each_set(rows, parity, size, None, lambda found: by_size[found.bit_count()].add(found))
    clock = audit.clock()
    for smaller in range(1, size):
        for pattern in by_size[smaller]:
            clock.check()
            by_size[smaller + 1].update(
                pattern | 1 << j for j in range(audit.n) if not pattern >> j & 1
            )
            if len(by_size[smaller + 1]) > _MAX_LISTED:
                raise OutOfReach("too many patterns to list")
    return [len(by_size[erased]) for erased in range(size + 1)]


def _by_table(audit: Audit, rows: list[int], parity: bool, size: int) -> list[int]:
    """Here an int is a table over all 2^n patterns: its bit x speaks of the pattern x."""
    clock = audit.clock()
    holding: list[int] = []  # for each column, the patterns that hold it
    of_size = [1] + [0] * size
    for j in range(audit.n):
        half = 1 << j
        holding = [table | table << half for table in holding] + [(1 << half) - 1 << half]
        of_size = [a | b << half for a, b in zip(of_size, [0, *of_size], strict=False)]
    stuck = (1 << (1 << audit.n)) - 2
    for row in rows:
        clock.check()
        odd = twice = 0
        for j in linear.bits(row):
            twice |= odd & holding[j]
            odd ^= holding[j]
        stuck &= ~odd if parity else ~odd | twice
    for j, table in enumerate(holding):
        stuck |= stuck << (1 << j) & table
    return [(stuck & table).bit_count() for table in of_size]
