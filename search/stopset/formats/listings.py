"""Stabilizers as books and tables list them: under a title, and perhaps above a line of dashes."""

import re
from itertools import islice
from typing import NamedTuple

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.commutation import anticommuting_pair, first_opponents, require_commuting
from stopset.errors import InputError

RULE = re.compile(r"[\[(\"]?[-=─—]{3}[-=─—+|\s]*[\])]?[\",;]*")
_COMMENT = re.compile(r"(#|%|//|```).*")
_PARAMETERS = re.compile(r"\[\[\s*([0-9]{1,9})[\s,;]+([0-9]{1,9})\b[^\[\]|\n]{0,20}\]\]")
_QUDITS = re.compile(r"\]\]_\{?(?!2\b)[0-9]+|\bGF\((?!2\)|2\^2\)|4\))[0-9^]+\)")
_LOGICALS = re.compile(
    r"(?<![a-z])(?:logical(?![\s,;]+(?:qubit(?![\s,;]+[0-9])|array|matrix|error))[sxz]?"
    r"|gauge(?![\s,;]+qu)|destabili[sz]ers?|normali[sz]er|observables?|encoded[\s,;]+[XZ]"
    r"|[XZ][-_]?bar|bar\{?[XZ]|(?-i:[XZ]_?L|L_?[XZ]))(?![a-z]|\((?![XZ]))[^\n]{0,20}",
    re.IGNORECASE,
)
_TITLE = 20_000  # characters that are looked at


class Listing(NamedTuple):
    matrix: CheckMatrix
    rules: list[int]  # the number of rows above each line of dashes


def lines_of(text: str) -> list[tuple[int, str]]:
    """The numbered lines that hold more than a comment or empty cells."""
    lines = _COMMENT.sub("", text).replace("−", "-").replace("\x1a", "").split("\n")
    return [(i, line.strip()) for i, line in enumerate(lines, 1) if re.search(r"[^\s,;\"]", line)]


def doubts_of_logicals(text: str) -> list[str]:
    """A comment or a title may say that the rows beside or below it are no stabilizers."""
    remarks = (words.span() for words in re.finditer("[A-Za-z].*", text))
    if not (found := next(filter(None, (_LOGICALS.search(text, *span) for span in remarks)), None)):
        return []
    number = text.count("\n", 0, found.start()) + 1
    if not any(at >= number for at, _ in lines_of(text)):
        return []
    return [
        f"line {number} says {found[0].strip()!r}, but every row is read as a stabilizer; "
        "remove any row that is not a stabilizer"
    ]


def stabilizers(listing: Listing, text: str, doubts: list[str]) -> CheckMatrix:
    """The rows that are stabilizers, held against what the text states of the code."""
    if qudits := _QUDITS.search(text[:_TITLE]):
        raise InputError(f"the code is not on qubits: the file states {qudits[0].lstrip(']')}")
    matrix = _above_normalizer(listing, doubts)
    require_commuting(matrix)
    if matrix.m == listing.matrix.m:
        doubts += doubts_of_logicals(text)
    stated = [(int(n), int(k)) for n, k in _PARAMETERS.findall(text[:_TITLE])]
    if stated and (own := (matrix.n // 2, matrix.n // 2 - matrix.rank)) not in stated:
        doubts.append(
            f"the file states [[{stated[0][0]},{stated[0][1]}]], but its stabilizers give "
            f"[[{own[0]},{own[1]}]]"
        )
    return matrix


def _above_normalizer(listing: Listing, doubts: list[str]) -> CheckMatrix:
    """Rows below dashes are left out only if they complete the normalizer of those above."""
    matrix = listing.matrix
    cuts = [cut for cut in listing.rules if 0 < cut < matrix.m]
    if cuts and not anticommuting_pair(matrix):
        doubts.append("the rows below the line of dashes commute, and are read as stabilizers too")
        return matrix
    for cut in cuts:
        if any(other is not None for other in islice(first_opponents(matrix), cut)):
            break
        upper = CheckMatrix.from_rows(matrix.n, matrix.rows[:cut])
        if upper.rank + matrix.rank == matrix.n:
            doubts.append(
                f"the {matrix.m - cut} rows below the line of dashes are logical operators, "
                "and are left out"
            )
            return upper
    return matrix
