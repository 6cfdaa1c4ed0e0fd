"""Arguments and options that several commands share."""

import re
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from stopset.errors import InputError

Code = Annotated[
    str,
    Argument(
        metavar="CODE",
        help="A matrix or solution file, - for stdin, or a name such as golay:24 or bch:31,16.",
    ),
]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Of = Annotated[str, Option(metavar="stopping|codewords", help="What to look for.")]
Solver = Annotated[str, Option(metavar="auto|native|sat|ilp", help="The method.")]
TimeLimit = Annotated[
    float | None, Option(metavar="SECONDS", help="Stop then, with the best answer so far.")
]
Threads = Annotated[int | None, Option(metavar="N", help="Threads to use; all cores by default.")]
Seed = Annotated[int, Option(metavar="N", help="The seed of all random choices.")]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Store a solution file.")
]
Embed = Annotated[
    bool,
    Option(
        "--embed/--no-embed", help="Store the matrix in the solution file, or only its fingerprint."
    ),
]
Proof = Annotated[bool, Option("--proof", help="Store a proof for verify in the solution file.")]
MaxDistance = Annotated[int | None, Option(metavar="L", help="End the hierarchy at this order.")]
Restart = Annotated[int, Option(metavar="N", help="Skip the restarts before this one.")]
Listing = Annotated[
    Path | None, Option("--list", metavar="FILE", help="Write the sets, one a line.")
]


def columns_of(text: str) -> list[int]:
    columns: list[int] = []
    for word in text.replace(",", " ").split():
        if not (span := re.fullmatch(r"([0-9]{1,7})(?:-([0-9]{1,7}))?", word)):
            raise InputError(f"write columns like 0,2,5-9, not like {word!r}")
        columns += range(int(span[1]), int(span[2] or span[1]) + 1)
    return columns
