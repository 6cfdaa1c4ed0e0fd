"""The erasure decoders and their failure counts against the definitions."""

import pickle
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stopset
from stopset import CheckMatrix, ErasureDecoder, InputError, erasure_profile, load
from stopset.decoding.erasure_decoder import all_rows
from stopset.decoding.failure_counts import FailureCounter
from stopset.runtime.budget import Budget
from stopset.runtime.run import Run
from tests.reference import (
    any_matrices,
    by_size,
    codewords,
    matrices,
    peel,
    row_space,
    shuffled,
    spread_out,
)

pytestmark = pytest.mark.kernels

CYCLIC = ["hamming:7", "hamming:8", "cyclic:9,1+x^3+x^6", "cyclic:9,1+x+x^2", "simplex:7"]


def fails(rows, words, erased, guesses):
    """Guess the lowest bit that shares a row with just one other, or else the lowest bit."""
    left = peel(rows, erased)
    if any(word and word <= left for word in words):
        return True
    for _ in range(guesses):
        if left:
            paired = [j for row in rows if len(left & set(row)) == 2 for j in left & set(row)]
            left = peel(rows, left - {min(paired or left)})
    return bool(left)


def failing(matrix, rows, guesses):
    words = codewords(matrix)
    subsets = (s for size in range(matrix.n + 1) for s in combinations(range(matrix.n), size))
    return [s for s in subsets if fails(rows, words, s, guesses)]


@st.composite
def decoders(draw):
    guesses = draw(st.sampled_from([0, 0, 1, 2]))
    if draw(st.booleans()):
        method = draw(st.sampled_from(["peeling", "peeling", "ml"]))
        return ErasureDecoder(draw(matrices(9, 7)), method, guesses=guesses)
    method, rows = (
        draw(st.sampled_from(["agd-a", "agd-b"])),
        draw(st.sampled_from(["given", "cogs"])),
    )
    return ErasureDecoder(draw(st.sampled_from(CYCLIC)), method, guesses=guesses, rows=rows)


def images(decoder):
    rows, n = decoder.matrix.rows, decoder.matrix.n
    return [[j for j in range(n) if p[j] in row] for p in decoder.permutations for row in rows]


@given(decoders(), st.integers(0, 2**32))
def test_words_and_counts_agree_with_brute_force(instructions, decoder, seed):
    matrix, n, rng = decoder.matrix, decoder.matrix.n, Random(seed)
    expected = failing(matrix, images(decoder), n if decoder.method == "ml" else decoder.guesses)
    assert erasure_profile(decoder).counts == by_size(expected)
    words = sorted(map(sorted, codewords(matrix)))
    masks = np.array(list(product([False, True], repeat=n)))
    sent = np.array([[j in word for j in range(n)] for word in rng.choices(words, k=len(masks))])
    batch = decoder.decode_batch(np.where(masks, -1, sent))
    assert ((batch.words == sent) | (masks & (batch.words == -1))).all()
    stuck = {tuple(np.flatnonzero(mask)) for mask in masks[batch.outcomes != "decoded"]}
    assert stuck == set(expected)
    assert "no codeword" not in batch.outcomes


@given(decoders(), st.integers(0, 2**32))
def test_any_word_gets_the_right_outcome_and_no_invented_bit(decoder, seed):
    rng, n, words = Random(seed), decoder.matrix.n, codewords(decoder.matrix)
    for _ in range(20):
        received = rng.choices([0, 1, -1], [2, 1, 3], k=n)
        fitting = [w for w in words if all(b in (-1, j in w) for j, b in enumerate(received))]
        result = decoder.decode(received)
        assert (result.outcome == "no codeword") == (not fitting)
        if not fitting:
            assert result.word.tolist() == received
            continue
        open_bits = {j for j in range(n) if len({j in w for w in fitting}) > 1}
        assert all(bit in (-1, j in fitting[0]) for j, bit in enumerate(result.word))
        if decoder.method == "ml":
            assert set(result.erased) == open_bits
        else:
            left = peel(images(decoder), [j for j in range(n) if received[j] < 0])
            assert open_bits <= set(result.erased) <= left
            assert decoder.guesses or set(result.erased) == left


@settings(max_examples=25)
@given(spread_out(any_matrices()), st.sampled_from([0, 1, 999]))
def test_counts_across_word_boundaries(instructions, triple, guesses):
    _, wide, _ = triple
    pairs = [s for size in (1, 2) for s in combinations(range(wide.n), size)]
    received = np.zeros((len(pairs), wide.n), np.int8)
    for row, pattern in zip(received, pairs, strict=True):
        row[list(pattern)] = -1
    decoder = ErasureDecoder(wide, guesses=guesses)
    outcomes = decoder.decode_batch(received).outcomes
    expected = by_size(
        s for s, outcome in zip(pairs, outcomes, strict=True) if outcome != "decoded"
    )
    assert erasure_profile(decoder, 2).counts == expected


@given(any_matrices(), st.sampled_from([0, 1, 99]))
def test_counting_from_minimal_sets_agrees_with_trying_all(matrix, guesses):
    quick, plain = (FailureCounter(matrix, guesses, Run(Budget(threads=1))) for _ in range(2))
    quick._from_minimal_sets(min(6, matrix.n))
    plain.count_to(len(quick.counts) - 1)
    assert quick.counts == plain.counts


