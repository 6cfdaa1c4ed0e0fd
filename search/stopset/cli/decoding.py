"""The commands encode, decode and erasures."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.printing import Printing, note_puncturing
from stopset.cli.common.terminal import FAILED, emit, note, progress_bar
from stopset.codes.puncturing import unsent_columns
from stopset.errors import InputError, require_integer, require_probability, warn_unused
from stopset.formats.files import read_text, require_all_distinct
from stopset.formats.tables import aligned
from stopset.runtime.result import Status
from stopset.runtime.set_up import expect_result

ERASURE_DECODERS = (
    "peeling, agd-a, agd-b, sad, ml, turbo, turbo-lifo or turbo-fifo; NAME+2 adds two guesses, "
    "or caps the iterations of the last two, and NAME:FILE takes that matrix"
)

_MAX_PRINTED = 2**30  # bits

Rows = Annotated[
    str,
    Option(
        metavar="auto|given|cogs",
        help="For agd-a and agd-b. By default cogs, if the given rows are shifts of one.",
    ),
]
Points = Annotated[
    str | None,
    Option(metavar="LIST", help="Erasure probabilities, written like 0.1,0.2 or 0.1:0.5:0.05."),
]


def _texts(noun: str, given: list[str] | None, source: Path | None) -> dict[str, str]:
    """The words of the command line and of a file, each under the name of its place."""
    texts = {f"{noun} {i}": word for i, word in enumerate(given or (), 1)}
    for i, line in enumerate(read_text(source).split("\n") if source else (), 1):
        if text := line.partition("#")[0].strip():
            texts[f"{source}, line {i}"] = text
    return texts


def _parsed(texts: dict[str, str], parse: Callable[[str], Any]) -> list[Any]:
    words = []
    for place, text in texts.items():
        try:
            words.append(parse(text))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return words


def encode(
    code: opt.Code,
    messages: Annotated[
        list[str] | None, Argument(metavar="[MESSAGE]...", help="Messages of k bits each.")
    ] = None,
    source: Annotated[
        Path | None, Option("--input", metavar="FILE", help="Read the messages, one a line.")
    ] = None,
    random: Annotated[
        int | None, Option(metavar="N", help="Add N random messages; one if none is given.")
    ] = None,
    sent: Annotated[bool, Option("--sent", help="Leave out the punctured bits.")] = False,
    seed: opt.Seed = 0,
    as_json: opt.Json = False,
) -> None:
    """Encode given or random messages systematically.

    \b
    Example: stopset encode hamming:7 1101
    """
    import numpy as np

    from stopset.decoding.words import word_of

    rng = np.random.default_rng(require_integer("the seed", seed, 0))
    texts, encoder = _texts("message", messages, source), stopset.Encoder(code)
    unsent = list(unsent_columns(encoder.matrix, sent))
    n, k = encoder.matrix.n, len(encoder.information_set)
    count = int(not (texts or source)) if random is None else random
    count = require_integer("the number of random messages", count, 0, _MAX_PRINTED // n)
    given = _parsed(texts, lambda text: word_of(text, k, False, "message"))
    if not given and not count:
        raise InputError("no message was given")
    batch = np.vstack([*given, rng.integers(0, 2, (count, k), np.int8)])
    words = np.delete(encoder.encode_batch(batch), np.array(unsent, int), axis=1)
    plain, coded = ([(row + 48).tobytes().decode() for row in rows] for rows in (batch, words))
    entries = [{"message": a, "word": b} for a, b in zip(plain, coded, strict=True)]
    emit(as_json, {"information_set": encoder.information_set, "words": entries}, "\n".join(coded))
    if not as_json and encoder.information_set != tuple(range(k)):
        note("the first k columns are no information set; --json lists those of the message")


def decode(
    code: opt.Code,
    words: Annotated[
        list[str] | None,
        Argument(metavar="[WORD]...", help="Words of 0, 1 and, if erased, ? or e."),
    ] = None,
    source: Annotated[
        Path | None, Option("--input", metavar="FILE", help="Read the words, one a line.")
    ] = None,
    decoder: Annotated[
        str, Option(metavar="NAME", help=f"pd for errors; for erasures {ERASURE_DECODERS}.")
    ] = "peeling",
    rows: Rows = "auto",
    threads: opt.Threads = None,
    as_json: opt.Json = False,
) -> None:
    """Recover the erased bits of words, or correct their errors with a PD set.

    \b
    Example: stopset decode hamming:7 1e01e00
    """
    from stopset.cli.common import decoder_names as names
    from stopset.decoding.words import DECODED, word_of

    if not (texts := _texts("word", words, source)):
        raise InputError("no word was given: write one after the code, or use --input FILE")
    method, guesses, stored = names.split_name(decoder, code, (*names.FOR_ERASURES, "pd"))
    chosen: Any
    if method == "pd":
        if guesses:
            raise InputError("the decoder pd corrects errors, and makes no guesses")
        chosen = stopset.PermutationDecoder(stored)
        names.require_same_code(code, stored, chosen.matrix)
    else:
        chosen = names.erasure_decoder(decoder, code, rows)
    names.warn_of_unused([chosen], rows=rows)
    if threads is not None and method == "pd":
        warn_unused("--threads", "on the decoder pd")
    note_puncturing(chosen.matrix)
    received = _parsed(texts, lambda text: word_of(text, chosen.matrix.n, method != "pd"))
    results = list(
        chosen.decode_batch(received, **({} if method == "pd" else {"threads": threads}))
    )
    entries = [
        {"word": str(r), "outcome": r.outcome, "erased": r.erased, "iterations": r.iterations}
        for r in results
    ]
    lines = [
        f"{r}  {r.outcome}"
        + f", {len(r.erased)} still erased" * (r.outcome == "undecoded" and bool(r.erased))
        for r in results
    ]
    emit(as_json, {"words": entries}, "\n".join(lines))
    raise Exit(0 if all(result.outcome == DECODED for result in results) else FAILED)


def erasures(
    code: opt.Code,
    decoder: Annotated[
        str,
        Option(
            metavar="NAME",
            help="peeling, agd-a, agd-b, sad or ml; NAME+2 adds two guesses, "
            "and NAME:FILE takes that matrix.",
        ),
    ] = "peeling",
    max_size: Annotated[
        int | None, Option(metavar="K", help="The largest size to count; by default all.")
    ] = None,
    points: Points = None,
    rows: Rows = "auto",
    *,
    budget: opt.Limits,
    printer: Printing,
) -> None:
    """Count the erasure patterns that a decoder fails on, and give its exact frame error rate.

    \b
    Example: stopset erasures golay:24 --decoder agd-a --points 0.1:0.5:0.1
    """
    from math import comb

    from stopset.cli.common import decoder_names as names
    from stopset.cli.common.points import points_of

    expect_result(stopset.ErasureProfile)
    chosen = names.erasure_decoder(decoder, code, rows)
    names.warn_of_unused([chosen], rows=rows)
    require_all_distinct([printer.table])  # also from the decoder's own file
    levels = list(map(require_probability, points_of(points))) if points else []
    with progress_bar(budget) as watched:
        result = stopset.erasure_profile(chosen, max_size, budget=watched)
    unsent = len(chosen.matrix.punctured)
    n, last = chosen.matrix.n - unsent, result.complete_to
    extent = (
        f"up to size {last} (exact)"
        if result.status == Status.EXACT
        else f"up to size {last} ONLY (bounded)"
    )
    lines = [f"patterns that {names.describe(chosen)} fails on, {extent}"]
    if unsent:
        lines.append(f"the {unsent} punctured bits are always erased; sizes are of the {n} others")
    counts = [(size, count, comb(n, size)) for size, count in result.counts.items()]
    spared = max((s for s in range(last + 1) if result.counts.get(s, 0) < comb(n, s)), default=-1)
    partly = [row for row in counts if row[0] <= spared]
    if partly or not counts:
        lines.append(
            aligned(["size", "failing", "of all"], partly) if partly else f"none up to size {last}"
        )
    if spared < last:
        lines.append(f"all of the sizes from {spared + 1} to {last}")
    curve = [(level, *result.frame_error_bounds(level)) for level in levels]
    rates = [(p, f"{low:.6e}" + f" to {high:.6e}" * (low != high)) for p, low, high in curve]
    if curve:
        lines += ["", aligned(["erasure probability", "frame error rate"], rates)]
    data = {
        "counts": result.counts,
        "complete_to": last,
        "punctured": unsent,
        "curve": [{"point": p, "fer_low": low, "fer_high": high} for p, low, high in curve],
    }
    printer.end_with(result, data, "\n".join(lines))
