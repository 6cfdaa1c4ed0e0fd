"""Sets of columns, one on each line, as `--list` writes them."""

import os
from collections.abc import Iterable
from typing import TypeAlias

from stopset.codes.check_matrix import CheckMatrix, Row, checked_sets
from stopset.errors import InputError, at_line
from stopset.formats.files import PathLike, read_text
from stopset.formats.records import Text

Sets: TypeAlias = Iterable[Iterable[int]] | PathLike


def load_sets(matrix: CheckMatrix, sets: Sets) -> list[Row]:
    """The distinct sets of a list or a file, in an order that does not depend on theirs."""
    if not isinstance(sets, str | os.PathLike):
        found = checked_sets(matrix, sets)
    else:
        found, text = [], read_text(sets)
        try:
            for number, columns in Text(text).lines:
                with at_line(number):
                    found += checked_sets(matrix, [columns])
        except InputError as error:
            raise InputError(f"{sets}: {error}") from None
    if not found:
        raise InputError("the list of sets is empty")
    return sorted(set(found))
