"""The simulate command."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Exit, Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.outputs import PICTURE, TABLE, require_replaceable
from stopset.cli.common.printing import Printing
from stopset.cli.common.terminal import INTERRUPTED, note, printable, progress_bar
from stopset.cli.decoding import ERASURE_DECODERS, Rows
from stopset.errors import InputError
from stopset.formats.files import require_all_distinct, require_distinct
from stopset.formats.matrices import split_prefixes
from stopset.formats.tables import ENDINGS, aligned
from stopset.runtime.run import running
from stopset.runtime.set_up import expect_result
from stopset.runtime.wording import keyed_by_text

if TYPE_CHECKING:
    from stopset.decoding.simulation import Simulation

_DECODERS = (
    f"Repeat it to compare. For erasures {ERASURE_DECODERS}. For noise sum-product or min-sum; "
    "NAME+s1, +s2, +s3, +rescue or +genie restarts a trapped frame with one more row. "
    "For packets auto, ml, recursive, permuting, partial or classical."
)
_TRACED = 100


def simulate(
    code: opt.Code,
    channel: Annotated[
        str | None,
        Option(metavar="erasure|awgn|bsc|packets", help="By default the decoders' own."),
    ] = None,
    decoder: Annotated[list[str] | None, Option(metavar="NAME", help=_DECODERS)] = None,
    points: Annotated[
        str | None,
        Option(
            metavar="LIST", help="Probabilities, Eb/N0 in dB or extra packets: 0.1,0.2 or 1:3:1."
        ),
    ] = None,
    errors: Annotated[
        int, Option(metavar="N", help="End a point after N frame errors; 0 for never.")
    ] = 100,
    max_frames: Annotated[int, Option(metavar="N", help="End a point after N frames.")] = 1_000_000,
    confidence: Annotated[float, Option(metavar="LEVEL", help="Of the intervals.")] = 0.95,
    rows: Rows = "auto",
    iterations: Annotated[int, Option(metavar="N", help="The most of a soft decoder.")] = 50,
    scale: Annotated[float, Option(metavar="FACTOR", help="Of the messages of min-sum.")] = 1.0,
    clip: Annotated[float, Option(metavar="RATIO", help="The largest message.")] = 30.0,
    traps: Annotated[
        Path | None, Option(metavar="FILE", help="Bias the noise towards the sets of traps --list.")
    ] = None,
    bias: Annotated[
        float, Option(metavar="SHIFT", help="At 1, a trap's bits carry no signal.")
    ] = 1.0,
    trace: Annotated[
        Path | None,
        Option(metavar="FILE.csv", help="Write the errors by iteration of failed frames."),
    ] = None,
    outputs: Annotated[
        list[Path] | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write a .csv or .tex table, or a .png, .svg or .pdf plot.",
        ),
    ] = None,
    *,
    budget: opt.Lasting,
    printer: Printing,
) -> None:
    """Estimate error rates on the erasure, Gaussian, binary symmetric or packet channel.

    \b
    Example: stopset simulate tanner:155 --decoder sum-product --decoder min-sum --points 1:3:1
    """
    from stopset.cli.common import decoder_names as names
    from stopset.cli.common.points import default_points, points_of
    from stopset.decoding.curves import require_storable, save_failures
    from stopset.formats.checkpoints import files_of

    expect_result(stopset.Simulation)
    soft = {"iterations": iterations, "scale": scale, "clip": clip}
    decoders = names.decoders_of(decoder or [], code, channel, rows, soft)
    names.warn_of_unused(decoders.values(), rows=rows, **soft)
    inputs = [
        traps,
        *(split_prefixes(name)[1] for name in (code, *(t.partition(":")[2] for t in decoders))),
    ]
    written = printer.table, *files_of(budget.checkpoint)
    require_all_distinct(written, *inputs)
    inputs += written
    for path in outputs or ():
        require_storable(path)
        require_distinct(path, trace, *inputs)
        require_replaceable(
            path, TABLE if path.suffix.lower() in ENDINGS else PICTURE, printer.force
        )
    if trace:
        if trace.suffix.lower() != ".csv":
            raise InputError(f"a trace is a table: give {trace} the ending .csv")
        require_distinct(trace, *inputs)
        require_replaceable(trace, TABLE, printer.force)
    first, kind = next(iter(decoders.values())), channel
    levels = default_points(first, kind) if points is None else points_of(points)
    options: dict[str, Any] = {"channel": kind, "errors": errors or None, "max_frames": max_frames}
    options |= {
        "confidence": confidence,
        "traps": traps,
        "bias": bias,
        "traced": _TRACED * bool(trace),
    }
    with progress_bar(budget) as watched:
        result = stopset.simulate(decoders, levels, **options, budget=watched)
    with running(None):  # holds back Ctrl-C until the rates are safe
        titles = {text: names.describe(chosen) for text, chosen in decoders.items()}
        printer.show(result, _data(result), _text(result, titles))
        if traps:
            note("the rates are weighted, and may miss failures that are unlike the listed traps")
        for path in outputs or ():
            stopset.save_curves(path, result, title=printable(code))
            note(f"wrote {path}")
        if trace:
            save_failures(trace, result)
            note(f"wrote {trace}, with up to {_TRACED} failures of each point")
    raise Exit(INTERRUPTED if result.interrupted else 0)


def _data(result: "Simulation") -> dict[str, Any]:
    bounds = result.union_bound.items()
    return {
        "complete": result.complete,
        "weighted": result.weighted,
        "channel": result.channel,
        "confidence": result.confidence,
        "curves": {name: list(map(asdict, curve)) for name, curve in result.curves.items()},
        "point_traps": {name: keyed_by_text(traps) for name, traps in result.point_traps.items()},
        "union_bound": [{"point": point, "fer": fer, "ber": ber} for point, (fer, ber) in bounds],
        "overhead": {
            name: dict(zip(("mean", "low", "high"), packets, strict=True))
            for name, packets in result.overhead.items()
        },
    }


def _text(result: "Simulation", titles: dict[str, str]) -> str:
    interval = f"{100 * result.confidence:g}% interval"
    point_name = {"awgn": "Eb/N0", "packets": "extra"}.get(result.channel, "point")
    shown = 5 if result.channel == "packets" else None
    header = [point_name, "frames", "errors", "FER", interval, "BER", interval, "iterations"]
    parts = []
    for name, curve in result.curves.items():
        rows = [
            [int(r.point) if shown else r.point, r.frames, r.frame_errors,
             f"{r.fer:.2e}", f"{r.fer_low:.1e} to {r.fer_high:.1e}",
             f"{r.ber:.2e}", f"{r.ber_low:.1e} to {r.ber_high:.1e}", f"{r.iterations:.2f}"]
            for r in curve
        ]  # fmt: skip
        source = printable(f" ({name.partition(':')[2]})") if ":" in name else ""
        lines = [titles[name] + source + (", with weighted rates" if result.weighted else "")]
        lines.append(aligned(header[:shown], [row[:shown] for row in rows]))
        if overhead := result.overhead.get(name):
            lines.append("mean overhead: {:.2f} packets ({:.2f} to {:.2f})".format(*overhead))
        keys = ("undetected", "point_traps", "periodic_traps", "aperiodic_traps", "rescued")
        totals = {key.replace("_", " "): sum(getattr(r, key) for r in curve) for key in keys}
        if any(totals.values()):
            lines.append("failures: " + ", ".join(f"{n} {key}" for key, n in totals.items() if n))
        if common := list(result.point_traps[name].items())[:5]:
            lines.append("commonest point traps: " + ", ".join(f"{n} × {ab}" for ab, n in common))
        parts.append("\n".join(lines))
    if result.union_bound:
        bounds = [(p, f"{fer:.2e}", f"{ber:.2e}") for p, (fer, ber) in result.union_bound.items()]
        parts.append(f"ML union bound\n{aligned(['point', 'FER', 'BER'], bounds)}")
    if not result.complete:
        parts.append("cut short: not every point met the stop rule")
    return "\n\n".join(parts)
