"""Lists of columns as they are typed, such as 0,2,5-9."""

import re
from collections.abc import Iterable
from itertools import groupby

from stopset.errors import InputError, require_integer


def columns_of(text: str) -> list[int]:
    columns: list[int] = []
    for word in text.replace(",", " ").split():
        if not (span := re.fullmatch(r"([0-9]{1,7})(?:-([0-9]{1,7}))?", word)):
            raise InputError(f"write columns like 0,2,5-9, not like {word!r}")
        if not (more := range(int(span[1]), int(span[2] or span[1]) + 1)):
            raise InputError(f"the range of columns {word} runs backwards")
        columns += more
    return columns


def as_ranges(columns: Iterable[int]) -> str:
    if not isinstance(columns, Iterable):
        raise InputError(f"give columns as a list, or as text like 0,2,5-9, not as {columns!r}")
    listed = sorted({require_integer("a column", j, 0) for j in columns})
    runs = ([j for _, j in run] for _, run in groupby(enumerate(listed), lambda x: x[1] - x[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
