"""The best of two answers to the same question."""

from math import inf

from stopset.artifacts.documents import Document
from stopset.codes.check_matrix import CheckMatrix
from stopset.questions import QUESTIONS
from stopset.runtime.result import status_of
from stopset.verify.claims import check_solution
from stopset.verify.clock import Limits
from stopset.verify.schema import FORMAT


def _merits(part: Document) -> list[tuple[float, ...]]:
    """For the lower and the upper bound, keys that grow as it gets better or gains a proof."""
    claim, proved = part["claim"], "proof" in part
    if claim["status"] == "infeasible":
        return [(inf, False), (inf, False)]
    if "complete_to" in claim:
        return [(claim["complete_to"], proved)] * 2
    kind = QUESTIONS[claim["question"]].result
    upper = inf if claim["upper"] is None else claim["upper"]
    if kind._maximising:
        sets = sum(claim.get("counts", {}).values()) or inf
        is_witnessed = "witness" in part and "witness" not in kind._lower_evidence
        return [(claim["lower"], claim["status"] == "exact", -sets, proved), (-upper, is_witnessed)]
    for_lower = "proof" in kind._lower_evidence
    return [
        (claim["lower"], "lower_proof" in part or (proved and for_lower)),
        (-upper, proved and not for_lower, *_nearness(part.get("nearest"))),
    ]


def _nearness(nearest: Document | None) -> tuple[int, int]:
    """A higher goal is nearer, and then a smaller answer."""
    if nearest is None:
        return 0, 0
    goal = next(nearest[key] for key in ("distance", "correctable", "size") if key in nearest)
    return goal, -len(nearest.get("permutations") or nearest["rows"])


def merge(matrix: CheckMatrix, old: Document, new: Document, seconds: float) -> Document:
    """Each bound from the answer that has the better one.

    An old answer that the checker refutes within `seconds` is dropped.
    """
    pairs = list(zip(_merits(old), _merits(new), strict=True))
    gains = [after > before for before, after in pairs]
    kind = QUESTIONS[new["claim"]["question"]].result
    has_answer = (
        new["claim"]["lower"] if kind._maximising else new["claim"].get("upper") is not None
    )
    if old["claim"]["status"] == "infeasible" and has_answer:
        return new  # an answer in hand refutes it
    if any(gains) and all(after >= before for before, after in pairs):
        return new
    alone = {
        **old,
        "format": FORMAT,
        "code": {
            "n": matrix.n,
            "checks": list(map(list, matrix.rows)),
            **({"punctured": list(matrix.punctured)} if matrix.punctured else {}),
        },
    }
    is_news = old | {"found_by": None} != new | {"found_by": None}
    if is_news and not check_solution(alone, Limits(total=seconds)).accepted:
        return new
    if not any(gains):
        if (how := old.get("found_by")) and "interrupted" not in new["found_by"]:
            return old | {"found_by": {k: v for k, v in how.items() if k != "interrupted"}}
        return old
    below, above = (new, old) if gains[0] else (old, new)
    lower, upper = below["claim"]["lower"], above["claim"]["upper"]
    if upper is not None and lower > upper:
        return new  # they contradict each other, and the old one is unchecked
    merged = {key: value for key, value in above.items() if key not in kind._lower_evidence}
    merged["claim"] = {**above["claim"], "status": status_of(lower, upper).value, "lower": lower}
    if "counts" in below["claim"]:  # the best rows are exact only if their count is the least too
        merged["claim"] |= {key: below["claim"][key] for key in ("status", "counts")}
    merged["lower_found_by"] = below.get("lower_found_by", below.get("found_by"))
    return merged | {key: below[key] for key in kind._lower_evidence if key in below}
