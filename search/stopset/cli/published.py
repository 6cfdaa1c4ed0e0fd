"""The reproduce command."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.printing import Printing
from stopset.cli.common.terminal import FAILED, printable, progress_bar
from stopset.runtime.result import Status


def reproduce(
    paper: Annotated[
        str | None,
        Argument(metavar="[PAPER]", help="hehn, laendner, ivanov, rosnes or soro. All by default."),
    ] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write one page with all values and figures.")
    ] = None,
    figures: Annotated[
        Path | None, Option(metavar="DIR", help="Also redraw the figures, into this folder.")
    ] = None,
    long: Annotated[
        bool, Option("--long", help="Add the slow checks, and take curves further down.")
    ] = False,
    *,
    budget: opt.Limits,
    printer: Printing,
) -> None:
    """Recompute the tables, examples and figures of a paper.

    \b
    Example: stopset reproduce ivanov
    """
    from stopset.published.verdicts import MATCHES, UNEXPLAINED, as_text

    with progress_bar(budget) as watched:
        result = stopset.reproduce(paper, figures=figures, report=report, long=long, budget=watched)
    lines = []
    for check in result.checks:
        lines.append(f"{check.paper}, {check.item}: {check.verdict}")
        published, computed = as_text(check.published), as_text(check.computed)
        if check.verdict == MATCHES:
            lines.append(f"    {computed}")
        else:
            lines += [
                f"    published: {published}",
                f"    computed:  {computed}",
                f"    {check.reason}",
            ]
    if result.status != Status.EXACT:
        lines.append("bounded: the other entries were not reached")
    verdicts = Counter(check.verdict for check in result.checks)
    lines.append("\n" + ", ".join(f"{verdict}: {count}" for verdict, count in verdicts.items()))
    lines += [printable(f"wrote {path}") for path in (*result.figures, report) if path]
    if figures is report is None:
        lines.append("to redraw the figures too, add --report FILE.html or --figures DIR")
    data = {"checks": list(map(asdict, result.checks)), "figures": list(map(str, result.figures))}
    unexplained = any(check.reason == UNEXPLAINED for check in result.checks)
    printer.end_with(result, data, "\n".join(lines), FAILED if unexplained else 0)
