"""How an answer says whether punctured columns count towards its sizes."""

from typing import Any

from stopset.codes.check_matrix import CheckMatrix
from stopset.runtime.result import Shown


def sent_question(matrix: CheckMatrix, sent: bool) -> dict[str, bool]:
    return {"sent": bool(sent)} if sent or matrix.punctured else {}


def for_checkpoint(unsent: frozenset[int]) -> dict[str, Any]:
    return {"unsent": sorted(unsent)} if unsent else {}


def puncturing_shown(matrix: CheckMatrix | None, question: dict[str, Any]) -> Shown:
    count, sent = len(matrix.punctured) if matrix else 0, question.get("sent", False)
    meaning = "count 0 towards a size" if sent else "count like the others; --sent leaves them out"
    note = f"punctured columns: {count}, which {meaning}" if count else "no column is punctured"
    return {"punctured": count, "sent": sent}, [note] if count or sent else []
