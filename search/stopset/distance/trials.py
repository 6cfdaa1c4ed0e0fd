"""The kinds of random trials for a small stopping set or a light codeword, as jobs."""

from collections import Counter
from dataclasses import dataclass
from random import Random
from typing import ClassVar

from stopset import _kernels
from stopset.codes.circulants import BlockRow, Circulants
from stopset.distance.minors import Minors
from stopset.runtime.jobs import Allowance, Harvest, RangeJob

_STEPS_A_MICROSECOND = 100

# Whether all trials ran; the first with the smallest set, and that set; and their effort in steps.
Catch = tuple[bool, int, list[int], int]


def effort_of(harvest: Harvest) -> float:
    """In rough microseconds."""
    return harvest.counts["effort",] / _STEPS_A_MICROSECOND


class SeededTrials(RangeJob):
    """Its least find is a set's size, the number of its trial, and then the set."""

    stage: ClassVar[str]

    def catch(self, first: int, count: int, allowance: Allowance) -> Catch:
        raise NotImplementedError

    def chunk(self, first: int, count: int, allowance: Allowance) -> tuple[bool, Harvest]:
        finished, trial, found, effort = self.catch(first, count, allowance)
        least = [len(found), trial, *found] if found else []
        return finished, Harvest(+Counter({("effort",): effort}), least)


@dataclass
class Trials(SeededTrials):
    """Error impulses or a random order, and then peeling or elimination."""

    name = "trials"
    graph: _kernels.Graph
    parity: bool
    eliminating: bool
    seed: int
    first: int
    end: int
    logicals: _kernels.Logicals | None = None

    def catch(self, first: int, count: int, allowance: Allowance) -> Catch:
        method = self.graph, self.parity, self.eliminating, self.seed
        limits = allowance.threads, allowance.poll
        return _kernels.hunt(*method, first, count, *limits, self.logicals)


@dataclass
class Beams(SeededTrials):
    name, stage = "beams", "growing trapping sets"
    graph: _kernels.Graph
    parity: bool
    starts: list[int]
    width: int
    below: int
    microseconds: int  # after which a trial gives up
    seed: int
    first: int
    end: int
    logicals: _kernels.Logicals | None = None

    def catch(self, first: int, count: int, allowance: Allowance) -> Catch:
        limits = self.width, self.below, self.microseconds * _STEPS_A_MICROSECOND
        method = self.graph, self.parity, self.starts, *limits, self.seed
        return _kernels.grow_sets(
            *method, first, count, allowance.threads, allowance.poll, self.logicals
        )


@dataclass
class Encodings(SeededTrials):
    name, stage = "encodings", "encoding single inputs"
    graph: _kernels.Graph
    parity: bool
    widest_gap: int
    seed: int
    first: int
    end: int

    def catch(self, first: int, count: int, allowance: Allowance) -> Catch:
        method = self.graph, self.parity, self.widest_gap, self.seed
        return _kernels.encode_inputs(*method, first, count, allowance.threads, allowance.poll)


@dataclass
class Descents(SeededTrials):
    name, stage = "minors", "taking minors of the circulants"
    graph: _kernels.Graph
    parity: bool
    blocks: list[list[int]]
    rows: list[BlockRow]
    seed: int
    first: int
    end: int

    def catch(self, first: int, count: int, allowance: Allowance) -> Catch:
        minors, best, number = Minors(Circulants(self.blocks, self.rows)), list[int](), first
        for trial in range(first, first + count):
            found = minors.descend(Random(f"{self.seed} {trial}"), allowance.must_stop)
            if found and not self.parity:
                found = _kernels.shrink(self.graph, found)
            if found and (not best or len(found) < len(best)):
                best, number = found, trial
            if allowance.must_stop():
                return False, number, best, 0
        return True, number, best, minors.microseconds * _STEPS_A_MICROSECOND
