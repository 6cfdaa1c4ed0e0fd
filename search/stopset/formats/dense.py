"""A matrix written out in full, one row to a record."""

import re
from collections.abc import Iterator

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_dense_size, require_size
from stopset.errors import InputError
from stopset.formats.labels import counts_up
from stopset.formats.reading import Reading
from stopset.formats.records import Record, Text, numbers, words

_PLAIN = re.compile(r"[01\s,;|]*")


def is_plain(table: Text) -> bool:
    """Whether it is a rectangle of the digits 0 and 1."""
    return all(_PLAIN.fullmatch(text) for _, text in table.records) and (
        len({text.count("0") + text.count("1") for _, text in table.records}) == 1
    )


def is_run_together(table: Text) -> bool:
    """Whether the last line is one string of bits, too long for an index."""
    return bool(re.fullmatch(r"\s*([01]{8,}|0[01]+)\s*", table.records[-1].text))


def fits(table: Text) -> bool:
    """Whether nearly all entries are bits, which is not so for a list of places."""
    sample = table.records[1:50] or table.records
    if all(_PLAIN.fullmatch(text) for _, text in table.records):
        return True
    rows = [words(text) for _, text in sample]
    entries = [word for row in rows for word in row]
    bits = sum(bool(re.fullmatch(r"[01]+(\.0*)?(e[+-]0+)?", word)) for word in entries)
    return len(set(map(len, rows))) == 1 and bits > 0.7 * len(entries)


def parse(table: Text, _: Reading) -> CheckMatrix:
    table.require_full_cells()
    records = table.records if is_plain(table) else _without_labels(table.records)
    _require_whole(table, records)
    shapes = {tuple(map(len, words(text))) for _, text in records[:50] if _PLAIN.fullmatch(text)}
    # Bits may be run together, in one piece or in the same groups on each line.
    joined = {len(shape) for shape in shapes} == {1} or (
        len(shapes) == 1 and any(re.search(r"(?<![0-9])0[01]", text) for _, text in records[:50])
    )
    rows, n, ones = [], None, 0
    for record in records:
        bits = _bits(record, joined)
        n = len(bits) if n is None else n
        if len(bits) != n:
            raise InputError(
                f"line {record.number}: this row has {len(bits)} entries, the first {n}"
            )
        require_size(n, len(records), ones := ones + bits.count("1"))
        rows.append([one.start() for one in re.finditer("1", bits)])
    return CheckMatrix.from_rows(n or 0, rows)


def _require_whole(table: Text, records: list[Record]) -> None:
    """Refuse what would read as a rectangle, but as another one than was meant."""
    number, first = records[0]
    if (
        len(records) == 1
        and len(words(first)) > 1
        and all(re.fullmatch("[01]{2,}", w) for w in words(first))
    ):
        raise InputError(f"line {number}: put each string of bits on a line of its own")
    if not any("0" in text for _, text in records):
        for number, text in records:
            if re.search(r"\t\t|^[\t,;]", text):
                raise InputError(f"line {number}: a cell is empty")
    stated = re.search(r"^# rows: ([0-9]{1,9})$", table.text[:500], re.MULTILINE)
    if stated and int(stated[1]) != len(records):
        raise InputError(f"line {records[-1].number}: the header announces {stated[1]} rows")


def _bits(record: Record, joined: bool) -> str:
    found = words(record.text)
    bits = "".join(found)
    if _PLAIN.fullmatch(bits) and (joined or len(bits) == len(found)):
        return bits
    if joined and len(found) == 1 and len(bits) > 1 and "." not in bits:
        record = Record(record.number, " ".join(bits))
    values = numbers(record)
    if wrong := [value for value in values if value not in (0, 1)]:
        raise InputError(f"line {record.number}: the matrix is not binary: it holds {wrong[0]}")
    return "".join(map(str, values))


def _counts_up(values: list[int]) -> bool:
    """As opposed to bits, labels reach 2."""
    return values[-1:] > [1] and counts_up(values)


def _without_labels(records: list[Record]) -> list[Record]:
    """Drop a first line with the shape or the column numbers, and row numbers at the left."""
    if len(records) < 2:
        return records
    first, body = records[0], records[1:]
    cells, labelled = words(body[0].text), False
    if len(words(first.text)) > 1 and re.search("[2-9]|1[01]", first.text):
        head = numbers(first)
        width = len(cells[0]) if len(cells) == 1 and "." not in cells[0] else len(cells)
        if _counts_up(head) and len(cells) - len(head) in (0, 1):
            records, labelled = body, len(cells) > len(head)
        elif sorted(head) == sorted([len(body), width]):
            return body
        elif len(head) == 2 != width:
            raise InputError(
                f"line {first.number}: the header says {head[0]} by {head[1]}, "
                f"but {len(body)} rows of {width} follow"
            )
    split = [(words(text) or [""]) for _, text in records]
    labels = [int(row[0]) if re.fullmatch("[0-9]{1,7}", row[0]) else -1 for row in split]
    if labelled or _counts_up(labels):
        return [
            Record(record.number, " ".join(row[1:]))
            for record, row in zip(records, split, strict=True)
        ]
    return records


def render(matrix: CheckMatrix, separator: str) -> Iterator[str]:
    require_dense_size(matrix.n, matrix.m)
    if not matrix.m:
        raise InputError("a matrix without rows cannot be written out in full: use .alist")
    for row in matrix.rows:
        cells = ["0"] * matrix.n
        for j in row:
            cells[j] = "1"
        yield separator.join(cells)
