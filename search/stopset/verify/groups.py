"""Permutations of the columns, and a code's automorphisms found by plain backtracking."""

from collections import Counter
from typing import Any

from stopset.verify import fields, linear
from stopset.verify.report import Clock, OutOfReach, Rejected

Permutation = tuple[int, ...]

_MAX_DIMENSION, _MAX_ORBIT = 16, 2_000_000


def read_permutations(value: Any, name: str, n: int) -> list[Permutation]:
    found = []
    for i, p in enumerate(fields.items(value, name)):
        if fields.vector(p, f"{name}[{i}]", n) != (1 << n) - 1:
            raise Rejected(f"{name}[{i}] is no permutation of the {n} columns")
        found.append(tuple(p))
    return found


def image(columns: int, p: Permutation) -> int:
    return sum(1 << p[j] for j in linear.bits(columns))


def preimage(columns: int, p: Permutation) -> int:
    return sum(1 << j for j, target in enumerate(p) if columns >> target & 1)


def require_automorphisms(
    basis: dict[int, int], permutations: list[Permutation], name: str
) -> None:
    for i, p in enumerate(permutations):
        if any(linear.remainder(basis, image(row, p)) for row in basis.values()):
            raise Rejected(f"{name}[{i}] is no automorphism")


def orbit(columns: int, generators: list[Permutation], clock: Clock) -> set[int]:
    found, queue = {columns}, [columns]
    for member in queue:
        clock.check()
        fresh = {image(member, p) for p in generators} - found
        found |= fresh
        queue += fresh
        if len(found) > _MAX_ORBIT:
            raise OutOfReach("an orbit is too large to list")
    return found


def elements(
    generators: list[Permutation], n: int, most: int, clock: Clock
) -> list[Permutation] | None:
    """The whole group with the identity first, or None if it has more than `most` elements."""
    queue = [tuple(range(n))]
    found = set(queue)
    for element in queue:
        clock.check()
        if len(found) > most:
            return None
        fresh = {tuple(p[j] for j in element) for p in generators} - found
        found |= fresh
        queue += sorted(fresh)
    return queue


def automorphisms(basis: dict[int, int], n: int, clock: Clock) -> list[Permutation]:
    """Generators of the whole group, of which column after column is fixed.

    An automorphism that sends the columns 0, 1, ... to some others keeps the number of words of
    each weight with given bits there. Once all columns have images, that makes it one.
    """
    smaller = list(basis.values()) if 2 * len(basis) <= n else linear.null_space(basis, n)
    if len(smaller) > _MAX_DIMENSION:
        raise OutOfReach("the code is too large to find its automorphisms here")
    words = linear.span(smaller)

    def refine(marks: list[int], column: int) -> list[int]:
        clock.check()
        return [2 * mark + (word >> column & 1) for mark, word in zip(marks, words, strict=True)]

    fixed = [[word.bit_count() for word in words]]  # the marks after fixing the first columns
    for column in range(n):
        fixed.append(refine(fixed[-1], column))
    wanted = [Counter(marks) for marks in fixed]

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
            if 1 << target not in orbit(1 << column, generators, clock) and (
                p := complete([*range(column), target], fixed[column])
            ):
                generators.append(p)
    return generators


def contains(
    generators: list[Permutation], members: list[Permutation], n: int, clock: Clock
) -> bool:
    """Whether the group holds the members, by sifting them through a chain of stabilisers."""
    identity = tuple(range(n))
    strong: list[list[Permutation]] = [[] for _ in range(n)]
    # For each column, and each place it can go while the earlier ones stay, one way to get there.
    ways = [{column: identity} for column in range(n)]

    def product(first: Permutation, then: Permutation) -> Permutation:
        return tuple(then[j] for j in first)

    def sift(p: Permutation, start: int) -> Permutation:
        for column in range(start, n):
            if p[column] not in ways[column]:
                break
            if p[column] != column:
                p = product(p, tuple(sorted(identity, key=ways[column][p[column]].__getitem__)))
        return p

    def add(p: Permutation, column: int) -> None:
        if sift(p, column) == identity:
            return
        strong[column].append(p)
        queue = [product(way, p) for way in ways[column].values()]
        for element in queue:
            clock.check()
            if way := ways[column].get(element[column]):
                add(product(element, tuple(sorted(identity, key=way.__getitem__))), column + 1)
            else:
                ways[column][element[column]] = element
                queue += [product(element, q) for q in strong[column]]

    for generator in generators:
        add(generator, 0)
    return all(sift(p, 0) == identity for p in members)
