"""The checker's entry: from the content of a solution file to a report on each of its claims."""

from hashlib import sha256
from math import inf
from typing import Any

from stopset.verify import fields, linear
from stopset.verify.agd import check_agd
from stopset.verify.audit import Audit
from stopset.verify.automorphism_sets import check_set
from stopset.verify.distances import check_distance, check_spectrum
from stopset.verify.lifts import check_lift
from stopset.verify.redundancy import check_redundancy
from stopset.verify.report import EXHAUSTIVELY, REJECTED, UNCHECKED, Check, Rejected, Report
from stopset.verify.traps import check_trap_rows, check_traps
from stopset.verify.turbo import check_interleaver, check_turbo_distance, check_turbo_spectrum

_MAX_COLUMNS = 2**20

# For each question, its checker and the keys that its claim may have besides these two.
_ALWAYS = {"question", "status"}
_QUESTIONS = {
    "distance": (check_distance, {"of", "lower", "upper"}),
    "spectrum": (check_spectrum, {"of", "max_size", "minimal", "complete_to", "counts"}),
    "redundancy": (
        check_redundancy,
        {"distance", "correctable", "keep_rows", "max_weight", "lower", "upper"},
    ),
    "sad": (check_set, {"size", "fixed_matrix", "group", "lower", "upper"}),
    "pd": (check_set, {"size", "information_set", "group", "lower", "upper"}),
    "agd": (check_agd, {"decoder", "size", "lower", "upper"}),
    "traps": (
        check_traps,
        {"max_size", "max_odd", "kind", "non_elementary", "complete_to", "counts"},
    ),
    "trap-rows": (check_trap_rows, {"traps", "max_weight", "lower", "upper"}),
    "lift": (check_lift, {"girth", "distance", "lower", "upper"}),
    "turbo-distance": (check_turbo_distance, {"of", "lower", "upper"}),
    "turbo-spectrum": (check_turbo_spectrum, {"of", "max_size", "complete_to", "counts"}),
    "turbo-design": (check_interleaver, {"of", "family", "window", "lower", "upper"}),
}

Matrix = tuple[int, list[list[int]]]  # the number of columns, and the columns of each row


def fingerprint(matrix: Matrix) -> str:
    """SHA-256 of a line with n, and a line with the rising columns of each row."""
    n, rows = matrix
    lines = [str(n), *(" ".join(map(str, sorted(row))) for row in rows)]
    return sha256("".join(line + "\n" for line in lines).encode()).hexdigest()


def check_solution(
    document: dict[str, Any],
    seconds: float,
    known: tuple[str, Matrix] | None = None,
    proof_seconds: float = inf,
) -> Report:
    """`known` is a name and the matrix that the file should be about.

    A search for evidence that the file does not hold is given up after `seconds`.
    """
    try:
        code = fields.table(document.get("code"), "the code")
        n = fields.number(code.get("n"), "n", 1, _MAX_COLUMNS)
        if "checks" not in code and known is None:
            if not isinstance(code.get("sha256"), str):
                raise Rejected("the code has neither checks nor a fingerprint")
            detail = "the file holds only a fingerprint of its matrix; give the matrix with --code"
            return Report((Check("all claims", UNCHECKED, detail),))
        listed = code["checks"] if "checks" in code or known is None else known[1][1]
        if (
            "checks" not in code
            and known
            and (n, code.get("sha256")) != (known[1][0], fingerprint(known[1]))
        ):
            raise Rejected(f"the fingerprint is not that of {known[0]}")
        audit = Audit(fields.vectors(listed, "checks", n), n, seconds, proof_seconds)
    except Rejected as reason:
        return Report((Check("the file states its code", REJECTED, str(reason)),))

    def is_known() -> str:
        assert known
        if (n, [linear.bits(row) for row in audit.checks]) != known[1]:
            raise Rejected("the matrix in the file is another one")
        return EXHAUSTIVELY

    if known:
        audit.test(f"the code's matrix is that of {known[0]}", is_known)
    try:
        for part in parts_of(document):
            _check_part(audit, part)
    except Rejected as reason:
        audit.results.append(Check("the claim is well formed", REJECTED, str(reason)))
    return Report(tuple(audit.results))


def parts_of(document: dict[str, Any]) -> list[dict[str, Any]]:
    """A file holds one claim with its evidence, or a list of them under `parts`."""
    if "parts" not in document:
        return [document]
    if "claim" in document or not document["parts"]:
        raise Rejected("a file has either one claim or a list of parts")
    return [fields.table(part, "a part") for part in fields.items(document["parts"], "parts")]


def _check_part(audit: Audit, part: dict[str, Any]) -> None:
    claim = fields.table(part.get("claim"), "the claim")
    if claim.get("question") not in list(_QUESTIONS):
        raise Rejected(f"the question {claim.get('question')!r} is unknown")
    check, keys = _QUESTIONS[claim["question"]]
    if unknown := claim.keys() - keys - _ALWAYS:
        raise Rejected(f"the claim has the unknown key {min(unknown)!r}")
    if claim.get("status") not in ("exact", "bounded", "infeasible"):
        raise Rejected(f"the status cannot be {claim.get('status')!r}")
    if claim["status"] == "infeasible" and (claim.get("lower"), claim.get("upper")) != (None, None):
        raise Rejected("an infeasible claim has no bounds")
    check(audit, claim, part)
