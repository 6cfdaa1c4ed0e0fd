"""How many stopping sets or codewords there are of each size."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from stopset.algebra.permutations import closure
from stopset.codes.check_matrix import CheckMatrix, Row, native
from stopset.codes.puncturing import Transmitted, unsent_columns
from stopset.distance import proofs
from stopset.distance.bracket import Of, is_parity
from stopset.distance.codeword_methods import Codewords
from stopset.distance.earlier_steps import earlier_size
from stopset.distance.sent_sizes import for_checkpoint, puncturing_shown, sent_question
from stopset.distance.tree_search import Level, TreeSearch
from stopset.distance.weight_distribution import round_up
from stopset.errors import Stopped, require_integer
from stopset.formats.matrices import Code, load
from stopset.formats.tables import aligned
from stopset.runtime.answer import CountingAnswer
from stopset.runtime.budget import Budget
from stopset.runtime.jobs import Sink, one_by_one
from stopset.runtime.result import Cells, Shown, Status
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search

# Orbits are expanded in memory up to this many columns in all; beyond, symmetry is not used.
_MAX_EXPANDED = 2_000_000
_MANY_WORDS = 20_000  # the words of the next weights would not be quick to count


@dataclass(frozen=True, kw_only=True)
class Spectrum(CountingAnswer):
    """Exact `counts` by size, for all sizes up to `complete_to`; sizes without sets are left out.

    A search that was cut short has lower bounds for some larger sizes in `at_least`. `lower` and
    `upper` bound the size of the smallest set.
    """

    counts: dict[int, int]
    at_least: dict[int, int]

    _name, _asking, _stopping = "spectrum", ("of", "minimal", "sent"), "stopping"

    def _cells(self) -> Cells:
        exact = range(
            0 not in self.counts, min(self.complete_to, self.matrix.n if self.matrix else 0) + 1
        )
        rows: list[list[object]] = [[s, self.counts.get(s, 0), "exact"] for s in exact]
        rows += [[size, count, "at least"] for size, count in self.at_least.items()]
        return ["size", "count", "status"], rows

    def _shown(self) -> Shown:
        asked = self.question
        noun = "codewords" if asked["of"] == "codewords" else f"{self._stopping} sets"
        data, lines = self._counted("minimal " * asked.get("minimal", False) + noun, "size")
        more, note = puncturing_shown(self.matrix, asked)
        return data | more, lines + note

    def _counted(self, noun: str, size: str) -> Shown:
        last, most = self.complete_to, self.question.get("max_size")
        if self.status == Status.EXACT:
            title = f"{noun} up to {size} {last} (exact)"
        elif last < 1:
            title = f"{noun} (bounded): no count is exact"
        else:
            title = f"{noun} (bounded): exact up to {size} {last} ONLY, not {most}"
        rows = [*self.counts.items(), *((s, f"at least {c}") for s, c in self.at_least.items())]
        data = {"counts": self.counts, "complete_to": last, "at_least": self.at_least}
        return data, [title, aligned([size, "count"], rows) if rows else "none"]


@public_search
def spectrum(
    code: Code,
    max_size: int,
    *,
    of: Of = "stopping",
    minimal: bool = False,
    on_set: Callable[[tuple[int, ...]], object] | None = None,
    proof: bool = False,
    sent: bool = False,
    budget: Budget | None = None,
) -> Spectrum:
    """Count the non-empty stopping sets, or non-zero codewords, of each size up to `max_size`.

    With `minimal`, only those that contain no other. `on_set` is called once with the columns of
    each, in no fixed order, never from two threads at once. `proof` adds a search-tree certificate.
    With `sent`, punctured columns count 0 towards a size, and the sizes start at 0.

    >>> spectrum("hamming:7", 4).counts
    {3: 10, 4: 23}
    >>> words = []
    >>> spectrum("golay:24", 8, of="codewords", on_set=words.append).counts, len(words)
    ({8: 759}, 759)
    """
    matrix, parity = load(code), is_parity(of)
    max_size = require_integer("the maximum size", max_size, 1)
    question = {"of": of, "max_size": max_size, "minimal": bool(minimal)}
    unsent = unsent_columns(matrix, sent)
    asked = question | {"listing": bool(on_set)} | for_checkpoint(unsent)
    with running(budget, matrix, search="spectrum", **asked) as run:
        last = min(max_size, matrix.n - len(unsent))
        census = Census(matrix, parity, last, minimal, on_set, run, unsent)
        return Spectrum(
            **outcome_of(census, census.take(), max_size),
            matrix=matrix,
            question=question | sent_question(matrix, sent),
            recipe=run.recipe(proof=proof),
            proof=proofs.tree_proof(matrix, parity, census.complete_to, run, unsent)
            if proof
            else None,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def outcome_of(census: "Census", finished: bool, max_size: int) -> dict[str, Any]:
    """The fields of a Spectrum that a count gives."""
    sizes = sorted(census.counts)
    counts = {size: census.counts[size] for size in sizes if size <= census.complete_to}
    return {
        "status": Status.EXACT if finished else Status.BOUNDED,
        "lower": min(counts, default=census.complete_to + 1),
        "upper": min(sizes, default=None),
        "counts": counts,
        "complete_to": max_size if finished else census.complete_to,
        "at_least": {size: census.counts[size] for size in sizes if size not in counts},
    }


class Census:
    """A count in progress, complete for ever larger sizes."""

    def __init__(
        self,
        matrix: CheckMatrix,
        parity: bool,
        max_size: int,
        minimal: bool,
        on_set: Callable[[Row], object] | None,
        run: Run,
        unsent: frozenset[int] = frozenset(),
    ) -> None:
        self._unsent = unsent
        self._matrix, self._parity, self._max_size = matrix, parity, max_size
        self._minimal, self._on_set, self._run = minimal, on_set, run
        self.counts: Counter[int] = Counter()
        self.complete_to = -1 if unsent else 0
        self.work = 0  # of the finished tree searches

    def take(self) -> bool:
        """Count until done or out of budget, and say whether it is done."""
        with self._run.until_stopped():
            codewords = Codewords(self._matrix, self._run) if self._parity else None
            if codewords is None or codewords.suits_tree():
                self._by_tree()
            elif codewords.only_zero:
                self.complete_to = self._max_size
            elif self._unsent and (self._minimal or self._on_set):
                self._by_tree()
            elif self._unsent:
                self._as_transmitted()
            else:
                self._light_words_first(codewords)
        return self.complete_to == self._max_size

    def _light_words_first(self, codewords: Codewords) -> None:
        ceiling, wants_sets = self._max_size + 1, self._minimal or self._on_set
        by_listing = not wants_sets and codewords.suits_listing(ceiling)
        for weight in codewords.first_weights(ceiling, by_listing):
            if self.counts.total() < _MANY_WORDS:
                self._by_windows(codewords, weight)
        if by_listing and self.complete_to < self._max_size:
            listed = enumerate(codewords.distribution(self._max_size))
            self.counts = Counter({size: count for size, count in listed if size and count})
            self.complete_to = self._max_size
        self._by_windows(codewords, self._max_size)

    def _as_transmitted(self) -> None:
        sent = Transmitted(self._matrix, self._run.poll("eliminating"))
        inner = Census(sent.matrix, True, self._max_size, False, None, self._run)
        inner.take()
        self.counts.update({size: count << sent.hidden for size, count in inner.counts.items()})
        self.counts += Counter({0: 2**sent.hidden - 1})
        self.complete_to = inner.complete_to

    def _by_windows(self, codewords: Codewords, last: int) -> None:
        """Go on to the size `last`, or raise Stopped."""
        if (done := self.complete_to) >= last:
            return
        windows, graph, on_set = codewords.windows, native(self._matrix), self._on_set
        windows.plan(last + 1)
        sink = one_by_one(on_set and (lambda word: len(word) > done and on_set(word)))
        for step in windows.passes():
            finished, by_size = windows.count(step, graph, (self._minimal, 1, last), sink)
            self.counts.update({size: count for size, count in by_size.items() if size > done})
            if not finished:
                raise Stopped
            self.complete_to = max(done, min(step.bound - 1, last))
            if self.complete_to == last:
                return

    def _by_tree(self) -> None:
        self.take_by(TreeSearch(self._matrix, self._parity, self._run, self._unsent))

    def take_by(self, tree: TreeSearch, residues: frozenset[int] = frozenset(range(4))) -> None:
        """Count with this tree. The sets have sizes with these residues modulo 4."""
        inheriting = True
        while (done := round_up(self.complete_to + 1, residues) - 1) < self._max_size:
            self.complete_to = done
            span = self.complete_to, self._max_size
            size = None
            if inheriting:
                asked = {"minimal": self._minimal, "listing": bool(self._on_set)}
                inheriting = bool(size := earlier_size(tree, self._run, *span, **asked))
            size = size or tree.next_size(*span)
            size -= size % 4 not in residues
            level = self._list_by_orbits(tree, size) if self._on_set and tree.generators else None
            level = level or self._search(
                tree, size, one_by_one(self._on_set), symmetric=not self._on_set
            )
            self.counts.update(level.counts)
            if not level.finished:
                return
            self.complete_to = size
            self.work += level.work
        self.complete_to = self._max_size

    def _search(self, tree: TreeSearch, size: int, sink: Sink | None, symmetric: bool) -> Level:
        return tree.search(
            size,
            min_size=self.complete_to + 1,
            minimal=self._minimal,
            sink=sink,
            symmetric=symmetric,
        )

    def _list_by_orbits(self, tree: TreeSearch, size: int) -> Level | None:
        """Search with symmetry and list the orbits of what it finds, unless they are too large."""
        found: list[Row] = []
        longest = size + len(self._unsent)

        def keep(batch: list[list[int]]) -> bool:
            found.extend(map(tuple, batch))
            return len(found) * longest > _MAX_EXPANDED

        level = self._search(tree, size, keep, symmetric=True)
        total = sum(level.counts.values())
        if level.finished and total * longest <= _MAX_EXPANDED:
            sets = set(closure(found, tree.generators or []))
            if len(sets) != total:
                raise RuntimeError("internal error: the orbits do not match the count")
        elif self._run.expired:  # there is no time to search again, so list what was found
            sets, level = set(found), replace(level, finished=False)
        else:
            return None
        assert self._on_set
        for columns in sorted(sets, key=lambda s: (len(s), s)):
            self._on_set(columns)
        return level
