"""Holding recomputed values against printed ones."""

import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stopset.errors import InputError, suggestion
from stopset.formats.files import PathLike, make_folder
from stopset.formats.plots import Figure, Panel, draw, require_matplotlib
from stopset.formats.tables import Table, write_table
from stopset.published import (
    hehn,
    hehn_figures,
    ivanov,
    ivanov_figures,
    laendner,
    laendner_figures,
    rosnes,
    rosnes_figures,
    soro,
)
from stopset.solvers.budget import Budget
from stopset.solvers.result import Result, Status
from stopset.solvers.run import running

MATCHES, IMPROVED, DIFFERS = "matches", "improved", "differs"
NOT_REPRODUCIBLE = "not reproducible from the text"
UNEXPLAINED = "no explanation is known"

_PAPERS: dict[str, Callable[[int], Any]] = {
    "hehn": hehn.Recomputation,
    "laendner": laendner.Recomputation,
    "ivanov": ivanov.Recomputation,
    "rosnes": rosnes.Recomputation,
    "soro": soro.Recomputation,
}
_FIGURES: dict[str, Mapping[int, Callable[[Budget, bool], Figure]]] = {
    "hehn": hehn_figures.FIGURES,
    "laendner": laendner_figures.FIGURES,
    "ivanov": ivanov_figures.FIGURES,
    "rosnes": rosnes_figures.FIGURES,
    "soro": soro.FIGURES,
}


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """One printed value. `reason` says why it differs, or what the text lacks."""

    paper: str
    item: str
    published: Any
    computed: Any
    verdict: str
    reason: str | None


@dataclass(frozen=True, kw_only=True)
class Reproduction(Result):
    """It is `exact` if every entry was recomputed. `lower` and `upper` are None."""

    checks: tuple[Comparison, ...]
    figures: tuple[Path, ...] = ()


def reproduce(
    paper: str | None = None,
    *,
    figures: PathLike | None = None,
    long: bool = False,
    budget: Budget | None = None,
) -> Reproduction:
    """Recompute the values of one paper, or of all. The budget is consulted between entries.

    `figures` names a folder for the redrawn figures, each with a CSV file of its points. `long`
    adds the checks that take minutes, and takes curves further down.
    """
    if paper is not None and paper not in _PAPERS:
        raise InputError(f"unknown paper {paper!r}: {suggestion(paper, list(_PAPERS))}")
    papers = [paper] if paper else list(_PAPERS)
    entries = [
        (name, entry)
        for name in papers
        for entry in _entries(name)
        if long or not entry.get("long")
    ]
    drawings = [(name, *pair) for name in papers if figures for pair in _FIGURES[name].items()]
    if figures is not None:
        require_matplotlib()
        make_folder(figures)
    drawn: list[Path] = []
    checks: list[Comparison] = []
    with running(budget) as run:
        recomputations = {name: start(run.threads) for name, start in _PAPERS.items()}
        for name, entry in entries:
            run.report(entry["item"], len(checks) / len(entries))
            if run.expired:
                break
            computed = getattr(recomputations[name], entry["compute"])(**entry["given"])
            verdict, reason = judge(entry, computed)
            checks.append(
                Comparison(
                    paper=name,
                    item=entry["item"],
                    published=entry.get("published"),
                    computed=computed,
                    verdict=verdict,
                    reason=reason,
                )
            )
        for name, number, compute in drawings:
            run.report(f"Figure {number}", len(drawn) / len(drawings))
            if run.expired:
                break
            figure = compute(run.budget_for_search(), long)
            if not run.expired:
                drawn.append(Path(figures or "", f"{name}-figure-{number}.png"))
                redraw(drawn[-1], *figure)
        complete = len(checks) + len(drawn) == len(entries) + len(drawings)
        return Reproduction(
            status=Status.EXACT if complete else Status.BOUNDED,
            lower=None,
            upper=None,
            checks=tuple(checks),
            figures=tuple(drawn),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def redraw(path: Path, title: str, panels: list[Panel]) -> None:
    draw(path, panels, title)
    rows = [
        [panel.title, panel.y_label, series.label, *point, *[None] * (4 - len(point))]
        for panel in panels
        for series in panel.series
        for point in series.points
    ]
    header = ["panel", "quantity", "curve", "x", "y", "low", "high"]
    write_table(path.with_suffix(".csv"), Table(title, header, rows))


def _entries(paper: str) -> list[dict[str, Any]]:
    text = Path(__file__).with_name(f"{paper}.toml").read_text(encoding="utf-8")
    return list(tomllib.loads(text)["check"])


def judge(entry: dict[str, Any], computed: Any) -> tuple[str, str | None]:
    """A difference counts as explained only if it is the one that the entry foresees."""
    published: Any = entry.get("published")
    if "missing" in entry:
        return NOT_REPRODUCIBLE, entry["missing"]
    if entry.get("simulated"):
        error = computed["high"] - computed["low"]
        computed = published if abs(computed["mean"] - published) <= error else computed["mean"]
    if computed == published:
        return MATCHES, None
    if "smaller_is_better" in entry:
        ours, theirs = (
            value if isinstance(value, list) else [value] for value in (computed, published)
        )
        if all(isinstance(a, int | float) and a <= b for a, b in zip(ours, theirs, strict=True)):
            return IMPROVED, entry["smaller_is_better"]
    if "corrected" in entry and computed == entry["corrected"]:
        return DIFFERS, entry["reason"]
    return DIFFERS, UNEXPLAINED
