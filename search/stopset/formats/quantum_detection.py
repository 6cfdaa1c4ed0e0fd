"""Which of the formats that only quantum codes have a file is in."""

from collections.abc import Callable
from typing import NamedTuple

from stopset.codes.commutation import require_commuting
from stopset.codes.quantum import QuantumCode
from stopset.errors import InputError
from stopset.formats import (
    barred,
    gf4_tables,
    json_files,
    listings,
    mtxe,
    pauli_lines,
    quantum_json,
    stim_files,
)
from stopset.formats.files import decode_text
from stopset.formats.reading import Reading


class Format(NamedTuple):
    description: str
    parse: Callable[[str, list[str]], QuantumCode]  # from the text; it adds its doubts


def _paulis(text: str, doubts: list[str]) -> QuantumCode:
    return QuantumCode(listings.stabilizers(pauli_lines.parse(text, doubts), text, doubts))


def _barred(text: str, doubts: list[str]) -> QuantumCode:
    return QuantumCode(listings.stabilizers(barred.parse(text), text, doubts))


def _gf4(text: str, doubts: list[str]) -> QuantumCode:
    listing = listings.Listing(gf4_tables.parse(text, doubts), [])
    try:
        return QuantumCode(listings.stabilizers(listing, text, doubts))
    except InputError as error:
        raise InputError(f"the matrix is not binary, and read over GF(4), {error}") from None


def _complex(text: str, doubts: list[str]) -> QuantumCode:
    matrix = mtxe.parse(text, Reading(doubts=doubts))
    require_commuting(matrix)
    return QuantumCode(matrix)


SOLUTION = Format("a quantum solution file", lambda text, _: quantum_json.parse_solution(text))
LISTS = Format("a CSS code in JSON", lambda text, _: quantum_json.parse_lists(text))
STRINGS = Format("a list of Pauli operators", quantum_json.parse_strings)
PAULIS = Format("a list of Pauli operators", _paulis)
BARRED = Format("a matrix [X|Z]", _barred)
COMPLEX = Format("a complex matrix, which is not binary but may be X + iZ", _complex)
GF4 = Format("a matrix that is not binary, but may hold stabilizers over GF(4)", _gf4)
MODEL = Format("a Stim error model", lambda text, _: stim_files.parse(text, is_circuit=False))
CIRCUIT = Format("a Stim circuit", lambda text, _: stim_files.parse(text, is_circuit=True))


def text_of(data: bytes) -> str:
    """Nothing for a binary file."""
    try:
        return decode_text(data)
    except InputError:
        return ""


def is_code(found: Format, data: bytes) -> bool:
    try:
        found.parse(text_of(data), [])
    except InputError:
        return False
    return True


def format_of(text: str, ending: str) -> Format | None:
    """For a file that holds no binary matrix. Numbers alone must commute to count as a code."""
    if found := marked_format(text, ending):
        return found
    return GF4 if gf4_tables.fits(text) and is_code(GF4, text.encode()) else None


def marked_format(text: str, ending: str) -> Format | None:
    """The content decides. The ending only chooses whose complaint to give."""
    if json_files.is_object(text):
        signs = [
            (SOLUTION, quantum_json.is_solution),
            (LISTS, quantum_json.has_lists),
            (STRINGS, quantum_json.has_strings),
        ]
    else:
        signs = [
            (COMPLEX, mtxe.fits),
            (MODEL, stim_files.is_model),
            (CIRCUIT, stim_files.is_circuit),
            (BARRED, barred.fits),
            (PAULIS, pauli_lines.fits),
        ]
    by_ending = {".stim": CIRCUIT, ".dem": MODEL}.get(ending) if text else None
    return next((found for found, fits in signs if fits(text)), by_ending)
