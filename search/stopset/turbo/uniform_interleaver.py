"""Enumerators averaged over all interleavers, as in Section V-B of Rosnes and Ytrehus."""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from math import comb
from typing import Any

from stopset.distance.bracket import Of, is_parity
from stopset.errors import require_integer
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Result, Status
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search
from stopset.turbo.loading import load_turbo
from stopset.turbo.trellises import PLAIN, Numbered, numbered_trellises

_MAX_SIZE = 200


@dataclass(frozen=True, kw_only=True)
class TurboAverage(Result):
    """The mean `counts` of sets by size, and the same `by_inputs` and parity bits (w, z).

    For stopping sets these are the TSSEF and the IRTSSEF, and `constituents` are the SIRSEFs of the
    two encoders; for codewords, the weight enumerators. All hold the sizes up to `complete_to`.
    """

    counts: dict[int, Fraction] = field(default_factory=dict)
    by_inputs: dict[tuple[int, int], Fraction] = field(default_factory=dict)
    constituents: tuple[dict[tuple[int, int], int], ...] = ()
    complete_to: int = 0

    _is_listing = True

    def _cells(self) -> Cells:
        return ["size", "mean", "exactly"], [[s, float(x), x] for s, x in self.counts.items()]


@public_search
def turbo_average(
    code: Any, max_size: int, *, of: Of = "stopping", budget: Budget | None = None
) -> TurboAverage:
    """Average the spectrum up to `max_size` over all interleavers of the code's length.

    >>> hamming = TurboCode("1/0/1/1/1/0/0|0/1/0/1/1/1/0|0/0/1/0/1/1/1", "identity/4")
    >>> turbo_average(hamming, 4).counts
    {3: Fraction(1, 4), 4: Fraction(3, 1)}
    """
    turbo, parity = load_turbo(code), is_parity(of)
    size = min(require_integer("the maximum size", max_size, 1), turbo.matrix.n)
    require_integer("the maximum size", size, 1, _MAX_SIZE)
    found: dict[str, Any] = {}
    with running(budget) as run:
        with run.until_stopped():
            a, b = numbered_trellises(turbo, PLAIN if parity else None)
            for part in size // 8, size // 3, size:  # a search that is cut short keeps the last
                found = _averages(a, b, len(turbo.interleaver), part, run) if part else found
        return TurboAverage(
            status=Status.EXACT if found.get("complete_to") == size else Status.BOUNDED,
            lower=None,
            upper=None,
            **found,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _averages(a: Numbered, b: Numbered, inputs: int, size: int, run: Run) -> dict[str, Any]:
    """The fields of a TurboAverage that is complete to this size."""
    first = _supports(a, size, run)
    second = first if a[:2] == b[:2] else _supports(b, size, run)
    by_inputs: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
    counts: dict[int, Fraction] = defaultdict(Fraction)
    for (w, z), count in first.items():
        run.check()
        for other in range(size - w - z + 1):
            if pairs := count * second.get((w, other), 0):
                mean = Fraction(pairs, comb(inputs, w))
                by_inputs[w, z + other] += mean
                counts[w + z + other] += mean
    return {
        "counts": dict(sorted(counts.items())),
        "by_inputs": dict(sorted(by_inputs.items())),
        "constituents": (first, second),
        "complete_to": size,
    }


def _supports(trellis: Numbered, size: int, run: Run) -> dict[tuple[int, int], int]:
    """The distinct labels of whole paths, by their inputs and other ones.

    Several paths can carry the same labels, so it follows sets of vertices. A polynomial in W and Z
    is one long number with a field for each term, in which a shift multiplies.
    """
    bits = len(trellis.kinds) + sum(map(len, trellis.columns))
    width = sum(comb(bits, ones) for ones in range(size + 1)).bit_length()
    row = (size + 2 + max(map(len, trellis.columns))) * width
    terms = [(w, z) for w in range(size + 1) for z in range(size + 1 - w)]
    within = sum((1 << (size + 1 - w) * width) - 1 << w * row for w in range(size + 1))

    @cache
    def moves(kind: int, vertices: frozenset[int]) -> list[tuple[frozenset[int], int]]:
        by_label = defaultdict(set)
        for left, right, one, others in trellis.modules[kind]:
            if left in vertices:
                by_label[one, others].add(right)
        return [
            (frozenset(ends), one * row + others.bit_count() * width)
            for (one, others), ends in by_label.items()
        ]

    reached = {frozenset([0]): 1}
    for done, kind in enumerate(trellis.kinds):
        run.report("counting supports", done / len(trellis.kinds))
        following: dict[frozenset[int], int] = defaultdict(int)
        for vertices, polynomial in reached.items():
            run.check()
            for ends, shift in moves(kind, vertices):
                following[ends] += polynomial << shift
        reached = {ends: kept for ends, whole in following.items() if (kept := whole & within)}
    total = sum(polynomial for vertices, polynomial in reached.items() if 0 in vertices)
    counts = {(w, z): total >> w * row + z * width & (1 << width) - 1 for w, z in terms if w}
    return {term: count for term, count in counts.items() if count}
