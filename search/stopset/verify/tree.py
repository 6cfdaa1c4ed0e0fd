"""Meeting every stopping set, or every codeword, up to a size.

A node has `members` and `free` columns, and stands for the sets that consist of the members and of
some free columns. A row is `needy` if it has exactly one 1 on the members or, for codewords, an odd
number. A proof only says which needy row to branch on and which symmetries to use: it can make the
walk short, but it cannot make it miss a set.
"""

from collections.abc import Callable, Iterator
from typing import Any

from stopset.verify import fields
from stopset.verify.linear import bits, transpose
from stopset.verify.report import Clock, Rejected


class Tree:
    def __init__(
        self, rows: list[int], n: int, parity: bool, found: Callable[[int], None], clock: Clock
    ) -> None:
        self.rows, self.n, self.parity, self.found, self.clock = rows, n, parity, found, clock
        self.columns = transpose(rows, n)
        self.steps: Iterator[str] | None = None
        self.symmetries: list[list[int]] = []

    def search(self, max_size: int) -> None:
        """Call `found` once with each set."""
        self.walk(0, (1 << self.n) - 1, 0, 0, max_size)

    def follow(self, proof: dict[str, Any], max_size: int) -> None:
        """Call `found` with at least one image of each set under `symmetries`."""
        self.steps = iter(fields.lines(proof.get("steps"), "the list of steps"))
        self.split(proof.get("split"), 0, (1 << self.n) - 1, 0, 0, max_size)
        if next(self.steps, None) is not None:
            raise Rejected("the proof has steps left over")

    def include(self, j: int, needy: int, met: int) -> tuple[int, int]:
        """The needy rows, and the rows that meet the members, once column j is a member."""
        column = self.columns[j]
        return needy ^ column if self.parity else needy & ~column | column & ~met, met | column

    def walk(self, members: int, free: int, needy: int, met: int, room: int) -> None:
        if members and not needy:
            self.found(members)
        if room == 0:
            return
        for j in bits(self.choices(free, needy, room)):
            free ^= 1 << j  # the later children go without this column
            self.walk(members | 1 << j, free, *self.include(j, needy, met), room - 1)

    def choices(self, free: int, needy: int, room: int) -> int:
        """Free columns such that every larger set of the node has one of them."""
        if room == 1:  # the last column must be in every needy row
            while needy and free:
                top = needy.bit_length() - 1
                free &= self.rows[top]
                needy ^= 1 << top
            return free
        self.clock.check()
        if not needy:
            return free
        options = []
        blocked = 0
        while needy:
            lowest = needy & -needy
            needy ^= lowest
            option = self.rows[lowest.bit_length() - 1] & free
            if not option & blocked:  # this row needs a column that serves none before it
                blocked |= option
                room -= 1
                if room < 0 or not option:
                    return 0
            options.append(option)
        if self.steps is None:
            return min(options, key=int.bit_count)
        step = next(self.steps, "")
        if not (step.isdigit() and len(step) < 9 and int(step) < len(options)):
            raise Rejected("the proof leaves a branch open")
        return options[int(step)]

    def split(self, node: Any, members: int, free: int, needy: int, met: int, room: int) -> None:
        """Branch on whole orbits: a set that meets an orbit has an image with its first column."""
        if node is None:
            return self.walk(members, free, needy, met, room)
        if room < 1:
            raise Rejected("the proof branches beyond its size")
        node = fields.table(node, "a split")
        group = [
            self.symmetry(p, members, free)
            for p in fields.items(node.get("symmetries"), "symmetries")
        ]
        for branch in fields.items(node.get("branches"), "branches"):
            j = fields.number(
                fields.table(branch, "a branch").get("column"), "a column", 0, self.n - 1
            )
            if not free >> j & 1:
                raise Rejected(f"the proof branches on column {j}, which is not free")
            after = self.include(j, needy, met)
            self.split(branch.get("split"), members | 1 << j, free ^ 1 << j, *after, room - 1)
            free &= ~sum(images({1 << j}, group))
        if members and not needy:
            self.found(members)
        if all(self.rows[i] & free for i in bits(needy)) and free:
            raise Rejected("the proof leaves a branch open")

    def symmetry(self, p: Any, members: int, free: int) -> list[int]:
        """A permutation that keeps the set of rows, the members and the free columns."""
        if fields.vector(p, "a symmetry", self.n) != (1 << self.n) - 1:
            raise Rejected("a symmetry is no permutation")
        if {move(row, p) for row in self.rows} != set(self.rows):
            raise Rejected("a symmetry is no automorphism of the matrix")
        if move(members, p) != members or move(free, p) != free:
            raise Rejected("a symmetry does not keep its node")
        self.symmetries.append(p)
        return list(p)


def move(columns: int, p: list[int]) -> int:
    return sum(1 << p[j] for j in bits(columns))


def images(sets: set[int], group: list[list[int]], clock: Clock | None = None) -> set[int]:
    """The orbits of the sets under the group that the permutations generate."""
    found, waiting = set(sets), list(sets)
    while waiting:
        if clock:
            clock.check()
        columns = waiting.pop()
        fresh = {move(columns, p) for p in group} - found
        found |= fresh
        waiting += fresh
    return found
