"""Recomputes the entries of laendner.toml. No method here sees a published value."""

from functools import cache
from typing import Any

import numpy as np

from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.decoding import rescue
from stopset.decoding.belief_propagation import SoftDecoder
from stopset.decoding.simulation import simulate
from stopset.decoding.tallies import Failure
from stopset.formats.matrices import load
from stopset.ldpc.trap_bound import trap_bound
from stopset.ldpc.trapping_sets import odd_checks, trapping_sets
from stopset.runtime.budget import Budget

# The paper's decoder stops messages at about 1e-16 from certainty, which is this ratio.
CLIP = 37.0
_POINT, _BIAS, _FAILURES = 2.4, 1.1, 220


@cache
def margulis() -> CheckMatrix:
    return load("margulis:11")


def _traps(size: int, threads: int) -> list[Row]:
    found: list[Row] = []
    trapping_sets(margulis(), size, 4, on_set=found.append, budget=Budget(threads=threads))
    return sorted(found)


@cache
def basic_traps(threads: int) -> list[Row]:
    return [trap for trap in _traps(12, threads) if len(trap) == 12]


def extended(trap: Row) -> Row:
    core, between = rescue.core_and_expansion(margulis(), trap)
    return tuple(sorted(core + between))


@cache
def failures(threads: int) -> tuple[Failure, ...]:
    """Failed frames at 2.4 dB, with the noise biased towards the (12, 4) sets."""
    result = simulate(
        SoftDecoder(margulis(), clip=CLIP),
        [_POINT],
        traps=basic_traps(threads),
        bias=_BIAS,
        errors=_FAILURES,
        traced=2 * _FAILURES,
        budget=Budget(threads=threads),
    )
    return result.failures["sum-product"]


def trapped(threads: int) -> list[Failure]:
    """Those that come to rest in a (12, 4) or a (14, 4) set."""
    resting = (failure for failure in failures(threads) if failure.ends == "point")
    return [f for f in resting if (len(f.columns), f.odd) in ((12, 4), (14, 4))]


class Recomputation:
    """Each method computes one kind of entry. The searches are not cut off."""

    def __init__(self, threads: int) -> None:
        self._threads = threads

    def parameters(self) -> dict[str, object]:
        matrix = margulis()
        degrees = [sorted(set(map(len, side))) for side in (matrix.columns, matrix.rows)]
        return {"n": matrix.n, "k": matrix.k, "degrees": degrees, "4-cycles": matrix.girth == 4}

    def growth(self) -> list[list[int]]:
        """The bits and checks that the expansion adds, for each way that occurs."""

        def checks(trap: Row) -> int:
            return len({i for j in trap for i in margulis().columns[j]})

        pairs = ((trap, extended(trap)) for trap in basic_traps(self._threads))
        return sorted(map(list, {(len(b) - len(a), checks(b) - checks(a)) for a, b in pairs}))

    def extensions(self) -> dict[str, int]:
        larger = {trap for trap in _traps(14, self._threads) if len(trap) == 14}
        grown = set(map(extended, basic_traps(self._threads)))
        return {"sets": len(larger), "that extend no (12,4) set": len(larger - grown)}

    def all_extend(self) -> bool:
        frames = [f.columns for f in trapped(self._threads) if len(f.columns) == 14]
        return bool(frames) and set(frames) <= set(map(extended, basic_traps(self._threads)))

    def _sums(self, method: str) -> list[tuple[Row, Row, Row]]:
        """Each row of a method for a trap, with that trap and its true expansion."""
        matrix = margulis()
        found: list[tuple[Row, Row, Row]] = []
        for trap in basic_traps(self._threads)[::20]:
            odd, larger = odd_checks(matrix, trap), extended(trap)
            for one in rescue.expansions(matrix, odd):
                if set(one.bits) == set(larger) - set(trap):
                    sums = rescue.sums_for(matrix, odd, one, method)
                    found += [(rescue.sum_of(matrix, checks), trap, one.bits) for checks in sums]
        return found

    def projections(self, method: str) -> dict[str, object]:
        sums = self._sums(method)
        return {
            "rows": len(sums) // len({trap for _, trap, _ in sums}),
            "odd on the (14,4) set": all(
                len({*trap, *bits} & {*row}) % 2 for row, trap, bits in sums
            ),
            "ones on the (12,4) set": sorted({len(set(row) & set(trap)) for row, trap, _ in sums}),
        }

    def odd_on_both(self, method: str) -> dict[str, object]:
        found = self.projections(method)
        ones = found.pop("ones on the (12,4) set")
        return found | {
            "odd on the (12,4) set": isinstance(ones, list) and all(x % 2 for x in ones)
        }

    def row_weights(self) -> list[int]:
        weights = [len(row) for method in rescue.METHODS for row, _, _ in self._sums(method)]
        return [min(weights), max(weights)]

    def shares(self) -> list[int]:
        """Of the weight of all failures, in per cent."""
        frames = trapped(self._threads)
        weights = [sum(f.weight for f in frames if len(f.columns) == size) for size in (12, 14)]
        total = sum(failure.weight for failure in failures(self._threads))
        return [round(100 * weight / total) for weight in weights]

    def rescued(self) -> dict[str, object]:
        """The per cent of the trapped frames that one row leads to the word that was sent."""
        frames = trapped(self._threads)
        llrs = np.array([failure.llrs for failure in frames])
        found: dict[str, object] = {"frames": len(frames)}
        found["in (14,4) sets"] = sum(len(failure.columns) == 14 for failure in frames)

        def right_with(method: Any) -> Any:
            decoder = SoftDecoder(margulis(), clip=CLIP, rescue=method)
            return ~decoder.decode_batch(llrs, threads=self._threads).words.any(axis=1)

        right = {method.upper(): right_with(method) for method in rescue.METHODS}
        right["S1, S2 or S3"] = np.any(list(right.values()), axis=0)
        right["Genie"] = right_with("genie")
        return found | {name: round(100 * float(each.mean()), 1) for name, each in right.items()}

    def theorem(self, code: str, size: int, odd: int) -> dict[str, int | None]:
        bound = trap_bound(code, size, odd, budget=Budget(threads=self._threads))
        return {"by (5)": bound.random_rows, "theorem": bound.theorem_rows, "proved": bound.upper}
