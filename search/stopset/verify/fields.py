"""Reading values from a solution file without trusting their type or range."""

import base64
import binascii
import lzma
from typing import Any

from stopset.verify.report import Rejected

_MAX_PROOF_BYTES = 2**30


def table(value: Any, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise Rejected(f"{name} is missing, or is not an object")
    return value


def items(value: Any, name: str) -> list[Any]:
    if not isinstance(value, list):
        raise Rejected(f"{name} is missing, or is not a list")
    return value


def number(value: Any, name: str, least: int = 0, most: int | None = None) -> int:
    if type(value) is not int or value < least or (most is not None and value > most):
        raise Rejected(f"{name} cannot be {value!r}")
    return value


def flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool):
        raise Rejected(f"{name} must be true or false")
    return value


def vector(value: Any, name: str, n: int) -> int:
    """A list of distinct columns, as the int with those bits set."""
    columns = [number(j, f"a column of {name}", 0, n - 1) for j in items(value, name)]
    if len(set(columns)) < len(columns):
        raise Rejected(f"{name} names a column twice")
    return sum(1 << j for j in columns)


def vectors(value: Any, name: str, n: int) -> list[int]:
    return [vector(row, f"{name}[{i}]", n) for i, row in enumerate(items(value, name))]


def lines(value: Any, name: str) -> list[str]:
    """Text that was compressed with xz, written in base 64 and cut into pieces."""
    try:
        unpacker = lzma.LZMADecompressor()
        data = base64.b64decode("".join(items(value, name)), validate=True)
        text = unpacker.decompress(data, _MAX_PROOF_BYTES).decode("ascii")
    except (binascii.Error, lzma.LZMAError, TypeError, ValueError):
        raise Rejected(f"{name} is damaged") from None
    if not unpacker.eof or unpacker.unused_data:
        raise Rejected(f"{name} is damaged")
    return text.splitlines()
