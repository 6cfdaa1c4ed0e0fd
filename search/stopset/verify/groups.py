"""Permutations of the columns, and a code's automorphisms found by plain backtracking."""

from collections import Counter
from collections.abc import Sequence

from stopset.verify import linear
from stopset.verify.clock import tick, ticking
from stopset.verify.report import OutOfReach, Rejected

Permutation = tuple[int, ...]

_MAX_DIMENSION, _MAX_ORBIT = 16, 2_000_000


def image(columns: int, p: Permutation) -> int:
    return linear.pack([p[j] for j in linear.bits(columns)])


def inverse(p: Permutation) -> Permutation:
    return tuple(sorted(range(len(p)), key=p.__getitem__))


def keeps_rows(p: Permutation, rows: Sequence[Sequence[int]], with_repeats: bool) -> bool:
    own = Counter(map(frozenset, rows))
    moved = Counter(frozenset(p[j] for j in row) for row in ticking(rows))
    return own == moved if with_repeats else own.keys() == moved.keys()


def column_orbit(column: int, generators: Sequence[Permutation]) -> list[int]:
    found, queue = {column}, [column]
    for j in ticking(queue):
        fresh = {p[j] for p in generators} - found
        found |= fresh
        queue += fresh
    return queue


def require_automorphisms(
    basis: dict[int, int], permutations: list[Permutation], name: str
) -> None:
    for i, p in enumerate(permutations):
        if any(linear.remainder(basis, image(row, p)) for row in ticking(basis.values())):
            raise Rejected(f"{name}[{i}] is no automorphism")


def orbit(columns: int, generators: list[Permutation]) -> set[int]:
    found, queue = {columns}, [columns]
    for member in queue:
        tick()
        fresh = {image(member, p) for p in generators} - found
        found |= fresh
        queue += fresh
        if len(found) > _MAX_ORBIT:
            raise OutOfReach("an orbit is too large to list")
    return found


def elements(generators: list[Permutation], n: int, most: int) -> list[Permutation] | None:
    """The whole group with the identity first, or None if it has more than `most` elements."""
    queue = [tuple(range(n))]
    found = set(queue)
    for element in queue:
        tick()
        if len(found) > most:
            return None
        fresh = {tuple(p[j] for j in element) for p in generators} - found
        found |= fresh
        queue += sorted(fresh)
    return queue


def automorphisms(basis: dict[int, int], n: int) -> list[Permutation]:
    """Generators of the whole group, of which column after column is fixed.

    An automorphism that sends the columns 0, 1, ... to some others keeps the number of words of
    each weight with given bits there. Once all columns have images, that makes it one.
    """
    if min(len(basis), n - len(basis)) > _MAX_DIMENSION:
        raise OutOfReach("the code is too large to find its automorphisms here")
    smaller = list(basis.values()) if 2 * len(basis) <= n else linear.null_space(basis, n)
    linear.require_room(1 << len(smaller), n * max(n, 1024))
    words = linear.span(smaller)

    def refine(marks: list[int], column: int) -> list[int]:
        tick()
        return [2 * mark + (word >> column & 1) for mark, word in zip(marks, words, strict=True)]

    fixed = [[word.bit_count() for word in words]]  # the marks after fixing the first columns
    for column in range(n):
        fixed.append(refine(fixed[-1], column))
    wanted = [Counter(marks) for marks in ticking(fixed)]

    def complete(images: list[int], before: list[int]) -> Permutation | None:
        marks = refine(before, images[-1])
        if Counter(marks) != wanted[len(images)]:
            return None
        if len(images) == n:
            return tuple(images)
        options = (complete([*images, j], marks) for j in range(n) if j not in images)
        return next(filter(None, options), None)

    generators: list[Permutation] = []
    for column in reversed(range(n)):
        for target in range(column + 1, n):
            if target not in column_orbit(column, generators) and (
                p := complete([*range(column), target], fixed[column])
            ):
                generators.append(p)
    return generators


def contains(generators: list[Permutation], members: list[Permutation], n: int) -> bool:
    """Whether the group holds the members, by sifting them through a chain of stabilisers."""
    identity = tuple(range(n))
    strong: list[list[Permutation]] = [[] for _ in range(n)]
    # For each column, and each place it can go while the earlier ones stay, one way to get there.
    ways = [{column: identity} for column in range(n)]

    def product(first: Permutation, then: Permutation) -> Permutation:
        tick()
        return tuple(then[j] for j in first)

    def sift(p: Permutation, start: int) -> Permutation:
        for column in range(start, n):
            if p[column] not in ways[column]:
                break
            if p[column] != column:
                p = product(p, inverse(ways[column][p[column]]))
        return p

    def add(p: Permutation, column: int) -> None:
        if sift(p, column) == identity:
            return
        strong[column].append(p)
        queue = [product(way, p) for way in ways[column].values()]
        for element in queue:
            if way := ways[column].get(element[column]):
                add(product(element, inverse(way)), column + 1)
            else:
                ways[column][element[column]] = element
                queue += [product(element, q) for q in strong[column]]

    for generator in generators:
        add(generator, 0)
    return all(sift(p, 0) == identity for p in members)