def test_ml_decoding_with_more_guesses_than_a_machine_word():
    rng = np.random.default_rng(1)
    matrix = CheckMatrix(rng.integers(0, 2, (200, 300)))
    sent = rng.integers(0, 2, matrix.k) @ matrix.dual().to_numpy() % 2
    received = np.where(rng.permutation(300) < 180, -1, sent)
    assert (ErasureDecoder(matrix, "ml").decode(received).word == sent).all()
    assert len(ErasureDecoder(matrix, guesses=100).decode(received).erased) > 0


def test_the_confirmed_counts():
    ml = erasure_profile(ErasureDecoder(shuffled(load("golay:24")), "ml")).counts
    assert [ml[size] for size in range(8, 14)] == [759, 12144, 91080, 425040, 1313116, 2496144]
    assert erasure_profile("tanner:155", 19).counts == {18: 465, 19: 465 * 137 + 2015}


def test_a_profile_that_is_cut_short_says_so_and_brackets_the_rate():
    assert erasure_profile("bch:31,16", budget=Budget(time_limit=0)).status == "bounded"
    whole, part = erasure_profile("hamming:15"), erasure_profile("hamming:15", 3)
    low, high = whole.frame_error_bounds(0.2)
    expected = sum(c * 0.2**s * 0.8 ** (15 - s) for s, c in whole.counts.items())
    assert low == high == pytest.approx(expected)
    assert part.frame_error_bounds(0.2)[0] < low < part.frame_error_bounds(0.2)[1]
    assert [whole.frame_error_bounds(p) for p in (0, 1)] == [(0, 0), (1, 1)]


@pytest.mark.parametrize(
    ("code", "method", "moves", "classes"),
    [
        ("golay:23", "agd-a", 23, 11),
        ("golay:24", "agd-b", 253, 12),
        ("bch:31,16", "agd-a", 31, 15),
        ("hamming:15", "agd-a", 15, 1),
    ],
)
def test_the_papers_rows_are_a_basis_of_different_cogs(code, method, moves, classes):
    matrix, decoder = load(code), ErasureDecoder(code, method)
    rows = decoder.matrix.rows
    assert len(set(decoder.permutations)) == moves
    assert len(rows) == decoder.matrix.rank == matrix.rank
    assert CheckMatrix.from_rows(matrix.n, rows + matrix.rows).rank == matrix.rank
    orbits = {frozenset(frozenset(p[j] for j in r) for p in decoder.permutations) for r in rows}
    assert len(orbits) == classes


def test_rows_that_are_not_of_cyclic_form_are_kept():
    matrix = load("dual:dual:bch:15,7")
    assert ErasureDecoder(matrix, "agd-a").matrix == matrix
    assert row_space(all_rows(ErasureDecoder(matrix, "agd-b"), Run(Budget())).rows) == row_space(
        matrix.rows
    )


def test_a_decoder_can_be_sent_to_another_process():
    decoder = ErasureDecoder("hamming:7")
    decoder.decode("0000000")
    assert str(pickle.loads(pickle.dumps(decoder)).decode([1, None, 0, 1, -1, 0, 0])) == "1101000"


@pytest.mark.parametrize(("code", "size", "radius"), [("bch:15,7", 2, 2), ("simplex:7", 2, 1)])
def test_permutation_decoding_corrects_exactly_the_words_within_its_radius(code, size, radius):
    found = stopset.pd_set(code, size, target=99)
    decoder = stopset.PermutationDecoder(code, found.information_set, found.permutations, size)
    n = decoder.matrix.n
    words = np.array([[j in word for j in range(n)] for word in codewords(decoder.matrix)])
    received = np.random.default_rng(0).integers(0, 2, (2000, n))
    distances = (received[:, None] != words).sum(axis=2)
    near = distances.min(axis=1) <= radius
    batch = decoder.decode_batch(received)
    assert decoder.radius == radius
    assert ((batch.outcomes == "decoded") == near).all()
    assert (batch.words == np.where(near[:, None], words[distances.argmin(axis=1)], received)).all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ErasureDecoder("hamming:7").decode("0101"), "7 bits, not 4"),
        (lambda: ErasureDecoder("hamming:7").decode("0101012"), "'2'"),
        (lambda: ErasureDecoder("hamming:7").decode([0.5] * 7), "0.5"),
        (lambda: ErasureDecoder("hamming:7").decode_batch(np.full((2, 7), 255, np.uint8)), "255"),
        (lambda: ErasureDecoder("hamming:7").decode_batch(np.zeros(7)), "each row"),
        (lambda: ErasureDecoder("tanner:155", "agd-a"), "cyclic"),
        (lambda: ErasureDecoder("cyclic:6,1+x^2", "agd-b"), "odd length"),
        (lambda: ErasureDecoder("hamming:7", "sad"), "needs permutations"),
        (
            lambda: ErasureDecoder("hamming:7", "sad", permutations=[[1, 0, 2, 3, 4, 5, 6]]),
            "no auto",
        ),
        (lambda: stopset.PermutationDecoder("hamming:7"), "stopset pd"),
        (lambda: erasure_profile("tanner:155"), "maximum size"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
