"""The commands under `stopset packets`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.help_pages import Subjects, add_commands
from stopset.cli.common.terminal import emit, printable

if TYPE_CHECKING:
    from stopset.packets.share_folders import Shares

app = Typer(
    help="Protect a file with a Reed-Muller erasure code.", cls=Subjects, rich_markup_mode=None
)


def encode(
    file: Annotated[str, Argument(metavar="FILE", help="Or - for standard input.")],
    output: Annotated[str, Option("--output", "-o", metavar="DIR", help="For the n shares.")],
    code: Annotated[str, Option(metavar="rm:R,M", help="It has n = 2^M.")] = "rm:6,9",
    systematic: Annotated[bool, Option(help="The first k shares hold the file itself.")] = True,
    as_json: opt.Json = False,
) -> None:
    """Split a file into n shares, of which a few more than k, taken at random, restore it.

    \b
    Example: seq 100000 > data.txt
             stopset packets encode data.txt --code rm:6,9 -o shares
    """
    done = stopset.encode_file(file, output, code, systematic=systematic)
    text = (
        f"wrote {done.n} shares into {output}; any {done.safe_losses} may be lost, "
        f"and at random nearly {done.n - done.k}"
    )
    _report(as_json, done, text)


def decode(
    folder: Annotated[str, Argument(metavar="DIR")],
    output: Annotated[str, Option("--output", "-o", metavar="FILE", help="A new file.")],
    as_json: opt.Json = False,
) -> None:
    """Restore a file from the shares that survive.

    \b
    Example: seq 100000 | stopset packets encode - -o shares
             stopset packets decode shares -o restored.txt
    """
    done = stopset.decode_file(folder, output)
    text = f"restored {output}, {done.bytes:,} bytes, from {done.used} of {done.n} shares"
    _report(
        as_json, done, text + f"; other files ignored: {len(done.ignored)}" * bool(done.ignored)
    )


def _report(as_json: bool, done: "Shares", text: str) -> None:
    emit(as_json, asdict(done) | {"ignored": list(map(str, done.ignored))}, printable(text))


add_commands(app, encode, decode)
