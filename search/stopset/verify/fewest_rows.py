"""Lower bounds on the number of rows, recomputed."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

from stopset.verify import groups, linear
from stopset.verify.report import Clock, OutOfReach

_MAX_RANK = 24
_MAX_INCIDENCES = 20_000_000


def counting_bound(basis: list[int], n: int, max_size: int, clock: Clock) -> int:
    """A row of weight w has exactly one 1 on w · C(n − w, s − 1) of the C(n, s) sets of size s."""
    weights = list(range(1, n + 1))
    if len(basis) <= _MAX_RANK:
        counts = linear.weights_of_span(basis, n, clock)
        weights = [w for w in weights if counts[w]]
    bound = 0
    for size in range(1, max_size + 1):
        clock.check()
        if most := max((w * comb(n - w, size - 1) for w in weights), default=0):
            bound = max(bound, -(-comb(n, size) // most))
    return bound


def suffice(
    basis: dict[int, int],
    n: int,
    kept: list[int],
    max_size: int,
    most: int,
    clock: Clock,
    moves: Sequence[groups.Permutation] = (),
) -> bool:
    """Whether some way to add at most `most` dual words to the kept rows meets the goal.

    The needs are a row with exactly one 1 on each independent set of up to `max_size` columns, or
    on an image of it under `moves`; and, for full rank, a row with an odd number of ones on each
    non-empty set of pivot columns.
    """
    sizes = range(1, max_size + 1)
    if (sum(comb(n, size) for size in sizes) + 2 ** len(basis)) * 2 ** len(basis) > _MAX_INCIDENCES:
        raise OutOfReach("there are too many choices of rows to try")
    words = linear.span(basis.values())[1:]
    needs = set()  # each is the set of the words that meet it
    for size in sizes:
        for subset in combinations([1 << j for j in range(n)], size):
            clock.check()
            columns = sum(subset)
            if (
                linear.is_stopping_set(kept, columns)
                and linear.rank_on(basis.values(), columns) == size
            ):
                places = {columns, *(groups.image(columns, p) for p in moves)}
                meeting = (any((w & place).bit_count() == 1 for place in places) for w in words)
                needs.add(sum(meets << i for i, meets in enumerate(meeting)))
    for columns in linear.span(1 << pivot for pivot in basis)[1:]:
        if linear.is_codeword(kept, columns):
            needs.add(sum(1 << i for i, w in enumerate(words) if (w & columns).bit_count() % 2))
    return can_meet(needs, len(words), most, clock)


def can_meet(needs: set[int], choices: int, most: int, clock: Clock) -> bool:
    """Whether `most` of the choices include one from each need, which is a set of choices."""
    options = sorted(needs, key=int.bit_count)
    meets = linear.transpose(options, choices)

    def search(unmet: int, allowed: int, room: int) -> bool:
        if not unmet or room == 0:
            return not unmet
        clock.check()
        for i in linear.bits(options[(unmet & -unmet).bit_length() - 1] & allowed):
            allowed ^= 1 << i  # the later branches go without this choice
            if search(unmet & ~meets[i], allowed, room - 1):
                return True
        return False

    return search((1 << len(options)) - 1, (1 << choices) - 1, most)
