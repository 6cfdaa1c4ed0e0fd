"""Trellises of a convolutional or block code with the parity-check matrix H(D).

They are those of Section V-A of Rosnes and Ytrehus, "Turbo decoding on the binary erasure channel".
A vertex is the vector of partial syndromes, so that vertices and edges add like GF(2) vectors.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from stopset.algebra import gf2
from stopset.errors import InputError

Checks = tuple[tuple[int, ...], ...]  # the rows of H(D); bit i of an entry is its term D^i
Space = frozenset[int]

_MAX_SYNDROME_BITS, _MAX_EXTENDED_DIMENSION = 12, 7


class Edge(NamedTuple):
    """Bit 0 of the label is the first code bit that the edge stands for."""

    left: int
    right: int
    label: int


class Section(NamedTuple):
    edges: tuple[Edge, ...]
    bits: int


def row_degrees(checks: Checks) -> list[int]:
    return [max(row).bit_length() - 1 for row in checks]


def minimal_module(checks: Checks) -> list[Section]:
    """One section for each column. For a canonical H(D), no trellis has fewer vertices or edges."""
    degrees = row_degrees(checks)
    *offsets, width = accumulate((degree + 1 for degree in degrees), initial=0)
    if width > _MAX_SYNDROME_BITS:
        raise InputError(
            f"the memory and the checks of an encoder may add up to {_MAX_SYNDROME_BITS}"
        )
    due = gf2.pack(offsets)  # the syndromes that are complete at the end of a step
    vertices = set(
        gf2.span(1 << o + i for o, d in zip(offsets, degrees, strict=True) for i in range(d))
    )
    columns = [
        sum(entry << o for entry, o in zip(column, offsets, strict=True))
        for column in zip(*checks, strict=True)
    ]
    layers = []
    for column in columns:
        layers.append([Edge(v, v ^ column * bit, bit) for v in sorted(vertices) for bit in (0, 1)])
        vertices = {edge.right for edge in layers[-1]}
    layers[-1] = [e._replace(right=e.right >> 1) for e in layers[-1] if not e.right & due]
    for i in reversed(range(len(layers) - 1)):
        alive = {edge.left for edge in layers[i + 1]}
        layers[i] = [edge for edge in layers[i] if edge.right in alive]
    return [Section(tuple(layer), 1) for layer in layers]


def joined(first: Section, second: Section) -> Section:
    following: dict[int, list[Edge]] = {}
    for edge in second.edges:
        following.setdefault(edge.left, []).append(edge)
    edges = (
        Edge(a.left, b.right, a.label | b.label << first.bits)
        for a in first.edges
        for b in following.get(a.right, ())
    )
    return Section(tuple(edges), first.bits + second.bits)


def information_module(checks: Checks) -> list[Section]:
    """One section for each free bit, with the bits that follow from it."""
    sections: list[Section] = []
    for section in minimal_module(checks):
        if len(section.edges) > len({edge.left for edge in section.edges}):
            sections.append(section)
        elif sections:
            sections[-1] = joined(sections[-1], section)
        else:
            raise InputError("the first bit of each step must be an information bit")
    return sections


def tail(module: Sequence[Section], steps: int) -> Section:
    """The way from each vertex to zero in so many steps."""
    *sections, last = [*module] * steps
    ending = Section(tuple(edge for edge in last.edges if not edge.right), last.bits)
    return reduce(lambda rest, section: joined(section, rest), reversed(sections), ending)


def _subspaces(basis: list[Edge], below: int) -> Iterator[list[Edge]]:
    """A basis of each subspace with a dimension below the limit."""
    spaces: list[tuple[list[Edge], list[Edge]]] = [([], [Edge(0, 0, 0)])]  # each with a complement
    for new in basis:
        grown = [
            ([*own, _sum(new, offset)], others)
            for own, others in spaces
            if len(own) + 1 < below
            for offset in others
        ]
        spaces = [(own, others + [_sum(new, e) for e in others]) for own, others in spaces] + grown
    return (own for own, _ in spaces)


def _sum(a: Edge, b: Edge) -> Edge:
    return Edge(a.left ^ b.left, a.right ^ b.right, a.label ^ b.label)


def extended(section: Section, below: int | None = None) -> list[tuple[Space, Space, int]]:
    """An edge for each subspace of the edges, labelled by its support; vertices are subspaces too.

    With `below`, only those of a lower dimension.
    """
    span, shift = gf2.Subspace(), _MAX_SYNDROME_BITS
    basis = [e for e in section.edges if span.add((e.label << shift | e.right) << shift | e.left)]
    if len(basis) > _MAX_EXTENDED_DIMENSION:
        raise InputError("the extended trellis is built for encoders of up to 64 states")

    def space(vectors: Iterable[int]) -> Space:
        return frozenset(gf2.span(set(vectors) - {0}))

    return [
        (
            space(e.left for e in own),
            space(e.right for e in own),
            reduce(or_, (e.label for e in own), 0),
        )
        for own in _subspaces(basis, below or len(basis) + 1)
    ]


def complexities(checks: Checks) -> dict[str, tuple[int, int]]:
    """The vertices and edges of each kind of module, and of the extended one if it can be built."""
    modules: dict[str, Sequence[Sequence[Sequence[object]]]] = {
        "minimal": [section.edges for section in minimal_module(checks)],
        "information": [section.edges for section in information_module(checks)],
    }
    with suppress(InputError):
        modules["extended"] = list(map(extended, information_module(checks)))
    return {
        kind: (sum(len({edge[0] for edge in edges}) for edges in module), sum(map(len, module)))
        for kind, module in modules.items()
    }
