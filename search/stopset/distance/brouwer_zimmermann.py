"""The Brouwer-Zimmermann enumeration of light codewords.

A *window* is an information set. A *pass* visits the codewords with a given number of ones in one
window. A word that no pass has seen has many ones in every window, which bounds its weight. In a
cyclic or extended cyclic code one pass serves all the shifts of its window.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, product
from math import comb

from stopset import _kernels
from stopset.algebra import gf2
from stopset.codes.cyclic import cycle_length
from stopset.distance.brouwer_zimmermann_jobs import Counting, Lightest
from stopset.distance.logicals import Logicals
from stopset.distance.weight_distribution import round_up, weight_residues
from stopset.runtime.completion import complete
from stopset.runtime.jobs import Sink
from stopset.runtime.run import Run

_MAX_WINDOWS = 16
_MAX_CYCLE = 4096  # counting lists every shift of the window


@dataclass(frozen=True)
class Pass:
    window: int
    ones: int
    sums: int  # how many words it visits
    bound: int  # every lighter word has been seen once it ends

    @property
    def stage(self) -> str:
        return f"sums of {self.ones} rows in information set {self.window + 1}"


class Windows:
    """The windows of the code whose dual has the given systematic basis. It must have k > 0.

    With `logicals`, `lightest` looks for logical operators.
    """

    def __init__(
        self, n: int, dual_basis: dict[int, int], run: Run, logicals: Logicals | None = None
    ) -> None:
        self._logicals = logicals.native if logicals else None
        self._n, self._run = n, run
        self._checks = list(dual_basis.values())
        self._k = n - len(dual_basis)
        self._bases = [gf2.null_space(dual_basis, n, run.poll("choosing information sets"))]
        self.residues = weight_residues(self._bases[0].values(), n, run.poll("eliminating"))
        self._shifts = cycle_length(n, self._checks) if n <= _MAX_CYCLE else 1
        if self._shifts > 1 and logicals:  # the shift must keep the trivial words too
            longer = [*self._checks, *map(gf2.pack, logicals.rows.rows)]
            self._shifts = self._shifts if cycle_length(n, longer) == self._shifts else 1
        if self._shifts > 1:
            self._bases = [self._basis_on(list(range(n)))]
        else:
            for _ in range(min(-(-n // self._k), _MAX_WINDOWS) - 1):
                uses = self._uses(len(self._bases))
                self._bases.append(self._basis_on(sorted(range(n), key=uses.__getitem__)))
        self._used = len(self._bases)

    def _basis_on(self, order: list[int]) -> dict[int, int]:
        """A generator matrix that is systematic on the first independent columns of `order`."""
        poll = self._run.poll("choosing information sets")
        if 2 * self._k <= self._n:
            return gf2.systematic(list(self._bases[0].values()), order, poll)
        return gf2.null_space(gf2.systematic(self._checks, order[::-1], poll), self._n, poll)

    def _uses(self, count: int) -> list[int]:
        """How many of the first windows, with their shifts, hold each column."""
        uses = [0] * self._n
        for basis in self._bases[:count]:
            for j in basis:
                uses[j] += 1
        if (length := self._shifts) > 1:
            uses = [sum(uses[:length])] * length + [length * use for use in uses[length:]]
        return uses

    def _passes(self, count: int) -> Iterator[Pass]:
        # Entry w is the most ones that a word of weight w can have in all windows together.
        most = [0, *accumulate(sorted(self._uses(count), reverse=True))]
        for ones in range(1, self._k + 1):
            for window in range(count):
                least = self._shifts * (ones * count + window + 1)
                bound = round_up(bisect_left(most, least), self.residues)
                # Once a window is exhausted, every word has been seen.
                exhausted = ones == self._k and window == count - 1
                yield Pass(window, ones, comb(self._k, ones), self._n + 1 if exhausted else bound)

    def plan(self, ceiling: int) -> int:
        """Use the number of windows that sees all words below `ceiling` soonest; give the cost."""

        def cost(count: int) -> int:
            total = 0
            for step in self._passes(count):
                total += step.sums
                if step.bound >= ceiling or total > 2**80:
                    break
            return total

        self._used = min(range(1, len(self._bases) + 1), key=cost)
        return cost(self._used)

    def passes(self) -> Iterator[Pass]:
        return self._passes(self._used)

    def _sums(self, step: Pass) -> tuple[_kernels.Graph, list[int], int]:
        basis = self._bases[step.window]
        generator = _kernels.Graph(self._n, [gf2.unpack(row) for row in basis.values()])
        return generator, list(basis), step.ones

    def lightest(self, step: Pass, max_size: int) -> tuple[bool, list[int]]:
        """Whether the pass finished, and its lightest word of weight at most `max_size`."""
        job = Lightest(*self._sums(step), max_size, self._logicals)
        ledger = complete(job, self._run, step.stage)
        return ledger.finished, ledger.harvest.least[1:]

    def count(
        self, step: Pass, checks: _kernels.Graph, wanted: tuple[bool, int, int], sink: Sink | None
    ) -> tuple[bool, dict[int, int]]:
        """Whether the pass finished, and by weight the wanted words that no other pass counts."""
        length = self._shifts
        windows = []
        for basis, shift in product(self._bases[: self._used], range(length)):
            if self._run.expired:
                return False, {}
            windows.append([(j + shift) % length if j < length else j for j in basis])
        job = Counting(
            *self._sums(step), checks, wanted, _kernels.Graph(self._n, windows), step.window, length
        )
        ledger = complete(job, self._run, step.stage, sink)
        return ledger.finished, ledger.by_size()
