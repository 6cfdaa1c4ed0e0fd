"""The commands codes, info and convert."""

from pathlib import Path
from typing import Annotated

from typer import Argument

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.outputs import MATRIX, Force, require_replaceable
from stopset.cli.common.terminal import emit
from stopset.codes.names import FAMILIES
from stopset.codes.quantum_names import QUANTUM_FAMILIES
from stopset.formats.files import require_distinct
from stopset.formats.matrices import WRITTEN_ENDINGS, split_prefixes


def _spread(lists: tuple[tuple[int, ...], ...]) -> str:
    least, most = min(map(len, lists), default=0), max(map(len, lists), default=0)
    return str(least) if least == most else f"{least} to {most}"


def codes(as_json: opt.Json = False) -> None:
    """List the named families of codes, each with an example.

    \b
    Example: stopset codes
    """
    classical, quantum = (
        [
            {"family": name, "example": f"{name}:{examples[0]}", "description": description}
            for name, (description, _, examples) in families.items()
        ]
        for families in (FAMILIES, QUANTUM_FAMILIES)
    )
    lines = [f"{entry['example']:22}  {entry['description']}" for entry in classical]
    lines += ["", "For stopset quantum:"]
    lines += [f"{entry['example']:27}  {entry['description']}" for entry in quantum]
    emit(as_json, {"families": classical, "quantum_families": quantum}, "\n".join(lines))


def info(code: opt.Code, as_json: opt.Json = False) -> None:
    """Show a matrix's shape, rank and girth.

    \b
    Example: stopset info golay:24
    """
    matrix = stopset.load(code)
    data = {"n": matrix.n, "m": matrix.m, "rank": matrix.rank, "k": matrix.k, "girth": matrix.girth}
    lines = {
        "columns (n)": matrix.n,
        "rows (m)": matrix.m,
        "rank": matrix.rank,
        "dimension (k)": matrix.k,
        "girth": matrix.girth or "no cycle",
        "row weights": _spread(matrix.rows),
        "column weights": _spread(matrix.columns),
    }
    data["punctured"] = len(matrix.punctured)
    lines |= {"punctured": f"{len(matrix.punctured)} columns"} if matrix.punctured else {}
    emit(as_json, data, "\n".join(f"{name:16}{value}" for name, value in lines.items()))


def convert(
    code: opt.Code,
    out: Annotated[
        Path, Argument(metavar="OUT", help=f"The file to write: {', '.join(WRITTEN_ENDINGS)}.")
    ],
    force: Force = False,
    as_json: opt.Json = False,
) -> None:
    """Write a check matrix to a file.

    \b
    Example: stopset convert bch:31,16 bch.alist
    """
    require_distinct(out, split_prefixes(code)[1])
    require_replaceable(out, MATRIX, force)
    stopset.save(code, out)
    emit(as_json, {"path": str(out)}, f"wrote {out}")
