import subprocess
import sys
from collections import Counter
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stopset
from stopset import Budget, spectrum
from tests.reference import all_sets, any_matrices, by_size, kinds, shuffled

pytestmark = pytest.mark.kernels


@given(any_matrices(), kinds, st.integers(1, 14), st.booleans(), st.booleans())
def test_counts_and_lists_match_brute_force(matrix, of, max_size, minimal, listing):
    listed, expected = [], all_sets(matrix, of, max_size, minimal)
    result = spectrum(
        matrix, max_size, of=of, minimal=minimal, on_set=listed.append if listing else None
    )
    assert (result.status, result.counts, result.complete_to) == (
        "exact",
        by_size(expected),
        max_size,
    )
    assert sorted(listed) == sorted(expected) * listing


@pytest.mark.parametrize(
    ("code", "max_size", "counts"),
    [
        ("tanner:155", 19, {18: 465, 19: 2015}),
        ("margulis:11", 16, {}),
        ("hamming:63", 3, {3: 2261}),
        ("hamming:127", 3, {3: 11970}),
    ],
)
def test_confirmed_counts_of_families(code, max_size, counts):
    assert spectrum(code, max_size).counts == counts


@pytest.mark.parametrize(
    ("file", "max_size", "counts"),
    [
        ("wimax_576_0.5.alist", 18, {13: 24, 16: 24, 18: 24}),
        ("Mackay_408.33.864.alist", 16, {14: 1, 15: 3, 16: 2}),
        ("96.3.963.alist", 10, {6: 3, 7: 1, 8: 28, 9: 10, 10: 306}),
        ("Margulis2640.1320.3.alist", 16, {}),
    ],
)
def test_confirmed_counts_of_shuffled_real_matrices(corpus, file, max_size, counts):
    result = spectrum(shuffled(stopset.load(corpus / file)), max_size)
    assert (result.status, result.counts) == ("exact", counts)


def test_listing_expands_the_orbits_of_a_symmetric_search():
    matrix, listed = shuffled(stopset.load("tanner:155")), []
    spectrum(matrix, 19, on_set=listed.append)
    assert by_size(set(listed)) == by_size(listed) == {18: 465, 19: 2015}
    assert all(map(matrix.is_stopping_set, listed))


def test_listing_streams_when_the_orbits_are_too_large(monkeypatch):
    monkeypatch.setattr("stopset.distance.spectrum._MAX_EXPANDED", 100)
    listed = []
    spectrum("tanner:155", 18, on_set=listed.append)
    assert len(listed) == len(set(listed)) == 465


def test_a_search_cut_short_claims_only_what_it_finished():
    def cancel_at_19(progress):
        if int(progress.stage.split()[-1] if "size" in progress.stage else 0) > 19:
            budget.cancel()

    budget = Budget(progress=cancel_at_19)
    result = spectrum("tanner:155", 40, budget=budget)
    assert (result.status, result.interrupted, result.complete_to) == ("bounded", True, 19)
    assert result.counts == {18: 465, 19: 2015}


def test_an_exception_in_the_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        spectrum("golay:24", 8, on_set=lambda _: 1 / 0)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_counting_millions_of_sets_takes_little_memory():
    program = (
        "import stopset; print(stopset.spectrum([[0] * 25], 25).counts[12]);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    count, kilobytes = map(int, subprocess.check_output([sys.executable, "-c", program]).split())
    assert count == comb(25, 12)
    assert kilobytes < 200_000


def test_weight_enumerator_of_the_golay_code():
    weights = Counter()
    result = spectrum(
        "golay:24", 24, of="codewords", on_set=lambda word: weights.update([len(word)])
    )
    assert result.counts == weights == {8: 759, 12: 2576, 16: 759, 24: 1}
