"""Turbo codes against shift registers and the definitions of Rosnes and Ytrehus."""

import json
from collections import Counter
from fractions import Fraction
from functools import reduce
from itertools import cycle, permutations, product
from operator import or_
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import stopset
from stopset import Budget, ErasureDecoder, InputError, TurboCode, TurboDecoder
from stopset.codes import interleavers, lte
from tests.reference import report_on

pytestmark = pytest.mark.kernels

ENCODERS = {  # the forward and feedback polynomials, with bit i for D^i
    "1/1+D": (0b1, 0b11),
    "D/1+D": (0b10, 0b11),
    "1+D^2/1+D+D^2": (0b101, 0b111),
    "1+D+D^2/1+D": (0b111, 0b11),
    "1+D+D^3/1+D^2+D^3": (0b1011, 0b1101),
}
HAMMING = "1/0/1/1/1/0/0|0/1/0/1/1/1/0|0/0/1/0/1/1/1"
KINDS = st.sampled_from(["stopping", "codewords"])


def register(code, inputs):
    """The parity bit of each input, and the tail; None if it should end at zero and does not."""
    forward, feedback = ENCODERS[code.checks]
    memory = max(forward, feedback).bit_length() - 1
    state, parities, tail = 0, [], []
    for bit in inputs:
        state = state << 1 | bit ^ (state << 1 & feedback).bit_count() % 2
        parities.append((state & forward).bit_count() % 2)
    if code.termination == "dual":
        return None if state % 2**memory else (parities, [])
    for _ in range(memory):
        state <<= 1
        tail += [(state & feedback).bit_count() % 2, (state & forward).bit_count() % 2]
    return parities, tail


def constituent_words(code):
    """For each encoder, its columns and its words, as masks."""
    length = len(code.interleaver)
    sent = [cycle(pattern) for pattern in code.puncturing.split("/")]
    order = []
    for t in range(length):
        order += [("input", t), *((x, t) for x in (0, 1) if next(sent[x]) == "1")]
    tail = len(register(code, [0] * length)[1])
    order += [(x, length + i) for x in (0, 1) for i in range(tail)]
    column = {bit: j for j, bit in enumerate(order)}
    both = []
    for x in 0, 1:
        words = set()
        for inputs in product((0, 1), repeat=length):
            read = [inputs[code.interleaver.index(t)] for t in range(length)] if x else inputs
            if outputs := register(code, read):
                bits = {("input", t): bit for t, bit in enumerate(inputs)}
                bits |= {(x, t): bit for t, bit in enumerate(outputs[0] + outputs[1])}
                words.add(sum(bit << column[key] for key, bit in bits.items() if key in column))
        both.append((sum(1 << j for key, j in column.items() if key[0] != 1 - x), words))
    return both


def turbo_sets(code, of):
    """Pairs of supports of subcodes, or of words, that agree on the inputs."""
    (own_a, a), (own_b, b) = constituent_words(code)
    by_inputs = []
    for words in a, b:
        supports = {0}
        for word in words:
            supports |= {word} if of == "codewords" else {word | s for s in supports}
        by_inputs.append({})
        for support in supports:
            by_inputs[-1].setdefault(support & own_a & own_b, []).append(support)
    first, second = by_inputs
    return {s | t for key in first for s in first[key] for t in second.get(key, ())} - {0}


def largest_within(code, erased):
    encoders, before = constituent_words(code), None
    while erased != before:
        before = erased
        for own, words in encoders:
            erased = erased & ~own | reduce(or_, (w for w in words if not w & ~erased))
    return erased


def mask(columns):
    return sum(1 << j for j in columns)


@st.composite
def turbo_codes(draw, longest=7):
    checks = draw(st.sampled_from(list(ENCODERS)))
    termination = draw(st.sampled_from(["dual", "tails"]))
    shortest = 2 * max(ENCODERS[checks]).bit_length() - 1 if termination == "dual" else 1
    assume(shortest <= longest)
    length = draw(st.integers(shortest, longest - 2 * (termination == "tails")))
    pattern = st.one_of(st.just("1"), st.text("01", min_size=1, max_size=4))
    return TurboCode(
        checks,
        draw(st.permutations(range(length))),
        termination=termination,
        puncturing=f"{draw(pattern)}/{draw(pattern)}",
    )


