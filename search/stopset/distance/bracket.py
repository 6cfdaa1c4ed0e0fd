"""What is known so far about the size of a smallest stopping set or codeword."""

from collections.abc import Iterable
from typing import Literal

from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.errors import require_choice
from stopset.runtime.run import Run

Of = Literal["stopping", "codewords"]


def is_parity(of: Of) -> bool:
    """Whether rows must meet a set evenly (codewords), not just other than once."""
    require_choice("of", of, ("stopping", "codewords"))
    return of == "codewords"


class Bracket:
    """A proved lower bound and the best witness. No solver's witness is taken unchecked.

    With `below`, only sets smaller than that are of interest; with `any_will_do`, any one of them.
    """

    def __init__(
        self,
        matrix: CheckMatrix,
        parity: bool,
        run: Run,
        below: int | None = None,
        any_will_do: bool = False,
    ) -> None:
        self.matrix, self.parity, self._run = matrix, parity, run
        self._below = min(below or matrix.n + 1, matrix.n + 1)
        self._any_will_do = any_will_do
        self.lower = 1
        self.witness: Row | None = None

    @property
    def ceiling(self) -> int:
        """The smallest size at which a set would be no news."""
        return min(len(self.witness or ()) or self._below, self._below)

    @property
    def settled(self) -> bool:
        return self.lower >= self.ceiling or (self._any_will_do and self.ceiling < self._below)

    def raise_lower(self, size: int) -> None:
        self._run.lower = self.lower = max(self.lower, size)

    def offer(self, columns: Iterable[int]) -> None:
        """Keep a set if it is the smallest so far. An empty one is ignored."""
        found = tuple(sorted(columns))
        if not found or (self.witness and len(found) >= len(self.witness)):
            return
        if not (self.matrix.is_codeword if self.parity else self.matrix.is_stopping_set)(found):
            raise RuntimeError(f"internal error: {found} is no witness")
        self.witness = found
        self._run.upper = len(found)
