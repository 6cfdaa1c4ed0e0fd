"""The words of a code, one weight after another."""

from collections import defaultdict
from collections.abc import Iterator

from stopset import _kernels
from stopset.algebra import gf2
from stopset.codes.check_matrix import Row
from stopset.distance.brouwer_zimmermann import Windows
from stopset.errors import Stopped
from stopset.runtime.run import Run

_MAX_SPANNED = 16


def light_words(
    n: int, basis: dict[int, int], max_sums: int, max_ones: int, run: Run
) -> Iterator[tuple[int, list[Row]]]:
    """Each weight from 1 on with all its words, sorted, in the span of a systematic basis.

    It ends early at the first weight that needs more than `max_sums` sums of rows, or whose words
    have more than `max_ones` ones together. Neither limit depends on the machine.
    """
    if len(basis) <= _MAX_SPANNED:
        by_weight, poll = defaultdict(list), run.poll("listing words")
        for word in gf2.span(basis.values()):
            by_weight[word.bit_count()].append(word)
        for weight in range(1, n + 1):
            if weight * len(by_weight[weight]) > max_ones:
                return
            yield weight, sorted(map(gf2.unpack, gf2.polled(by_weight[weight], poll)))
        return
    windows = Windows(n, gf2.null_space(basis, n), run.part())
    for weight in range(1, n + 1):
        if weight % 4 not in windows.residues:
            yield weight, []
            continue
        affordable = windows.plan(weight + 1) <= max_sums
        words = _of_weight(windows, n, weight, max_ones // weight, run) if affordable else None
        if words is None:
            return
        yield weight, words


def _of_weight(windows: Windows, n: int, weight: int, most: int, run: Run) -> list[Row] | None:
    words: list[Row] = []

    def keep(batch: list[list[int]]) -> bool:
        words.extend(map(tuple, batch))
        return len(words) > most

    for step in windows.passes():
        finished, _ = windows.count(step, _kernels.Graph(n, []), (False, weight, weight), keep)
        if len(words) > most:
            return None
        if not finished:
            raise Stopped
        if step.bound > weight:
            break
    return sorted(words)
