"""The largest matrices that stopset builds or reads."""

from stopset.errors import InputError

MAX_SIDE = 2**20
MAX_ONES = 2**24
MAX_DENSE = 2**28  # entries of a matrix that is written out in full
MAX_ELIMINATED = 2**32  # entries of a matrix that is brought into systematic form


def require_size(n: int, m: int = 0, ones: int = 0) -> None:
    """Refuse a matrix of this size before anything is allocated for it."""
    if n < 1:
        raise InputError("a check matrix needs at least one column")
    if m < 0:
        raise InputError("a check matrix cannot have fewer than no rows")
    for count, limit, what in (
        (n, MAX_SIDE, "columns"),
        (m, MAX_SIDE, "rows"),
        (ones, MAX_ONES, "ones"),
    ):
        if count > limit:
            raise InputError(f"{count:,} {what} are more than the limit of {limit:,}")


def require_dense_size(n: int, m: int) -> None:
    require_size(n, m)
    if n * m > MAX_DENSE:
        raise InputError(
            f"{m:,} × {n:,} entries are more than the limit of {MAX_DENSE:,} for a dense format"
        )
