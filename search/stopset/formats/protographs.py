"""The frame of a lift: any code, or a table whose entries above 1 are parallel edges."""

import os
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.protograph import MAX_PARALLEL, protograph
from stopset.errors import InputError, InputWarning
from stopset.formats import edge_tables, labels
from stopset.formats.files import PathLike, decode_text, keeping_pipes, read_bytes, read_text
from stopset.formats.matrices import Code, is_name, load, split_prefixes
from stopset.formats.reading import about

_FORMAT = "format=protograph"
_MAX_GUESSED = 7  # a table with larger entries more likely holds shifts
_MAX_BYTES = 2**18


@keeping_pipes()
def load_frame(code: Code) -> CheckMatrix:
    """What `load` can read keeps its meaning, unless its format is given as `protograph`."""
    prefixes, source = split_prefixes(code) if isinstance(code, str) else ([], code)
    is_file = isinstance(source, os.PathLike) or (isinstance(source, str) and not is_name(source))
    others = {p for p in prefixes if p != "transposed" and not p.startswith("puncture=")}
    text, table, most = "", [], _MAX_GUESSED if is_file else MAX_PARALLEL
    if is_file and others == {_FORMAT}:
        return _from_text(read_text(source), source, prefixes)
    with suppress(InputError):
        text = _short_text(source) if is_file and not others else ""
        table = edge_tables.rows_of(edge_tables.plain(text, []))
    if edge_tables.has_keywords(text):
        return _from_text(text, source, prefixes)
    try:
        matrix = load(code)
    except InputError:
        table = table if is_file else _table_of(source)
        if not (_fits(table, most) and _has_parallel_edges(table)):
            if is_file and table and all(_fits([row], most) for row in table):
                with about(source):
                    edge_tables.plain(text, []).require_full_cells()
            raise
        return _from_text(text, source, prefixes) if is_file else _frame(table, prefixes)
    if _fits(table, most) and _has_parallel_edges(table):
        warnings.warn(
            f"{source}: read as a {matrix.m} × {matrix.n} matrix of ones and zeros; if its entries "
            "count parallel edges, use --format protograph",
            InputWarning,
            stacklevel=2,
        )
    return matrix


def _from_text(text: str, path: PathLike, prefixes: list[str]) -> CheckMatrix:
    with about(path) as doubts:
        if edge_tables.has_keywords(text):
            rows, punctured = edge_tables.parse_keywords(text)
        else:
            table = edge_tables.plain(text, doubts)
            table.require_full_cells()
            labels.require_no_entries(table)
            rows, punctured = edge_tables.rows_of(table), []
            doubts += [] if _FORMAT in prefixes else labels.doubts_of_counts(rows, 3, "protograph")
        if not _fits(rows, MAX_PARALLEL):
            raise InputError(f"a protograph is a table of numbers from 0 to {MAX_PARALLEL}")
    return _frame(rows, prefixes, punctured)


def _fits(table: list[list[int]], most: int) -> bool:
    entries = {entry for row in table for entry in row}
    return len(set(map(len, table))) == 1 and entries <= set(range(most + 1))


def _has_parallel_edges(table: list[list[int]]) -> bool:
    return any(entry > 1 for row in table for entry in row)


def _frame(
    table: list[list[int]], prefixes: list[str], punctured: Sequence[int] = ()
) -> CheckMatrix:
    rows = [tuple(map(int, row)) for row in table]
    if prefixes.count("transposed") % 2:
        rows, punctured = list(zip(*rows, strict=True)), ()
    puncturing = (p.partition("=")[2] for p in prefixes if p.startswith("puncture="))
    frame = protograph(rows) if _has_parallel_edges(table) else rows
    return load(frame, puncture=next(puncturing, punctured or None))


def _short_text(path: PathLike) -> str:
    return decode_text(data) if len(data := read_bytes(path)) <= _MAX_BYTES else ""


def _table_of(data: Any) -> list[list[int]]:
    import numpy as np

    with suppress(ValueError, TypeError):
        if (array := np.asarray(data)).ndim == 2 and array.dtype.kind in "iuf":
            return list(array.tolist())
    return []
