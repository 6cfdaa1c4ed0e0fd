"""Recomputing the values and figures of the papers, or the values of a user's table."""

import os
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from stopset.errors import InputError, suggestion, warn_unused
from stopset.formats import plots
from stopset.formats.files import (
    STDIN,
    PathLike,
    atomic_writer,
    label_of,
    make_folder,
    require_distinct,
    write_bytes,
)
from stopset.formats.tables import Table, write_table
from stopset.published import report_page
from stopset.published.figures import Figure
from stopset.published.papers import PAPERS, Paper
from stopset.published.table_checking import TableCheck
from stopset.published.table_files import read_table
from stopset.published.verdicts import UNDECIDED, Comparison, as_text, judge, value_of
from stopset.runtime.budget import Budget, require_budget
from stopset.runtime.result import Cells, Result, Status
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search


@dataclass(frozen=True, kw_only=True)
class Reproduction(Result):
    """It is `exact` if every entry was recomputed, or decided. `lower` and `upper` are None."""

    checks: tuple[Comparison, ...]
    figures: tuple[Path, ...] = ()

    @property
    def _is_listing(self) -> bool:  # type: ignore[override]
        """A user's table has a row for each entry, decided or not."""
        return all(check.paper in PAPERS for check in self.checks)

    def _cells(self) -> Cells:
        return ["paper", "item", "published", "computed", "verdict", "reason"], [
            [c.paper, c.item, as_text(c.published), as_text(c.computed), c.verdict, c.reason]
            for c in self.checks
        ]


@public_search
def reproduce(
    paper: PathLike | None = None,
    *,
    figures: PathLike | None = None,
    report: PathLike | None = None,
    long: bool = False,
    output: PathLike | None = None,
    budget: Budget | None = None,
) -> Reproduction:
    """Recompute the values of one paper, of all, or of a CSV file with code, quantity and value.

    `report` names an HTML file for the verdicts, and for a paper's figures. For papers, the budget
    is consulted between entries; `figures` names a folder for the redrawn figures, each with a CSV
    file of its points; and `long` adds the checks that take minutes, and takes curves further down.
    The entries of a table share the budget. Their solution files go to the folder `output`, from
    which a later call goes on.
    """
    if paper is not None and not (isinstance(paper, str) and paper in PAPERS):
        if not isinstance(paper, str | os.PathLike):
            raise InputError(f"give the name of a paper or the path of a table, not {paper!r}")
        if (path := os.fspath(paper)).isalnum() and not os.path.exists(path):
            close = suggestion(path, list(PAPERS))
            raise InputError(f"unknown paper {path!r}, and no such file: {close}")
        if figures is not None or long:
            raise InputError("figures and long checks are for the five papers, not for a table")
        return _check_table(path, report, output, require_budget(budget))
    if output is not None:
        raise InputError("solution files are kept for a table, not for a paper")
    papers = [PAPERS[paper]] if paper else list(PAPERS.values())
    if report is not None:
        report_page.require_writable_page(report)
    if drawing := not (figures is report is None):
        plots.require_matplotlib()
    if figures is not None:
        make_folder(figures)
    if require_budget(budget).seed and not drawing:
        warn_unused("the seed", "on the entries of a paper, only on its figures")
    paths: list[Path] = []
    pictures: list[report_page.Picture] = []
    with running(budget) as run:
        checks = list(_comparisons(papers, long, run))
        complete = len(checks) == sum(len(p.entries(long)) for p in papers)
        for name, number, (title, panels) in _figures(papers, long, run) if drawing else ():
            pictures.append(report_page.Picture(name, title, plots.rendered(panels, title, "png")))
            if figures is not None:
                paths.append(Path(figures, f"{name}-figure-{number}.png"))
                write_bytes(paths[-1], pictures[-1].png)
                write_table(paths[-1].with_suffix(".csv"), _points(title, panels))
        complete &= len(pictures) == drawing * sum(len(p.figures) for p in papers)
        if report is not None:
            with atomic_writer(report) as stream:
                stream.write(report_page.render(papers, checks, pictures, complete))
        return Reproduction(
            status=Status.EXACT if complete else Status.BOUNDED,
            lower=None,
            upper=None,
            checks=tuple(checks),
            figures=tuple(paths),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _check_table(
    path: str, report: PathLike | None, output: PathLike | None, budget: Budget
) -> Reproduction:
    if budget.checkpoint is not None:
        raise InputError("a table keeps its checkpoints in the output folder")
    lines = read_table(path)
    if report is not None:
        report_page.require_writable_page(report)
        require_distinct(report, path)
    with ExitStack() as stack:
        run = stack.enter_context(running(budget, search="table"))
        make_folder(folder := Path(output or stack.enter_context(TemporaryDirectory())))
        check = TableCheck(Path() if path == STDIN else Path(path).parent, folder, run)
        check.settle(entries := check.entries(lines))
        name = Path(label_of(path)).name
        checks = tuple(entry.comparison(name, output is not None) for entry in entries)
        if report is not None:
            require_distinct(report)
            with atomic_writer(report) as stream:
                stream.write(report_page.render_table(name, checks))
        is_open = any(one.verdict == UNDECIDED for one in checks)
        return Reproduction(
            status=Status.BOUNDED if is_open else Status.EXACT,
            lower=None,
            upper=None,
            checks=checks,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _comparisons(papers: list[Paper], long: bool, run: Run) -> Iterator[Comparison]:
    recomputations = {paper.name: paper.recomputation(run.threads) for paper in papers}
    entries = [(paper.name, entry) for paper in papers for entry in paper.entries(long)]
    for done, (name, entry) in enumerate(entries):
        run.report(entry["item"], done / len(entries))
        if run.expired:
            return
        computed = getattr(recomputations[name], entry["compute"])(**entry["given"])
        verdict, reason = judge(entry, computed)
        yield Comparison(
            paper=name,
            item=entry["item"],
            published=entry.get("published"),
            computed=value_of(computed),
            verdict=verdict,
            reason=reason,
        )


def _figures(papers: list[Paper], long: bool, run: Run) -> Iterator[tuple[str, int, Figure]]:
    wanted = [(paper.name, *pair) for paper in papers for pair in paper.figures.items()]
    for done, (name, number, compute) in enumerate(wanted):
        run.report(f"Figure {number}", done / len(wanted))
        if not run.expired:
            figure = compute(run.budget_for_search(), long)
            if not run.expired:
                yield name, number, figure


def _points(title: str, panels: list[plots.Panel]) -> Table:
    rows = [
        [panel.title, panel.y_label, series.label, *point, *[None] * (4 - len(point))]
        for panel in panels
        for series in panel.series
        for point in series.points
    ]
    return Table(title, ["panel", "quantity", "curve", "x", "y", "low", "high"], rows)
