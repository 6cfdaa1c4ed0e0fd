"""The questions that problem files ask and solution files answer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from inspect import Parameter, signature
from typing import Any

from stopset.distance.smallest_set import Distance, distance
from stopset.distance.spectrum import Spectrum, spectrum
from stopset.ldpc.lifts import Lift, smallest_lift
from stopset.ldpc.trap_rows import TrapRows, trap_rows
from stopset.ldpc.trapping_sets import Traps, trapping_sets
from stopset.permutations.agd_rows import AgdRows, agd_rows
from stopset.permutations.sad_and_pd_sets import PdSet, SadSet, pd_set, sad_set
from stopset.redundancy.row_design import Redundancy
from stopset.redundancy.stopping_redundancy import stopping_redundancy
from stopset.runtime.result import Result
from stopset.turbo.interleaver_design import Interleaver, design_interleaver
from stopset.turbo.stopping_sets import TurboDistance, TurboSpectrum, turbo_distance, turbo_spectrum


@dataclass(frozen=True)
class Question:
    """Its options are the arguments of its `search`, and `more`."""

    search: Callable[..., Result]
    result: type[Result]
    evidence: list[str]  # the result's attributes that a solution file holds
    maximising: bool = False  # its evidence is for the lower bound
    more: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def _defaults(self) -> dict[str, Any]:
        return {name: p.default for name, p in signature(self.search).parameters.items()}

    @property
    def options(self) -> dict[str, Any]:
        """With their defaults, which are None for the required ones."""
        names = [name for name in self._defaults if name not in ("code", "budget", "on_set")]
        return {n: None if n in self.required else self._defaults[n] for n in names} | self.more

    @property
    def required(self) -> list[str]:
        return [name for name, x in self._defaults.items() if x is Parameter.empty][1:]

    @property
    def counts(self) -> bool:
        return "on_set" in self._defaults


QUESTIONS = {
    "distance": Question(distance, Distance, ["witness"]),
    "spectrum": Question(spectrum, Spectrum, []),
    "redundancy": Question(
        stopping_redundancy, Redundancy, ["rows", "witness"], more={"max_distance": None}
    ),
    "sad": Question(sad_set, SadSet, ["rows", "permutations", "witness"]),
    "pd": Question(pd_set, PdSet, ["information_set", "permutations", "witness"]),
    "agd": Question(agd_rows, AgdRows, ["rows"]),
    "traps": Question(trapping_sets, Traps, ["symmetries"]),
    "trap-rows": Question(trap_rows, TrapRows, ["rows", "witness"]),
    "lift": Question(smallest_lift, Lift, ["shifts", "witness"]),
    "turbo-distance": Question(turbo_distance, TurboDistance, ["turbo", "witness"]),
    "turbo-spectrum": Question(turbo_spectrum, TurboSpectrum, ["turbo", "witness"]),
    "turbo-design": Question(
        design_interleaver, Interleaver, ["turbo", "interleaver", "entries", "witness"], True
    ),
}
