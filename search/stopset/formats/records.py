"""Text as records of numbers, however it was typed, saved by a spreadsheet or printed by a program.

A record is a line or, where there are brackets, a row between them. Comments and a title are left
out.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from stopset.errors import InputError
from stopset.formats import declarations

_COMMENT = re.compile(r"(#|%|//|```).*")
_FAILED_CELL = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)")
_MISSING = ("nan", "inf", "-inf", "infinity", "na", "n/a", "null", "none")
_NOT_PLAIN = re.compile(r"[^0-9 \t\n]")
_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_ONE = r"(Z\(2\)(\^0)?|One\(\s*GF\(2\)\s*\))"  # in GAP, also as a factor of a whole matrix
# Other ways to write a bit, each after the signs that make it worth looking for.
_SPELLINGS = [
    ("*", re.compile(rf"(?<=\])\s*\*\s*{_ONE}|{_ONE}\s*\*\s*(?=\[)"), ""),
    ("G", re.compile(r"\]\s*,\s*GF\(2\)\s*\)"), "])"),
    ("Z", re.compile(r"0\*Z\(2\)"), "0"),
    ("Z", re.compile(r"Z\(2\)(\^0)?"), "1"),
    ("fF", re.compile(r"\bfalse\b", re.IGNORECASE), "0"),
    ("tT", re.compile(r"\btrue\b", re.IGNORECASE), "1"),
    (".", re.compile(r"\.(?<!\S\.)(?!\S)"), "0"),
]
_SIGNS = str.maketrans(
    {"−": "-", "⋅": ".", "·": ".", "{": "[", "}": "]", '"': " ", "'": " ", "\x1a": " "}
)
_SEPARATORS = str.maketrans(",;|()", "     ")
_NUMBER = re.compile(r"[+-]?([0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})([eE][+-]?[0-9]{1,3})?")
# What stands before the first bracket in an assignment or a call, as in H = np.array([
_OPENING = re.compile(
    r"\s*(\w+\s*:?=\s*|[A-Za-z -]{0,30}[Mm]atrix\s*[:=]\s*(?=\[\s*\[))?"
    r"([\w.]+\s*\(\s*(GF\(2\)\s*,\s*)?|LinearCode\s*<\s*GF\(2\)\s*,\s*[0-9]+\s*\|\s*)*(?=\[)",
    re.ASCII,
)
_KEYWORD = re.compile(r"\w+\s*=\s*(\([\d, ]*\)|[\w.^]+)")
_BLOCK = re.compile(r"\s*Columns? [0-9]+( (through|and) [0-9]+)?:?\s*")
_HEADING = re.compile(r"\n[^\w\n]*[^\W\d].*(?=\n)")
_MAX_TITLE_LINES = 40


class Record(NamedTuple):
    number: int  # of the line where it starts
    text: str


class Line(NamedTuple):
    number: int
    values: list[int]


class Text:
    def __init__(self, text: str) -> None:
        self.text = text
        self._declared: list[int | None] = []

    @cached_property
    def _content(self) -> str:
        text = self.text
        if cell := _FAILED_CELL.search(text):
            number = text.count("\n", 0, cell.start()) + 1
            raise InputError(f"line {number}: expected a whole number, found {cell[0]!r}")
        text = declarations.without_block_comments(text) if "/*" in text else text
        text = _COMMENT.sub("", text) if any(sign in text for sign in "#%/`") else text
        if _NOT_PLAIN.search(text):
            text, self._declared = declarations.split(text, self.text)
            if transposed := re.search(r"\][\s)]*(\.?'|\.T\b)", text):
                number = text.count("\n", 0, transposed.start()) + 1
                raise InputError(
                    f"line {number}: leave out the transpose sign, and use --transpose"
                )
            text = text.replace("\\\n", "").translate(_SIGNS)
            if re.match(r"\s*(\w+\s*=\s*)?[\[(]\s*\(", text):  # rows as tuples
                text = text.replace("(", "[").replace(")", "]")
            for hint, pattern, digit in _SPELLINGS:
                text = pattern.sub(digit, text) if any(sign in text for sign in hint) else text
            text = _without_title(text)
        return text

    @cached_property
    def records(self) -> list[Record]:
        text = self._content
        found = _bracketed(text) if "[" in text or "]" in text else _lines(text)
        if not found:
            if not (first := re.search(r"\S.{0,19}", self.text)):
                raise InputError("the file is empty")
            number = self.text.count("\n", 0, first.start()) + 1
            has_rows = re.search(
                r"[0-9][ \t,;]+-?[0-9].*\n.*[0-9][ \t,;]+-?[0-9]", self.text[:5000]
            )
            cause = ", except in lines with words; remove any column of words" if has_rows else ""
            raise InputError(f"line {number}: no numbers follow {first[0]!r}{cause}")
        return (
            _as_declared(found, self._declared, is_flat=text.count("[") == 1)
            if self._declared
            else found
        )

    @cached_property
    def lines(self) -> list[Line]:
        if _NOT_PLAIN.search(self._content) or b"0" * 19 in self._content.encode().translate(
            _ZEROS
        ):
            return [Line(record.number, numbers(record)) for record in self.records]
        return [Line(number, list(map(int, text.split()))) for number, text in self.records]

    def require_full_cells(self) -> None:
        """An empty cell may stand for a zero, and passing over it would shift the others."""
        has_tabs = "\t" in self._content and "[" not in self._content
        if has_tabs and re.search(r"[\t\n] *\t|\t *\n", f"\n{self._content}\n"):
            _require_even_tabs(self.records)
        if not re.search(r"[,;\n\[][^\S\n]*[,;]", f"\n{self._content}"):
            return
        indented = {bool(re.match(r"\s*[,;]", text)) for _, text in self.records[1:]}
        for number, text in self.records:
            if re.search(r"[0-9.]\s*[,;]\s*[,;][\s,;]*[^\s,;]", text) or (
                False in indented and re.match(r"\s*[,;]", text)
            ):
                raise InputError(f"line {number}: a cell is empty")


def _require_even_tabs(records: list[Record]) -> None:
    """Rows can have equally many tabs and equally many numbers, but in different cells."""
    if len({(row.count("\t"), len(words(row))) for _, row in records}) == 1:
        first = [bool(cell.strip()) for cell in records[0].text.split("\t")]
        for number, row in records:
            if [bool(cell.strip()) for cell in row.split("\t")] != first:
                raise InputError(f"line {number}: a cell is empty")


def words(text: str) -> list[str]:
    return text.translate(_SEPARATORS).split()


def numbers(record: Record) -> list[int]:
    found = words(record.text)
    if record.text.isascii() and "".join(found).isdigit() and max(map(len, found)) < 19:
        return list(map(int, found))
    if re.fullmatch(r"[\s,;]*[^\W\d]\w*[\s,;]*[:=]+[\s,;]*", record.text):
        raise InputError(
            f"line {record.number}: a second matrix starts here; keep one matrix a file, "
            "and give HX and HZ as two files"
        )
    for word in found:
        if word in ("...", ":", "…", "⋮", "⋯", "⋱"):
            raise InputError(f"line {record.number}: the matrix was shortened when it was printed")
        if not _NUMBER.fullmatch(word) or not float(word).is_integer() or abs(float(word)) > 1e15:
            kind = "whole number" if len(word) < 16 else "whole number of a usual size"
            raise InputError(f"line {record.number}: expected a {kind}, found {word[:20]!r}")
    return [int(float(word)) for word in found]


def _as_declared(records: list[Record], shape: list[int | None], is_flat: bool) -> list[Record]:
    """A flat list is cut into rows. In C, single rows may be short, but not all of them."""
    m, n = shape
    rows = [(number, words(text)) for number, text in records]
    if is_flat and n:
        cells = [(number, word) for number, row in rows for word in row]
        cut = [cells[start : start + n] for start in range(0, len(cells), n)]
        if not cut or len(cells) != (m or len(cut)) * n:
            raise InputError(
                f"line {records[-1].number}: {len(cells)} entries do not fill the declared shape"
            )
        return [Record(row[0][0], " ".join(word for _, word in row)) for row in cut]
    width = max(len(row) for _, row in rows)
    if m not in (None, len(rows)) or n not in (None, width):
        raise InputError(
            f"line {records[0].number}: {m or len(rows)} rows of {n or width} are declared, "
            f"but {len(rows)} rows of {width} follow"
        )
    return records


def _without_title(text: str) -> str:
    """Blank out the leading lines of prose, but not one that may hold a row."""
    lines = text.split("\n", _MAX_TITLE_LINES)
    for i, line in enumerate(lines[:_MAX_TITLE_LINES]):
        opening = _OPENING.match(line)
        rest = line[opening.end() :] if opening else line
        found = words(re.sub(r"[\[\]]", " ", _KEYWORD.sub("", rest) if opening else rest))
        is_data = not any(map(is_prose, found)) and (opening or re.search("[0-9]", rest))
        if is_data or _BLOCK.fullmatch(line):
            kept = [title if _may_hold_row(title, found) else "" for title in lines[:i]]
            return "\n".join([*kept, rest, *lines[i + 1 :]])
    return "\n".join([""] * _MAX_TITLE_LINES + lines[_MAX_TITLE_LINES:])


def without_footer(text: str) -> str:
    """Drop the last lines of prose, but not one that may hold a row."""
    lines = text.rstrip().split("\n")
    for i in reversed(range(max(0, len(lines) - _MAX_TITLE_LINES), len(lines))):
        line = _COMMENT.sub("", lines[i]).translate(_SIGNS)
        found = words(re.sub(r"[\[\]]", " ", line))
        is_numbers = re.search("[0-9]", line) and not any(map(is_prose, found))
        if is_numbers or line.count("]") > line.count("["):
            footer = (_COMMENT.sub("", rest) for rest in lines[i + 1 :])
            if any(_may_be_last_row(rest, found) for rest in footer):
                break
            return "\n".join(lines[: i + 1])
    return text


def _may_be_last_row(line: str, row: list[str]) -> bool:
    if re.search(r"=\s*[0-9]", line) and not re.search(r"[0-9][\s,]+-?[0-9]", line):
        return False  # values by name, as in n = 20, k = 10
    starts_as_row = re.match(r"\s*-?[0-9]", line) and not re.match(r"\s*[0-9]+[ -][^\W\d]{3}", line)
    return bool(starts_as_row) or _may_hold_row(line, row)


def _may_hold_row(title: str, first_row: list[str]) -> bool:
    """Whether it has as many entries as the first row, slips of one letter included."""
    if title.count("[") == 1 and (bits := re.search(r"\[([01\s,|]+)\]", title)):
        return len(words(bits[1])) == len(first_row) > 1
    found = words(re.sub(r"\[[^\[\]]*\]|\([^()]*\)", " ", title))
    if len(first_row) == 1:
        return any(re.fullmatch(f"[01OolI]{{{max(3, len(first_row[0]))}}}", word) for word in found)
    prose = [is_prose(word) for word in found]
    if sum(prose) > len(found) / 2 and all(a or b for a, b in pairwise(prose)):
        return False  # a sentence, whose numbers stand apart
    numeric = sum(not is_prose(word) and word[-1].isalnum() for word in found)
    letters = sum(len(word) == 1 and word.isalpha() for word in found)
    one_slip = len(found) == len(first_row) == numeric + 1
    return len(first_row) > 2 and numeric > 1 and (one_slip or numeric + letters >= len(first_row))


def is_prose(word: str) -> bool:
    """Whether it has letters, and is no entry of a matrix, not even one with a slip."""
    slipped_bits = len(word) > 3 and len(word.replace("0", "").replace("1", "")) == 1
    entry = slipped_bits or word.lower() in _MISSING or _NUMBER.fullmatch(word)
    return not entry and bool(re.search(r"[^\W\d]", word))


def _lines(text: str) -> list[Record]:
    split = enumerate(text.split("\n"), 1)
    lines = [Record(i, line) for i, line in split if line.strip(" \t,;") and not line.isspace()]
    if ";" in text:
        lines = [record for line in lines for record in _at_semicolons(line)]
    if "Column" in text:
        lines = _side_by_side(lines)
    return lines


def _at_semicolons(line: Record) -> list[Record]:
    """Semicolons end rows if they enclose several numbers, and otherwise they separate cells."""
    cells = [cell for cell in line.text.split(";") if cell.strip()]
    if len(cells) > 1 and all(re.fullmatch(r"\s*-?[0-9]+(,0+)?\s*", cell) for cell in cells):
        return [Record(line.number, re.sub(",0+", "", line.text))]  # decimal commas
    if all(len(words(cell)) > 1 for cell in cells):
        return [Record(line.number, cell) for cell in cells]
    return [line]


def _side_by_side(lines: list[Record]) -> list[Record]:
    """MATLAB and Octave print a wide matrix in blocks of columns."""
    blocks: list[list[Record]] = [[]]
    for line in lines:
        if _BLOCK.fullmatch(line.text):
            blocks += [[]] if blocks[-1] else []
        else:
            blocks[-1].append(line)
    if len(set(map(len, blocks))) > 1:
        raise InputError(f"line {lines[-1].number}: the blocks of columns differ in height")
    return [
        Record(row[0].number, " ".join(text for _, text in row))
        for row in zip(*blocks, strict=True)
    ]


def _bracketed(text: str) -> list[Record]:
    """Rows in brackets of their own, within one more pair or not; or one pair around all rows."""
    groups = list(_innermost(text))
    if len(groups) == 1 and groups[0][0] == 1:
        _, number, inside = groups[0]
        inside = re.sub(r"(?<=[0-9,;])[ \t]*\.\.\.[ \t]*\n", " ", inside)
        rows = [
            Record(i, row)
            for i, line in enumerate(inside.split("\n"), number)
            for row in line.split(";")
        ]
        return [row for row in rows if row.text.strip()]
    for depth, number, inside in groups:
        if depth != groups[0][0] or (depth == 1 and ";" in inside):
            raise InputError(f"line {number}: the brackets hold more than one matrix")
    return [Record(number, row) for _, number, row in groups if not re.fullmatch(r"[-+]{2,}", row)]


def _innermost(text: str) -> Iterator[tuple[int, int, str]]:
    """The depth, the line and the content of each pair of brackets that holds no other."""
    pieces = re.split(r"([\[\]])", text)
    depth, number, ended = 0, 1, False
    for before, piece, after in zip(
        ["", *pieces[1::2]], pieces[::2], [*pieces[1::2], ""], strict=True
    ):
        if (before, after) == ("[", "]"):
            yield depth, number, piece
        elif after == "" and depth:
            break
        elif stray := re.search(r"[0-9]|\.\.\.", _KEYWORD.sub("", piece)):
            what = (
                "the matrix was shortened when it was printed"
                if stray[0] == "..."
                else "a number stands outside the rows"
            )
            raise InputError(f"line {number + piece.count(chr(10), 0, stray.start())}: {what}")
        elif (before, after, depth) == ("]", "[", 0) and (heading := _HEADING.search(piece)):
            number += piece.count("\n", 0, heading.end())
            raise InputError(f"line {number}: a second matrix starts here; keep one matrix a file")
        number += piece.count("\n")
        ended |= (before, after, depth) == ("]", "]", 1)
        depth += {"[": 1, "]": -1, "": 0}[after]
        if not 0 <= depth <= 2 or (after == "[" and (ended or piece.rstrip().endswith("="))):
            raise InputError(f"line {number}: the brackets do not enclose one matrix")
    if depth:
        raise InputError(
            f"line {text.rstrip().count(chr(10)) + 1}: the file ends before its closing bracket"
        )
