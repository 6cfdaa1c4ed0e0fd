"""A search that is cancelled, at whatever moment, returns bounds that hold.

Each is cancelled at seeded points of its work: in turn at one of its looks at the budget, and
after a share of its time, which falls into the middle of a kernel. STOPSET_CANCELLATIONS=400 gives
the long run.
"""

import os
import time
from functools import partial
from math import inf
from random import Random

import pytest

import stopset
from stopset import Budget, ErasureDecoder, _kernels
from stopset.codes.check_matrix import native
from stopset.formats.quantum_codes import load_quantum
from stopset.quantum.error_matrix import ErrorMatrix
from stopset.questions import QUESTIONS
from stopset.runtime.answer import Answer

pytestmark = pytest.mark.kernels

CANCELLATIONS = int(os.environ.get("STOPSET_CANCELLATIONS", 8))
BICYCLE = "bb:12,6,x^3+y+y^2,y^3+x+x^2"
TRAPS = [[j, (3 * j + 1) % 155] for j in range(0, 150, 2)]

SEARCHES = {
    "distance": ("wimax:576,1/2", stopset.stopping_distance),
    "dense distance": ("qr:89", stopset.minimum_distance),
    "sent distance": ("nr:2,6,6", partial(stopset.minimum_distance, sent=True, proof=True)),
    "spectrum": ("tanner:155", partial(stopset.spectrum, max_size=18)),
    "dense spectrum": ("bch:63,36", partial(stopset.spectrum, max_size=63, of="codewords")),
    "redundancy": ("golay:23", partial(stopset.stopping_redundancy, distance=7, target=27)),
    "best-rows": ("hamming:16", partial(stopset.best_rows, rows=7)),
    "sad": ("bch:15,7", partial(stopset.sad_set, size=4, solver="native")),
    "pd": ("bch:31,21", partial(stopset.pd_set, size=2, solver="native", target=22)),
    "agd": ("bch:15,7", partial(stopset.agd_rows, size=7)),
    "traps": ("tanner:155", partial(stopset.trapping_sets, max_size=10, max_odd=4)),
    "trap-rows": ("tanner:155", partial(stopset.trap_rows, traps=TRAPS, target=4)),
    "lift": ("ones:3,5", partial(stopset.smallest_lift, girth=8)),
    "best-lift": ("ones:3,4", partial(stopset.best_lift, size=9, maximise="distance", target=12)),
    "turbo-distance": ("lte:88", stopset.turbo_distance),
    "turbo-spectrum": ("lte:48", partial(stopset.turbo_spectrum, max_size=19)),
    "turbo-design": ("lte:40", partial(stopset.design_interleaver, family="qpp")),
    "quantum-distance": (BICYCLE, stopset.quantum_distance),
    "quantum-spectrum": (BICYCLE, partial(stopset.quantum_spectrum, max_size=12)),
    "hierarchy": ("hamming:16", partial(stopset.stopping_hierarchy, solver="native")),
    "bounds": ("golay:23", stopset.redundancy_bounds),
    "cogs": ("golay:23", stopset.rank_cogs),
    "group": ("bch:31,21", stopset.automorphism_group),
    "cycles": ("margulis:7", stopset.short_cycles),
    "free-columns": ("hamming:15", partial(stopset.free_columns, size=3)),
    "trap-bound": ("qr:79", partial(stopset.trap_bound, size=4, odd=2)),
    "erasures": (ErasureDecoder("golay:24", "ml"), stopset.erasure_profile),
    "turbo average": ("lte:40", partial(stopset.turbo_average, max_size=30)),
}


class Cancelling(Budget):
    """It is cancelled once it has been looked at so often, or after so many seconds."""

    def __init__(self, looks=inf, seconds=inf, threads=1):
        super().__init__(threads=threads)
        object.__setattr__(self, "state", {"looks": 0, "most": looks, "end": time.time() + seconds})

    @property
    def _is_cancelled(self):
        self.state["looks"] += 1
        return self.state["looks"] > self.state["most"] or time.time() > self.state["end"]


def test_every_question_is_among_them():
    assert set(QUESTIONS) <= set(SEARCHES)


def assert_agrees(cut, whole):
    if hasattr(whole, "best"):  # the bounds of each order, and not those of the last one reached
        pairs = [(cut.best[order], whole.best[order]) for order in cut.best]
    elif hasattr(whole, "levels"):
        pairs = [[(r.levels[o].lower, r.levels[o].upper) for r in (cut, whole)] for o in cut.levels]
    else:
        pairs = [((cut.lower, cut.upper), (whole.lower, whole.upper))]
    for pair in pairs:
        assert max(lower or 0 for lower, _ in pair) <= min(upper or inf for _, upper in pair)
    if hasattr(whole, "complete_to"):
        size = lambda key: key[0] if isinstance(key, tuple) else key  # noqa: E731
        assert cut.counts == {k: v for k, v in whole.counts.items() if size(k) <= cut.complete_to}
    for size, count in getattr(cut, "at_least", {}).items():
        assert count <= whole.counts[size]
    if cut.status == "exact" and hasattr(whole, "counts"):
        assert cut.counts == whole.counts


@pytest.mark.parametrize("name", SEARCHES)
def test_a_cancelled_search_returns_bounds_that_hold(tmp_path, name):
    (code, search), rng = SEARCHES[name], Random(name)
    whole = search(code, budget=(counting := Cancelling()))
    interrupted, checked = 0, []
    for turn in range(CANCELLATIONS):
        looks = int(counting.state["looks"] * rng.random() ** 2)
        point = {"seconds": whole.seconds * rng.random()} if turn % 2 else {"looks": looks}
        cut = search(code, budget=Cancelling(**point, threads=1 + turn // 2 % 2))
        interrupted += cut.interrupted
        assert_agrees(cut, whole)
        if isinstance(cut, Answer) and cut not in checked:
            checked.append(cut)
            stopset.save_solution(path := tmp_path / f"{turn}.json", code, cut)
            assert stopset.verify_solution(path, time_limit=1).accepted
    assert interrupted >= CANCELLATIONS // 4


def test_a_trial_that_is_stopped_gives_a_logical_operator_or_nothing():
    block = ErrorMatrix(load_quantum("bb:12,12,x^3+y^2+y^7,y^3+x+x^2"), "X", lambda _: False).whole
    graph, logicals = native(block.checks), block.logicals
    for seed in range(10 * CANCELLATIONS):
        answers = iter([False])  # the kernel asks as it starts, and then after 20 ms
        stop = partial(lambda answers, _: next(answers, True), answers)
        found = _kernels.hunt(graph, True, True, seed, 0, 10**6, 2, stop, logicals.native)[2]
        assert not found or logicals.flipped_by(found)
