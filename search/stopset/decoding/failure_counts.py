"""How many erasure patterns of each size a decoder fails on, and its exact frame error rate."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import comb, exp, fsum, lgamma, log, log1p

from stopset import _kernels
from stopset.algebra import gf2
from stopset.codes.check_matrix import CheckMatrix, Row, native, rank_of, row_basis
from stopset.codes.puncturing import sent_columns, unsent_columns
from stopset.decoding.erasure_decoder import ErasureDecoder, NativeDecoder, all_rows, most_guesses
from stopset.distance.spectrum import Census
from stopset.errors import InputError, Stopped, TooLarge, require_integer, require_probability
from stopset.formats.matrices import Code
from stopset.runtime.budget import Budget
from stopset.runtime.result import Cells, Result, Status
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search

_FEW_PATTERNS = 2**24  # of one size: trying them all is as quick as any other way
_MAX_UNASKED = 2**36  # patterns that are tried without a limit on the size or the time
_MAX_PATTERNS, _MAX_ELIMINATED_RANK = 2**62, 2048
_MAX_MINIMAL_SETS = 200_000
_FEW_UNIONS, _MAX_UNIONS = 10**6, 10**8  # the few are formed even when the time is up


@dataclass(frozen=True, kw_only=True)
class ErasureProfile(Result):
    """Exact `counts` of the patterns that are not fully decoded, for sizes up to `complete_to`.

    Sizes without any are left out. `lower` and `upper` bound the size of the smallest. Punctured
    bits are erased in every pattern, and count 0 towards its size.
    """

    counts: dict[int, int]
    complete_to: int

    _is_listing = True

    def _cells(self) -> Cells:
        n = len(sent_columns(self.matrix)) if self.matrix else 0
        sizes = range(0 not in self.counts, self.complete_to + 1)
        return ["size", "failing", "patterns"], [
            [s, self.counts.get(s, 0), comb(n, s)] for s in sizes
        ]

    def frame_error_bounds(self, probability: float) -> tuple[float, float]:
        """The frame error rate if each bit is erased with this probability, from below and above.

        The two are equal if the counts reach n − k, since all larger patterns fail.
        """
        assert self.matrix
        p, n = require_probability(probability), len(sent_columns(self.matrix))
        most = self.matrix.rank - len(self.matrix.punctured)  # that can be recovered
        if p in (0, 1):
            size = round(p * n)
            known = size <= self.complete_to or size > most
            rate = float(size in self.counts or size > most)
            return (rate, rate) if known else (0.0, 1.0)

        def chance(size: int, log_count: float) -> float:
            return exp(log_count + size * log(p) + (n - size) * log1p(-p))

        counted = [chance(size, log(count)) for size, count in self.counts.items()]
        rest = [
            chance(size, lgamma(n + 1) - lgamma(size + 1) - lgamma(n - size + 1))
            for size in range(self.complete_to + 1, n + 1)
        ]
        hopeless = rest[max(0, most - self.complete_to) :]
        return min(1.0, fsum(counted + hopeless)), min(1.0, fsum(counted + rest))


@public_search
def erasure_profile(
    decoder: ErasureDecoder | Code, max_size: int | None = None, *, budget: Budget | None = None
) -> ErasureProfile:
    """Count the patterns of each size on which a decoder, or peeling on a matrix, fails.

    >>> erasure_profile(ErasureDecoder("golay:24", "ml"), 9).counts
    {8: 759, 9: 12144}
    """
    if not isinstance(decoder, ErasureDecoder):
        if isinstance(decoder, NativeDecoder):
            raise InputError("the failures of turbo decoding are counted by turbo spectrum")
        decoder = ErasureDecoder(decoder)
    matrix = decoder.matrix
    last = matrix.n - len(unsent_columns(matrix, True))
    if max_size is not None:
        last = min(last, require_integer("the maximum size", max_size, 1))
    with running(budget) as run:
        if max_size is run.time_limit is None and _are_too_many(matrix):
            raise InputError("too many patterns: give a maximum size (--max-size) or a time limit")
        counter = FailureCounter(matrix, most_guesses(decoder), run, sent=True)
        with run.until_stopped():
            if len(decoder.permutations) > 1 or decoder.method == "sad":
                counter = FailureCounter(
                    all_rows(decoder, run), most_guesses(decoder), run, sent=True
                )
            counter.count_to(last)
        counts = {size: count for size, count in enumerate(counter.counts) if count}
        complete_to = len(counter.counts) - 1
        return ErasureProfile(
            status=Status.EXACT if complete_to == last else Status.BOUNDED,
            lower=min(counts, default=complete_to + 1),
            upper=min(counts, default=None),
            counts=counts,
            complete_to=complete_to,
            matrix=matrix,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _are_too_many(matrix: CheckMatrix) -> bool:
    n, most = (count - len(matrix.punctured) for count in (matrix.n, matrix.rank))
    return any(comb(n, size) > _MAX_UNASKED // 4 for size in range(min(most, 64) + 1))


class _TooMany(Exception):
    pass


class FailureCounter:
    """`counts[size]` for ever more sizes, of peeling on the rows with so many guesses.

    With `sent`, the punctured bits are erased in every pattern.
    """

    def __init__(self, rows: CheckMatrix, guesses: int, run: Run, sent: bool = False) -> None:
        self._rows, self._guesses, self._run = rows, guesses, run
        self._is_ml = guesses >= rows.n
        self._unsent = unsent_columns(rows, sent)
        self._sent = [j for j in range(rows.n) if j not in self._unsent]
        self.counts = [] if self._unsent else [0]

    @cached_property
    def _basis(self) -> list[Row]:
        basis = row_basis(self._rows, self._run.poll("eliminating"))
        return [gf2.unpack(word) for word in basis.values()]

    @cached_property
    def _rank(self) -> int:
        return rank_of(self._rows, self._run.poll("eliminating"))

    def count_to(self, last: int) -> None:
        n = len(self._sent)
        if not self.counts:
            self.counts.append(self._fails_with_nothing_more())
        if self.counts[0] and (self._is_ml or not self._guesses):
            self.counts = [
                comb(n, size) for size in gf2.polled(range(last + 1), self._run.poll("counting"))
            ]
        elif n > 32 and comb(n, min(last, n // 2)) > _FEW_PATTERNS:
            self._from_minimal_sets(last)
        for size in range(len(self.counts), last + 1):
            hopeless = (
                size + len(self._unsent) > self._rank
            )  # so many columns always hold a codeword
            self.counts.append(comb(n, size) if hopeless else self._by_trying_all(size))

    def _fails_with_nothing_more(self) -> int:
        decoder = ErasureDecoder(self._rows, guesses=self._guesses)
        return int(bool(decoder.decode([-(j in self._unsent) for j in range(self._rows.n)]).erased))

    def _by_trying_all(self, size: int) -> int:
        n, run = len(self._sent), self._run
        if comb(n, size) >= _MAX_PATTERNS:
            raise TooLarge(f"the patterns of size {size} are too many to try")
        if self._guesses and self._rank > _MAX_ELIMINATED_RANK:
            raise TooLarge(f"ML and guesses are tried only up to the rank {_MAX_ELIMINATED_RANK}")
        basis = self._basis if self._guesses else []
        count = _kernels.count_failures(
            native(self._rows),
            _kernels.Graph(self._rows.n, basis),
            self._sent,
            self._guesses,
            size,
            run.threads,
            run.poll(f"decoding the patterns of size {size}"),
        )
        if count is None:
            raise Stopped
        return count

    def _from_minimal_sets(self, last: int) -> None:
        """A pattern fails if it holds a minimal stopping set or, under ML, a minimal codeword.

        That serves while those are few. With some guesses, it shows only where failures begin.
        """
        found: list[int] = []
        first_only = self._guesses and not self._is_ml

        def keep(columns: Row) -> None:
            found.append(gf2.pack(j for j in columns if j not in self._unsent))
            is_first_size_done = found[0].bit_count() <= census.complete_to
            if len(found) > _MAX_MINIMAL_SETS or (first_only and is_first_size_done):
                raise _TooMany

        census = Census(self._rows, self._is_ml, last, True, keep, self._run, self._unsent)
        with suppress(_TooMany):
            census.take()
        found.sort(key=int.bit_count)
        with suppress(_TooMany):
            for size in range(1, census.complete_to + 1):
                sets = [columns for columns in found if columns.bit_count() <= size]
                sets = _least(sets) if self._unsent else sets
                if sets and first_only:
                    return
                self.counts.append(_supersets(sets, len(self._sent), size, self._run))


def _least(sets: list[int]) -> list[int]:
    """Those that hold no other, of sets in rising order of size."""
    if len(sets) ** 2 > _MAX_UNIONS:
        raise _TooMany
    least: list[int] = []
    for columns in sets:
        if not any(columns & other == other for other in least):
            least.append(columns)
    return least


def _supersets(minimal: list[int], n: int, size: int, run: Run) -> int:
    """The sets of a size that hold one of some minimal sets, by inclusion and exclusion."""
    signs: Counter[int] = Counter()
    smaller = [columns for columns in minimal if columns.bit_count() < size]
    effort, most = 0, max(_FEW_UNIONS, min(_MAX_UNIONS, comb(n, size) // 64))
    for done, columns in enumerate(smaller):
        effort += len(signs)
        ahead = (len(smaller) - done) * (len(signs) + (len(smaller) - done) // 2)
        if effort + ahead > (_FEW_UNIONS if run.expired else most):
            raise _TooMany
        for union, sign in list(signs.items()):
            if sign and (union | columns).bit_count() <= size:
                signs[union | columns] -= sign
        signs[columns] += 1
    larger = (sign * comb(n - u.bit_count(), size - u.bit_count()) for u, sign in signs.items())
    return len(minimal) - len(smaller) + sum(larger)
