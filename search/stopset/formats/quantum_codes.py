"""From whatever a user calls a quantum code to a QuantumCode."""

import os
from typing import Any

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.commutation import require_commuting
from stopset.codes.conversion import is_instance
from stopset.codes.names import FAMILIES
from stopset.codes.quantum import QuantumCode
from stopset.codes.quantum_names import QUANTUM_FAMILIES, factor_of, family_of, named_quantum
from stopset.errors import InputError, suggestion
from stopset.formats import gf4_tables, pauli_lines, quantum_detection, stim_files, symplectic
from stopset.formats.files import STDIN, ending_of, keeping_pipes, read_bytes
from stopset.formats.matrices import Code, is_name, load, load_part, split_prefixes
from stopset.formats.reading import about, half_of

_WORDS = 20_000  # characters at the start of a file that may describe its matrix


def load_quantum(code: Code, hz: Code = None) -> QuantumCode:
    """The stabilizer code or error model of a name, a file or an object. "-" is stdin.

    With `hz`, the two are the matrices HX and HZ of a CSS code, each as `load` takes it. Alone,
    `code` is a name such as `toric:5`, a matrix [X|Z], a list of Pauli strings, a Stim circuit or
    error model, or a file with one of these or with both matrices. Checks must commute.

    >>> load_quantum("hamming:7", "hamming:7").n
    7
    >>> load_quantum(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]).is_css
    False
    """
    with keeping_pipes():
        if hz is not None:
            return _css(_half(code, "x"), _half(hz, "z"))
        if not isinstance(code, str | os.PathLike):
            return _from_object(code)
        prefixes, source = _split(code)
        if isinstance(code, str) and is_name(source):
            return _from_name(prefixes, source)
        return _from_file(prefixes, source)


def is_quantum_name(code: Code) -> bool:
    """Whether a CODE names a member of a quantum family, which may still read a file."""
    source = split_prefixes(code)[1] if isinstance(code, str) else ""
    return is_name(source) and family_of(source) in QUANTUM_FAMILIES


def files_of(code: Code, hz: Code = None) -> list[str]:
    """The paths that `load_quantum` reads, "-" included. Each is the end of its CODE."""
    paths = []
    for one in (code, hz):
        if is_quantum_name(one):
            one = factor_of(split_prefixes(one)[1])
        if isinstance(one, os.PathLike) or (isinstance(one, str) and not is_name(_split(one)[1])):
            paths.append(_split(one)[1])
    return paths


def _split(code: Any) -> tuple[list[str], str]:
    return split_prefixes(code) if isinstance(code, str) else ([], os.fspath(code))


def _css(hx: CheckMatrix, hz: CheckMatrix) -> QuantumCode:
    if hx.n != hz.n:
        raise InputError(f"HX has {hx.n} columns and HZ has {hz.n}; both need one for each qubit")
    code = QuantumCode.css(hx.n, hx.rows, hz.rows)
    require_commuting(code.matrix, hx.m)
    return code


def _half(code: Code, letter: str) -> CheckMatrix:
    is_model = stim_files.stim_type(code) in ("Circuit", "DetectorErrorModel")
    is_code = isinstance(code, QuantumCode) or is_instance(code, "qldpc", "QuditCode")
    if is_code or is_quantum_name(code) or is_model:
        raise InputError(f"H{letter.upper()} is a whole quantum code: give it alone")
    if isinstance(code, str | os.PathLike):
        prefixes, source = _split(code)
        matrix = load_part(prefixes, source if isinstance(code, str) else code, letter)[0]
    else:
        matrix = load(code)
    if matrix.punctured:
        with about(None) as doubts:
            doubts.append(f"the punctured columns of H{letter.upper()} are qubits like the others")
    return matrix


def _from_object(code: Any) -> QuantumCode:
    if isinstance(code, QuantumCode):
        return code
    if (kind := stim_files.stim_type(code)) == "Circuit":
        return stim_files.from_circuit(code)
    if kind == "DetectorErrorModel":
        return stim_files.from_model(code)
    if is_instance(code, "qldpc", "QuditCode"):
        if code.is_subsystem_code:
            raise InputError("this is a subsystem code, whose checks do not commute")
        return QuantumCode(symplectic.stabilizers(load(code.matrix), "[X|Z]", []))
    items = list(code) if isinstance(code, list | tuple) or _holds_text(code) else []
    if items and all(stim_files.stim_type(one) == "PauliString" for one in items):
        items = [str(one) + "_" * (max(map(len, items)) - len(one)) for one in items]
    elif not any(isinstance(one, str) for one in items):
        with about(None) as doubts:
            return QuantumCode(symplectic.stabilizers(load(code), "", doubts))
    with about(None) as doubts:
        matrix = pauli_lines.from_strings(map(str, items), doubts)
        require_commuting(matrix)
    return QuantumCode(matrix)


def _holds_text(array: Any) -> bool:
    return getattr(getattr(array, "dtype", None), "kind", None) == "U" and array.ndim == 1


def _from_name(prefixes: list[str], name: str) -> QuantumCode:
    family = family_of(name)
    if family in FAMILIES:
        raise InputError(f"{name[:100]} is a classical code; {symplectic.HINT}")
    if family not in QUANTUM_FAMILIES:
        close = suggestion(family, list(QUANTUM_FAMILIES))
        raise InputError(f"unknown family of quantum codes {family!r}: {close}")
    if prefixes:
        where = "; put it after hgp: to apply it to the factor" * (family == "hgp")
        raise InputError(f"{prefixes[0]} has no meaning for a quantum name{where}")
    return named_quantum(name, load)


def _from_file(prefixes: list[str], path: str) -> QuantumCode:
    if path != STDIN and not os.path.exists(path):
        _suggest_name(path)
    text = quantum_detection.text_of(read_bytes(path))
    found = quantum_detection.marked_format(text, ending_of(path))
    if found is None or (prefixes and found is quantum_detection.BARRED):
        source = path if not is_name(path) else os.path.join(os.curdir, path)
        try:
            matrix, variable = load_part(prefixes, source, "xz")
        except InputError:
            if found or not gf4_tables.fits(text):
                raise
            found = quantum_detection.GF4
        else:
            if half_of(variable):
                return _with_other_half(matrix, variable, prefixes, source)
            with about(path) as doubts:
                return QuantumCode(symplectic.stabilizers(matrix, text[:_WORDS], doubts))
    with about(path) as doubts:
        if prefixes:
            raise InputError(f"{prefixes[0]} has no meaning for {found.description}")
        return found.parse(text, doubts)


def _suggest_name(path: str) -> None:
    for family in QUANTUM_FAMILIES:
        side = path.lower().removeprefix(family).strip("-_ ()")
        if path.lower().startswith(family) and side.isdigit():
            example = QUANTUM_FAMILIES[family].examples[0]
            name = f"{family}:{side if example.isdigit() else example}"
            raise InputError(f"there is no file {path}: did you mean the name {name}?")


def _with_other_half(
    hx: CheckMatrix, variable: str | None, prefixes: list[str], path: str
) -> QuantumCode:
    hz, other = load_part(prefixes, path, "z")
    with about(path):
        if other == variable:
            raise InputError(f"{variable} is only one half of a code; {symplectic.HINT}")
        return _css(hx, hz)
