"""The binary .pchk files of Radford Neal's LDPC software.

Little-endian 32-bit numbers: a mark, the rows, the columns; for each row with entries its negated
number and then its columns, all from 1; and a final 0.
"""

import struct

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError
from stopset.formats.reading import Reading

MARK = b"\x80P\0\0"


def parse(data: bytes, _: Reading) -> CheckMatrix:
    if not data.startswith(MARK) or len(data) < 12:
        raise InputError("byte 0: the header of a .pchk file is missing")
    m, n = struct.unpack_from("<ii", data, 4)
    require_size(n, m, len(data) // 4 - 4 - m)
    rows: list[list[int]] = [[] for _ in range(m)]
    row = None
    for place, (value,) in enumerate(struct.iter_unpack("<i", data[12 : len(data) // 4 * 4]), 3):
        if value == 0 and 4 * place + 4 == len(data):
            return CheckMatrix.from_rows(n, rows)
        if -m <= value < 0:
            row = rows[-value - 1]
        elif row is not None and 0 < value <= n:
            row.append(value - 1)
        else:
            raise InputError(f"byte {4 * place}: {value} is no row or column of a {m} × {n} matrix")
    raise InputError(f"byte {len(data)}: the file ends before its closing 0")
