"""A turbo code, rebuilt from its description."""

from itertools import cycle

from stopset.verify import linear
from stopset.verify.clock import ticking
from stopset.verify.report import Rejected
from stopset.verify.schema import Table


class Turbo:
    """The checks of the two encoders. Punctured bits have the columns from `n` on.

    Input i has the column `inputs[i]`. Each encoder has its columns in the order of `columns`, and
    the checks `shifts` on the places in that list.
    """

    def __init__(self, given: Table, places: list[int]) -> None:
        powers = {"0": [], "1": [0], "d": [1]}
        self.rows = [
            [
                [
                    i
                    for t in h.lower().split("+")
                    for i in (powers[t] if t in powers else [int(t[2:])])
                ]
                for h in row.split("/")
            ]
            for row in given["checks"].split("|")
        ]
        self.places = places
        self.lay_out(given["puncturing"], given["termination"] == "tails")

    def lay_out(self, pattern: str, tails: bool) -> None:
        """Each input is followed by the first encoder's parity bits, and then by the second's."""
        width, length = len(self.rows[0]), len(self.places)
        if any(len(row) != width for row in self.rows):
            raise Rejected("the rows of H(D) differ in length")
        # A bit of a step is an input unless the later ones leave it no choice.
        constant = [
            sum((0 in row[j]) << i for i, row in enumerate(self.rows)) for j in range(width)
        ]
        ranks = [len(linear.basis_of(constant[j:])) for j in ticking(range(width + 1))]
        free = [j for j in range(width) if ranks[j] == ranks[j + 1]]
        if free[:1] != [0] or length % len(free):
            raise Rejected("the interleaver does not suit the encoders")
        extras = [b - a - 1 for a, b in zip(free, [*free[1:], width], strict=True)]
        memory = sum(max((i for h in row for i in h), default=0) for row in self.rows)
        linear.require_room((length + memory) * len(self.rows), 4 * (length + memory) * width)
        sent = [cycle(half) for half in pattern.split("/")]
        bits: list[tuple[int, int, int]] = []  # an encoder, a section and a place in it
        hidden: list[tuple[int, int, int]] = []
        for t, extra in zip(ticking(range(length)), cycle(extras), strict=False):
            bits.append((0, t, 0))
            for x in 0, 1:
                for i in range(1, extra + 1):
                    (bits if next(sent[x]) == "1" else hidden).append((x, t, i))
        bits += [(x, length, i) for x in (0, 1) for i in range(memory * width * tails)]
        self.n = len(bits)
        column = {bit: j for j, bit in enumerate(bits + hidden)}
        self.hidden = (1 << len(column)) - (1 << self.n)
        column |= {(1, place, 0): column[0, t, 0] for t, place in enumerate(self.places)}
        self.inputs = [column[0, t, 0] for t in range(length)]
        self.columns, self.shifts, self.encoders = [], [], []
        for x in 0, 1:
            own = [column[bit] for bit in sorted(column) if bit[0] == x]
            steps = len(own) // width
            shifts = [
                {(t - i) * width + j for j, h in enumerate(row) for i in h if 0 <= t - i < steps}
                for t in ticking(range(steps + memory))
                for row in self.rows
            ]
            self.columns.append(own)
            self.shifts.append(list(filter(None, shifts)))
            self.encoders.append(
                [linear.pack([own[place] for place in shift]) for shift in ticking(shifts)]
            )

    def checks(self) -> list[int]:
        return [row for rows in self.checks_by_encoder() for row in rows]

    def checks_by_encoder(self) -> list[list[int]]:
        """Those sums of an encoder's checks that avoid the punctured bits."""
        both: list[list[int]] = [[], []]
        for rows, found in zip(self.encoders, both, strict=True):
            pivots: dict[int, int] = {}
            for row in ticking(rows):
                while row & self.hidden and row.bit_length() in pivots:
                    row ^= pivots[row.bit_length()]
                if row & self.hidden:
                    pivots[row.bit_length()] = row
                elif row:
                    found.append(row)
        return both

    def holds(self, columns: int, parity: bool) -> bool:
        """A column lies in a word within the set unless the checks single it out."""
        if parity:
            return columns > 0 and linear.is_codeword(self.checks(), columns)
        spans = [
            linear.basis_of(row & (columns | self.hidden) for row in rows) for rows in self.encoders
        ]
        return columns > 0 and all(
            linear.remainder(span, 1 << j) for span in spans for j in linear.bits(columns)
        )
