"""Which format a file has. Its content decides; the ending only chooses whose complaint to give."""

import re
from collections.abc import Callable
from contextlib import suppress

from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError
from stopset.formats import (
    address_tables,
    alist,
    base_graph,
    coordinates,
    dense,
    edge_tables,
    json_files,
    labels,
    listings,
    matlab,
    matrix_market,
    numpy_files,
    octave,
    pchk,
    peg,
    qc,
    quantum_json,
    row_lists,
    sparse_printouts,
    statements,
    stored_designs,
)
from stopset.formats.files import decode_text
from stopset.formats.reading import Reading
from stopset.formats.records import Text

_TEXT: dict[str, Callable[[Text, Reading], CheckMatrix]] = {
    "alist": alist.parse,
    "qc": qc.parse,
    "5g": base_graph.parse,
    "dvb": address_tables.parse,
    "mtx": matrix_market.parse,
    "dense": dense.parse,
    "rows": row_lists.parse,
    "sized-rows": row_lists.parse_sized,
    "peg": peg.parse,
    "coordinates": sparse_printouts.parse,
}
_BINARY: dict[str, tuple[Callable[[bytes, Reading], CheckMatrix], bytes | tuple[bytes, ...]]] = {
    "pchk": (pchk.parse, pchk.MARK),
    "mat": (matlab.parse, matlab.MARKS),
    "npy": (numpy_files.parse_npy, numpy_files.NPY_MARK),
    "npz": (numpy_files.parse_npz, numpy_files.NPZ_MARK),
}
FORMATS = (*_TEXT, "solution", *_BINARY)

# The formats that each option has a meaning for.
_USERS = {
    "lift": ("qc", "5g", "mat", "npy", "npz"),
    "base": ("rows", "sized-rows", "peg", "coordinates", "mat", "npy", "npz"),
    "checks": ("dvb",),
    "group_size": ("dvb",),
}


def parse(data: bytes, ending: str, reading: Reading) -> tuple[CheckMatrix, str]:
    """The matrix, and the name of its format."""
    name = reading.format or _binary_format(data, ending)
    if name in _BINARY:
        matrix = _BINARY[name][0](data, reading)
    else:
        matrix, name = _parse_text(decode_text(data), ending, reading)
    if reading.variable not in (None, reading.variable_read):
        raise InputError(f"--variable has no meaning for the format {name}")
    for option, formats in _USERS.items():
        if getattr(reading, option) is not None and name not in formats:
            raise InputError(f"--{option.replace('_', '-')} has no meaning for the format {name}")
    return matrix, name


def _parse_text(text: str, ending: str, reading: Reading) -> tuple[CheckMatrix, str]:
    name, is_json = reading.format, json_files.is_object(text)
    if name == "solution" or (is_json and name is None and json_files.is_solution(text)):
        if quantum_json.is_solution(text):
            raise InputError("this solution file holds no classical matrix")
        return stored_designs.parse(text), "solution"
    if is_json:
        table, name = json_files.variable(text, reading)
        try:
            return _parse_table(table, name, ending, reading)
        except InputError as error:
            raise InputError(re.sub("^line", "row", str(error))) from None
    if edge_tables.has_keywords(text[:5000]):
        raise InputError(
            "this looks like a protograph of ProtographLDPC, which only `stopset lift` takes"
        )
    if octave.fits(text):
        reading.hear(text[: text.index("# name:")])
        table = octave.variable(text, reading)
        return _parse_table(table, name, ending, reading)
    reading.hear(text)
    if reading.part and not reading.literal:
        reading.doubts += listings.doubts_of_logicals(text)
    if re.search(r"^\s*(\w+ )*G\s*(\[.*\]\s*)?:?=", text[:500], re.MULTILINE):
        reading.variable_read = "G"
    table = Text(text)
    if not (base_graph.fits(table) or matrix_market.fits(table)):
        table = labels.table_in(text)
    return _parse_table(table, name, ending, reading)


def _parse_table(
    table: Text, name: str | None, ending: str, reading: Reading
) -> tuple[CheckMatrix, str]:
    name = name or _marked_format(table, ending, reading)
    if name in (None, "mtx", "dvb", "rows", "sized-rows", "coordinates") and _may_be_cut(table):
        reading.doubts.append("the last line is unlike the others, and may be cut short")
    if name is None and alist.fits(table):
        with suppress(InputError):  # only an alist fits its own header and degrees
            return alist.parse(table, reading), "alist"
    name = name or _likely_format(table, ending)
    try:
        matrix = _TEXT[name](table, reading)
    except InputError as error:
        guessed = reading.format is None and ending[1:] != name and name not in ("5g", "dvb")
        raise InputError(f"{error}{f' (read as {name}; see --format)' * guessed}") from None
    if name in ("dense", "rows", "coordinates"):
        statements.require_shape(reading.stated, matrix, name != "dense", reading.doubts)
    return matrix, name


def _may_be_cut(table: Text) -> bool:
    """Whether a last line without its line end breaks an order or a length that the others keep."""
    if not table.text[-1:].isdigit() or len(table.lines) < 8:
        return False
    *others, last = (values for _, values in table.lines[2:])
    lengths = set(map(len, others))
    return (
        (len(lengths) == 1 and len(last) < min(lengths))
        or (last != sorted(last) and all(values == sorted(values) for values in others))
        or (lengths == {2} and last < others[-1] and others == sorted(others))
    )


def _binary_format(data: bytes, ending: str) -> str | None:
    marked = (name for name, (_, mark) in _BINARY.items() if data.startswith(mark))
    is_old_mat = matlab.is_version_4(data) or (ending == ".mat" and data[:8].count(0) > 4)
    return next(marked, "mat" if is_old_mat else None)


def _marked_format(table: Text, ending: str, reading: Reading) -> str | None:
    if matrix_market.fits(table):
        return "mtx"
    if base_graph.fits(table):
        return "5g"
    if coordinates.has_keys(table) or sparse_printouts.fits(table):
        return "coordinates"
    if reading.checks or reading.group_size:
        return "dvb"
    if reading.lift is not None:
        return "qc"
    if qc.fits(table, ending):
        with suppress(InputError):
            if ending != ".qc" and peg.fits(table):
                return "peg"
        if ending != ".qc" and qc.may_be_lists(table):
            raise InputError(
                "the format is unclear: use --format rows for lists of columns, --format "
                "coordinates for entries, or --format qc for shifts beyond the header's size"
            )
        return "qc"
    if row_lists.is_labelled(table):
        return "rows"
    if coordinates.are_in_brackets(table):
        return "coordinates"
    if dense.is_plain(table) or dense.is_run_together(table):
        return "dense"
    try:
        table.lines  # noqa: B018
    except InputError:
        if qc.needs_lift(table):
            return "qc"
        raise
    return None


def _likely_format(table: Text, ending: str) -> str:
    """For plain numbers. The formats that state their own size come first."""
    rows = [values for _, values in table.lines]
    if alist.resembles(table) or (ending == ".alist" and alist.fits(table)):
        return "alist"
    if heading := labels.entry_heading(table):
        return "qc" if re.search("shift|exponent", heading[0], re.IGNORECASE) else "coordinates"
    if ending != ".qc" and peg.fits(table):
        return "peg"
    if qc.resembles(table) or any(-1 in values for values in rows):
        return "qc"
    if dense.fits(table):
        return "dense"
    if ending in (".alist", ".qc"):
        return ending[1:]
    if coordinates.fits(table):
        return "coordinates"
    return "sized-rows" if row_lists.has_header(table) else "rows"
