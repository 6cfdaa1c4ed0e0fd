"""The randomised search that lowers the upper bound while an exact search raises the lower."""

from dataclasses import dataclass

from stopset import _kernels
from stopset.codes.check_matrix import distinct_rows, native
from stopset.distance.bracket import Bracket
from stopset.runtime.completion import complete
from stopset.runtime.jobs import Allowance, Harvest, RangeJob
from stopset.runtime.run import Run

_MAX_ELIMINATION_BITS = 2**31  # for each thread


@dataclass
class Trials(RangeJob):
    """Its least find is a set's size, the number of its trial, and then the set."""

    name = "trials"
    graph: _kernels.Graph
    parity: bool
    eliminating: bool
    seed: int
    first: int
    end: int

    def chunk(self, first: int, count: int, allowance: Allowance) -> tuple[bool, Harvest]:
        method = self.graph, self.parity, self.eliminating, self.seed
        finished, trial, found = _kernels.hunt(
            *method, first, count, allowance.threads, allowance.poll
        )
        return finished, Harvest(least=[len(found), trial, *found] if found else [])


class Hunt:
    """Trials are numbered and seeded, so that neither threads nor timing change what is found."""

    def __init__(self, bracket: Bracket, run: Run) -> None:
        self._bracket, self._run = bracket, run
        matrix = distinct_rows(bracket.matrix)
        self._graph = native(matrix)
        self._trials = 0
        n, m = matrix.n, matrix.m
        # Rough microseconds of one trial, by whether it eliminates.
        peeling = 10 + (n + sum(map(len, matrix.rows))) / 10
        eliminating = peeling + min(n, m) * (m * (2 + n / 400) + n + min(n, 512) ** 2 / 100) / 700
        self._costs = {} if bracket.parity else {False: peeling}
        if n * m <= _MAX_ELIMINATION_BITS:
            self._costs[True] = eliminating
        # On sparse graphs, peeling finds smaller stopping sets than elimination does.
        self._shares = {False: 0.8, True: 1.0 if bracket.parity else 0.2}
        self._credit = dict.fromkeys(self._costs, 0.0)

    def spend(self, microseconds: float) -> None:
        """Run trials for about this long; time too short for one is saved up."""
        for eliminating, cost in self._costs.items():
            self._credit[eliminating] += microseconds * self._shares[eliminating]
            trials = int(self._credit[eliminating] / cost)
            if not self._bracket.witness and cost < 1e6:
                trials = max(trials, 1)
            if self._bracket.settled or not trials:
                continue
            self._credit[eliminating] -= trials * cost
            method = self._graph, self._bracket.parity, eliminating, self._run.seed
            job = Trials(*method, self._trials, self._trials + trials)
            self._trials = job.end
            self._bracket.offer(complete(job, self._run, "trying random sets").harvest.least[2:])
