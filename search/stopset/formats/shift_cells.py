"""The cells of a table of shifts, as papers, standards and programs write them."""

import re
from typing import Any, NamedTuple, TypeAlias

from stopset.errors import InputError
from stopset.formats import latex
from stopset.formats.records import Record, Text, numbers, without_footer, words

# The shifts of the circulants that a block is the sum of. A zero block has none.
Cell: TypeAlias = tuple[int, ...]

_DASH = "[-\u2010-\u2015\u2212\ufe58\ufe63\uff0d]"
_ZERO_BLOCK = re.compile(
    rf"""(?<![^\s,;|&\[({{"'$])({_DASH}{{1,3}}|(np\.)?nan|-?inf|-?∞|null|none|[.⋅·])"""
    r"""(?![^\s,;|&\])}"'$\\])""",
    re.IGNORECASE,
)
_RULE = re.compile(rf"(\s*{_DASH}{{2,}}\s*|([\s|:+]*{_DASH}{{3,}}(?!{_DASH}))+[\s|:+]*)")
_PROSE = re.compile(r"\s*([#%]|//|[^\W\d][^=\[({]*$)")
_SUM = re.compile(r"[0-9]{1,15}([&+][0-9]{1,15})+")
_GROUP = re.compile(r"\(\s*([0-9]+(?:\s*,\s*[0-9]+)+)\s*\)")
_BRACKETED = re.compile(r"\(\s*([0-9]+)(?:\.0*)?\s*\)")
_HUGE = 2**64 - 1  # for the largest numbers of 64 bits, which a float cannot hold exactly
# The largest values of integer types, and rows of nines, which programs use for a zero block.
_MARKERS = {2**bits - 1 for bits in (7, 8, 15, 16, 31, 32, 64)} | {10**k - 1 for k in range(2, 11)}


class Cells(NamedTuple):
    number: int  # of the line
    cells: list[Cell]


def from_text(table: Text, doubts: list[str] | None = None) -> list[Cells]:
    lines = table.text.split("\n")
    has_long_dashes = any(
        "---" in line and re.search("[0-9]", line) and not _PROSE.match(line) for line in lines
    )
    lines = [_with_minus_one(line, has_long_dashes) for line in lines]
    text = "\n".join(lines)
    if re.search(r"(\s&\s+\S+){2}\s&\s|& *-1|-1 *&", text):
        text = latex.as_table(text)  # there & separates the cells
    if not re.search(r"[\[({]\s*\(", text) and any(map(_has_sum_in_brackets, lines)):
        text = _GROUP.sub(lambda group: group[1].replace(",", "&"), text)
    text = re.sub(r"(?<=[0-9])([ \t]*&[ \t]*|[ \t]+\+[ \t]+)(?=[0-9])", "&", text)
    plain = Text(without_footer(text))
    _require_single_cells(plain)
    records = _without_accounting(plain.records, [] if doubts is None else doubts)
    return [Cells(number, [_cell(word, number) for word in words(row)]) for number, row in records]


def _without_accounting(records: list[Record], doubts: list[str]) -> list[Record]:
    """A spreadsheet in accounting style shows −1 as (1)."""
    bracketed = {number for _, row in records for number in _BRACKETED.findall(row)}
    if "1" not in bracketed:
        return records
    if len(bracketed) > 1 or any(_SUM.search(row) for _, row in records):
        doubts.append("(1) is read as the shift 1; write -1 if it means a zero block")
        return records
    doubts.append("(1) is read as -1, a zero block; write 1 if it is a shift")
    return [Record(number, _BRACKETED.sub(" -1 ", row)) for number, row in records]


def without_marker(table: list[list[Cell]], size: int, doubts: list[str]) -> list[list[Cell]]:
    """A value such as 65535 is a zero block, if it is far beyond the size and all other shifts."""
    *others, largest = sorted({0, *(shift for row in table for cell in row for shift in cell)})
    if largest not in _MARKERS or largest < 2 * max([size, *(shift + 1 for shift in others)]):
        return table
    shown = "the largest number of 64 bits" if largest == _HUGE else largest
    doubts.append(f"{shown} is read as a zero block; if it is a shift, reduce it modulo {size}")
    return [[tuple(s for s in cell if s != largest) for cell in row] for row in table]


