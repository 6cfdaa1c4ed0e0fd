"""From whatever a user calls a code to a CheckMatrix, and back to a file."""

import os
import re
import warnings
from pathlib import Path
from typing import Any, TypeAlias

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.names import FAMILIES, named
from stopset.errors import InputError, InputWarning
from stopset.formats import alist, stored_designs
from stopset.formats.files import PathLike, atomic_writer, read_text

# A CheckMatrix, anything that its constructor takes, a name or a path.
Code: TypeAlias = Any

_DERIVED = {
    "dual": CheckMatrix.dual,
    "extended": CheckMatrix.extended,
    "transposed": CheckMatrix.transposed,
}


def split_prefixes(text: str) -> tuple[list[str], str]:
    """The prefixes such as dual: that a CODE starts with, and the rest."""
    prefixes = []
    while (parts := text.partition(":"))[1] and parts[0] in _DERIVED:
        prefixes.append(parts[0])
        text = parts[2]
    return prefixes, text


def is_name(text: str) -> bool:
    """Whether a CODE without prefixes is a name. A known family wins over a file of that name."""
    if ":" in text and text.partition(":")[0].lower() in FAMILIES:
        return True
    return bool(re.fullmatch(r"[A-Za-z]{2,}(:.*)?", text)) and (
        not os.path.exists(text) and (":" in text or text.lower() in FAMILIES)
    )


def is_file(code: Code) -> bool:
    return isinstance(code, str | os.PathLike) and os.path.isfile(code)


def load(code: Code) -> CheckMatrix:
    """The check matrix of a name, an alist or solution file, an array or a Tanner graph.

    Every function that takes a `code` passes it through here. A name or a path may start with
    `dual:`, `extended:` or `transposed:`.

    >>> load("golay:24")
    <CheckMatrix with 12 rows and 24 columns>
    >>> load("dual:hamming:15").k
    4
    """
    if isinstance(code, CheckMatrix):
        return code
    if isinstance(code, os.PathLike):
        return _read(os.fspath(code), doubt_shape=True)
    if not isinstance(code, str):
        return CheckMatrix(code)
    prefixes, rest = split_prefixes(code)
    matrix = named(rest) if is_name(rest) else _read(rest, "transposed" not in prefixes)
    for prefix in reversed(prefixes):
        matrix = _DERIVED[prefix](matrix)
    return matrix


def _read(path: str, doubt_shape: bool) -> CheckMatrix:
    text = read_text(path)
    other = Path(path).suffix.lower() not in (".alist", ".json")
    try:
        if text.lstrip().startswith("{"):
            return stored_designs.parse(text)
        matrix = alist.parse(text)
    except InputError as error:
        raise InputError(f"{path}{' (read as an alist)' * other}: {error}") from None
    if doubt_shape and matrix.m > matrix.n:
        warnings.warn(
            f"{path} is read as {matrix.m} rows of {matrix.n} columns; "
            f"if it lists rows first, use transposed:{path}",
            InputWarning,
            stacklevel=3,
        )
    return matrix


def save(code: Code, path: PathLike) -> None:
    """Write a check matrix in the format that the path's ending names: `.alist`."""
    if Path(path).suffix.lower() != ".alist":
        raise InputError(f"cannot tell a format from the ending of {path}: use .alist")
    matrix = load(code)
    with atomic_writer(path) as stream:
        stream.writelines(line + "\n" for line in alist.render(matrix))
