"""Punctured columns, in sizes as sent and on the erasure channel, against brute force."""

import json
from collections import Counter
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stopset
from stopset import Budget, ErasureDecoder, InputError, load
from stopset.algebra.permutations import move
from stopset.decoding import failure_counts
from stopset.distance import sat_and_ilp_models
from stopset.distance.codeword_methods import Codewords
from stopset.distance.tree_search import TreeSearch
from stopset.runtime.run import Run
from stopset.verify import codewords
from tests.distance.test_tree_search import generators_of
from tests.reference import (
    all_sets,
    any_matrices,
    kinds,
    peel,
    report_on,
    spread_out,
    symmetric_matrices,
)

pytestmark = pytest.mark.kernels

# Its first block of three columns is not sent.
TABLE = "4 2 3\n1 0 2 -1\n0 0 0 1\n\n0 1 1 1\n"


@st.composite
def punctured(draw, matrices=None):
    matrix = draw((matrices or any_matrices()).filter(lambda matrix: matrix.n > 1))
    rng = Random(draw(st.integers(0, 2**32)))
    count = rng.choice([1, 1, min(2, matrix.n - 1), rng.randrange(1, matrix.n)])
    return load(matrix, puncture=rng.sample(range(matrix.n), count))


def sent_sizes(matrix, sets):
    return Counter(len(set(columns) - set(matrix.punctured)) for columns in sets)


@pytest.fixture(params=[False, True], ids=["by elimination", "by the tree"])
def method(request, monkeypatch):
    monkeypatch.setattr(Codewords, "suits_tree", lambda _: request.param)
    if not request.param:
        monkeypatch.setattr(codewords, "_NOT_WORTH_ELIMINATING", 0)
        monkeypatch.setattr(codewords.Codewords, "_is_quicker", lambda *_: True)


@given(punctured(), kinds)
def test_distances_as_sent(method, matrix, of):
    find = stopset.stopping_distance if of == "stopping" else stopset.minimum_distance
    result, sizes = find(matrix, sent=True), sent_sizes(matrix, all_sets(matrix, of))
    assert (result.lower, result.upper) == (min(sizes, default=None),) * 2
    assert find(matrix).upper == min(map(len, all_sets(matrix, of)), default=None)
    assert report_on(matrix, result).certified

    def inflate(document):
        document["claim"] |= {"status": "bounded", "lower": result.upper + 1, "upper": None}
        del document["witness"]

    assert not sizes or not report_on(matrix, result, inflate).accepted


@given(punctured(), kinds, st.integers(1, 6), st.booleans(), st.booleans())
def test_spectra_as_sent(method, matrix, of, max_size, minimal, listing):
    sets = [
        s for s in all_sets(matrix, of, None, minimal) if max(sent_sizes(matrix, [s])) <= max_size
    ]
    listed = []
    result = stopset.spectrum(
        matrix,
        max_size,
        of=of,
        minimal=minimal,
        sent=True,
        on_set=listed.append if listing else None,
    )
    assert (result.status, result.counts) == ("exact", sent_sizes(matrix, sets))
    assert sorted(listed) == sorted(sets * listing)
    assert report_on(matrix, result).certified
    for size in "0", "1":
        more = {size: result.counts.get(int(size), 0) + 1}
        assert not report_on(
            matrix, result, lambda d, more=more: d["claim"]["counts"].update(more)
        ).accepted


