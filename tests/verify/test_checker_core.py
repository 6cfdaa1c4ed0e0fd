"""Each compiled enumeration of the checker against brute force."""

import re
from collections import Counter
from itertools import combinations
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import stopset
from stopset import Budget, TurboCode
from stopset.algebra.permutations import move
from stopset.codes.turbo import description
from stopset.verify import codewords, linear, turbo_trellises, walks
from stopset.verify.claims import check_solution
from stopset.verify.clock import Clock, Limits, timed
from stopset.verify.linear import Matrix
from stopset.verify.small_sets import SmallSets, each_hitting_set
from stopset.verify.traps import TrapCount
from stopset.verify.turbo_codes import Turbo
from tests.ldpc.test_trapping_sets import KINDS, all_traps
from tests.reference import all_sets, any_matrices, by_size, kinds, report_on, spread_out
from tests.turbo.test_turbo import HAMMING, turbo_codes, turbo_sets
from tests.verify.test_claims import document_of, objections

pytestmark = pytest.mark.kernels

threads = st.sampled_from([1, 3])


def on(count):
    return timed(Clock("", Limits(threads=count), 60, np.inf))


def plain(matrix):
    return Matrix(matrix.n, matrix.rows)


def test_the_checker_includes_nothing_of_the_kernels():
    folder = Path(__file__).parents[2] / "search" / "checker"
    own = {path.name for path in folder.iterdir()}
    included = {
        name for f in own for name in re.findall('#include "(.*)"', (folder / f).read_text())
    }
    assert included == own - {"module.cpp"}


@given(spread_out(any_matrices()), kinds, st.integers(1, 8), threads)
def test_the_tree_meets_every_set_once(case, of, max_size, count):
    small, wide, places = case
    found, sets = [], SmallSets(plain(wide), of == "codewords", max_size)
    expected = sorted(move(s, places) for s in all_sets(small, of, max_size))
    with on(count):
        sets.each(lambda columns: found.append(tuple(sorted(columns))))
        assert walks.walk(sets.plant(max_size)) == by_size(expected)
    assert sorted(found) == expected


@given(spread_out(any_matrices()), st.integers(1, 4))
def test_the_tree_meets_every_hitting_set(case, max_size):
    small, wide, places = case
    rows, found = [move(row, places) for row in small.rows], set()
    rows += rows * 12 + [places]  # more than a word of rows
    each_hitting_set(Matrix(wide.n, rows), min(max_size, 2), lambda s: found.add(frozenset(s)))
    near = (set(s) for size in (1, 2)[:max_size] for s in combinations(range(wide.n), size))
    assert found == {frozenset(s) for s in near if all(s.intersection(row) for row in rows)}


@pytest.mark.parametrize("count", [1, 2, 5])
def test_threads_share_a_long_walk_without_loss(count):
    sets, listed = SmallSets(plain(stopset.load("golay:24")), False, 8), []
    with on(count):
        counts = walks.walk(sets.plant(8), listed.append)
    assert counts == stopset.spectrum("golay:24", 8).counts
    assert len(set(map(frozenset, listed))) == len(listed) == counts.total()


def weights_by_numpy(basis, n):
    words = np.zeros((1, n), np.uint8)
    for word in basis:
        words = np.vstack([words, words ^ np.array([word >> j & 1 for j in range(n)], np.uint8)])
    return np.bincount(words.sum(axis=1, dtype=int), minlength=n + 1).tolist()


@given(st.sampled_from([5, 63, 64, 65, 127, 128, 129]), st.integers(0, 15), st.randoms(), threads)
def test_the_weights_of_a_span(n, k, rng, count):
    basis = list(linear.basis_of(rng.getrandbits(n) for _ in range(k)).values())
    with on(count):
        assert codewords.weights_of_span(basis, n) == weights_by_numpy(basis, n)


@given(st.sampled_from([9, 20, 26, 65, 130]), st.integers(1, 14), st.integers(0, 2**32))
def test_the_windows_meet_every_light_word(n, k, seed):
    rng = Random(seed)
    words = (rng.getrandbits(n) & rng.choice([-1, rng.getrandbits(n)]) for _ in range(k))
    basis = list(linear.basis_of(words).values())
    windows, weights = codewords.Windows(basis, n), weights_by_numpy(basis, n)
    for most in range(1, min(n, 60)):
        found = walks.walk(windows.plant(most))
        assert set(found) == {w for w in range(1, most + 1) if weights[w]}
        assert all(found[w] >= weights[w] for w in found)