@st.composite
def received_words(draw, codes):
    code = draw(codes)
    word = draw(st.sampled_from(sorted({0, *turbo_sets(code, "codewords")})))
    erased = draw(st.lists(st.integers(0, 3), min_size=code.matrix.n, max_size=code.matrix.n))
    return code, [word >> j & 1 for j in range(code.matrix.n)], [bool(e) for e in erased]


@given(turbo_codes(), KINDS, st.integers(1, 25), st.integers(1, 2))
def test_spectra_are_exact(instructions, code, of, size, threads):
    everything, listed = turbo_sets(code, of), []
    expected = sorted(s for s in everything if s.bit_count() <= size)
    budget = Budget(threads=threads)
    result = stopset.turbo_spectrum(code, size, of=of, on_set=listed.append, budget=budget)
    assert sorted(map(mask, listed)) == expected
    assert (result.status, result.counts) == ("exact", Counter(map(int.bit_count, expected)))
    assert all(map(code.is_stopping_set, listed[:20]))
    distance = stopset.turbo_distance(code, of=of)
    assert distance.upper == min(map(int.bit_count, everything))
    assert report_on(code.matrix, distance).certified


@given(turbo_codes())
def test_the_matrix_has_the_codewords_of_the_registers(code):
    words = turbo_sets(code, "codewords")
    assert len(words) + 1 == 2**code.matrix.k
    assert not any((w & mask(row)).bit_count() % 2 for w in words for row in code.matrix.rows)


@given(turbo_codes(), st.integers(2, 3))
def test_pruning_finds_only_true_sets_and_proves_nothing(code, prune):
    listed = []
    result = stopset.turbo_spectrum(code, 12, prune=prune, on_set=listed.append)
    light = {w for w in turbo_sets(code, "codewords") if w.bit_count() <= 12}
    assert light <= set(map(mask, listed)) <= turbo_sets(code, "stopping")
    assert (result.status, result.counts, result.lower) == ("bounded", {}, 1)


@pytest.mark.parametrize("length", [21, 22, 42, 43, 65, 130])
def test_long_codes_agree_with_the_search_on_their_matrix(length):
    code = TurboCode("1+D^2/1+D+D^2", f"random/{length}/{length}", termination="tails")
    listed, expected = [], []
    stopset.turbo_spectrum(code, 11, on_set=listed.append)
    stopset.spectrum(code.matrix, 11, on_set=expected.append)
    assert sorted(listed) == sorted(filter(code.is_stopping_set, expected)) != []


@given(received_words(turbo_codes()))
def test_theorem_1_decoding_stops_at_the_largest_turbo_stopping_set(case):
    code, word, erased = case
    result = TurboDecoder(code).decode([-1 if e else b for b, e in zip(word, erased, strict=True)])
    left = largest_within(code, mask(j for j, e in enumerate(erased) if e))
    assert str(result) == "".join("?" if left >> j & 1 else str(b) for j, b in enumerate(word))


@given(received_words(turbo_codes()), st.sampled_from(["lifo", "fifo"]), st.integers(1, 6))
def test_theorem_2_guessing_is_ml_and_a_cap_invents_nothing(case, order, cap):
    code, word, erased = case
    received = [-1 if e else b for b, e in zip(word, erased, strict=True)]
    gone = mask(j for j, e in enumerate(erased) if e)
    left = reduce(or_, (w for w in turbo_sets(code, "codewords") if not w & ~gone), 0)
    expected = "".join("?" if left >> j & 1 else str(b) for j, b in enumerate(word))
    assert str(TurboDecoder(code, improved=True, order=order).decode(received)) == expected
    capped = str(TurboDecoder(code, cap=cap, order=order).decode(received))
    assert all(ours in ("?", ml) for ours, ml in zip(capped, expected, strict=True))


def test_simulated_guessing_fails_on_the_same_frames_as_ml():
    decoders = [TurboDecoder("lte:40", improved=True, order=order) for order in ("lifo", "fifo")]
    decoders += [ErasureDecoder("lte:40", "ml"), TurboDecoder("lte:40", cap=8)]
    decoders.append(TurboDecoder("lte:40"))
    curves = stopset.simulate(decoders, [0.6], errors=None, max_frames=1500).curves
    lifo, fifo, ml, capped, plain = (rates.fer for (rates,) in curves.values())
    assert 0 < lifo == fifo == ml < capped < plain