def _require_single_cells(table: Text) -> None:
    """Rows can have equally many numbers although a cell is empty, or holds several."""
    records = table.records
    try:
        table.require_full_cells()
    except InputError as error:
        raise InputError(f"{error}; write -1 for a zero block") from None
    for number, text in records:
        if re.search(r"[0-9],0*[1-9]", text) and re.search(r"[0-9][ \t]+-?[0-9]", text):
            raise InputError(f"line {number}: commas and spaces are mixed; write a sum like 1&3")


def _with_minus_one(line: str, has_long_dashes: bool) -> str:
    if _RULE.fullmatch(line) and not (
        has_long_dashes and set(line.split()) == {"---"} != {line.strip()}
    ):
        return ""
    marked = _ZERO_BLOCK.sub("-1", re.sub(f"{_DASH}(?=[0-9])", "-", line))
    return line if _PROSE.match(marked) else marked


def _has_sum_in_brackets(line: str) -> bool:
    """As opposed to a whole row in round brackets."""
    return (
        not _PROSE.match(line)
        and bool(_GROUP.search(line))
        and len(words(_GROUP.sub("0", line))) > 1
    )


def _cell(word: str, number: int) -> Cell:
    if word == "-1":
        return ()
    if word.isascii() and word.isdigit() and len(word) < 16:
        return (int(word),)
    if _SUM.fullmatch(word):
        shifts = tuple(map(int, re.split("[&+]", word)))
        if len(set(shifts)) < len(shifts):
            raise InputError(f"line {number}: the sum {word[:20]} has a shift twice")
        return shifts
    if re.fullmatch(r"[0-9]+(\.[0-9]*)?(e\+?[0-9]{2})?", word) and float(word) in (2**63, 2**64):
        return (_HUGE,)
    (shift,) = numbers(Record(number, word))
    if shift < -1:
        raise InputError(f"line {number}: the shift {shift} is below -1")
    return () if shift == -1 else (shift,)


def _of_cell_array(cell: Any, row: int) -> Cell:
    """A cell of MATLAB holds some shifts, or a text that names them."""
    text = _ZERO_BLOCK.sub("-1", " ".join(map(str, cell.ravel().tolist())))
    entries = words(re.sub(r"[\[\]]", " ", text))
    try:
        parts = [_cell(word, row) for word in entries]
    except InputError as error:
        raise InputError(re.sub("^line", "row", str(error))) from None
    if len(parts) > 1 and () in parts:
        raise InputError(f"row {row}: a cell holds -1 beside shifts; give each block its own cell")
    shifts = [shift for part in parts for shift in part]
    if len(set(shifts)) < len(shifts):
        raise InputError(f"row {row}: a cell has a shift twice")
    return tuple(shifts)


def from_array(array: Any) -> list[list[Cell]]:
    """Of a NumPy array, in which −1, NaN and infinity are zero blocks."""
    import numpy as np

    if hasattr(array, "tocsr"):
        raise InputError("--lift needs a dense table: a sparse one cannot tell 0 from a zero block")
    if array.dtype.kind == "O" and array.size:
        return [[_of_cell_array(cell, i) for cell in row] for i, row in enumerate(array, 1)]
    if array.ndim != 2 or array.dtype.kind not in "iuf" or not array.size:
        raise InputError("--lift needs a table of shifts: numbers, in two dimensions")
    values = np.where(np.isfinite(array), array.astype(float), -1)
    too_large = (values > 1e15) & ~np.isin(values, (2.0**63, 2.0**64))
    if (wrong := values[(values < -1) | too_large | (values != np.floor(values))]).size:
        raise InputError(f"a shift is a whole number from -1 up, not {wrong[0]:g}")
    return [
        [() if s < 0 else (_HUGE,) if s > 1e15 else (int(s),) for s in row]
        for row in values.tolist()
    ]
