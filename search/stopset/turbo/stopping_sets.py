"""The small stopping sets and codewords of a turbo code."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Any

from stopset.codes.check_matrix import Row
from stopset.codes.turbo import description
from stopset.distance.bracket import Of, is_parity
from stopset.distance.smallest_set import Distance
from stopset.distance.spectrum import Spectrum
from stopset.errors import InputError, require_integer
from stopset.runtime.budget import Budget
from stopset.runtime.jobs import one_by_one
from stopset.runtime.result import Status, status_of
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search
from stopset.turbo.loading import load_turbo
from stopset.turbo.trellis_search import MAX_SIZE, TurboSearch

_SHORT_INTERLEAVER = 256  # up to this length, the search itself gives bounds at once


@dataclass(frozen=True, kw_only=True)
class TurboDistance(Distance):
    """`turbo` describes the code."""

    turbo: dict[str, Any]

    _name, _evidence, _stopping = "turbo-distance", ("turbo", "witness"), "turbo stopping"
    _asking = ("of",)


@dataclass(frozen=True, kw_only=True)
class TurboSpectrum(Spectrum):
    """`witness` is one of the smallest sets that were found, and `turbo` describes the code."""

    witness: Row | None
    turbo: dict[str, Any]

    _name, _evidence, _stopping = "turbo-spectrum", ("turbo", "witness"), "turbo stopping"
    _asking = ("of",)


def _checked_prune(prune: int | None, of: Of) -> int | None:
    if prune is not None and is_parity(of):
        raise InputError("only the search for stopping sets can be pruned")
    return None if prune is None else require_integer("the dimension to prune", prune, 2)


@public_search
def turbo_distance(
    code: Any, *, of: Of = "stopping", prune: int | None = None, budget: Budget | None = None
) -> TurboDistance:
    """The size of a smallest turbo stopping set, or the weight of a lightest codeword.

    `code` is a TurboCode, a name or a solution file. `prune` leaves out the edges of that dimension
    and more from the extended trellis, which is quicker but gives only an upper bound.

    >>> result = turbo_distance("lte:40")
    >>> print(result.status, result.upper)
    exact 11
    """
    turbo, prune = load_turbo(code), _checked_prune(prune, of)
    asked = {"of": of, "prune": prune, "turbo": description(turbo)}
    with running(budget, turbo.matrix, search="turbo-distance", **asked) as run:
        last = min(MAX_SIZE, turbo.matrix.n)
        search = TurboSearch(turbo, is_parity(of), prune)
        is_long = len(turbo.interleaver) > _SHORT_INTERLEAVER
        first_lower, first_set = search.first_bounds(last, run) if is_long else (1, None)
        lower, witness = search.smallest(turbo.interleaver, 1, last, run)
        lower = max(lower, first_lower)
        witness = min(filter(None, [witness, first_set]), key=len, default=None)
        lower, upper = 1 if prune else lower, len(witness) if witness else None
        return TurboDistance(
            status=status_of(lower, upper),
            lower=lower,
            upper=upper,
            witness=witness,
            turbo=description(turbo),
            matrix=turbo.matrix,
            question={"of": of},
            recipe=run.recipe(prune=prune),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


@public_search
def turbo_spectrum(
    code: Any,
    max_size: int,
    *,
    of: Of = "stopping",
    prune: int | None = None,
    on_set: Callable[[tuple[int, ...]], object] | None = None,
    budget: Budget | None = None,
) -> TurboSpectrum:
    """Count the turbo stopping sets, or the codewords, of each size up to `max_size`.

    With `prune`, all counts are lower bounds, in `at_least`. The rest is as for spectrum.

    >>> turbo_spectrum("lte:40", 12, of="codewords").counts
    {11: 1, 12: 1}
    """
    turbo, prune = load_turbo(code), _checked_prune(prune, of)
    max_size = require_integer("the maximum size", max_size, 1)
    last = min(max_size, turbo.matrix.n)
    require_integer("the maximum size", last, 1, MAX_SIZE)
    asked = {"of": of, "max_size": max_size, "prune": prune, "turbo": description(turbo)}
    with running(
        budget, turbo.matrix, search="turbo-spectrum", **asked, listing=bool(on_set)
    ) as run:
        search = TurboSearch(turbo, is_parity(of), prune)
        found: dict[int, int] = {}
        done, witness = 0, None
        while done < last:
            # Each search repeats those before it, so the steps are long unless time may run out.
            size = last - (last - done - 1) // 4 * 4 if run.horizon == inf else done + 1
            finished, counts, first = search.level(
                turbo.interleaver, range(done + 1, size + 1), run, sink=one_by_one(on_set)
            )
            found |= counts
            witness = witness or first or None
            if not finished:
                break
            done = size
        complete_to = 0 if prune else max_size if done == last else done
        exact = {s: count for s, count in found.items() if s <= complete_to}
        return TurboSpectrum(
            status=Status.EXACT if complete_to == max_size else Status.BOUNDED,
            lower=min(exact, default=complete_to + 1),
            upper=min(found, default=None),
            counts=exact,
            complete_to=complete_to,
            at_least={s: count for s, count in found.items() if s not in exact},
            witness=witness,
            turbo=description(turbo),
            matrix=turbo.matrix,
            question={"of": of, "max_size": max_size},
            recipe=run.recipe(prune=prune),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )
