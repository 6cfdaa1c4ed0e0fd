"""MATLAB's .mat files up to version 7, through SciPy.

They are read in a child process, as a damaged one can crash SciPy's reader.
"""

import struct
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from stopset import child
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_dense_size, require_size
from stopset.errors import InputError
from stopset.formats import qc
from stopset.formats.reading import Reading, half_of

MARKS = (b"MATLAB 5", b"MATLAB 7")
_NOT_NUMBERS = ("char", "cell", "struct", "object", "function", "opaque", "unknown")


def is_version_4(data: bytes) -> bool:
    """It has no mark, but starts with a type, a shape, a flag for complex numbers and a name."""
    for order in "<>" if len(data) > 21 else "":
        kind, m, n, is_complex, length = struct.unpack_from(f"{order}5I", data)
        if (
            kind % 1000 < 53
            and kind < 2000
            and max(m, n) < 2**31
            and is_complex < 2 <= length <= 64
        ):
            name = data[20 : 20 + length]
            return name.endswith(b"\0") and name[:-1].decode("latin-1").isidentifier()
    return False


def parse(data: bytes, reading: Reading) -> CheckMatrix:
    if data.startswith(b"MATLAB 7.3"):
        raise InputError("a .mat file of version 7.3 cannot be read: save it with -v7")
    try:
        (found,) = child.stream(child.Unwatched(), "reading", _read, data, reading)
    except child.ChildFailed:
        raise InputError("this .mat file is damaged or cut short") from None
    if isinstance(found, InputError):
        raise found
    matrix, reading.variable_read, reading.doubts = found
    return matrix


def _read(
    data: bytes, reading: Reading
) -> Iterator[tuple[CheckMatrix, str, list[str]] | InputError]:
    from scipy.io import loadmat, whosmat

    listed = {name: (shape, kind) for name, shape, kind in whosmat(BytesIO(data))}
    shapes = {
        name: shape
        for name, (shape, kind) in listed.items()
        if len(shape) == 2 and kind not in _NOT_NUMBERS
    }
    containers = [name for name, (_, kind) in listed.items() if kind in ("struct", "cell")]
    is_at_top = reading.variable in shapes if reading.variable else _proper(shapes, reading)
    inner: dict[str, Any] = {}
    try:
        for name in [] if is_at_top else containers:
            inner |= _within(name, loadmat(BytesIO(data), variable_names=[name])[name])
        every = shapes | {name: array.shape for name, array in inner.items()}
        vectors = [name for name in every if max(every[name]) > 1]
        likely = _proper(every, reading) or vectors or list(every)
        if inner:  # a matrix among the settings in a struct does not outrank a row at the top
            likely += [name for name in vectors if name in shapes and name not in likely]
        name = reading.choose(likely if reading.variable is None else list(every))
        if name in inner:
            matrix = inner[name]
        else:
            (m, n), kind = listed[name]
            (require_size if kind in ("sparse", "logical") else require_dense_size)(n, m)
            matrix = loadmat(BytesIO(data), variable_names=[name])[name]
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
        yield qc.from_array(matrix, reading), name, reading.doubts
    except InputError as error:
        yield error


def _proper(shapes: dict[str, tuple[int, ...]], reading: Reading) -> list[str]:
    """Numbers and vectors that are saved beside a matrix are not what is meant, unless named."""
    return [name for name in shapes if min(shapes[name]) > 1 or (reading.part and half_of(name))]


def _within(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The matrices in structs and cell arrays, under names such as code.H, codes(2).H and C{2}.

    A cell array that holds no matrix may be a table of shifts, and is given whole.
    """
    if not hasattr(value, "dtype") or value.ndim != 2:
        return
    if fields := value.dtype.names:
        for i, element in enumerate(value.ravel("F"), 1):
            own = f"{name}({i})" if value.size > 1 else name
            for field in fields:
                yield from _within(f"{own}.{field}", element[field])
    elif value.dtype.kind != "O" or all(map(_may_be_shifts, value.flat)):
        yield name, value
    else:
        for i, element in enumerate(value.ravel("F"), 1):
            yield from _within(f"{name}{{{i}}}", element)


def _may_be_shifts(cell: Any) -> bool:
    """Whether it is a text, a number, a vector or empty."""
    import numpy as np

    is_plain = isinstance(cell, np.ndarray) and cell.dtype.kind in "iufU"
    return is_plain and cell.size in (0, max(cell.shape, default=1))


def render(matrix: CheckMatrix) -> bytes:
    """A sparse matrix named H."""
    from scipy.io import savemat

    savemat(
        stream := BytesIO(), {"H": matrix.to_sparse().astype(float).tocsc()}, do_compression=True
    )
    return stream.getvalue()
