"""Belief propagation against a plain reference, and simulated rates against exact ones."""

import csv
import warnings
from itertools import product
from math import erfc, sqrt
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stopset
from stopset import Budget, CheckMatrix, InputError, SoftDecoder, _kernels, load, simulate
from stopset.codes.check_matrix import with_punctured
from stopset.decoding.channels import noisy_channel
from tests.reference import any_matrices, spread_out

pytestmark = pytest.mark.kernels


def reference(matrix, llrs, method, scale, iterations, clip=30):
    messages = {(i, j): 0.0 for i, row in enumerate(matrix.rows) for j in row}
    beliefs = [np.array(llrs)]
    for _ in range(iterations):
        sent = {(i, j): beliefs[-1][j] - value for (i, j), value in messages.items()}
        for i, j in messages:
            others = np.array([sent[i, other] for other in matrix.rows[i] if other != j])
            if method == "min-sum":
                value = scale * np.sign(others).prod() * np.abs(others).min(initial=np.inf)
            else:
                with np.errstate(divide="ignore"):
                    value = 2 * np.arctanh(np.tanh(others / 2).prod())
            messages[i, j] = np.clip(value, -clip, clip)
        beliefs.append(
            llrs + np.array([sum(messages[i, j] for i in c) for j, c in enumerate(matrix.columns)])
        )
    return np.array(beliefs)


@settings(max_examples=40)
@given(
    st.one_of(any_matrices(), spread_out(any_matrices()).map(lambda triple: triple[1])),
    st.sampled_from(["sum-product", "min-sum"]),
    st.integers(0, 99),
)
def test_beliefs_agree_with_the_reference(instructions, matrix, method, seed):
    rng = np.random.default_rng(seed)
    llrs = rng.normal(0.5, 2, matrix.n) * (rng.random(matrix.n) > 0.1)
    trace = SoftDecoder(matrix, method, iterations=3, scale=0.75, clip=20).trace(llrs)
    expected = reference(matrix, llrs, method, 0.75, len(trace.beliefs) - 1, 20)
    assert trace.beliefs == pytest.approx(expected, abs=0.01)
    assert (trace.ends == "codeword") == matrix.is_codeword(trace.columns)


def test_a_frame_is_decoded_alike_in_any_lane_and_on_any_processor():
    decoder = SoftDecoder("tanner:155")
    llrs = np.random.default_rng(0).normal(2.2, 2.1, (60, 155))
    batch = decoder.decode_batch(llrs, threads=3)
    _kernels.force_portable(True)
    try:
        alone = [decoder.decode(row) for row in llrs]
    finally:
        _kernels.force_portable(False)
    assert set(batch.outcomes) == {"decoded", "undecoded"}
    assert [(str(r), r.iterations) for r in alone] == [(str(r), r.iterations) for r in batch]


@pytest.mark.parametrize("method", ["sum-product", "min-sum"])
def test_no_nan_at_any_level_with_single_checks_and_punctured_bits(method):
    matrix = CheckMatrix.from_rows(160, [*load("tanner:155").rows, [155], [0, 156], [], range(158)])
    decoder = SoftDecoder(with_punctured(matrix, [0, 1, 155, 156]), method)
    for size in 0, 1e-40, 1e3, np.inf:
        assert np.isfinite(
            decoder.trace(np.random.default_rng(0).choice([-size, size], 160)).beliefs
        ).all()
    for channel, points in ("awgn", [-100, 100]), ("bsc", [0.5, 0]):
        worst, best = simulate(decoder, points, channel=channel, max_frames=64).curves[method]
        assert (worst.fer, best.fer) == (1, 0)
        assert 0.45 < worst.ber < 0.55


