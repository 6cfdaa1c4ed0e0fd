"""How long an exhaustive search would take."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stopset.distance.smallest_set import distance, minimum_distance, stopping_distance
from stopset.distance.spectrum import spectrum
from stopset.errors import InputError, warn_unused
from stopset.ldpc.trapping_sets import trapping_sets
from stopset.quantum.distances import quantum_distance
from stopset.quantum.spectra import quantum_spectrum
from stopset.runtime.budget import Budget, Rehearsal, require_budget
from stopset.runtime.run import running
from stopset.runtime.sampling import SampledStage
from stopset.turbo.stopping_sets import turbo_distance, turbo_spectrum

_SEARCHES: tuple[Callable[..., Any], ...] = (
    distance, minimum_distance, stopping_distance, spectrum, trapping_sets, turbo_distance,
    turbo_spectrum, quantum_distance, quantum_spectrum,
)  # fmt: skip
_CLOSER_LOOK = 2.0  # seconds of sampling for the longest stage


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """The `seconds` that a search would take on so many `threads` of this machine.

    `stages` has those of its steps, by name. Unless it is `complete`, there are more, which were
    not reached within the time limit, or come after one that takes centuries.
    """

    seconds: float
    threads: int
    stages: dict[str, float]
    complete: bool
    interrupted: bool


def estimate(
    search: Callable[..., Any], *arguments: Any, budget: Budget | None = None, **options: Any
) -> Forecast:
    """Forecast `search(*arguments, **options)`, a distance or a count, from samples of its trees.

    It gives no answer and writes nothing. With a checkpoint, it forecasts what is left.

    >>> estimate(spectrum, "golay:24", 8).seconds < 60
    True
    """
    if search not in _SEARCHES:
        raise InputError("only distances, spectra and trapping sets can be forecast")
    if options.get("on_set") or options.get("proof") or options.get("solver") in ("sat", "ilp"):
        raise InputError("a forecast is for the native search, without a list or a proof")
    given = require_budget(budget)
    if given.scheduler is not None:
        warn_unused("the scheduler", "on a forecast, which is for the threads of this machine")
    kept = {key: getattr(given, key) for key in ("time_limit", "threads", "seed", "progress")}
    rehearsal = Rehearsal(**kept, checkpoint=given.checkpoint, original=given)
    started = time.monotonic()
    void = search(*arguments, **options, budget=rehearsal)
    stages: list[SampledStage] = rehearsal.stages
    spent, limit = time.monotonic() - started, given.time_limit
    cut_short = void.interrupted or (limit is not None and max(spent, void.seconds) >= limit)
    hopeless = any(stage.is_hopeless for stage in stages)
    spent -= sum(stage.sampling_seconds for stage in stages)
    with running(Budget(threads=given.threads)) as run:
        longest = max(stages, key=lambda stage: stage.seconds_left, default=None)
        if longest and longest.work and not cut_short:
            longest.sample(_CLOSER_LOOK, lambda: run.expired)
    by_name: dict[str, float] = {}
    for stage in stages:
        by_name[stage.name] = by_name.get(stage.name, 0.0) + stage.spent + stage.seconds_left
    return Forecast(
        seconds=spent + sum(stage.seconds_left for stage in stages),
        threads=run.threads,
        stages=by_name,
        complete=not cut_short,
        interrupted=(void.interrupted and not hopeless) or run.interrupted,
    )
