"""Holding recomputed values against printed ones."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stopset.errors import InputError, suggestion
from stopset.published import hehn
from stopset.solvers.budget import Budget, running
from stopset.solvers.result import Result, Status

MATCHES, IMPROVED, DIFFERS = "matches", "improved", "differs"
NOT_REPRODUCIBLE = "not reproducible from the text"
UNEXPLAINED = "no explanation is known"

_PAPERS = {"hehn": hehn.Recomputation}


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


def reproduce(paper: str | None = None, *, budget: Budget | None = None) -> Reproduction:
    """Recompute the values of one paper, or of all. The budget is consulted between entries."""
    if paper is not None and paper not in _PAPERS:
        raise InputError(f"unknown paper {paper!r}: {suggestion(paper, list(_PAPERS))}")
    entries = [
        (name, entry) for name in ([paper] if paper else _PAPERS) for entry in _entries(name)
    ]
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
        return Reproduction(
            status=Status.EXACT if len(checks) == len(entries) else Status.BOUNDED,
            lower=None,
            upper=None,
            checks=tuple(checks),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _entries(paper: str) -> list[dict[str, Any]]:
    text = Path(__file__).with_name(f"{paper}.toml").read_text(encoding="utf-8")
    return list(tomllib.loads(text)["check"])


def judge(entry: dict[str, Any], computed: Any) -> tuple[str, str | None]:
    """A difference counts as explained only if it is the one that the entry foresees."""
    published: Any = entry.get("published")
    if "missing" in entry:
        return NOT_REPRODUCIBLE, entry["missing"]
    if computed == published:
        return MATCHES, None
    if "smaller_is_better" in entry:
        ours, theirs = (
            value if isinstance(value, list) else [value] for value in (computed, published)
        )
        if all(isinstance(a, int) and a <= b for a, b in zip(ours, theirs, strict=True)):
            return IMPROVED, entry["smaller_is_better"]
    if "corrected" in entry and computed == entry["corrected"]:
        return DIFFERS, entry["reason"]
    return DIFFERS, UNEXPLAINED
