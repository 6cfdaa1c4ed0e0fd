"""Each method for codewords against brute force, whichever the automatic choice would be."""

from random import Random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import stopset
from stopset import Budget, CheckMatrix
from stopset.algebra.permutations import move
from stopset.codes import cyclic
from stopset.codes.check_matrix import native, row_basis
from stopset.distance.brouwer_zimmermann import Windows
from stopset.distance.codeword_methods import Codewords
from stopset.distance.light_words import light_words
from stopset.runtime.jobs import one_by_one
from stopset.runtime.run import Run
from tests.reference import all_sets, any_matrices, by_size, row_space, shuffled, spread_out

pytestmark = pytest.mark.kernels


@st.composite
def cyclic_matrices(draw):
    n = draw(st.integers(2, 12))
    matrix = cyclic.shifts(n, tuple(draw(st.sets(st.integers(0, n - 1), min_size=1))), n)
    return matrix.extended() if draw(st.booleans()) else matrix


def words_by_windows(matrix, max_size, expected):
    windows = Windows(matrix.n, row_basis(matrix), Run(Budget(threads=2)))
    assert {len(word) % 4 for word in expected} <= windows.residues
    windows.plan(max_size + 1)
    found, lightest = [], []
    sink = one_by_one(found.append)
    for step in windows.passes():
        assert windows.count(step, native(matrix), (False, 1, max_size), sink)[0]
        lightest += filter(None, [windows.lightest(step, max_size)[1]])
        assert {word for word in expected if len(word) < step.bound} <= set(found)
        if step.bound > max_size:
            break
    assert min(map(len, lightest), default=None) == min(map(len, expected), default=None)
    return sorted(found)


@settings(max_examples=4 * settings().max_examples)
@given(st.one_of(any_matrices(), cyclic_matrices()), st.integers(1, 13))
def test_windows_find_each_word_once_and_bound_the_rest(instructions, matrix, max_size):
    assume(matrix.k)
    max_size = min(max_size, matrix.n)
    expected = all_sets(matrix, "codewords", max_size)
    assert words_by_windows(matrix, max_size, expected) == sorted(expected)


@given(spread_out(any_matrices()))
def test_windows_and_listing_across_word_boundaries(instructions, case):
    small, wide, places = case
    assume(small.k)
    expected = [move(word, places) for word in all_sets(small, "codewords")]
    assert words_by_windows(wide, small.n, expected) == sorted(expected)
    counts = Codewords(wide, Run(Budget())).distribution(wide.n)
    assert {w: c for w, c in enumerate(counts) if w and c} == by_size(expected)


@given(any_matrices())
def test_listing_the_code_or_its_dual_gives_the_weights(matrix):
    counts = Codewords(matrix, Run(Budget())).distribution(matrix.n)
    assert {w: c for w, c in enumerate(counts) if w and c} == by_size(all_sets(matrix, "codewords"))


@pytest.mark.parametrize(("n", "k"), [(40, 20), (65, 21), (90, 70), (129, 19), (530, 515)])
def test_windows_agree_with_listing_on_larger_random_codes(instructions, n, k):
    rng = Random(n)
    matrix = CheckMatrix([[rng.getrandbits(1) for _ in range(n)] for _ in range(n - k)])
    counts = Codewords(matrix, Run(Budget())).distribution(n)
    distance = next(w for w in range(1, n) if counts[w])
    listed = []
    stopset.spectrum(matrix, distance + 1, of="codewords", on_set=listed.append)
    assert by_size(set(listed)) == {w: counts[w] for w in (distance, distance + 1) if counts[w]}


@pytest.mark.parametrize(
    ("name", "weight", "count"), [("qr:47", 11, 4324), ("qr:48", 12, 17296), ("rm:2,6", 16, 2604)]
)
def test_minimum_weight_words_with_and_without_cyclic_structure(name, weight, count):
    for matrix in stopset.load(name), shuffled(stopset.load(name)):
        listed = []
        result = stopset.spectrum(matrix, weight, of="codewords", on_set=listed.append)
        assert result.counts == by_size(set(listed)) == {weight: count}


@given(any_matrices(), st.sampled_from([0, 16]))
def test_light_words_come_one_weight_at_a_time(monkeypatch, matrix, spanned):
    assume(matrix.rank)
    monkeypatch.setattr("stopset.distance.light_words._MAX_SPANNED", spanned)
    found = dict(light_words(matrix.n, row_basis(matrix), 2**30, 2**30, Run(Budget())))
    words = [tuple(sorted(word)) for word in row_space(matrix.rows)]
    assert found == {w: sorted(x for x in words if len(x) == w) for w in range(1, matrix.n + 1)}
