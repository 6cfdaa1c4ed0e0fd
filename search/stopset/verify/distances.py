"""Claims about the stopping sets or codewords of the code's own matrix."""

from collections import Counter
from contextlib import suppress
from typing import Any

from stopset.verify import drat, fields, linear
from stopset.verify.audit import Audit, bounds, counted, describe, proof_size
from stopset.verify.report import BY_PROOF, BY_WITNESS, EXHAUSTIVELY, OutOfReach, Rejected


def _kind(claim: dict[str, Any]) -> tuple[bool, str]:
    if claim.get("of") not in ("stopping", "codewords"):
        raise Rejected(f"`of` cannot be {claim.get('of')!r}")
    return (True, "non-zero codeword") if claim["of"] == "codewords" else (False, "stopping set")


def check_distance(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    parity, noun = _kind(claim)
    rows, n, proof = audit.checks, audit.n, evidence.get("proof")

    def none_at_all() -> str:
        if len(linear.basis_of(rows)) < n if parity else linear.peel(rows, (1 << n) - 1):
            raise Rejected(f"there is a {noun}")
        return EXHAUSTIVELY

    if claim["status"] == "infeasible":
        audit.test(f"there is no {noun}", none_at_all)
        return
    lower, upper = bounds(claim)

    def witness() -> str:
        columns = fields.vector(evidence.get("witness"), "the witness", n)
        if columns.bit_count() != upper:
            raise Rejected(f"the witness has {columns.bit_count()} columns")
        if not (
            columns and (linear.is_codeword if parity else linear.is_stopping_set)(rows, columns)
        ):
            raise Rejected(f"the witness is no {noun}")
        return BY_WITNESS

    def refuse(columns: int) -> None:
        raise Rejected(f"{describe(columns)} is a {noun} of size {columns.bit_count()}")

    def none_smaller() -> str:
        max_size = min(lower - 1, n)
        if isinstance(proof, dict) and proof.get("kind") == "drat":
            clauses = drat.formula(rows, n, parity, proof_size(proof, "drat", max_size, n))
            lines = fields.lines(proof.get("lines"), "the proof")
            drat.check_refutation(clauses, lines, audit.clock(for_proof=True))
            return BY_PROOF
        if parity and proof is None:
            with suppress(OutOfReach):
                if counts := linear.codeword_counts(rows, n, max(max_size, 0), audit.clock()):
                    raise Rejected(f"there is a codeword of weight {min(counts)}")
                return EXHAUSTIVELY
        return audit.each_set(rows, parity, max_size, proof, refuse)

    if upper is not None:
        audit.test(f"there is a {noun} of size {upper}", witness)
    elif evidence.get("witness") is not None:
        raise Rejected("there is a witness, but no upper bound")
    audit.test(f"no {noun} is smaller than {lower}", none_smaller)


def _counts(value: Any, name: str, sizes: range) -> dict[int, int]:
    counts = {}
    for key, count in fields.table(value, name).items():
        if not (
            key.isascii() and key.isdigit() and len(key) < 9 and key[0] != "0" and int(key) in sizes
        ):
            raise Rejected(f"{name} cannot have the size {key!r}")
        counts[int(key)] = fields.number(count, f"the count of size {key}", 1)
    return counts


def check_spectrum(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    parity, noun = _kind(claim)
    rows, n, proof = audit.checks, audit.n, evidence.get("proof")
    minimal = fields.flag(claim.get("minimal"), "minimal")
    complete_to = counted(claim)
    claimed = _counts(claim.get("counts"), "counts", range(1, complete_to + 1))
    counts: Counter[int] = Counter()

    def is_minimal(columns: int) -> bool:
        if parity:
            return linear.rank_on(rows, columns) == columns.bit_count() - 1
        return not any(linear.peel(rows, columns ^ 1 << j) for j in linear.bits(columns))

    def tally(columns: int) -> None:
        size = columns.bit_count()
        counts[size] += not minimal or is_minimal(columns)
        if counts[size] > claimed.get(size, 0):
            raise Rejected(f"there are more than {claimed.get(size, 0)} of size {size}")

    def recount() -> str:
        verdict = None
        if parity and not minimal and proof is None:
            with suppress(OutOfReach):
                counts.update(linear.codeword_counts(rows, n, min(complete_to, n), audit.clock()))
                verdict = EXHAUSTIVELY
        verdict = verdict or audit.each_set(rows, parity, complete_to, proof, tally)
        for size in sorted(counts.keys() | claimed.keys()):
            if counts[size] != claimed.get(size, 0):
                raise Rejected(
                    f"there are {counts[size]} of size {size}, not {claimed.get(size, 0)}"
                )
        return verdict

    audit.test(f"the counts of {'minimal ' * minimal}{noun}s up to size {complete_to}", recount)
