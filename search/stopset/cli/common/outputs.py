"""Which existing files an output may replace without --force: only those of its own kind."""

import re
import warnings
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Annotated, NamedTuple

from typer import Option

from stopset.errors import InputError
from stopset.formats.files import ending_of, failing_to, read_bytes, require_writable
from stopset.formats.matrices import load

Force = Annotated[
    bool, Option("--force", help="Let an output replace a file that is not of its own kind.")
]

_START_BYTES = 2**16
# How the tables of all results begin, with commas between their cells.
_TABLE_STARTS = (
    "a,b,count,status",
    "cog,family",
    "decoder,point,frame",
    "distance,lower,upper,status",
    "distance,side,value,source",
    "length,cycles",
    "panel,quantity,curve",
    "paper,item,published,computed",
    "quantity,value\nstatus,",
    "size,count,status",
    "size,failing,patterns",
    "size,mean,exactly",
    "weight,count,status",
)
_LATEX_STARTS = ("\\begin{table}\n\\centering\n\\caption{", "% Needs \\usepackage{longtable}.\n")
_FORMAT_OF_ENDING = {".txt": "dense", ".csv": "dense"}  # the others are named like their endings


class Kind(NamedTuple):
    """A kind of output, and the test of whether an existing file is one."""

    description: str
    fits: Callable[[Path], bool]


def require_replaceable(path: Path, kind: Kind, force: bool) -> None:
    """Refuse, before any search, to write over something else."""
    require_writable(path)
    if not (force or not path.exists() or path.stat().st_size == 0 or kind.fits(path)):
        raise InputError(
            f"cannot write {path}: it exists and is not {kind.description}; "
            "choose another name, or use --force"
        )


def _start_of(path: Path) -> str:
    with failing_to(f"read {path}"), path.open("rb") as stream:
        return stream.read(_START_BYTES).decode("latin-1")


def _starting_with(pattern: str) -> Callable[[Path], bool]:
    return lambda path: bool(re.match(pattern, _start_of(path), re.DOTALL))


def _is_table(path: Path) -> bool:
    text = _start_of(path)
    if text.startswith(_LATEX_STARTS):
        rows = [line for line in text.split("\n") if " & " in line]
        text = "\n".join(row.removesuffix(r" \\").replace(" & ", ",") for row in rows)
    return text.startswith(_TABLE_STARTS)


def _is_list(path: Path) -> bool:
    """Each line has rising columns, or Pauli terms, with single spaces between them."""

    def is_set(line: str) -> bool:
        if not re.fullmatch("[XYZ]?(0|[1-9][0-9]{0,6})( [XYZ]?(0|[1-9][0-9]{0,6}))*", line):
            return False
        return all(a < b for a, b in pairwise(map(int, re.findall("[0-9]+", line))))

    *lines, rest = (text := _start_of(path)).split("\n")
    if len(text) == _START_BYTES:  # the last line is cut, and may be the first too
        lines, rest = lines or [rest.rpartition(" ")[0]], ""
    return not rest and all(map(is_set, lines))


def _is_picture(path: Path) -> bool:
    """Matplotlib signs a picture near its start, or near the end of a PDF file."""
    if not _start_of(path).startswith(("\x89PNG", "%PDF", "<?xml")):
        return False
    return bool(re.search(rb"Matplotlib (v|version)[0-9]", read_bytes(path)))


def _is_matrix(path: Path) -> bool:
    """Whether it is one matrix, and nothing else, in the format of its ending."""
    ending = ending_of(path)
    try:
        with warnings.catch_warnings(action="ignore"):
            load(path, format=_FORMAT_OF_ENDING.get(ending, ending[1:]))
    except InputError:
        return False
    if ending == ".mat":
        from io import BytesIO

        from scipy.io import whosmat

        return len(whosmat(BytesIO(read_bytes(path)))) == 1
    return ending != ".npz" or b"indptr.npy" in read_bytes(path)


TABLE = Kind("a table that stopset wrote", _is_table)
LIST = Kind("a list of sets", _is_list)
PICTURE = Kind("a plot", _is_picture)
MATRIX = Kind("a matrix in that format", _is_matrix)
REPORT = Kind(
    "an earlier report",
    _starting_with("<!DOCTYPE html>.{0,300}<title>Published values, recomputed</title>"),
)
EXPORT = Kind(
    "an earlier export",
    _starting_with(r"[c*] (codewords|stopping sets) of size 1 to |(//|#) Point j \+ 1 is column j"),
)
