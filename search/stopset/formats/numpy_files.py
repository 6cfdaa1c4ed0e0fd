"""NumPy's .npy and .npz files, and SciPy's sparse matrices in the latter. Nothing is unpickled."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from math import prod
from typing import IO, Any

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_dense_size, require_size
from stopset.errors import InputError
from stopset.formats import qc
from stopset.formats.files import MAX_BYTES
from stopset.formats.reading import Reading

NPY_MARK, NPZ_MARK = b"\x93NUMPY", b"PK\3\4"


@contextmanager
def _damage_as_bad_input(ending: str) -> Iterator[None]:
    """The libraries answer a damaged file with exceptions of a dozen kinds."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise InputError(f"this {ending} file is damaged or cut short: {cause}") from None


def _shape(stream: IO[bytes], length: int) -> tuple[int, ...]:
    """The shape in an array's header, once it is clear that the array may be loaded."""
    from numpy.lib import format as npy

    read = (
        npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    )
    shape, _, dtype = read(stream)
    if dtype.hasobject:
        raise InputError("the file holds pickled objects, which are never loaded")
    if len(shape) == 2 and 1 not in shape[:1]:
        require_size(shape[1], shape[0])
    if prod(shape) * dtype.itemsize > length - stream.tell():
        raise InputError(f"the file ends within its array of shape {shape}")
    return tuple(shape)


def parse_npy(data: bytes, reading: Reading) -> CheckMatrix:
    import numpy as np

    with _damage_as_bad_input(".npy"):
        _shape(BytesIO(data), len(data))
        return qc.from_array(np.load(BytesIO(data), allow_pickle=False), reading)


def parse_npz(data: bytes, reading: Reading) -> CheckMatrix:
    from zipfile import ZipFile

    import numpy as np

    with _damage_as_bad_input(".npz"), ZipFile(BytesIO(data)) as archive:
        members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
        if not members:
            raise InputError("this is an archive without NumPy arrays; save a spreadsheet as CSV")
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise InputError(f"the arrays take more than the limit of {MAX_BYTES:,} bytes")
        shapes = {m.filename[:-4]: _shape(archive.open(m), m.file_size) for m in members}
        arrays = np.load(BytesIO(data), allow_pickle=False)
        if {"format", "shape", "data"} <= shapes.keys():
            m, n = map(int, arrays["shape"])
            require_size(n, m)
            return qc.from_array(_sparse(data), reading)
        return qc.from_array(
            arrays[reading.choose([name for name in shapes if len(shapes[name]) == 2])], reading
        )


def _sparse(data: bytes) -> Any:
    from scipy.sparse import load_npz

    matrix = load_npz(BytesIO(data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def render_npy(matrix: CheckMatrix) -> bytes:
    import numpy as np

    require_dense_size(matrix.n, matrix.m)
    np.save(stream := BytesIO(), matrix.to_numpy())
    return stream.getvalue()


def render_npz(matrix: CheckMatrix) -> bytes:
    from scipy.sparse import csr_matrix, save_npz

    save_npz(stream := BytesIO(), csr_matrix(matrix.to_sparse()))
    return stream.getvalue()
