"""Lower bounds on the number of rows, recomputed."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

from stopset.verify import codewords, groups, linear
from stopset.verify.clock import tick, ticking
from stopset.verify.report import OutOfReach

_MAX_RANK = 24
_MAX_INCIDENCES = 20_000_000


def counting_bound(basis: list[int], n: int, max_size: int) -> int:
    """A row of weight w has exactly one 1 on w · C(n − w, s − 1) of the C(n, s) sets of size s."""
    weights = list(range(1, n + 1))
    if len(basis) <= _MAX_RANK:
        counts = codewords.weights_of_span(basis, n)
        weights = [w for w in weights if counts[w]]
    bound = 0
    for size in range(1, max_size + 1):
        if most := max((w * comb(n - w, size - 1) for w in ticking(weights)), default=0):
            bound = max(bound, -(-comb(n, size) // most))
    return bound


def subsets(n: int, sizes: range, most: int) -> int:
    """The number of sets of these sizes, or some number above `most`."""
    total = 0
    for size in sizes:
        if (total := total + comb(n, min(size, n - size, most.bit_length()))) > most:
            break
    return total


def suffice(
    basis: dict[int, int],
    n: int,
    kept: list[int],
    max_size: int,
    most: int,
    moves: Sequence[groups.Permutation] = (),
) -> bool:
    """Whether some way to add at most `most` dual words to the kept rows meets the goal.

    The needs are a row with exactly one 1 on each independent set of up to `max_size` columns, or
    on an image of it under `moves`; and, for full rank, a row with an odd number of ones on each
    non-empty set of pivot columns.
    """
    sizes = range(1, max_size + 1)
    if (subsets(n, sizes, _MAX_INCIDENCES) + 2 ** len(basis)) * 2 ** len(basis) > _MAX_INCIDENCES:
        raise OutOfReach("there are too many choices of rows to try")
    words = linear.span(list(basis.values()))[1:]
    needs = set()  # each is the set of the words that meet it
    for size in sizes:
        for columns in map(linear.pack, ticking(combinations(range(n), size))):
            if (
                linear.is_stopping_set(kept, columns)
                and linear.rank_on(basis.values(), columns) == size
            ):
                places = {columns, *(groups.image(columns, p) for p in moves)}
                meeting = (any((w & place).bit_count() == 1 for place in places) for w in words)
                needs.add(sum(meets << i for i, meets in enumerate(meeting)))
    for columns in ticking(linear.span([1 << pivot for pivot in basis])[1:]):
        if linear.is_codeword(kept, columns):
            needs.add(sum(1 << i for i, w in enumerate(words) if (w & columns).bit_count() % 2))
    return can_meet(needs, len(words), most)


def can_meet(needs: set[int], choices: int, most: int) -> bool:
    """Whether `most` of the choices include one from each need, which is a set of choices."""
    options = sorted(needs, key=int.bit_count)
    meets = list(map(linear.pack, ticking(linear.Matrix.of(choices, options).columns)))

    def search(unmet: int, allowed: int, room: int) -> bool:
        if not unmet or room == 0:
            return not unmet
        tick()
        for i in linear.bits(options[(unmet & -unmet).bit_length() - 1] & allowed):
            allowed ^= 1 << i  # the later branches go without this choice
            if search(unmet & ~meets[i], allowed, room - 1):
                return True
        return False

    return search((1 << len(options)) - 1, (1 << choices) - 1, most)
