"""The exhaustive search of a turbo code's two trellises, one size limit at a time."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any

from stopset import _kernels
from stopset.codes.check_matrix import Row
from stopset.codes.turbo import TurboCode
from stopset.runtime.completion import complete
from stopset.runtime.jobs import Allowance, Harvest, Job, Sink, Unit, by_size
from stopset.runtime.run import Run
from stopset.turbo.trellises import PLAIN, native_turbo

MAX_SIZE = 111  # the kernel keeps weights in bytes
SIEVES = (2, 3, 4, 6)  # the most inputs of the sets that are looked for first
_FIRST_SECONDS = 0.5


class TurboSearch:
    """Searches of one code, or of others that differ from it in the interleaver alone."""

    def __init__(self, code: TurboCode, parity: bool, prune: int | None) -> None:
        self.code, self.below = code, PLAIN if parity else prune

    def __getstate__(self) -> dict[str, Any]:
        return {"code": self.code, "below": self.below}

    @cached_property
    def trellises(self) -> _kernels.Turbo:
        return native_turbo(self.code, self.below)

    def without(self, unsent: Sequence[int]) -> "TurboSearch":
        """With these sorted columns punctured, in the same numbering. Only a sink sees them.

        It is for runs without a checkpoint or a cluster.
        """
        other = copy(self)
        other.trellises = self.trellises.without(unsent)
        return other

    def level(
        self,
        interleaver: Sequence[int],
        sizes: range,
        run: Run,
        *,
        max_ones: int = MAX_SIZE,
        first_only: bool = False,
        sink: Sink | None = None,
    ) -> tuple[bool, dict[int, int], Row]:
        """Whether it finished, the counts of the sets with few enough inputs, and the least set."""
        job = TurboJob(self, interleaver, (sizes[0], sizes[-1]), max_ones, first_only)
        ledger = complete(job, run, f"searching up to size {sizes[-1]}", sink)
        return ledger.finished, ledger.by_size(), tuple(ledger.harvest.least[1:])

    def glance(
        self, interleaver: Sequence[int], size: int, max_ones: int, steps: int, run: Run
    ) -> bool | None:
        """Whether a set with few enough inputs is within the size; None if the steps run out."""
        job = TurboJob(self, interleaver, (1, size), max_ones, True)
        harvest, left = job.work(job.roots(), Allowance(1, lambda: run.expired, steps=steps), None)
        run.check()
        return True if harvest.least else None if left else False

    def first_bounds(self, last: int, run: Run) -> tuple[int, Row | None]:
        """A lower bound and a set, as far as a moment gives them.

        On a long code, `smallest` takes long to give either, so these serve if it is stopped.
        """
        interleaver, lower, witness = self.code.interleaver, 1, None
        part = run.share(1 / 4, _FIRST_SECONDS)
        for size in range(2, last, 2):
            finished, _, first = self.level(interleaver, range(1, size + 1), part)
            if first:
                return len(first) if finished else lower, first
            if not finished:
                break
            lower = size + 1
        part = run.share(1 / 3, _FIRST_SECONDS)
        for size in range(lower + 8, last, 8):
            if not (witness or part.expired):
                witness = self.level(interleaver, range(1, size + 1), part, max_ones=2)[2] or None
        return lower, witness

    def smallest(
        self, interleaver: Sequence[int], lower: int, last: int, run: Run
    ) -> tuple[int, Row | None]:
        """A lower bound and the least set found, given that none is below `lower`.

        Sets with few inputs come cheap, and most often settle where the exact search must end.
        """
        witness = None
        for size in range(lower, last + 1):
            finished, _, first = self.level(interleaver, range(1, size + 1), run, max_ones=4)
            if first or not finished:
                witness = first or None
                break
        goal = min(last, len(witness) - 1) if witness else last
        while lower <= goal:
            size = min(goal, lower + 2)
            size = goal if goal - size < 3 and run.horizon == inf else size
            finished, _, first = self.level(interleaver, range(1, size + 1), run)
            witness = first or witness
            if not finished:
                break
            lower = len(first) or size + 1
            goal = 0 if first else goal
        return lower, witness


@dataclass
class TurboJob(Job):
    """Its least find is a set's size, and then the set."""

    name = "turbo"
    search: TurboSearch
    interleaver: Sequence[int]
    sizes: tuple[int, int]
    max_ones: int
    first_only: bool

    def identity(self) -> list[Any]:
        name, _, *others = super().identity()
        return [name, self.search.code.name, self.search.below, *others]

    def roots(self) -> list[Unit]:
        return [[turn, 0, len(self.interleaver)] for turn in range(2)]

    def work(
        self, units: list[Unit], allowance: Allowance, sink: Sink | None
    ) -> tuple[Harvest, list[Unit]]:
        wanted = _kernels.Wanted(False, False, *self.sizes, sink)
        (left, steps), counts, first = self.search.trellises.search(
            self.interleaver, wanted, self.max_ones, self.first_only, allowance.slice_of(units)
        )
        return Harvest(by_size(counts), [len(first), *first] if first else [], work=steps), left

    def needed(self, units: list[Unit], harvest: Harvest) -> list[Unit]:
        return [] if self.first_only and harvest.least else units