def test_eb_n0_uses_the_true_rate():
    """A repetition code gains nothing, whatever its redundant rows and punctured bits."""
    rows = [[0, 1], [1, 2], [2, 3], []]
    for matrix in (
        CheckMatrix.from_rows(4, rows),
        with_punctured(CheckMatrix.from_rows(4, rows), [1]),
    ):
        rates = simulate(SoftDecoder(matrix), [3], errors=3000, confidence=0.999).curves[
            "sum-product"
        ][0]
        assert rates.fer_low < erfc(sqrt(10**0.3)) / 2 < 1.1 * rates.fer_high


def test_the_noise_is_normal_far_into_the_tails():
    channel = noisy_channel(CheckMatrix.from_rows(100_000, []), "awgn", 10 * np.log10(0.5))
    noise = np.concatenate([channel.frame(0, frame) for frame in range(20)]) / 2 - 1
    for level in -4, -3.7, -1, 0, 0.1, 2, 3.7:
        expected = len(noise) * erfc(abs(level) / sqrt(2)) / 2
        assert abs((noise * np.sign(level + 1e-9) > abs(level)).sum() - expected) < 4 * sqrt(
            expected
        )


@pytest.mark.parametrize("method", ["sum-product", "min-sum"])
def test_plain_and_biased_rates_hold_the_exact_one(method):
    """Over all codewords, so that ties decided in favour of the zero word would show."""
    decoder, p = SoftDecoder("hamming:7", method), 0.01
    flips = np.array(list(product([0, 1], repeat=7)))
    chances = p ** flips.sum(axis=1) * (1 - p) ** (7 - flips.sum(axis=1))
    exact = [
        chances
        @ (decoder.decode_batch((1 - 2 * (flips ^ word)) * np.log((1 - p) / p)).words != word).any(
            axis=1
        )
        for word in flips
        if decoder.matrix.is_codeword(np.flatnonzero(word))
    ]
    assert exact == pytest.approx([exact[0]] * 16)
    for traps in None, [[0, 1], [2, 3, 4], [4, 5, 6]]:
        result = simulate(decoder, [p], channel="bsc", traps=traps, errors=2000, confidence=0.999)
        assert result.curves[method][0].fer_low < exact[0] < result.curves[method][0].fer_high


def test_biased_noise_reaches_a_rate_that_plain_frames_cannot():
    decoder = SoftDecoder([[1, 1, 0], [0, 1, 1]])
    result = simulate(decoder, [14], traps=[[0, 1, 2]], errors=3000, confidence=0.999)
    rates = result.curves["sum-product"][0]
    assert rates.fer_low < erfc(sqrt(10**1.4)) / 2 < rates.fer_high < 1.5 * rates.fer_low < 1e-11


def test_failures_are_classified_by_their_last_iterations():
    decoder = SoftDecoder("tanner:155", "min-sum", iterations=90)
    result = simulate(
        decoder, [0.04], channel="bsc", errors=60, traced=999, budget=Budget(threads=3)
    )
    rates, failures = result.curves["min-sum"][0], result.failures["min-sum"]
    assert len(failures) == rates.frame_errors
    assert sum(failure.ends == "aperiodic" for failure in failures) == rates.aperiodic_traps > 0
    assert all(failure.errors[-1] == len(failure.columns) for failure in failures)
    assert SoftDecoder([[1, 1], [1, 1]], "min-sum").trace([1, -1]).ends == "periodic"
    assert SoftDecoder([[1, 1]], clip=1).trace([5, -5]).ends == "point"