def test_a_word_that_fits_no_codeword_is_reported():
    assert TurboDecoder("lte:40").decode("1" + "0" * 131).outcome == "no codeword"


@given(turbo_codes(5), KINDS)
def test_the_uniform_interleaver_is_the_mean_of_all(code, of):
    others = [code.with_interleaver(p) for p in permutations(code.interleaver)]
    total = Counter(s.bit_count() for other in others for s in turbo_sets(other, of))
    expected = {size: Fraction(count, len(others)) for size, count in total.items()}
    assert stopset.turbo_average(code, code.matrix.n, of=of).counts == expected


@pytest.mark.parametrize(
    "checks", [HAMMING, "1+D/1+D^2/1+D+D^2", "1+D^2/1+D+D^2/0|D/0/1+D", "1/1/0|1/0/1"]
)
def test_other_rates_and_block_codes(checks):
    code, listed, expected = TurboCode(checks, "random/8/3", puncturing="110/1"), [], []
    size = stopset.turbo_distance(code).upper + 2
    result = stopset.turbo_spectrum(code, size, on_set=listed.append)
    stopset.spectrum(code.matrix, size, on_set=expected.append)
    assert sorted(listed) == sorted(filter(code.is_stopping_set, expected)) != []
    assert report_on(code.matrix, result).certified


@given(st.lists(st.integers(0, 3), min_size=3, max_size=3), st.sampled_from(["dual", "tails"]))
def test_any_way_of_writing_an_encoder_of_rate_one_third(halves, termination):
    first, second, feedback = (
        "+".join(["1", *(f"D^{i + 1}" for i in range(2) if half >> i & 1)]) for half in halves
    )
    checks = f"{first}/{feedback}/0|{second}/0/{feedback}"
    assume(len(set(halves)) > 1)
    code = TurboCode(checks, "random/7", termination=termination)
    result = stopset.turbo_spectrum(code, 20, of="codewords")
    assert result.counts == stopset.spectrum(code.matrix, 20, of="codewords").counts
    assert termination == "dual" or code.matrix.k == 7
    assert report_on(code.matrix, result).certified


def test_a_shared_feedback_is_counted_once():
    checks = "1+D+D^3/1+D^2+D^3/0|1+D+D^2+D^3/0/1+D^2+D^3"
    matrix = TurboCode(checks, "qpp/40/3/10", termination="tails").matrix
    assert (matrix.n, matrix.k) == (5 * 40 + 2 * 3 * 3, 40)


def test_equal_codes_with_other_encoders_are_told_apart():
    a, b = (TurboCode("1+D^2/1+D+D^2", f"random/6/{s}", puncturing="10/01") for s in (9229, 9503))
    results = list(map(stopset.turbo_distance, (a, b)))
    assert [result.upper for result in results] == [6, 7]

    def pass_off(document):
        document["code"]["checks"] = list(map(list, a.matrix.rows))

    assert not report_on(b.matrix, results[1], pass_off).accepted


@pytest.mark.parametrize(
    "change",
    [
        lambda d: d["claim"].update(family="qpp"),
        lambda d: d["claim"].update(window=2),
        lambda d: d.update(interleaver="drp/16/1/0/0.1.2.3/0.1.2.3"),
    ],
)
def test_a_design_must_be_of_its_family(change):
    result = stopset.design_interleaver("turbo:1+D^2/1+D+D^2,tails,identity/16", tries=20)
    assert not report_on(result.matrix, result, change).accepted


def test_guessing_does_not_list_all_codewords():
    assert len(TurboDecoder("lte:40", improved=True, order="fifo").decode("?" * 132).erased) == 132


def test_every_lte_length_has_a_permutation():
    assert len(lte.LENGTHS) == len(lte._COEFFICIENTS.split()) == 188
    for length, pair in zip(lte.LENGTHS, lte._COEFFICIENTS.split(), strict=True):
        assert len(interleavers.parse(f"qpp/{length}/{pair}")) == length
    assert lte.lte(40).interleaver[13] == 1  # place 1 reads the input 3 + 10
    assert (stopset.load("lte:40").n, stopset.load("lte:40").k) == (132, 40)


