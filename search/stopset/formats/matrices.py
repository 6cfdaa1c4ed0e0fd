"""From whatever a user calls a code to a CheckMatrix, and back to a file."""

import gc
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.names import FAMILIES, named, near_name
from stopset.codes.quantum_names import QUANTUM_FAMILIES
from stopset.codes.turbo import TurboCode
from stopset.errors import InputError, InputWarning, require_choice, require_integer, warn_unused
from stopset.formats.column_lists import as_ranges, columns_of
from stopset.formats.files import (
    STDIN,
    PathLike,
    ending_of,
    label_of,
    read_bytes,
    require_writable,
    write_bytes,
)
from stopset.formats.reading import Reading

# A CheckMatrix, anything that its constructor takes, a name or a path.
Code: TypeAlias = Any

# The keyword arguments of `load`, which the command line and problem files have too.
READING_OPTIONS = (
    "generator",
    "transpose",
    "format",
    "lift",
    "base",
    "variable",
    "checks",
    "group_size",
    "puncture",
    "literal",
)
WRITTEN_ENDINGS = (".alist", ".qc", ".mtx", ".txt", ".csv", ".npz", ".npy", ".mat")

_DERIVED = {
    "dual": CheckMatrix.dual,
    "extended": CheckMatrix.extended,
    "transposed": CheckMatrix.transposed,
}
_PREFIX = re.compile(
    r"(dual|extended|transposed|(?:format|lift|base|variable|puncture|literal|checks|group-size)=[^:]*):"
)


def split_prefixes(text: str) -> tuple[list[str], str]:
    """The prefixes such as dual: and lift=16: that a CODE starts with, and the rest."""
    prefixes = []
    while prefix := _PREFIX.match(text):
        prefixes.append(prefix[1])
        text = text[prefix.end() :]
    return prefixes, text


def with_options(code: str, **options: Any) -> str:
    """The CODE that has the reading options as its last prefixes, so that one string says all."""
    prefixes, rest = split_prefixes(code)
    return ":".join([*_added(prefixes, **options), rest])


def _added(
    prefixes: list[str], generator: bool = False, transpose: bool = False, **values: Any
) -> list[str]:
    if not isinstance(listed := values.get("puncture"), str | None):
        values["puncture"] = as_ranges(listed) or "none"
    values["literal"] = "yes" if values.get("literal") else None
    settings = [
        f"{key.replace('_', '-')}={value}" for key, value in values.items() if value is not None
    ]
    if any(":" in setting for setting in settings):
        raise InputError("the value of a reading option cannot hold a colon")
    if listed is not None:
        prefixes = [prefix for prefix in prefixes if not prefix.startswith("puncture=")]
    return prefixes + ["dual"] * bool(generator) + ["transposed"] * bool(transpose) + settings


def is_name(text: str) -> bool:
    """Whether a CODE without prefixes is a name. A classical family wins over a file so named."""
    family = text.partition(":")[0].lower()
    if ":" in text and family in FAMILIES:
        return True
    is_known = family in FAMILIES or family in QUANTUM_FAMILIES
    return bool(re.fullmatch(r"[A-Za-z][A-Za-z0-9-]+(:.*)?", text)) and (
        not os.path.exists(text) and (":" in text or is_known)
    )


def file_of(code: Code) -> str | None:
    """The file whose own matrix the code is, if there is one."""
    if not isinstance(code, str | os.PathLike):
        return None
    prefixes, path = split_prefixes(code) if isinstance(code, str) else ([], os.fspath(code))
    is_own = all("=" in prefix for prefix in prefixes)
    return path if is_own and (path == STDIN or os.path.exists(path)) else None


def load(
    code: Code,
    *,
    generator: bool = False,
    transpose: bool = False,
    format: str | None = None,
    lift: int | None = None,
    base: int | None = None,
    variable: str | None = None,
    checks: int | None = None,
    group_size: int | None = None,
    literal: bool = False,
    puncture: str | Iterable[int] | None = None,
) -> CheckMatrix:
    """The check matrix of a name, a file, an array or a Tanner graph. The path "-" is stdin.

    Every function that takes a `code` passes it through here. The options settle what a file cannot
    say: that it holds a `generator` matrix, or must be transposed first; its `format`; the size to
    `lift` a table of shifts to; the `base` of its indices; which `variable` is meant; the `checks`
    and the `group_size` of DVB's table of addresses. A name or a path may start with `dual:`,
    `extended:`, `transposed:`, or an option such as `lift=16:`.

    With `literal`, what a file's words state of its role, field or shape is ignored. For any code,
    `puncture` replaces the columns that are not sent: a list, "0,2,5-9" or "none".

    >>> load("golay:24")
    <CheckMatrix with 12 rows and 24 columns>
    >>> load("hamming:15", generator=True).k
    4
    """
    prefixes, source = split_prefixes(code) if isinstance(code, str) else ([], code)
    prefixes = _added(
        prefixes,
        generator,
        transpose,
        format=format,
        lift=lift,
        base=base,
        variable=variable,
        checks=checks,
        group_size=group_size,
        literal=literal,
        puncture=puncture,
    )
    return load_part(prefixes, source)[0]


