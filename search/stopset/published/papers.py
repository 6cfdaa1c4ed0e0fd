"""The five papers: their printed values, and the code that recomputes them."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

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
from stopset.published.figures import Figures


@dataclass(frozen=True)
class Paper:
    name: str
    recomputation: Callable[[int], Any]  # from a number of threads
    figures: Figures

    @cached_property
    def printed(self) -> dict[str, Any]:
        """Its `authors`, `title`, a note on the `figures`, and a `check` for each value."""
        return tomllib.loads(Path(__file__).with_name(f"{self.name}.toml").read_text("utf-8"))

    def entries(self, long: bool) -> list[dict[str, Any]]:
        return [entry for entry in self.printed["check"] if long or not entry.get("long")]


PAPERS = {
    paper.name: paper
    for paper in (
        Paper("hehn", hehn.Recomputation, hehn_figures.FIGURES),
        Paper("laendner", laendner.Recomputation, laendner_figures.FIGURES),
        Paper("ivanov", ivanov.Recomputation, ivanov_figures.FIGURES),
        Paper("rosnes", rosnes.Recomputation, rosnes_figures.FIGURES),
        Paper("soro", soro.Recomputation, soro.FIGURES),
    )
}
