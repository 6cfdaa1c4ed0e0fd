"""Recomputing the values and redrawing the figures of the papers."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from stopset.errors import InputError, suggestion
from stopset.formats import plots
from stopset.formats.files import PathLike, atomic_writer, make_folder, write_bytes
from stopset.formats.tables import Table, write_table
from stopset.published import report_page
from stopset.published.figures import Figure
from stopset.published.papers import PAPERS, Paper
from stopset.published.verdicts import Comparison, as_text, judge, value_of
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Result, Status
from stopset.runtime.run import Run, running


@dataclass(frozen=True, kw_only=True)
class Reproduction(Result):
    """It is `exact` if every entry was recomputed. `lower` and `upper` are None."""

    checks: tuple[Comparison, ...]
    figures: tuple[Path, ...] = ()

    _is_listing = True

    def _cells(self) -> Cells:
        return ["paper", "item", "published", "computed", "verdict", "reason"], [
            [c.paper, c.item, as_text(c.published), as_text(c.computed), c.verdict, c.reason]
            for c in self.checks
        ]


def reproduce(
    paper: str | None = None,
    *,
    figures: PathLike | None = None,
    report: PathLike | None = None,
    long: bool = False,
    budget: Budget | None = None,
) -> Reproduction:
    """Recompute the values of one paper, or of all. The budget is consulted between entries.

    `figures` names a folder for the redrawn figures, each with a CSV file of its points, and
    `report` an HTML file for the values and the figures together. `long` adds the checks that take
    minutes, and takes curves further down.
    """
    if paper is not None and paper not in PAPERS:
        raise InputError(f"unknown paper {paper!r}: {suggestion(paper, list(PAPERS))}")
    papers = [PAPERS[paper]] if paper else list(PAPERS.values())
    if report is not None:
        report_page.require_writable_page(report)
    if drawing := not (figures is report is None):
        plots.require_matplotlib()
    if figures is not None:
        make_folder(figures)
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
