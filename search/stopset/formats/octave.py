"""Octave's own text files, which its `save` writes by default: variables under `# key:` lines."""

import re

from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats.reading import Reading
from stopset.formats.records import Record, Text, numbers, words

_NAME = re.compile(r"^# name:[ \t]*([^\s,;]*)", re.MULTILINE)
_TYPE = re.compile(r"^# type:[ \t]*(?:global )?([\w ]*\w)", re.MULTILINE)
_DIMENSIONS = re.compile(r"^# ndims:.*\n\s*(.*)", re.MULTILINE)
_READABLE = re.compile(r"(sparse )?((bool|float|u?int[0-9]+) )?matrix")


def fits(text: str) -> bool:
    return (
        "# name:" in text and bool(_NAME.search(text)) and ("# type:" in text or "# nnz:" in text)
    )


def variable(text: str, reading: Reading) -> Text:
    """The variable that is meant, in rows or as entries, with its lines at their places."""
    starts = list(_NAME.finditer(text))
    ends = [start.start() for start in starts[1:]] + [len(text)]
    parts = {
        start[1]: (start.start(), text[start.start() : end])
        for start, end in zip(starts, ends, strict=True)
    }
    if len(parts) < len(starts):
        raise InputError("this Octave file has several variables of one name: save one alone")
    names = [name for name, (_, part) in parts.items() if "matrix" in _type(part)]
    # Vectors that are saved beside a matrix are not what is meant, unless named.
    proper = [name for name in names if min(_shape(parts[name][1]), default=2) > 1]
    start, part = parts[reading.choose(proper if proper and reading.variable is None else names)]
    before = text.count("\n", 0, start)
    with at_line(before + 1):
        if not _READABLE.fullmatch(_type(part)):
            raise InputError(f"a {_type(part)} cannot be read: save it as a full real matrix")
        if len(shape := _shape(part)) not in (0, 2):
            raise InputError(f"a check matrix has two dimensions, not {len(shape)}")
        if shape:
            require_size(shape[1], shape[0])
    if not (dimensions := _DIMENSIONS.search(part)):
        table = Text("\n" * before + part)
        if shape and "# nnz:" not in part:
            _require_rows(table, shape[0], shape[1])
        return table
    cells = words(part[dimensions.end() :])  # column after column
    if not shape or len(cells) != shape[0] * shape[1]:
        raise InputError(f"line {before + 1}: {len(cells)} entries do not fill the stated shape")
    rows = ";".join(" ".join(cells[i :: shape[0]]) for i in range(shape[0]))
    return Text("\n" * before + f"[{rows}]")


def _require_rows(table: Text, m: int, n: int) -> None:
    number, last = table.records[-1]
    if len(table.records) != m or len(words(last)) != n:
        raise InputError(f"line {number}: the header announces {m} rows of {n}")


def _type(part: str) -> str:
    return found[1] if (found := _TYPE.search(part, 0, 500)) else "matrix"


def _shape(part: str) -> list[int]:
    if dimensions := _DIMENSIONS.search(part, 0, 500):
        return (
            numbers(Record(0, dimensions[1])) if re.fullmatch(r"[0-9\s,;]*", dimensions[1]) else []
        )
    return list(
        map(int, re.findall(r"^# (?:rows|columns): *([0-9]{1,18})", part[:500], re.MULTILINE))
    )
