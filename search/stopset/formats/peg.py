"""What Xiao-Yu Hu's PEG program writes: a header, and each check's columns, padded with zeros.

The header is the columns, the rows and the width, on a line each or, once it has been through
MATLAB, in a row that is padded too. The long form has a generator matrix before the checks.
"""

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats import row_lists
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Text


def _single_numbers(lines: list[Line]) -> list[int]:
    found: list[int] = []
    for _, values in lines[:6]:
        if len(values) != 1:
            break
        found += values
    return found


def fits(table: Text) -> bool:
    """Whether it starts like one, even if the rest is damaged."""
    lines = table.lines
    head = _single_numbers(lines)
    if not head:
        return _has_header_in_one_line(lines)
    if len(head) not in (2, 3, 5) or len(lines) == len(head):
        return False
    count, width = len(lines) - len(head), len(lines[len(head)].values)
    if len(head) == 2:
        return head[1] == count and head[0] >= _largest(lines[2:]) > 1
    if len(head) == 3:
        return head[1:] == [count, width] or (head[0] > max(head[1:]) and head[2] >= width)
    return head[0] == width


def _has_header_in_one_line(lines: list[Line]) -> bool:
    if len(first := lines[0].values) < 3 or len(lines) < 2:
        return False
    (n, m, stated_width, *padding), width = first, len(lines[1].values)
    if any(padding) or stated_width not in (0, width) or not n > m > 0:
        return False
    body, largest = [values for _, values in lines[1:]], _largest(lines[1:])
    if not n >= largest > 1 or not all(
        len(row) == width and _is_padded_list(row) for row in body[:-1]
    ):
        return False
    if m == len(body):  # in a table of shifts after its size, none reaches that size
        return _is_padded_list(body[-1]) and (n == largest or len(first) == width > 3)
    return len(first) > 3 and all(map(_rises, body))


def _largest(lines: list[Line]) -> int:
    return max(max(values, default=0) for _, values in lines)


def _is_padded_list(row: list[int]) -> bool:
    count = len(row) - row.count(0)
    return min(row[:count], default=1) > 0 and len(set(row[:count])) == count


def _rises(row: list[int]) -> bool:
    return (columns := list(filter(None, row))) == sorted(columns)


def parse(table: Text, reading: Reading) -> CheckMatrix:
    lines = table.lines
    head = _single_numbers(lines)
    if len(head) == 5:
        n, _, m, generator_rows, width = head
        body = lines[5 + max(generator_rows, 0) :]
        body = body[:m] if len(body) == m + 1 else body  # the information positions follow
    elif len(head) > 1:
        n, m, width, *_ = *head, 0
        body = lines[min(len(head), 3) :]
    elif len(lines[0].values) > 2 and not any(lines[0].values[3:]):
        (n, m, width), body = lines[0].values[:3], lines[1:]
        if (
            reading.format is None
            and len(body) == m
            and len(body[0].values) == len(lines[0].values)
        ):
            reading.doubts.append(
                f"the first line is read as the header for {n} columns and {m} rows; say so with "
                "--format peg, or use --format rows if it is a check"
            )
    else:
        raise InputError(f"line {lines[0].number}: expected the columns, the rows and the width")
    with at_line(lines[0].number):
        require_size(n, m)
        if len(body) != m:
            raise InputError(f"the header announces {m} rows, and {len(body)} follow")
    is_padded = all(len(values) == width for _, values in body[:-1]) and m > 2
    for number, values in body if width else ():
        if len(values) > width or (is_padded and len(values) < width):
            raise InputError(f"line {number}: this row has {len(values)} entries, not {width}")
    if reading.base is None and len(head) != 2 and all(_is_padded_list(row) for _, row in body):
        reading = Reading(base=1)
    return row_lists.matrix_of(body, n, reading)
