"""Weight distributions by listing a code or its dual, and the weights that a code cannot have."""

from collections.abc import Iterable
from dataclasses import dataclass

from stopset import _kernels
from stopset.algebra import gf2
from stopset.errors import Stopped
from stopset.runtime.completion import complete
from stopset.runtime.jobs import Allowance, Harvest, RangeJob, by_size
from stopset.runtime.run import Run

_BLOCK_DIMENSION = 18  # see weight_distribution.cpp


@dataclass
class Blocks(RangeJob):
    name = "weights"
    basis: _kernels.Graph
    first: int
    end: int

    def chunk(self, first: int, count: int, allowance: Allowance) -> tuple[bool, Harvest]:
        counts = _kernels.weight_distribution(
            self.basis, first, count, allowance.threads, allowance.poll
        )
        return counts is not None, Harvest(by_size(counts or []))


def distribution(n: int, basis: Iterable[int], run: Run) -> list[int]:
    """The number of words of each weight 0..n in the span of independent vectors."""
    rows = [gf2.unpack(row) for row in basis]
    job = Blocks(_kernels.Graph(n, rows), 0, 2 ** max(len(rows) - _BLOCK_DIMENSION, 0))
    ledger = complete(job, run, "listing words")
    if not ledger.finished or ledger.rehearsed:
        raise Stopped
    return [ledger.harvest.counts[weight,] for weight in range(n + 1)]


def macwilliams(dual_counts: list[int], max_weight: int, run: Run) -> list[int]:
    """A code's weight distribution up to `max_weight`, from the whole one of its dual.

    A_w = Σ_i B_i K_w(i) / Σ_i B_i, by the three-term recurrence of the Krawtchouk polynomials K.
    """
    n = len(dual_counts) - 1
    totals = [0] * (max_weight + 1)
    for i, count in enumerate(dual_counts):
        if not count:
            continue
        run.check()
        before, value = 0, 1
        for w in range(max_weight + 1):
            totals[w] += count * value
            before, value = value, ((n - 2 * i) * value - (n - w + 1) * before) // (w + 1)
    size = sum(dual_counts)
    return [total // size for total in totals]


def weight_residues(generator: Iterable[int], n: int, poll: gf2.Poll = gf2.never) -> frozenset[int]:
    """Residues modulo 4 that include those of all weights of the code.

    With a parity bit added, a code is doubly even if its generators are and they meet evenly.
    """
    rows = list(generator)
    even = not any(row.bit_count() % 2 for row in rows)
    extended = [row | (row.bit_count() % 2) << n for row in rows]
    doubly_even = not any(row.bit_count() % 4 for row in extended) and not any(
        (a & b).bit_count() % 2
        for i, a in enumerate(gf2.polled(extended, poll))
        for b in extended[:i]
    )
    return frozenset(
        residue
        for residue in range(4)
        if not (even and residue % 2) and not (doubly_even and residue in (1, 2))
    )


def round_up(weight: int, residues: frozenset[int]) -> int:
    """The first possible weight from `weight` on."""
    return next(w for w in range(weight, weight + 4) if w % 4 in residues)
