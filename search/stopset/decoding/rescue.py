"""Single redundant checks that free a trapped decoder.

The methods are those of Section IV of Laendner, Hehn, Milenkovic and Huber, "When does one
redundant parity-check equation matter?". A trap's *expansion* is two more bits that give a trap
with as many odd checks.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, product
from random import Random

from stopset.algebra import gf2
from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.ldpc.trapping_sets import odd_checks

METHODS: tuple[str, ...] = ("s1", "s2", "s3")
MAX_ODD = 8  # a failure with more unsatisfied checks is taken for no trap
_MAX_ROWS = 64


@dataclass(frozen=True)
class Expansion:
    """Configuration 1: two `bits`, each in one of two `odd` checks, that share the check `link`."""

    bits: tuple[int, int]
    odd: tuple[int, int]
    link: int


def expansions(matrix: CheckMatrix, odd: Sequence[int]) -> Iterator[Expansion]:
    for first, second in combinations(odd, 2):
        for a, b in product(matrix.rows[first], matrix.rows[second]):
            shared = set(matrix.columns[a]).intersection(matrix.columns[b]).difference(odd)
            for link in sorted(shared) if a != b else ():
                yield Expansion((a, b), (first, second), link)


def sums_for(matrix: CheckMatrix, odd: Sequence[int], found: Expansion, method: str) -> list[Row]:
    """The checks that a method adds up in configuration 1, in the terms of the paper's Table I."""
    e, (be1, be2) = found.link, found.odd
    eo1, eo2 = ([i for i in matrix.columns[j] if i not in (e, be1, be2)] for j in found.bits)
    sides = [(eo, be1, be2) for eo in eo1] + [(eo, be2, be1) for eo in eo2]
    bo = [i for i in odd if i not in found.odd]
    if method == "s1":
        return [(e, eo, far) for eo, _, far in sides] + [(eo, near) for eo, near, _ in sides]
    if method == "s2":
        return [(e, eo) for eo, _, _ in sides]
    pairs = [(*pair, eo, far) for pair in combinations(bo, 2) for eo, _, far in sides]
    return [*((e, i) for i in bo), *((e, be1, be2, i) for i in bo), *pairs]


def _sums_for_one_bit(matrix: CheckMatrix, odd: Sequence[int]) -> Iterator[Row]:
    """Configuration 2: one bit lies in two odd checks. All methods have just these sums."""
    for pair in combinations(odd, 2):
        for j in sorted(set(matrix.rows[pair[0]]).intersection(matrix.rows[pair[1]])):
            yield from product((i for i in matrix.columns[j] if i not in odd), pair)


def sum_of(matrix: CheckMatrix, checks: Collection[int]) -> Row:
    columns: set[int] = set()
    for i in checks:
        columns.symmetric_difference_update(matrix.rows[i])
    return tuple(sorted(columns))


def structured_rows(matrix: CheckMatrix, odd: Sequence[int], methods: Sequence[str]) -> list[Row]:
    """New rows that may raise the number of odd checks of a trap, of which only those are known."""
    found = list(islice(expansions(matrix, odd), _MAX_ROWS))
    sums = [s for method in methods for one in found for s in sums_for(matrix, odd, one, method)]
    sums += islice(_sums_for_one_bit(matrix, odd), _MAX_ROWS)
    rows = dict.fromkeys(sum_of(matrix, checks) for checks in sums[: 4 * _MAX_ROWS])
    return [row for row in rows if row and row not in matrix.rows][:_MAX_ROWS]


def core_and_expansion(matrix: CheckMatrix, trap: Sequence[int]) -> tuple[Row, Row]:
    """The smaller of the two nested traps that these bits are one of, and the bits between them."""
    odd = odd_checks(matrix, trap)
    pairs = [found.bits for found in expansions(matrix, odd)]
    outside = [pair for pair in pairs if set(pair).isdisjoint(trap)]
    inside = [pair for pair in pairs if set(pair) <= set(trap) and len(trap) > 2]
    between: Row = next(iter(outside + inside), ())
    return tuple(j for j in trap if j not in between), tuple(sorted(between))


def row_with_projection(
    matrix: CheckMatrix, columns: Sequence[int], ones: Collection[int], rng: Random
) -> Row | None:
    """A random sum of the checks that touch the columns, which among them has just these ones."""
    touching = sorted({i for j in columns for i in matrix.columns[j]})
    rng.shuffle(touching)
    # Below its projection, each vector notes which checks were added up for it.
    span, mask, width = gf2.Subspace(), gf2.pack(columns), len(touching)
    for place, i in enumerate(touching):
        rest = span.reduce((gf2.pack(matrix.rows[i]) & mask) << width | 1 << place)
        if rest >> width:
            span.add(rest)
    used = span.reduce(gf2.pack(ones) << width)
    return None if used >> width else sum_of(matrix, [touching[i] for i in gf2.unpack(used)])


def genie_rows(matrix: CheckMatrix, trap: Sequence[int], count: int, rng: Random) -> list[Row]:
    """New rows with a single 1 on a known trap, and on the trap that it is nested with."""
    core, between = core_and_expansion(matrix, trap)
    tries = (
        row_with_projection(matrix, core + between, [rng.choice(core)], rng)
        for _ in range(4 * count)
    )
    return [row for row in dict.fromkeys(tries) if row and row not in matrix.rows][:count]
