"""The labels of a table's rows and columns, as spreadsheets, pandas and R write them.

A heading or a mark shows that a column holds labels, which are then left out. Numbers alone prove
nothing, as real tables count up too, so they give at most a doubt.
"""

import re
from collections.abc import Sequence
from itertools import zip_longest

from stopset.errors import InputError, at_line
from stopset.formats import latex
from stopset.formats.records import Text, is_prose, words

_ROW = r"(?:block.?)?(?:row|check|layer|[ir])"
_COLUMN = r"(?:block.?)?(?:col(?:umn)?|bit|var(?:iable)?|qubit|[cj])"
_NUMBER = r"(?:[ _]?(?:index|idx|id|no\.?|number))?"
_VALUE = r"(?:shift|exponent|val|data|entry|edges|count|weight|[sv]\b)[a-z ]*"
_ENTRIES = re.compile(
    rf"^[^\w\n]*(?:{_ROW}{_NUMBER}[^\w\n]+{_COLUMN}|(?P<turned>{_COLUMN}){_NUMBER}[^\w\n]+{_ROW})"
    rf"{_NUMBER}(?:[^\w\n]+(?P<value>{_VALUE}))?[^\w\n]*$",
    re.IGNORECASE | re.MULTILINE,
)
_CORNER = re.compile(
    rf"({_ROW}|line|group|set|trap|label|name|nr\.?|unnamed: 0|){_NUMBER}(\s*[\\/]+\s*{_COLUMN})?",
    re.IGNORECASE,
)
_COLUMN_NAME = re.compile(_COLUMN + _NUMBER, re.IGNORECASE)
_LISTS = re.compile(r"columns|cols|bits|variables|shifts|addresses|entries|indices", re.IGNORECASE)
_NAME = re.compile(r"(\D*)([0-9]{1,7})(?:\.0*|\))?")
_DELIMITER = re.compile(r"[,;|\t]")
# A label such as r1, Row 1:, (1), 1. or 1 before a bar, and the gap after it.
_MARK = re.compile(
    r'^[ \t"]*([A-Za-z][A-Za-z_]*[0-9]+(?=[:,;|\s"])|[A-Za-z]+ [0-9]+(?=[:,;|\t"])|\(?[0-9]+\)'
    r'|[0-9]+\.(?=\s[^.]*$)|[0-9]+(?=\s*\|[^|]*$))[ "]*[:,;|\t]?'
)
_LINES = 60  # at the start of a text, which are looked at


