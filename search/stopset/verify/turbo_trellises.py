"""Trellises whose paths are the codewords of an encoder, or the supports of its subcodes.

After some columns, a word has a partial syndrome. A state is the set of those of all the words in
question: one for a codeword, and a subspace for a subcode. A check that ends must be 0 in them all.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from stopset import _checker
from stopset.verify import groups, linear
from stopset.verify.clock import tick, ticking
from stopset.verify.turbo_codes import Turbo

State = frozenset[int]
_MAX_STATES, _MAX_SUBSPACE, _MAX_EDGES = 20_000, 64, 20_000_000


class TooManyStates(Exception):
    pass


class Column(NamedTuple):
    """Its ones and the checks that end with it, counted from the first check that has not ended."""

    ones: int
    ending: int
    passed: int  # how many checks later the next column's count begins
    is_sent: bool


def _after(state: State, column: Column, parity: bool) -> Iterator[tuple[int, State]]:
    """Whether the column is in the set, and the next state."""
    tick()
    ones = column.ones
    flipped = frozenset(s ^ ones for s in state)
    options = [(0, state), (1, flipped if parity else flipped | state)]
    if len(state) > _MAX_SUBSPACE:
        raise TooManyStates
    # In a subcode the bit may also be a linear function of the syndrome.
    for mask in () if parity else linear.span([1 << p for p in linear.basis_of(state)])[1:]:
        options.append((1, frozenset(s ^ ones * ((s & mask).bit_count() % 2) for s in state)))
    for bit, syndromes in options:
        if not any(s & column.ending for s in syndromes):
            yield bit, frozenset(s >> column.passed for s in syndromes)


def _columns(shifts: list[set[int]], is_sent: list[bool]) -> Iterator[Column]:
    checks_of = linear.Matrix(len(is_sent), list(map(list, shifts))).columns
    ends, first = list(map(max, shifts)), 0
    for place, checks in enumerate(ticking(checks_of)):
        ones = sum(1 << i - first for i in checks)
        ending = sum(1 << i - first for i in checks if ends[i] == place)
        before = first
        while first < len(ends) and ends[first] <= place:
            first += 1
        yield Column(ones, ending, first - before, is_sent[place])


class Trellis:
    """A section reads an input, and the columns of the encoder up to its next input."""

    def __init__(self, code: Turbo, encoder: int, parity: bool) -> None:
        own, is_input = code.columns[encoder], set(code.inputs)
        columns = list(_columns(code.shifts[encoder], [j < code.n for j in own]))
        starts = [place for place, j in enumerate(own) if j in is_input]
        numbers, edges = {frozenset([0]): 0}, 0

        @cache
        def leaving(state: State, section: tuple[Column, ...]) -> set[tuple[int, State]]:
            """Each edge as its bits, of which the lowest is the input, and its end."""
            reached = {(0, state)}
            for i, column in enumerate(section):
                reached = {
                    (bits | (bit and column.is_sent) << i, after)
                    for bits, before in reached
                    for bit, after in _after(before, column, parity)
                }
                if len(reached) > _MAX_STATES:
                    raise TooManyStates
            return reached

        # For each section: its columns, and from each state the bits and the end of each edge.
        self._sections: list[tuple[list[int], dict[int, list[tuple[int, int]]]]] = []
        states = set(numbers)
        for start, end in ticking(zip(starts, [*starts[1:], len(own)], strict=True)):
            ways = {numbers[s]: leaving(s, tuple(columns[start:end])) for s in states}
            states = {after for way in ways.values() for _, after in way}
            for state in states:
                numbers.setdefault(state, len(numbers))
            edges += sum(map(len, ways.values())) + len(numbers)
            if len(numbers) > _MAX_STATES or edges > _MAX_EDGES:
                raise TooManyStates
            numbered = {v: [(bits, numbers[s]) for bits, s in way] for v, way in ways.items()}
            self._sections.append((own[start:end], numbered))
        self._order = groups.inverse(tuple(code.places)) if encoder else range(len(starts))
        self.compiled = _checker.Trellis(len(numbers), list(self._weighted()), self._order)

    def _weighted(self) -> Iterator[list[list[tuple[int, int, int]]]]:
        for _, ways in ticking(self._sections):
            by_input: list[set[tuple[int, int, int]]] = [set(), set()]
            for v, way in ways.items():
                for bits, w in way:
                    by_input[bits & 1].add((v, w, (bits >> 1).bit_count()))
            yield list(map(sorted, by_input))

    def parities(self, ones: frozenset[int], most: int) -> set[frozenset[int]]:
        """The other columns, if they are at most so many, of each path with these inputs."""
        paths = {(0, frozenset[int]())}
        for i, (columns, ways) in zip(self._order, ticking(self._sections), strict=True):
            paths = {
                (w, taken.union(columns[b] for b in linear.bits(bits & ~1)) if bits > 1 else taken)
                for v, taken in paths
                for bits, w in ways[v]
                if bits & 1 == (i in ones) and len(taken) + (bits >> 1).bit_count() <= most
            }
        return {taken for _, taken in paths}  # all checks have ended, which leaves the state 0


class Trellises:
    def __init__(self, code: Turbo, parity: bool) -> None:
        self._inputs, self._both = code.inputs, [Trellis(code, x, parity) for x in (0, 1)]

    def plant(self, size: int) -> list[_checker.Forest]:
        first, second = (trellis.compiled for trellis in self._both)
        return [_checker.turbo(first, second, size), _checker.turbo(second, first, size)]

    def with_parity(self, sizes: range, visit: Callable[[int], object]) -> Callable[..., None]:
        """What to do with the inputs that a walk finds: visit each set of theirs once."""
        seen = set[frozenset[int]]()

        def complete(found: list[int]) -> None:
            if (ones := frozenset(found)) in seen:
                return
            seen.add(ones)
            inputs = [self._inputs[i] for i in ones]
            first, second = (one.parities(ones, sizes[-1] - len(ones)) for one in self._both)
            for a in ticking(first):
                for b in second:
                    if len(ones) + len(a) + len(b) in sizes:
                        visit(linear.pack([*inputs, *a, *b]))

        return complete
