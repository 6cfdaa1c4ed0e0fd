"""The exhaustive search for stopping sets or codewords, one size limit at a time."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log
from typing import Any

from stopset import _kernels
from stopset.algebra.permutations import Permutation
from stopset.codes.check_matrix import CheckMatrix, distinct_rows, native
from stopset.distance.tanner_symmetry import Cubes, Split, split_tree, symmetries_within
from stopset.errors import Stopped
from stopset.runtime.completion import complete
from stopset.runtime.jobs import Allowance, Harvest, Job, Sink, Unit
from stopset.runtime.run import Run

# Looking for symmetries costs about as much as this many nodes of the sparse engine.
_SYMMETRY_NODES = 60_000
_DENSE_NODES_PER_SPARSE = 10


def is_dense(matrix: CheckMatrix) -> bool:
    """Whether two columns share a row so often that bit-parallel nodes beat stronger bounds."""
    pairs = sum(len(row) * (len(row) - 1) for row in matrix.rows)
    return pairs > 0.5 * matrix.n * (matrix.n - 1)


@dataclass(frozen=True)
class Level:
    """One search. Unless it `finished`, its counts are lower bounds."""

    finished: bool
    work: int  # in nodes of the sparse engine, about a microsecond each
    counts: dict[int, int]
    first: list[int]


@dataclass
class TreeJob(Job):
    """Its least find is the first set's path, then −1, then that set."""

    name = "tree"
    graph: _kernels.Graph
    wanted: tuple[bool, bool, int, int]  # see Wanted
    dense: bool
    first_only: bool
    members: list[int]
    triples: list[list[int]]
    unsent: tuple[int, ...] = ()

    def identity(self) -> list[Any]:
        return super().identity()[: None if self.unsent else -1]  # as in release 0.1.0

    def roots(self) -> list[Unit]:
        return [[0, len(self.triples)]]

    def work(
        self, units: list[Unit], allowance: Allowance, sink: Sink | None
    ) -> tuple[Harvest, list[Unit]]:
        (left, nodes), tally, (path, first) = _kernels.search_tree(
            self.graph,
            _kernels.Wanted(*self.wanted, sink),
            self.dense,
            self.first_only,
            self.members,
            self.triples,
            self.unsent,
            allowance.slice_of(units),
        )
        return Harvest(Counter(tally), [*path, -1, *first] if first else [], work=nodes), left

    def needed(self, units: list[Unit], harvest: Harvest) -> list[Unit]:
        if not harvest.least:
            return units
        path = harvest.least[: harvest.least.index(-1)]
        return [unit for unit in units if unit[:-1] <= path]


class TreeSearch:
    """Searches to rising size limits, with the graph's symmetries once they are worth finding.

    The `unsent` columns count 0 towards a size.
    """

    def __init__(
        self, matrix: CheckMatrix, parity: bool, run: Run, unsent: frozenset[int] = frozenset()
    ) -> None:
        self._unsent = unsent
        self.matrix, self.parity, self._run = distinct_rows(matrix), parity, run
        self.graph = native(self.matrix)
        self.dense = not unsent and is_dense(self.matrix)
        self.generators: list[Permutation] | None = None
        self._splits: dict[int, Split | None] = {}
        self._symmetry_seconds = 2.0
        self._growth = 3.0  # of the work, for each unit of size
        self._last: tuple[int, int, float] | None = None  # size, work and seconds

    def find_symmetries(self) -> None:
        """Try for a bounded time, longer at each call, as some graphs defeat bliss."""
        if self.generators is None:
            limit = min(self._symmetry_seconds, self._run.horizon / 4)
            self.generators = symmetries_within(self.matrix, limit, self._run)
            self._symmetry_seconds *= 2
            if self.generators:
                unsent = self._unsent
                self.generators = [p for p in self.generators if {p[j] for j in unsent} == unsent]

    def split(self, max_size: int) -> Split | None:
        if not self.generators:
            return None
        # The kernel multiplies one overlap with an orbit for each level, in 64 bits.
        depth = min(max_size, 5, 63 // max(1, (max_size + len(self._unsent)).bit_length()))
        if depth not in self._splits:
            with suppress(Stopped):  # and so is the search that would use it
                self._splits[depth] = split_tree(
                    self.matrix, self.parity, self.generators, depth, self._run
                )
        return self._splits.get(depth)

    def next_size(self, done: int, goal: int) -> int:
        """The limit to search next, such that the last search costs far more than all others."""
        size = min(goal, done + ceil(log(1.8) / log(self._growth)))
        if self._last and self._last[1] > 2000:
            last_size, work, seconds = self._last
            # Towards the end of a short code, the subsets run out and the work stops growing.
            if self.matrix.n < 64 and 2**self.matrix.n < 2000 * work:
                return goal
            if work * self._growth ** min(goal - last_size, 20) > 4 * _SYMMETRY_NODES and (
                work > _SYMMETRY_NODES / 8 and 8 * seconds + 2 >= self._symmetry_seconds
            ):
                self.find_symmetries()
            near = (goal - size) * log(self._growth) < log(10)
            if near and 2 * self.seconds_for(goal) < self._run.horizon:
                return goal
        return size

    def seconds_for(self, size: int) -> float:
        """A forecast from the searches so far."""
        if self._last is None:
            return 0.0
        last_size, _, seconds = self._last
        return float(seconds * self._growth ** min(size - last_size, 20))

    def search(
        self,
        max_size: int,
        *,
        min_size: int = 1,
        minimal: bool = False,
        first_only: bool = False,
        sink: Sink | None = None,
        symmetric: bool = True,
    ) -> Level:
        """Count the sets, or find the first. With symmetry, the sink gets part of each orbit."""
        cubes = Cubes.of(self.split(max_size) if symmetric else None)
        wanted = self.parity, bool(minimal), min_size, max_size
        job = TreeJob(
            self.graph,
            wanted,
            self.dense,
            first_only,
            cubes.members,
            cubes.triples,
            tuple(sorted(self._unsent)),
        )
        ledger = complete(job, self._run, f"searching up to size {max_size}", sink)
        totals: dict[int, Fraction] = defaultdict(Fraction)
        for (cube, size, overlaps), count in ledger.harvest.counts.items():
            totals[size] += Fraction(count * cubes.multiplicities[cube], overlaps)
        if ledger.finished and any(total.denominator > 1 for total in totals.values()):
            raise RuntimeError("internal error: the orbits do not add up")
        least = ledger.harvest.least
        first = least[least.index(-1) + 1 :] if least else []
        # A search that ends at its first set visits a number of nodes that depends on timing.
        work = 0 if first else ledger.harvest.work // (_DENSE_NODES_PER_SPARSE if self.dense else 1)
        if ledger.finished and work:
            self._learn(max_size, work, ledger.seconds)
        return Level(ledger.finished, work, {s: ceil(totals[s]) for s in sorted(totals)}, first)

    def _learn(self, size: int, work: int, seconds: float) -> None:
        if self._last and size > self._last[0] and work > self._last[1]:
            rate = (work / self._last[1]) ** (1 / (size - self._last[0]))
            self._growth = max(1.05, (self._growth * rate) ** 0.5)
        self._last = size, work, seconds
