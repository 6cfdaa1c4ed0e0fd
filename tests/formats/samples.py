"""One small matrix, and a way to load any text as a file."""

import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

from stopset import CheckMatrix, load

H = CheckMatrix.from_rows(6, [(0, 3, 4), (1, 2, 5), (2, 4), (3, 5)])
DENSE = "1 0 0 1 1 0\n0 1 1 0 0 1\n0 0 1 0 1 0\n0 0 0 1 0 1\n"
NESTED = str(H.to_numpy().tolist())


def loaded(content, ending=".txt", prefix="", **options):
    """The matrix, and all its warnings as one text."""
    with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        path = Path(folder, f"h{ending}")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        matrix = load(f"{prefix}{path}", **options)
    return matrix, "\n".join(str(warning.message).replace(folder, "") for warning in caught)