@pytest.mark.parametrize("code", ["qr:47", "qr:71", "bch:127,106", "rm:2,7"])
def test_a_dense_code_has_its_minimum_distance_and_no_more(code):
    document = document_of(code, stopset.minimum_distance(code))
    assert check_solution(document).certified
    document["claim"] |= {
        "status": "bounded",
        "lower": document["claim"]["upper"] + 1,
        "upper": None,
    }
    del document["witness"]
    assert "codeword" in objections(document)


@given(
    any_matrices(), st.integers(1, 7), st.integers(0, 4), KINDS, st.booleans(), st.integers(0, 3)
)
def test_the_trap_tree_meets_every_trap(matrix, size, odd, kind, non_elementary, shift):
    expected = all_traps(matrix, size, odd, kind, non_elementary).values()
    # Lone columns with too many odd checks push the others across the word boundaries.
    pad = [0, 60, 61, 124][shift]
    rows = [[j] for j in range(pad) for _ in range(5)] + [[j + pad for j in r] for r in matrix.rows]
    claim = {"max_odd": odd, "kind": kind, "non_elementary": non_elementary}
    counter = TrapCount(Matrix(matrix.n + pad, rows), claim, [])
    walks.walk(counter.plant(size), lambda members: counter.record(range(size + 1), members))
    assert counter.counts() == Counter(f"{a},{b}" for a, b in expected)


@given(turbo_codes(), kinds, st.integers(1, 14), threads)
def test_the_trellises_give_every_turbo_set_once(code, of, max_size, count):
    rebuilt, found = Turbo(description(code), list(code.interleaver)), []
    trellises = turbo_trellises.Trellises(rebuilt, of == "codewords")
    with on(count):
        walks.walk(
            trellises.plant(max_size), trellises.with_parity(range(1, max_size + 1), found.append)
        )
    assert sorted(found) == sorted(s for s in turbo_sets(code, of) if s.bit_count() <= max_size)


@pytest.mark.parametrize("of", ["stopping", "codewords"])
@pytest.mark.parametrize(
    ("code", "size"),
    [
        ("lte:72", 21),
        (TurboCode(HAMMING, "random/12"), 8),
        (TurboCode("1+D+D^2+D^4/1+D^3+D^4", "random/66", puncturing="10/01"), 12),
    ],
)
def test_longer_turbo_spectra_are_certified(code, size, of):
    result = stopset.turbo_spectrum(code, size, of=of)
    assert sum(result.counts.values()) > 10
    assert report_on(stopset.load(code), result).certified


def test_a_trellis_that_is_too_large_gives_way_to_the_checks(monkeypatch):
    monkeypatch.setattr(turbo_trellises, "_MAX_STATES", 2)
    document = document_of("lte:40", stopset.turbo_spectrum("lte:40", 12))
    assert check_solution(document).certified
    document["claim"]["counts"]["12"] += 1
    assert "of size 12" in objections(document)


def test_a_forecast_is_near_the_true_number_of_nodes():
    forests, nodes = SmallSets(plain(stopset.load("tanner:155")), False, 12).plant(12), []
    forests[0].walk(1, False, lambda so_far, *_: nodes.append(so_far))
    assert 0.7 < forests[0].forecast(4096, 60)[0] / nodes[-1] < 1.4


def test_a_walk_that_is_too_large_to_forecast_goes_on(monkeypatch):
    monkeypatch.setattr(walks, "monotonic", iter(range(10**6)).__next__)
    forests = SmallSets(plain(stopset.load("golay:24")), False, 6).plant(6)
    counts = walks.walk(forests, ahead=walks.Forecast(np.inf, np.inf))
    assert counts == stopset.spectrum("golay:24", 6).counts


def test_a_check_tells_its_progress_and_can_be_cancelled(tmp_path):
    document, states = document_of("tanner:155", stopset.stopping_distance("tanner:155")), []
    (tmp_path / "a.json").write_text(stopset.artifacts.documents.render(document))

    def follow(state):
        states.append(state)
        if state.fraction:
            budget.cancel()

    budget = Budget(progress=follow, threads=1)
    report = stopset.verify_solution(tmp_path / "a.json", budget=budget)
    assert (report.accepted, report.certified) == (True, False)
    assert states[-1].stage == "no stopping set is smaller than 18"
    assert 0 < states[-1].fraction < 1
