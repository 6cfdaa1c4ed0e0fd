"""Reading a solution file: its JSON, and then the checker's schema."""

import json
from typing import Any

from stopset.errors import InputError
from stopset.formats.files import PathLike, read_text
from stopset.verify import schema
from stopset.verify.report import Rejected

_MAX_DIGITS = 100_000  # reading a number takes quadratic time
_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def _without_repeats(pairs: list[tuple[str, Any]]) -> schema.Table:
    if len(table := dict(pairs)) < len(pairs):
        raise ValueError("a key is given twice")
    return table


def parse_unchecked(text: str, subject: object = "this") -> schema.Table:
    """Any JSON object of the current format version. Its caller must apply the schema."""
    if b"0" * _MAX_DIGITS in text.encode(errors="replace").translate(_AS_ZEROS):
        raise InputError(f"{subject} is no solution file: a number in it is too long")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{subject} is no solution file: line {error.lineno} is not JSON"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{subject} is no solution file: {error}") from None
    if not isinstance(document, dict) or type(version := document.get("format")) is not int:
        raise InputError(f"{subject} is no solution file: it has no format version")
    if version != schema.FORMAT:
        raise InputError(
            f"{subject} has format {version}; this stopset reads format {schema.FORMAT}"
        )
    return document


def parse(text: str, subject: object = "this") -> schema.Table:
    """The fields that `verify` would check, and no others."""
    try:
        return schema.checked(parse_unchecked(text, subject))
    except Rejected as reason:
        raise InputError(f"{subject} is no well-formed solution file: {reason}") from None


def read(path: PathLike) -> schema.Table:
    return parse(read_text(path), path)
