"""The small stopping sets and codewords of a turbo code."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

from stopset import _kernels
from stopset.analysis.bracket import Of, is_parity
from stopset.analysis.distance import Distance
from stopset.analysis.spectrum import Spectrum
from stopset.codes.check_matrix import Row
from stopset.codes.turbo import TurboCode, description
from stopset.codes.turbo_trellises import PLAIN, native_turbo
from stopset.errors import InputError, require_integer
from stopset.formats.turbo_codes import load_turbo
from stopset.solvers.budget import Budget, Run, running
from stopset.solvers.result import Status, status_of

MAX_SIZE = 111  # the kernel keeps weights in bytes


@dataclass(frozen=True, kw_only=True)
class TurboDistance(Distance):
    """`turbo` describes the code."""

    turbo: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class TurboSpectrum(Spectrum):
    """`witness` is one of the smallest sets that were found, and `turbo` describes the code."""

    witness: Row | None
    turbo: dict[str, Any]


class TurboSearch:
    """Searches of one code, or of others that differ from it in the interleaver alone."""

    def __init__(self, code: TurboCode, parity: bool, prune: int | None, run: Run) -> None:
        self._trellises, self._run = native_turbo(code, PLAIN if parity else prune), run

    def level(
        self,
        interleaver: Sequence[int],
        sizes: range,
        *,
        max_ones: int = MAX_SIZE,
        first_only: bool = False,
        on_set: Callable[[Row], object] | None = None,
    ) -> tuple[bool, list[int], Row]:
        """Whether it finished, the counts of the sets with few enough inputs, and the least set."""

        def hand_over(batch: list[list[int]]) -> bool:
            for columns in batch:
                assert on_set
                on_set(tuple(columns))
            return False

        wanted = _kernels.Wanted(False, False, sizes[0], sizes[-1], hand_over if on_set else None)
        poll = self._run.poll(f"searching up to size {sizes[-1]}")
        finished, counts, first = self._trellises.search(
            interleaver, wanted, max_ones, first_only, self._run.threads, poll
        )
        return finished, counts, tuple(first)

    def smallest(self, interleaver: Sequence[int], lower: int, last: int) -> tuple[int, Row | None]:
        """A lower bound and the least set found, given that none is below `lower`.

        Sets with few inputs come cheap, and most often settle where the exact search must end.
        """
        witness = None
        for size in range(lower, last + 1):
            finished, _, first = self.level(interleaver, range(1, size + 1), max_ones=4)
            if first or not finished:
                witness = first or None
                break
        goal = min(last, len(witness) - 1) if witness else last
        while lower <= goal:
            size = min(goal, lower + 2)
            size = goal if goal - size < 3 and self._run.remaining == inf else size
            finished, _, first = self.level(interleaver, range(1, size + 1))
            witness = first or witness
            if not finished:
                break
            lower = len(first) or size + 1
            goal = 0 if first else goal
        return lower, witness


def _checked_prune(prune: int | None, of: Of) -> int | None:
    if prune is not None and is_parity(of):
        raise InputError("only the search for stopping sets can be pruned")
    return None if prune is None else require_integer("the dimension to prune", prune, 2)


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
    with running(budget) as run:
        last = min(MAX_SIZE, turbo.matrix.n)
        lower, witness = TurboSearch(turbo, is_parity(of), prune, run).smallest(
            turbo.interleaver, 1, last
        )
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
    with running(budget) as run:
        search = TurboSearch(turbo, is_parity(of), prune, run)
        found: dict[int, int] = {}
        done, witness = 0, None
        while done < last:
            # Each search repeats those before it, so the steps are long unless time may run out.
            size = last - (last - done - 1) // 4 * 4 if run.remaining == inf else done + 1
            finished, counts, first = search.level(
                turbo.interleaver, range(done + 1, size + 1), on_set=on_set
            )
            found |= {s: count for s, count in enumerate(counts) if count}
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
