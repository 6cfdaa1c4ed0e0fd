"""A solution file as a check matrix: the rows that it designs, or else its code's own."""

import json

from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError


def parse(text: str) -> CheckMatrix:
    """Of a hierarchy, the rows of its highest order are taken."""
    try:
        document = json.loads(text)
        part = document.get("parts", [document])[-1]
        designs = part["claim"]["question"] == "redundancy"
        n, rows = (
            document["code"]["n"],
            part.get("rows") if designs else document["code"].get("checks"),
        )
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise InputError("neither an alist nor a solution file") from None
    if rows is None:
        raise InputError("this solution file holds no matrix")
    return CheckMatrix.from_rows(n, rows)
