"""A matrix in a JSON object that is no solution file: a list of rows under some key."""

import json
import re
from collections.abc import Iterator
from typing import Any

from stopset.errors import InputError
from stopset.formats.reading import Reading
from stopset.formats.records import Text

_COMMENT = re.compile(r"^[ \t]*(?:#|//|```).*", re.MULTILINE)
_KEYS = {
    "n": ("n", "cols", "columns", "ncols", "n_cols", "num_cols", "length"),
    "m": ("m", "rows", "nrows", "n_rows", "num_rows"),
    "size": ("lift", "z", "lifting_size", "circulant_size"),
    "base": ("base", "index_base"),
    "order": ("q", "field", "field_size"),
}


def is_object(text: str) -> bool:
    return bool(
        re.match(r'(\s*(#|//|```).*\n){0,40}\s*\{\s*("[^"\n]*"\s*:|\}|"[^"\n]*"?\s*\Z)', text)
    )


def is_solution(text: str) -> bool:
    """Also if it is a damaged one, so that the complaint is about that."""
    return bool(re.search(r'"format"\s*:\s*[0-9]|"claim"\s*:', text))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(table := dict(pairs)) < len(pairs):
        raise ValueError("a key is given twice")
    return table


def _matrices(
    table: dict[str, Any], path: str, around: dict[str, Any]
) -> Iterator[tuple[str, tuple[list[Any], dict[str, Any]]]]:
    """The name of each list of rows; the list, and the other keys of the objects that it is in."""
    beside = around | {key.lower(): value for key, value in table.items()}
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _matrices(value, f"{path}{key}.", beside)
        elif isinstance(value, list) and value and all(map(_is_row, value)):
            yield path + key, (value, beside)


def _is_row(row: object) -> bool:
    return isinstance(row, list) or (isinstance(row, str) and bool(re.fullmatch("[01 ]+", row)))


def without_comments(text: str) -> str:
    """People add lines of comment and trailing commas, which JSON does not allow."""
    return re.sub(r",(?=\s*[\]}])", "", _COMMENT.sub("", text))


def decoded(text: str) -> dict[str, Any]:
    """The object of a text that `is_object`."""
    try:
        return dict(json.loads(without_comments(text), object_pairs_hook=_without_repeats))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno} is not JSON") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"this JSON cannot be read: {error}") from None


def variable(text: str, reading: Reading) -> tuple[Text, str]:
    """The rows that are meant, each on the line of its number, and their format."""
    comments = _COMMENT.findall(text)
    try:
        found = dict(_matrices(decoded(text), "", {}))
    except RecursionError as error:
        raise InputError(f"this JSON cannot be read: {error}") from None
    if not found:
        raise InputError("this JSON is no solution file, and holds no list of rows")
    rows, beside = found[name := reading.choose(list(found))]
    values = {
        what: next((beside[key] for key in keys if type(beside.get(key)) is int), None)
        for what, keys in _KEYS.items()
    }
    if values["order"] not in (None, 2) and any(
        type(beside.get(k)) is int for k in ("field", "field_size")
    ):
        raise InputError(f"the matrix is not binary: the file states GF({values['order']})")
    remarks = [f"{key}: {value}" for key, value in beside.items() if isinstance(value, str)]
    remarks += [key.removeprefix("is_") for key, value in beside.items() if value is True]
    try:
        reading.hear("\n".join([*comments, *remarks, name]))
    except InputError as error:
        raise InputError(str(error).partition(": ")[2]) from None
    if beside.get("code_type") == "CSS":
        reading.stated.role = "stabilizer"
    form = reading.format or _format(rows, name, reading)
    if values["order"] not in (None, 2) and form != "qc":
        if form == "dense":
            raise InputError(f"the matrix is not binary: the file states GF({values['order']})")
        reading.doubts.append(f"the file states q = {values['order']}, but is read as binary")
    if any(key.startswith("punctur") and value for key, value in beside.items()):
        reading.doubts.append("the punctured columns that the file names are not read")
    if re.search(r"col(umn)?s?(_|$)|^var|^bits", name.rpartition(".")[2], re.IGNORECASE):
        reading.doubts.append(
            f"the lists of {name} are read as rows; --transpose makes them columns"
        )
    if form == "rows" and not reading.format and _may_be_shifts(rows, values["size"]):
        reading.doubts.append(
            f"the lists are read as columns; use --lift {values['size']} if they are shifts"
        )
    if form == "qc":
        reading.lift = reading.lift or (values["size"] if (values["size"] or 0) > 0 else None)
    elif form != "dvb":
        _state_shape(
            values, beside.get("shape"), None if form == "coordinates" else len(rows), reading
        )
    if form in ("rows", "coordinates") and reading.base is None and values["base"] in (0, 1):
        reading.base = values["base"]
    return Text("[" + ",\n".join(map(_as_text, rows)) + "]"), form


def _may_be_shifts(rows: list[Any], size: int | None) -> bool:
    """Whether the file states a size of blocks, and the rows do not fill whole blocks."""
    return size is not None and size > 1 and len(rows) % size > 0


def _state_shape(values: dict[str, Any], shape: Any, count: int | None, reading: Reading) -> None:
    if isinstance(shape, list) and list(map(type, shape)) == [int, int]:
        reading.stated.shape = shape[0], shape[1]
    elif values["n"] and (m := values["m"] or count):
        reading.stated.shape = m, values["n"]


def _as_text(row: list[Any] | str) -> str:
    if isinstance(row, str):
        return f"[{row}]"
    cells = ("&".join(map(str, x)) or "-1" if isinstance(x, list) else json.dumps(x) for x in row)
    return f"[{' '.join(cells)}]"


def _format(rows: list[Any], name: str, reading: Reading) -> str:
    if reading.checks or reading.group_size:
        return "dvb"
    cells = [cell for row in rows for cell in row]
    has_gaps = -1 in cells or (None in cells and any(cell not in (0, 1, None) for cell in cells))
    if reading.lift or re.search("shift|exponent", name, re.I) or has_gaps:
        return "qc"
    if all(cell in (0, 1, None, "0", "1", " ") for cell in cells):
        return "dense"
    are_entries = all(len(row) == 2 for row in rows) or all(row[2:] == [1] for row in rows)
    if are_entries and not re.search("(row|check)s?$", name, re.IGNORECASE):
        raise InputError(
            "the lists may be entries or checks: use --format coordinates or --format rows"
        )
    return "rows"