def test_the_best_qpp_is_the_best_of_all():
    code = TurboCode("1+D^2/1+D+D^2", "identity/16", termination="tails")
    polynomials = (
        [(a * i + b * i * i) % 16 for i in range(16)] for a in range(16) for b in range(16)
    )
    inverses = {tuple(map(p.index, range(16))) for p in polynomials if len(set(p)) == 16}
    best = max(stopset.turbo_distance(code.with_interleaver(p)).upper for p in inverses)
    result = stopset.design_interleaver(code, family="qpp")
    assert (result.status, result.lower) == ("exact", best)
    assert stopset.turbo_distance(result.code).upper == best


def test_a_design_is_stored_verified_found_again_and_used(cli):
    code = "--feedback 1+D+D^2 --forward 1+D^2 --interleaver identity/16"
    found = cli(f"turbo design {code} --tries 50 -o best.json --json").json
    stored = json.loads(Path("best.json").read_text())
    assert found["status"] == "bounded"
    assert cli("verify best.json --strict").code == 0
    assert cli("turbo distance best.json --json").json["upper"] == found["lower"]
    again = cli(stored["found_by"]["command"].replace("'", "").removeprefix("stopset") + " --json")
    assert again.json["interleaver"] == found["interleaver"]
    assert cli("simulate best.json --decoder turbo-fifo+10 --points 0.5 --max-frames 100").code == 0
    assert cli("info best.json --json").json["n"] == 48
    assert cli(f"turbo design {code} --tries 5 --target 40").code == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda d: d["claim"].update(lower=d["claim"]["lower"] + 1, upper=d["claim"]["upper"] + 1),
        lambda d: d["witness"].__setitem__(0, 131),
        lambda d: d["turbo"]["interleaver"].reverse(),
        lambda d: d["turbo"].update(termination="dual"),
        lambda d: d["turbo"].update(checks="1+D"),
        lambda d: d.pop("turbo"),
    ],
)
def test_a_false_claim_is_rejected(change):
    result = stopset.turbo_distance("lte:40")
    assert not report_on(result.matrix, result, change).accepted


def test_a_search_that_is_cut_short_is_not_exact():
    code = lte.lte(128).with_interleaver("drp/128/95/63/0.2.1.3/2.1.0.3")
    result = stopset.turbo_spectrum(code, 60, budget=Budget(time_limit=0.3))
    assert result.status == "bounded"
    assert stopset.turbo_distance("lte:6144", budget=Budget(time_limit=0.3)).status == "bounded"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--feedback 1+D --forward 1 --interleaver twice.txt", "no permutation"),
        ("--feedback 1+D --forward 1 --interleaver qpp/40/2/10", "no permutation"),
        ("--feedback 1+D+D^2 --forward 1+D^2 --interleaver random/4", "dual-terminated"),
        ("--feedback D+D^2 --forward 1 --interleaver random/20", "constant term"),
        ("--feedback 1+x --forward 1 --interleaver random/20", "polynomial"),
        ("--feedback 1+D --forward 1 --interleaver missing.txt", "missing.txt"),
        ("--block hamming:7 --interleaver random/6", "multiple of 4"),
        ("missing.json", "No such file"),
        ("--feedback 1+D --forward 1/D --interleaver random/9", "one polynomial"),
        ("lte:41", "40 and 48"),
        ("golay:24", "needs a turbo code"),
    ],
)
def test_bad_input_gets_one_line(cli, options, cause):
    Path("twice.txt").write_text("0 1 2 2 4\n")
    outcome = cli(f"turbo distance {options}")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err


def test_an_interleaver_file_sends_i_to_entry_i(cli):
    Path("order.txt").write_text("3 5\n1\n4 0 2\n")
    name = cli("turbo info --feedback 1+D --forward 1 --interleaver order.txt --json").json["name"]
    assert TurboDecoder(name).code.interleaver == (3, 5, 1, 4, 0, 2)
    with pytest.raises(InputError, match="whole numbers"):
        TurboCode("1/1+D", [0.5, 1, 2])
