"""The reproduce command."""

from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import stopset
from stopset.cli.common import options as opt
from stopset.cli.common.outputs import PICTURE, REPORT, TABLE, require_replaceable
from stopset.cli.common.printing import Printing
from stopset.cli.common.terminal import BAD_INPUT, FAILED, note, printable, progress_bar
from stopset.formats.files import require_distinct
from stopset.runtime.result import Status


def reproduce(
    paper: Annotated[
        str | None,
        Argument(
            metavar="[PAPER|TABLE.csv]",
            help="hehn, laendner, ivanov, rosnes or soro, all by default; "
            "or a table with the columns code, quantity and value.",
        ),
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
    output: Annotated[
        Path | None,
        Option(
            "--output", "-o", metavar="DIR", help="Keep a table's solutions, and go on from them."
        ),
    ] = None,
    scheduler: opt.Scheduler = None,
    *,
    budget: opt.Seeded,
    printer: Printing,
) -> None:
    """Recompute the tables, examples and figures of a paper, or check your own table.

    \b
    Example: stopset reproduce ivanov
    """
    from stopset.published.papers import PAPERS
    from stopset.published.verdicts import DIFFERS, MATCHES, UNEXPLAINED, as_text

    is_table = paper is not None and paper not in PAPERS
    if is_table and printer.table:
        require_distinct(printer.table, paper)
    if report:
        require_replaceable(report, REPORT, printer.force)
    if figures and figures.is_dir() and not is_table:
        for name in [paper] if paper else PAPERS:
            for number in PAPERS[name].figures:
                path = figures / f"{name}-figure-{number}.png"
                require_replaceable(path, PICTURE, printer.force)
                require_replaceable(path.with_suffix(".csv"), TABLE, printer.force)
    with progress_bar(replace(budget, scheduler=scheduler)) as watched:
        files = {"figures": figures, "report": report, "output": output}
        result = stopset.reproduce(paper, **files, long=long, budget=watched)
    lines = []
    for check in result.checks:
        lines.append(f"{f'{check.paper}, ' * (not is_table)}{check.item}: {check.verdict}")
        published, computed = as_text(check.published), as_text(check.computed)
        if check.verdict == MATCHES:
            lines.append(f"    {computed}")
        elif check.is_bad:
            lines.append(f"    {check.reason}")
            note(f"error: {check.paper}, {check.reason}")
        else:
            lines += [
                f"    published: {published}",
                f"    computed:  {computed}",
                f"    {check.reason}",
            ]
    if result.status != Status.EXACT and not is_table:
        lines.append("bounded: the other entries were not reached")
    verdicts = Counter(check.verdict for check in result.checks)
    lines += ["", ", ".join(f"{verdict}: {count}" for verdict, count in verdicts.items())]
    lines += [f"wrote {path}" for path in (*result.figures, report) if path]
    lines += [f"the solution files are in {output}"] * bool(output)
    if figures is report is None and not is_table:
        lines.append("to redraw the figures too, add --report FILE.html or --figures DIR")
    data = {"checks": list(map(asdict, result.checks)), "figures": list(map(str, result.figures))}
    is_false = any(
        check.verdict == DIFFERS if is_table else check.reason == UNEXPLAINED
        for check in result.checks
    )
    code = BAD_INPUT if any(check.is_bad for check in result.checks) else FAILED * is_false
    printer.end_with(result, data, "\n".join(map(printable, lines)), code)
