"""The trellises of a turbo code's two encoders, with punctured bits left out of the labels."""

from collections.abc import Hashable
from typing import NamedTuple

from stopset import _kernels
from stopset.algebra import gf2
from stopset.codes import trellis
from stopset.codes.turbo import TurboCode, sections_of

PLAIN = 0  # in place of a limit on the dimension: the trellis of the codewords

Module = list[tuple[int, int, int, int]]  # edges: from, to, the input, and the other bits


class Numbered(NamedTuple):
    """The distinct modules, which of them each section has, and the columns of its other bits."""

    modules: list[Module]
    kinds: list[int]
    columns: list[list[int]]


def numbered_trellises(code: TurboCode, below: int | None) -> list[Numbered]:
    """Plain, or extended by the subspaces with a dimension `below` a limit, or by all."""
    sections, _, own = sections_of(code)
    distinct = {id(section): section for section in sections}
    edges = {
        key: list(s.edges) if below == PLAIN else trellis.extended(s, below)
        for key, s in distinct.items()
    }
    numbers: dict[Hashable, int] = {0 if below == PLAIN else frozenset([0]): 0}

    def module(section: trellis.Section, sent: tuple[int, ...]) -> Module:
        found = {
            (
                numbers.setdefault(left, len(numbers)),
                numbers.setdefault(right, len(numbers)),
                label & 1,
                gf2.pack(i for i, place in enumerate(sent) if label >> place + 1 & 1),
            )
            for left, right, label in edges[id(section)]
        }
        return sorted(found)

    both = []
    for columns in own:
        kinds: dict[tuple[int, tuple[int, ...]], int] = {}
        keys = [
            (id(section), tuple(i for i, column in enumerate(others) if column is not None))
            for section, others in zip(sections, columns, strict=True)
        ]
        order = [kinds.setdefault(key, len(kinds)) for key in keys]
        kept = [[column for column in others if column is not None] for others in columns]
        both.append(Numbered([module(distinct[key], sent) for key, sent in kinds], order, kept))
    return both


def native_turbo(code: TurboCode, below: int | None) -> _kernels.Turbo:
    """It serves for every interleaver of that length."""
    first, second = (_kernels.Trellis(*one) for one in numbered_trellises(code, below))
    return _kernels.Turbo(first, second, sections_of(code)[1])