def load_part(
    prefixes: list[str], source: Code, part: str | None = None
) -> tuple[CheckMatrix, str | None]:
    """The matrix, and its variable in the file. A quantum code's `part` is x, z or xz."""
    variable = None
    settings = dict(prefix.split("=", 1) for prefix in prefixes if "=" in prefix)
    for prefix in prefixes:
        key, _, value = prefix.partition("=")
        if key != "puncture" and settings.get(key, value) != value:
            warn_unused(prefix, f"as {key}={settings[key]} is given too")
    settings.pop("puncture", None)  # of these the outermost counts, like that of any step
    punctured = next((p.partition("=")[2] for p in prefixes if p.startswith("puncture=")), None)
    steps = [prefix for prefix in reversed(prefixes) if prefix in _DERIVED]
    if isinstance(source, os.PathLike) or (isinstance(source, str) and not is_name(source)):
        if isinstance(source, str) and not os.path.exists(source) and (name := near_name(source)):
            raise InputError(f"there is no file {source}: did you mean the name {name}?")
        matrix, steps, variable = _read(os.fspath(source), settings, steps, part)
    elif settings:
        raise InputError(f"--{min(settings)} is for reading a file")
    elif isinstance(source, str):
        matrix = named(source)
    elif isinstance(source, TurboCode):
        matrix = source.matrix
    else:
        matrix = source if isinstance(source, CheckMatrix) else CheckMatrix(source)
    for step in steps:
        matrix = _DERIVED[step](matrix)
    if punctured is not None:
        matrix = with_punctured(
            matrix, () if punctured.lower() == "none" else columns_of(punctured)
        )
    return matrix, variable


def _read(
    path: str, settings: dict[str, str], steps: list[str], part: str | None
) -> tuple[CheckMatrix, list[str], str | None]:
    """The file's own matrix, the steps from it to the one that is meant, and its variable."""
    from stopset.formats import detection, roles

    def number(key: str, least: int, most: int | None) -> int | None:
        text = settings.get(key)
        value = int(text) if text and re.fullmatch("[0-9]{1,18}", text) else text
        return None if text is None else require_integer(f"--{key}", value, least, most)

    reading = Reading(
        settings.get("format"),
        number("lift", 1, None),
        number("base", 0, 1),
        settings.get("variable"),
        number("checks", 1, None),
        number("group-size", 1, None),
        "literal" in settings,
        part,
    )
    require_choice("literal", settings.get("literal", "yes"), ("yes",))
    if reading.format is not None:
        require_choice("the format", reading.format, detection.FORMATS)
    data, label = read_bytes(path), label_of(path)
    collecting = gc.isenabled()
    gc.disable()  # it would walk all the new lists again and again, and none is in a cycle
    try:
        matrix, name = detection.parse(data, ending_of(path), reading)
    except InputError as error:
        raise InputError(f"{label}: {_as_quantum(data, path, reading) or error}") from None
    finally:
        if collecting:
            gc.enable()
    steps = roles.steps_for(matrix, name, reading, steps)
    for doubt in reading.doubts:
        warnings.warn(f"{label}: {doubt}", InputWarning, stacklevel=4)
    return matrix, steps, reading.variable_read


def _as_quantum(data: bytes, path: str, reading: Reading) -> str | None:
    """The complaint about a file that gave no matrix, if it is in a format of quantum codes."""
    from stopset.formats import quantum_detection as quantum

    found = quantum.format_of(quantum.text_of(data), ending_of(path))
    if found is None or (found is quantum.LISTS and reading.variable):
        return None
    if found is quantum.BARRED and (reading.part == "xz" or not quantum.is_code(found, data)):
        return None
    if reading.part:
        return f"this is {found.description}: give it alone, not as HX or HZ"
    half = ", or choose checks.X or checks.Z with --variable" * (found is quantum.LISTS)
    return f"this is {found.description}: use `stopset quantum distance`{half}"


def save(code: Code, path: PathLike) -> None:
    """Write a check matrix in the format that the path's ending names.

    That is `.alist`, `.qc`, `.mtx`, `.txt` or `.csv` (dense), `.npz`, `.npy` or `.mat`; a further
    `.gz` compresses it. It warns if the format cannot mark the matrix's punctured columns, and if
    a `.qc` file needs sums of circulants, which few other programs read.
    """
    import gzip

    from stopset.formats import alist, dense, matlab, matrix_market, numpy_files, qc_writing

    writers: dict[str, Callable[[CheckMatrix], Iterator[str] | bytes]] = {
        ".alist": alist.render,
        ".qc": qc_writing.render,
        ".mtx": matrix_market.render,
        ".txt": lambda matrix: dense.render(matrix, " "),
        ".csv": lambda matrix: dense.render(matrix, ","),
        ".npz": numpy_files.render_npz,
        ".npy": numpy_files.render_npy,
        ".mat": matlab.render,
    }
    if (ending := ending_of(path)) not in writers:
        raise InputError(
            f"cannot tell a format from the ending of {path}: use {', '.join(writers)}"
        )
    require_writable(path)
    matrix = load(code)
    try:
        content = writers[ending](matrix)
        data = (
            content if isinstance(content, bytes) else "".join(f"{x}\n" for x in content).encode()
        )
    except InputError as error:
        raise InputError(f"cannot write {path}: {error}") from None
    write_bytes(
        path, gzip.compress(data, 6, mtime=0) if Path(path).suffix.lower() == ".gz" else data
    )
    if ending == ".qc" and qc_writing.needs_sums(matrix):
        warnings.warn(
            f"{path}: some blocks are sums of circulants, written like 0&1; other programs, such "
            "as AFF3CT, take only the first shift, so give them an .alist file",
            InputWarning,
            stacklevel=2,
        )
    if (count := len(matrix.punctured)) and not (
        ending == ".qc" and qc_writing.keeps_punctured(matrix)
    ):
        warnings.warn(
            f"{path}: the mark on {count} punctured column{'s' * (count > 1)} is lost, so all "
            "count as sent; only .qc can mark them, in whole blocks",
            InputWarning,
            stacklevel=2,
        )
