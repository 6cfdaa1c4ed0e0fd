"""Sets of columns, one on each line, as `--list` writes them or with a label such as (5, 3)."""

import os
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from stopset.codes.check_matrix import CheckMatrix, Row, checked_sets
from stopset.errors import InputError, at_line
from stopset.formats.files import PathLike, read_text
from stopset.formats.labels import follow_own_numbers, without_labels
from stopset.formats.reading import about
from stopset.formats.records import Line, Text

Sets: TypeAlias = Iterable[Iterable[int]] | PathLike

_PAIR = r"([0-9]{1,7})[ \t,;]+([0-9]{1,7})"
_WORDS = r"[^\d()\[\]{}#%/]*"
_LABEL = rf"[(\[][ \t]*{_PAIR}[ \t]*[)\]]"
_BEFORE = re.compile(rf"{_WORDS}{_LABEL}{_WORDS}(?=[(\[{{]?\s*[0-9])|\s*{_PAIR}\s*[:|]")
_AFTER = re.compile(rf"(?<=[0-9\]}})])[\s,;:\"]*\([ \t]*{_PAIR}[ \t]*\)[\s,;\"]*$")
_HEADING = re.compile(rf"({_WORDS}){_LABEL}({_WORDS})")
_NUMBERED = re.compile(r"\s*[0-9]{1,9}\s*:")
_BASE = re.compile(
    r"\b([01]|zero|one)[- ](?:based|indexed)|\b(?:count\w* from|base)[ :=]+([01])\b", re.IGNORECASE
)


class _Listed(NamedTuple):
    number: int  # of the line
    columns: list[int]
    odd: int | None  # its odd checks, by its label


def load_sets(matrix: CheckMatrix, sets: Sets) -> list[Row]:
    """The distinct sets of a list or a file, in an order that does not depend on theirs."""
    if not isinstance(sets, str | os.PathLike):
        found = checked_sets(matrix, sets)
    else:
        found, text = [], read_text(sets)
        with about(sets) as doubts:
            listed = _listed(without_labels(text), doubts)
            base = _base(matrix, text, listed, doubts)
            for number, columns, _ in listed:
                with at_line(number):
                    found += checked_sets(matrix, [[j - base for j in columns]])
    if not found:
        raise InputError("the list of sets is empty")
    return sorted(set(found))


def _listed(text: str, doubts: list[str]) -> list[_Listed]:
    rest, labels = _without_labels(text) if re.search(r"[(\[:|]", text) else (text, {})
    lines = Text(rest).lines
    if not labels and any(values != sorted(set(values)) for _, values in lines):
        for count, what in (2, "its size and its odd checks"), (1, "its size"):
            if all(len(v) > count and v[0] == len(v) - count for _, v in lines):
                doubts.append(f"each line is read as starting with {what}, which are no columns")
                return [_Listed(at, v[count:], v[1] if count == 2 else None) for at, v in lines]
    if not labels and follow_own_numbers([values for _, values in lines]):
        doubts.append("each line is read as starting with its own number, which is no column")
        lines = [Line(number, values[1:]) for number, values in lines]
    found = []
    for number, columns in lines:
        size, odd = labels.get(number, (len(columns), None))
        if size != len(columns):
            raise InputError(
                f"line {number}: the label says {size} columns, and there are {len(columns)}"
            )
        found.append(_Listed(number, columns, odd))
    return found


def _without_labels(text: str) -> tuple[str, dict[int, tuple[int, int | None]]]:
    """A label stands before its set, after it, or alone above several."""
    lines = [re.split("#|%|//", line)[0] for line in text.split("\n")]
    # Where all sets are in brackets, a pair in brackets is one of them, unless words explain it.
    has_bare = any(re.match(r"\s*[0-9]", line) for line in lines)
    is_one_list = any(re.match(r"\D*[(\[{]\s*([(\[{]|$)", line) for line in lines[:40])
    labels: dict[int, tuple[int, int | None]] = {}
    heading = None
    for i, line in enumerate([] if is_one_list else lines):
        alone = _HEADING.fullmatch(line)
        if alone and (has_bare or re.search(r"[\w:]", alone[1] + alone[4])):
            is_title = "code" in line.lower()
            heading, lines[i] = None if is_title else (int(alone[2]), int(alone[3])), ""
            continue
        line = line[numbered.end() :] if (numbered := _NUMBERED.match(line)) else line
        are_sets = re.fullmatch(r"(\s*\[[^\[\]]*\],?)+\s*", line)
        if not are_sets and (label := _BEFORE.match(line) or _AFTER.search(line)):
            size, odd = map(int, filter(None, label.groups()))
            labels[i + 1] = size, odd
            line = line[: label.start()] + line[label.end() :]
        elif heading and re.search("[0-9]", line):
            labels[i + 1] = heading
        lines[i] = line
    return "\n".join(lines), labels


def _base(matrix: CheckMatrix, text: str, listed: list[_Listed], doubts: list[str]) -> int:
    """Columns count from 0, unless the file says otherwise or its labels show it."""
    if stated := _BASE.search(text, 0, 2000):
        return int((stated[1] or stated[2]).lower() in ("1", "one"))
    columns = {j for one in listed for j in one.columns}
    labelled = [one for one in listed if one.odd is not None]
    if 0 in columns or not labelled or not all(0 < j <= matrix.n for j in columns):
        return 0
    if matrix.n in columns:
        return 1
    true_for = [
        base
        for base in (0, 1)
        if all(_odd_checks(matrix, [j - base for j in one.columns]) == one.odd for one in labelled)
    ]
    if true_for == [1]:
        doubts.append("the columns are read as counting from 1, as only then the labels are true")
    elif true_for != [0]:
        doubts.append(
            "the columns are read as counting from 0, but such lists often count from 1; "
            "say which in a first line '# 0-based' or '# 1-based'"
        )
    return int(true_for == [1])


def _odd_checks(matrix: CheckMatrix, columns: list[int]) -> int:
    return sum(
        count % 2 for count in Counter(i for j in columns for i in matrix.columns[j]).values()
    )
