"""DVB's tables of parity bit addresses, as in ETSI EN 302 307-1, Annexes B and C.

A line has the checks of the first bit of a group. Those of each next bit are further on by the
number of checks over the size of the group. The parity bits follow, as an accumulator.
"""

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError
from stopset.formats import labels
from stopset.formats.reading import Reading
from stopset.formats.records import Line, Text

GROUP_SIZE = 360  # in all of DVB's standards


def parse(table: Text, reading: Reading) -> CheckMatrix:
    m, size = reading.checks, reading.group_size or GROUP_SIZE
    if m is None:
        raise InputError("a table of addresses needs --checks, the code's number of parity bits")
    if m % size:
        raise InputError(f"--checks {m} is no multiple of the --group-size, {size}")
    table.require_full_cells()
    lines = table.lines
    if _starts_with_degrees(lines):
        reading.doubts.append("each line is read as its number of addresses, those, and padding")
        lines = [Line(number, values[1 : values[0] + 1]) for number, values in lines]
    if reading.format is None and len(lines) > 4:  # a short table may count up by chance
        reading.doubts += labels.doubts_of_counts([values for _, values in lines], 2, "dvb")
    k, step = len(lines) * size, m // size
    require_size(k + m, m, size * sum(len(values) for _, values in lines) + 2 * m - 1)
    rows = [[k + i - 1, k + i] if i else [k] for i in range(m)]
    for group, (number, addresses) in enumerate(lines):
        if len(set(addresses)) < len(addresses):
            raise InputError(f"line {number}: an address is given twice")
        for address in addresses:
            if not 0 <= address < m:
                raise InputError(f"line {number}: the address {address} is outside 0..{m - 1}")
            for i in range(size):
                rows[(address + i * step) % m].append(group * size + i)
    if size == GROUP_SIZE and k + m not in (16200, 32400, 64800):
        reading.doubts.append(
            f"{len(lines)} lines and --checks {m} give {k + m} columns, a length that DVB lacks"
        )
    return CheckMatrix.from_rows(k + m, rows)


def _starts_with_degrees(lines: list[Line]) -> bool:
    """As in the arrays of programs, whose rows must be equally long."""
    return (
        len(lines) > 2
        and len({len(values) for _, values in lines}) == 1
        and all(v and 0 < v[0] < len(v) and not any(v[v[0] + 1 :]) for _, v in lines)
    )