def counts_up(labels: Sequence[int]) -> bool:
    """Whether they are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(list(labels) == [*range(first, first + len(labels))] for first in (0, 1))


def _are_numbered(names: Sequence[str]) -> bool:
    """Whether they count up, as 0 1 2, b1 b2 b3 and A B C do."""
    if len(names) > 2 and all(len(name) == 1 and name.isalpha() for name in names):
        return counts_up([ord(name) - ord(names[0]) for name in names])
    parts = [found for name in names if (found := _NAME.fullmatch(name))]
    return (
        len(parts) == len(names)
        and len({part[1] for part in parts}) == 1
        and counts_up([int(part[2]) for part in parts])
    )


def _cells(line: str) -> list[str]:
    """They end with the last one that is filled. A heading may be a comment."""
    line = re.sub(r"^\s*[#%]", " ", line).partition("#")[0]
    line = re.sub(r'"([^"]*)"', lambda quoted: _DELIMITER.sub(" ", quoted[1]), line)
    line = line.rstrip(",;|\t ")
    return list(map(str.strip, _DELIMITER.split(line) if _DELIMITER.search(line) else line.split()))


def _is_row(line: str) -> bool:
    """Whether it starts with numbers, after at most a label."""
    found = words(re.split("#|%|//", _MARK.sub("0 ", line[:200]))[0].replace('"', " "))
    has_numbers = any(re.fullmatch(r"\W*[0-9][-+&0-9.e]*\W*", word) for word in found)
    return has_numbers and not any(map(is_prose, found[1:-1] if line[200:] else found[1:]))


def table_in(text: str) -> Text:
    """The entries of a table, which may be set in LaTeX."""
    return Text(without_labels(latex.as_table(text) if latex.fits(text) else text))


def without_labels(text: str) -> str:
    """The text without a first column of labels, and without the numbers above the others."""
    start = text.split("\n", _LINES)[:_LINES]
    places = [i for i, line in enumerate(start) if _is_row(line)]
    marks = [mark[1] for i in places if (mark := _MARK.match(start[i]))]
    is_by_chance = marks in (["0", "1"], ["1", "2"])  # the entries before a bar in two rows
    if len(marks) == len(places) > 1 and _are_numbered(marks) and not is_by_chance:
        if re.match(r"(bit|col|column|var|variable|qubit|v)[ _]?[0-9]", marks[0], re.IGNORECASE):
            raise InputError(
                f"line {places[0] + 1}: the label {marks[0]!r} names a column, not a row; remove "
                "the labels, and use --transpose if each line is a column"
            )
        return "\n".join(_MARK.sub("", line) for line in text.split("\n"))
    if not places or (places[0] == 0 and text[0].isdigit()):
        return text
    rows = {i: _cells(start[i]) for i in places}
    margin = min(next((k for k, cell in enumerate(row) if cell), 0) for row in rows.values())
    for i, line in enumerate(start[: places[-1]]):
        below = [place for place in places if place > i]
        with at_line(i + 1):
            table = [rows[place][margin:] for place in below]
            if _is_heading_over_labels(line, start[below[0]], _cells(line)[margin:], table):
                return _without_first_cells(text, i, margin)
        if i in rows and not is_prose(words(line.replace('"', " "))[0]):
            break
    return text


def _is_heading_over_labels(
    line: str, next_line: str, heading: list[str], rows: list[list[str]]
) -> bool:
    """Whether a line is a heading by which the first cell of each row is a label."""
    labels, width = [row[0] for row in rows], max(map(len, rows))
    if not heading or width < 2 or not all(re.fullmatch(r"(\D+ )?[^\s\[{]+", x) for x in labels):
        return False
    (corner, *names), counted = heading, _are_numbered(labels)
    if _are_numbered(heading):  # it has no cell for a column of labels
        indent = len(line) - len(line.lstrip(" #%"))
        is_set_off = indent > next_line.find(labels[0]) + len(labels[0])
        is_short = len(heading) == width - 1 > 1
        return is_short and (is_set_off or (counted and not corner.isdigit()))
    if not names or (corner and _ENTRIES.match(line)):
        return False
    # A heading with a word more than the rows have cells names every column, so none holds labels.
    is_ragged = len(set(map(len, rows))) > 1
    if len(heading) > width and not is_ragged:
        if counted and len(_DELIMITER.split(next_line)) == len(heading):
            raise InputError(f"the column {heading[-1]!r} is empty")
        return False
    is_comment = bool(re.match(r"\s*[#%]\s*\w", line))
    if len(heading) >= width and _are_numbered(names):
        if _CORNER.fullmatch(corner):
            return counted or len(names) > 1
        has_corner = is_prose(corner) and not is_comment
        return counted and has_corner and len(names) > 1 and not names[0].isdigit()
    if _DELIMITER.search(line):
        is_in_cells = bool(_DELIMITER.search(next_line)) or not is_comment
    else:
        are_names = all(re.search("[0-9]", name) for name in names)  # and not the words of a title
        is_in_cells = len(heading) == width and counted and are_names and not is_comment
    return is_in_cells and all(map(is_prose, names)) and _words_show_labels(heading, rows)


def _words_show_labels(heading: list[str], rows: list[list[str]]) -> bool:
    """Whether a heading of words stands over a first column of labels.

    Two words alone are more likely a title. Any other column that holds no data is refused.
    """
    columns = list(zip_longest(*rows, fillvalue=""))
    covers = len(heading) >= len(columns) > 2
    is_table = covers and len(rows) > 1 and not any(map(_COLUMN_NAME.fullmatch, heading))
    for name, column in zip(heading[1:], columns[1:] if is_table else [], strict=False):
        if len(name) > 1 and _CORNER.fullmatch(name) and _are_numbered(column):
            raise InputError(f"the column {name!r} holds labels: put it first, or remove it")
        if name.lower() in ("size", "weight", "degree") and _LISTS.fullmatch(heading[-1]):
            raise InputError(f"the column {name!r} is no part of the lists: remove it")
    if not _CORNER.fullmatch(heading[0]):
        return False
    if _are_numbered(columns[0]) or all(map(is_prose, columns[0])):
        return covers or bool(_LISTS.fullmatch(heading[1]))
    if covers and (len(columns) > 3 or not heading[0]):
        raise InputError(
            "by this heading the first column holds labels, but they do not count the rows; "
            "remove that column, or else the heading"
        )
    return False


def _without_first_cells(text: str, heading: int, margin: int) -> str:
    """A heading of numbers goes too. Lines keep their numbers."""
    lines = text.split("\n")
    is_delimited = _DELIMITER.search(next(filter(_is_row, lines[heading + 1 :])).rstrip(",;|\t "))
    cell = r'(?:"[^"]*"|[^,;|\t"])*[,;|\t]?' if is_delimited else r"\s*\S+"
    first_cells = re.compile(f"^(?:{cell}){{{margin + 1}}}")
    names = first_cells.sub("", lines[heading])
    body = (first_cells.sub("", line) if _is_row(line) else line for line in lines[heading + 1 :])
    return "\n".join([*lines[:heading], names if _ENTRIES.match(names) else "", *body])


def entry_heading(table: Text) -> re.Match[str] | None:
    """A heading such as row,col,shift, if the lines after the first have as many numbers."""
    found = _ENTRIES.search(table.text[:2000])
    widths = (len(words(row)) for _, row in table.records[1:])
    return found if found and max(widths, default=0) == (3 if found["value"] else 2) else None


def require_no_entries(table: Text) -> None:
    """Refuse a list of entries where a table in full is expected."""
    if heading := entry_heading(table):
        raise InputError(
            f"the heading {heading[0].strip()!r} announces a list of entries; write the table "
            "in full, with a line for each of its rows"
        )


def doubt(axis: str, format_name: str) -> str:
    """The words for a first row or column that probably holds labels."""
    return (
        f"the first {axis} counts up like labels, but is read as data; remove it if it holds "
        f"labels, or else use --format {format_name}"
    )


def doubts_of_counts(rows: Sequence[Sequence[int]], last: int, format_name: str) -> list[str]:
    """For tables whose first row or column hardly ever counts up as far as `last`."""
    if doubts := doubts_of_triples(rows, format_name):
        return doubts
    firsts = ("row", rows[0]), ("column", [row[0] for row in rows if row])
    return [
        doubt(axis, format_name) for axis, first in firsts if counts_up(first) and last in first
    ]


def doubts_of_triples(rows: Sequence[Sequence[int]], format_name: str) -> list[str]:
    """There is one if the lines after the first, which may be a shape, give each place a value."""
    body = [row for row in rows[1:] if len(row) == 3]
    axes = [{row[axis] for row in body} for axis in (0, 1)]
    if not len({tuple(row[:2]) for row in body}) == len(rows) - 1 > 3 or not all(
        1 < len(axis) < len(body) and min(axis) >= 0 and max(axis) <= len(axis) + 1 for axis in axes
    ):
        return []
    return [
        "the lines look like a row, a column and a value each, but are read as the rows of a "
        f"table; write the table in full, or else use --format {format_name}"
    ]


def follow_own_numbers(rows: Sequence[Sequence[int]]) -> bool:
    """Whether rising lists seem to follow their own numbers, some of which break that order."""
    return (
        len(rows) > 2
        and all(len(row) > 1 and list(row[1:]) == sorted(row[1:]) for row in rows)
        and any(row[0] >= row[1] for row in rows)
        and counts_up([row[0] for row in rows])
    )