@given(spread_out(any_matrices()), kinds, st.integers(0, 2**32))
def test_sizes_as_sent_across_word_boundaries(method, case, of, seed):
    small, wide, places = case
    wide = load(wide, puncture=Random(seed).sample(range(wide.n), wide.n // 3))
    sizes = sent_sizes(wide, (move(s, places) for s in all_sets(small, of)))
    result = stopset.spectrum(wide, 3, of=of, sent=True)
    assert result.counts == {size: count for size, count in sizes.items() if size <= 3}
    assert report_on(wide, result).certified


@given(symmetric_matrices().filter(lambda matrix: matrix.n > 1), kinds, st.integers(0, 2**32))
def test_symmetry_keeps_the_punctured_columns(monkeypatch, matrix, of, seed):
    group = generators_of(matrix)
    monkeypatch.setattr("stopset.distance.tanner_symmetry.tanner_automorphisms", lambda *_: group)
    rng = Random(seed)
    unsent = {rng.randrange(matrix.n)}
    for p in rng.sample(group, rng.randint(0, len(group))) * matrix.n:
        unsent |= {p[j] for j in unsent}
    matrix = load(matrix, puncture=sorted(unsent)[: matrix.n - 1])
    tree = TreeSearch(matrix, of == "codewords", Run(Budget()), frozenset(matrix.punctured))
    tree.find_symmetries()
    sizes = sent_sizes(matrix, all_sets(matrix, of))
    assert tree.search(4, min_size=0).counts == {s: count for s, count in sizes.items() if s <= 4}
    assert report_on(matrix, stopset.spectrum(matrix, 4, of=of, sent=True, proof=True)).certified


@pytest.mark.parametrize("solver", ["sat", "ilp"])
@given(punctured(), kinds)
def test_the_general_solvers(solver, matrix, of):
    unsent, sizes = frozenset(matrix.punctured), sent_sizes(matrix, all_sets(matrix, of))
    updates = list(sat_and_ilp_models.minimise(matrix, of == "codewords", solver, 1, 0, unsent))
    assert max(lower for lower, _ in updates) == min(sizes, default=matrix.n - len(unsent) + 1)
    found = [tuple(sorted(columns)) for _, columns in updates if columns]
    assert set(found) <= set(all_sets(matrix, of))
    assert min(sent_sizes(matrix, found), default=None) == min(sizes, default=None)


def patterns(matrix):
    sent = sorted(set(range(matrix.n)) - set(matrix.punctured))
    return [
        {*s, *matrix.punctured} for size in range(len(sent) + 1) for s in combinations(sent, size)
    ]


@given(punctured(), st.sampled_from([("peeling", 0), ("peeling", 1), ("ml", 0)]))
def test_erasure_counts(matrix, kind):
    decoder, words = ErasureDecoder(matrix, kind[0], guesses=kind[1]), all_sets(matrix, "codewords")
    fails = {
        ("peeling", 0): lambda erased: peel(matrix.rows, erased),
        ("peeling", 1): lambda erased: (
            decoder.decode([-(j in erased) for j in range(matrix.n)]).erased
        ),
        ("ml", 0): lambda erased: any(erased.issuperset(word) for word in words),
    }[kind]
    failing = sent_sizes(matrix, filter(fails, patterns(matrix)))
    result, n = stopset.erasure_profile(decoder), matrix.n - len(matrix.punctured)
    assert (result.status, result.counts) == ("exact", failing)
    rate = sum(count * 0.3**size * 0.7 ** (n - size) for size, count in failing.items())
    assert result.frame_error_bounds(0.3) == pytest.approx((rate, rate))
    counter = failure_counts.FailureCounter(
        matrix, matrix.n * (kind[0] == "ml"), Run(Budget()), True
    )
    counter.counts = [failing[0]]
    counter._from_minimal_sets(n)
    assert kind[1] or counter.counts == [failing[size] for size in range(len(counter.counts))]


@settings(max_examples=10)
@given(punctured())
def test_simulation_erases_the_punctured_bits(matrix):
    decoder = ErasureDecoder(matrix)
    result = stopset.simulate(decoder, [0.2], errors=None, max_frames=4000, confidence=0.99999)
    ((rates,),) = result.curves.values()
    exact = stopset.erasure_profile(decoder).frame_error_bounds(0.2)[0]
    assert rates.fer_low - 1e-9 <= exact <= rates.fer_high + 1e-9


def test_a_stopping_set_within_the_punctured_columns(cli):
    code = "hamming:7 --puncture 0,1,3"
    assert cli(f"distance {code} --sent -o a.json").out.startswith("stopping distance: 0 (exact)")
    assert cli("verify --strict a.json").code == 0
    assert cli(f"spectrum {code} --sent --max-size 1 --json").json["counts"]["0"] == 1
    assert cli(f"erasures {code} --points 0 --json").json["curve"][0]["fer_low"] == 1


def test_commands_say_which_size_is_meant(cli):
    Path("h.qc").write_text(TABLE)
    plain, sent = (
        cli(f"distance h.qc --of codewords {flag}").out
        for flag in ("-o a.json", "--sent -o b.json")
    )
    assert ("distance: 4" in plain, "--sent leaves them out" in plain) == (True, True)
    assert ("distance: 2" in sent, "count 0" in sent) == (True, True)
    assert [json.loads(Path(f"{x}.json").read_text())["claim"]["sent"] for x in "ab"] == [
        False,
        True,
    ]
    assert "another question" in cli("distance h.qc --of codewords --sent -o a.json").err
    assert (
        "other punctured" in cli("distance h.qc --of codewords --sent --puncture 5 -o b.json").err
    )
    assert cli("verify b.json --code h.qc --puncture none").code == 1
    with pytest.raises(InputError, match="other punctured"):
        stopset.save_solution(
            "c.json", "h.qc", stopset.stopping_distance("puncture=5:h.qc", sent=True)
        )


def test_puncture_none_gives_the_rates_of_the_whole_code(cli):
    Path("h.qc").write_text(TABLE)
    stopset.save("puncture=none:h.qc", "h.alist")
    sent, other, whole, plain = (
        cli(f"erasures {options} --points 0.1 --json").json["curve"][0]["fer_low"]
        for options in ("h.qc", "h.qc --decoder peeling:h.alist", "h.qc --puncture none", "h.alist")
    )
    assert sent == other == pytest.approx(0.0413, abs=5e-5)
    assert whole == plain == pytest.approx(0.0018, abs=5e-5)


def test_the_outermost_puncturing_counts(cli):
    assert load("extended:nr:2,2").punctured == (0, 1, 2, 3)
    assert load("puncture=1:puncture=2,3:hamming:7").punctured == (1,)
    assert load("puncture=1:hamming:7", puncture=[4, 5]).punctured == (4, 5)
    assert "no column is punctured" in cli("distance nr:2,2,4 --puncture none --sent").out
    assert "takes no puncture" in cli("simulate lte:40 --puncture 0 --decoder turbo").err
    assert "nothing is sent" in cli("encode hamming:7 --puncture 0-6 --sent").err


def test_a_checkpoint_is_for_one_puncturing(cli):
    line = "spectrum golay:24 --max-size 4 --sent --checkpoint c.state --puncture"
    assert (cli(f"{line} 0").code, cli(f"{line} 1").code) == (0, 2)