def test_a_rescue_only_removes_errors_and_a_trace_lists_the_rest(cli):
    cli("traps tanner:155 --max-size 8 --max-odd 2 --list t.txt")
    line = "simulate tanner:155 --points 5 --traps t.txt --bias 1.3 --clip 12 --errors 0"
    line += " --max-frames 300"
    curves = cli(
        f"{line} --decoder sum-product --decoder sum-product+rescue --trace a.csv --json"
    ).json["curves"]
    (plain,), (rescued,) = curves.values()
    assert 0 < rescued["rescued"] == plain["frame_errors"] - rescued["frame_errors"]
    row = next(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert row["errors"].split()[-1] == row["a"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: SoftDecoder("hamming:7").decode([np.nan] * 7), "not a number"),
        (lambda: SoftDecoder("hamming:7").decode([1] * 6), "7 ratios"),
        (lambda: simulate(SoftDecoder("hamming:7"), [0.6], channel="bsc"), "from 0 to 0.5"),
        (lambda: simulate(SoftDecoder("hamming:7"), [0.1], channel="erasure"), "not for"),
        (lambda: simulate(SoftDecoder([[1]]), [1]), "carries a bit"),
        (lambda: simulate(SoftDecoder("hamming:7"), [1], traps=[[7]]), "0..6"),
        (lambda: simulate(stopset.ErasureDecoder("hamming:7"), [0.1], traps=[[1]]), "awgn"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("method", ["sum-product", "min-sum"])
@pytest.mark.parametrize("size", [4, 31, 56, 127, 1e6, 1e300, np.inf])
def test_ratios_of_any_size_are_corrected(instructions, method, size):
    word = stopset.Encoder("wifi:648,1/2").encode(np.arange(324) % 2)
    llrs = np.where(word, -size, size)
    llrs[[5, 300, 640]] *= -1
    assert (SoftDecoder("wifi:648,1/2", method).decode(llrs).word == word).all()


@pytest.mark.parametrize("method", ["sum-product", "min-sum"])
def test_eight_bits_and_known_bits_decode_as_well_as_small_ratios(instructions, method):
    llrs = np.random.default_rng(0).normal(4, 2.83, (300, 155))
    decoder = SoftDecoder("tanner:155", method)
    quantised = (10 * llrs).round().clip(-128, 127).astype(np.int8)
    known = np.where(np.arange(155) < 20, np.inf, llrs)
    mixed = np.stack([llrs, quantised, known], axis=1).reshape(-1, 155)
    batch = decoder.decode_batch(mixed)
    assert batch.words.any(axis=1).sum() <= 3
    alone = [decoder.decode_batch(part).iterations for part in (llrs, quantised, known)]
    assert (alone == batch.iterations.reshape(-1, 3).T).all()


def test_large_beliefs_agree_with_min_sum_without_a_limit():
    matrix, llrs = load("tanner:155"), np.random.default_rng(1).normal(1e4, 7e3, 155)
    expected = reference(matrix, llrs, "min-sum", 1, 1, np.inf)[1]
    for method in "sum-product", "min-sum":
        beliefs = SoftDecoder(matrix, method, iterations=1).trace(llrs).beliefs
        assert beliefs[1] == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ([1, 1, 0, 1, 0, 0, 0], "bits"),
        (np.array([1, 1, 0, 1, 0, 0, 0], bool), "bits"),
        ([0.9, 0.8, 0.1, 0.7, 0.2, 0.1, 0.0], "probabilities"),
        (np.array([250, 240, 3, 200, 9, 0, 20], np.uint8), "unsigned"),
    ],
)
def test_what_cannot_be_ratios_gets_a_warning(given, named):
    decoder = SoftDecoder("hamming:7")
    for call in decoder.decode, decoder.trace:
        with pytest.warns(stopset.InputWarning, match=named):
            call(given)
    with warnings.catch_warnings(action="error"):
        decoder.decode_batch([[-1, -1, 1, -1, 1, 1, 1], [0] * 7])
        decoder.decode([2.5] * 7)


def test_a_simulation_keeps_to_its_clip_however_large_the_ratios():
    """Three messages of 1 outweigh just the wrong ratios above −3."""
    decoder = SoftDecoder("tanner:155", "min-sum", clip=1)
    result = simulate(decoder, [11], errors=20, traced=20)
    assert max(max(failure.llrs) for failure in result.failures["min-sum"]) > 30
    for failure in result.failures["min-sum"]:
        assert failure.columns == tuple(j for j, x in enumerate(failure.llrs) if x < -3)
