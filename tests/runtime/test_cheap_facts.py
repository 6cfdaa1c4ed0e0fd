"""A search that is cut short has the facts that are quick to get, or says why it has none.

The searches are stopped as a stage begins, and not by the clock, wherever they can be.
"""

from collections import Counter

import numpy as np
import pytest

import stopset
from stopset import Budget, CheckMatrix, ErasureDecoder
from stopset.codes import check_matrix
from stopset.distance import codeword_methods


def until(stage):
    """A budget that is cancelled as soon as a stage begins."""

    def watch(state):
        if state.stage.startswith(stage):
            budget.cancel()

    budget = Budget(threads=1, progress=watch, time_limit=60)
    return budget


def test_light_words_are_ruled_out_before_the_dual_is_listed():
    result = stopset.minimum_distance("bch:127,99", budget=until("listing words"))
    assert result.interrupted
    assert 5 <= result.lower <= 9 <= result.upper


def test_light_words_are_counted_before_the_code_is_listed():
    result = stopset.spectrum("bch:63,30", 63, of="codewords", budget=until("listing words"))
    assert (result.status, result.counts[13], result.counts[14]) == ("bounded", 1764, 6300)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("n", [40, 66])
def test_counting_the_light_words_first_changes_no_count(monkeypatch, n, seed):
    code = CheckMatrix(np.random.default_rng(seed).integers(0, 2, (n - 12, n)))
    plain = stopset.spectrum(code, n, of="codewords")
    monkeypatch.setattr(codeword_methods.Codewords, "first_weights", lambda *_, **__: [5, n // 3])
    words = []
    listed = stopset.spectrum(code, n, of="codewords", on_set=words.append)
    assert listed.counts == plain.counts == Counter(map(len, set(words)))
    assert len(words) == 2**code.k - 1
    assert stopset.spectrum(code, n, of="codewords").counts == plain.counts
    assert stopset.minimum_distance(code).upper == min(plain.counts)


def test_ml_failures_are_counted_for_small_sizes_first():
    result = stopset.erasure_profile(ErasureDecoder("bch:127,99", "ml"), budget=until("decoding"))
    assert result.complete_to >= 6


def test_a_long_turbo_code_has_a_lower_bound_at_once():
    assert stopset.turbo_distance("lte:2048", budget=Budget(time_limit=2)).lower > 4


def test_an_average_that_is_cut_short_keeps_its_small_sizes():
    cut = stopset.turbo_average("lte:1024", 96, budget=Budget(time_limit=2))
    assert (cut.status, cut.complete_to >= 12) == ("bounded", True)
    assert cut.counts == stopset.turbo_average("lte:1024", cut.complete_to).counts


def test_an_unfinished_count_of_traps_bounds_the_smallest():
    budget, met = Budget(threads=1), []

    def keep(found):
        met.append(found)
        budget.cancel()

    result = stopset.trapping_sets("margulis:11", 14, 4, on_set=keep, budget=budget)
    assert result.lower <= 4 <= result.upper <= min(map(len, met))


def test_a_general_solver_starts_with_a_witness_and_a_counting_bound():
    found = stopset.minimum_distance("wifi:648,1/2", solver="ilp", budget=until("ILP"))
    assert stopset.load("wifi:648,1/2").is_codeword(found.witness)
    lift = stopset.smallest_lift("ones:3,9", girth=6, solver="ilp", budget=until("choosing"))
    assert lift.lower == 9


def test_a_long_sparse_matrix_is_tried_before_it_is_eliminated(monkeypatch):
    monkeypatch.setattr(check_matrix, "MAX_ELIMINATED", 1000)
    result = stopset.stopping_redundancy("margulis:19", 6)
    assert (result.status, result.upper) == ("exact", 6840)
    best = stopset.best_rows("margulis:19", 7000)
    assert best.lower >= 6
    assert "elimination" in best.stopped_because


def test_counting_bounds_do_not_wait_for_the_minimum_distance():
    assert stopset.sad_set("qr:167", 22, fixed_matrix=True, budget=until("trying random")).lower > 1


def test_free_columns_start_from_a_triangle():
    assert stopset.free_columns("wifi:648,1/2", 20, budget=Budget(time_limit=0)).lower > 250


def test_a_long_quasi_cyclic_code_has_its_shift_at_once():
    assert stopset.automorphism_group("nr:2,96", budget=until("finding auto")).order == 96


@pytest.mark.parametrize(
    "line",
    [
        "distance golay:24 --of codewords",
        "distance golay:24 --of codewords --puncture 0-12 --sent",
        "spectrum golay:24 --of codewords --max-size 8",
        "redundancy golay:24 --distance 8",
        "redundancy golay:24 --rows 20",
        "redundancy golay:24",
        "sad golay:24 --size 4",
        "pd golay:24 --size 2",
        "free-columns golay:24 --size 4",
        "trap-bound golay:24 --size 3 --odd 2",
        "erasures golay:24 --decoder ml",
        "quantum distance toric:4",
        "quantum spectrum toric:4 --max-size 4",
    ],
)
def test_a_search_that_cannot_run_says_why(cli, monkeypatch, line):
    monkeypatch.setattr(check_matrix, "MAX_ELIMINATED", 10)
    text, data = cli(line).out, cli(f"{line} --json").json
    assert "stopped early: this needs elimination" in text
    assert "at least 0" not in text
    assert (data["status"], "limited to 10" in data["stopped_because"]) == ("bounded", True)


def test_independent_punctured_columns_need_no_elimination(monkeypatch):
    monkeypatch.setattr(check_matrix, "MAX_ELIMINATED", 10)
    code = stopset.load(CheckMatrix([[1, 1, 0, 1], [0, 1, 1, 1], [1, 1, 1, 0]]), puncture=[0, 1, 2])
    assert stopset.minimum_distance(code, sent=True).lower == 1
