"""The largest matrices that stopset builds or reads."""

from stopset.errors import InputError

MAX_SIDE = 2**20
MAX_ONES = 2**24


def require_size(n: int, m: int = 0, ones: int = 0) -> None:
    """Refuse a matrix of this size before anything is allocated for it."""
    if n < 1:
        raise InputError("a check matrix needs at least one column")
    for count, limit, what in (
        (n, MAX_SIDE, "columns"),
        (m, MAX_SIDE, "rows"),
        (ones, MAX_ONES, "ones"),
    ):
        if count > limit:
            raise InputError(f"{count:,} {what} are more than the limit of {limit:,}")
