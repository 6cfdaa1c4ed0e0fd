import csv
import sys
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import stopset
from stopset import Budget, ErasureDecoder, simulate

pytestmark = pytest.mark.kernels


@pytest.mark.parametrize(
    ("method", "guesses"), [("peeling", 0), ("agd-a", 0), ("peeling", 1), ("ml", 0)]
)
def test_simulated_rates_agree_with_the_exact_curve(method, guesses):
    decoder = ErasureDecoder("golay:24", method, guesses=guesses)
    profile = stopset.erasure_profile(decoder)
    result = simulate(decoder, [0.2, 0.3, 0.45], errors=500, confidence=0.999)
    for rates in result.curves[decoder.name]:
        assert rates.fer_low <= profile.frame_error_bounds(rates.point)[0] <= rates.fer_high
        assert rates.fer_high < 1.5 * rates.fer_low


def test_the_intervals_hold_the_true_rates_as_often_as_they_promise():
    decoder, p = ErasureDecoder("hamming:8"), 0.2
    masks = np.array(list(product([0, 1], repeat=8)))
    chances = p ** masks.sum(axis=1) * (1 - p) ** (8 - masks.sum(axis=1))
    batch = decoder.decode_batch(-masks)
    left = (batch.words < 0).sum(axis=1)
    fer, ber = chances @ (left > 0), chances @ left / 16
    runs = [
        simulate(decoder, [p], errors=20, budget=Budget(seed=seed, threads=1)).curves["peeling"][0]
        for seed in range(200)
    ]
    assert sum(r.fer_low <= fer <= r.fer_high for r in runs) >= 185
    assert sum(r.ber_low <= ber <= r.ber_high for r in runs) >= 185
    assert np.mean([r.iterations for r in runs]) == pytest.approx(chances @ batch.iterations, 0.02)


def test_the_seed_decides_and_threads_do_not():
    def run(**options):
        return simulate(
            ErasureDecoder("bch:31,16", "agd-a"), [0.3], budget=Budget(**options)
        ).curves

    assert run(threads=1) == run(threads=3) != run(threads=1, seed=1)


def test_the_stop_rule_and_the_ends_of_the_range():
    result = simulate(ErasureDecoder("hamming:7"), [0, 0.3, 1], errors=50, max_frames=1000)
    none, some, every = result.curves["peeling"]
    assert (none.frames, none.frame_errors, none.fer_low) == (1000, 0, 0)
    assert 50 <= some.frame_errors < some.frames < 1000
    assert (every.fer, every.ber, every.fer_high) == (1, 0.5, 1)
    assert result.complete
    assert not simulate(ErasureDecoder("hamming:7"), [0.1], budget=Budget(time_limit=0)).complete


def test_the_union_bound_is_above_ml_and_tight_at_low_rates():
    decoder = ErasureDecoder("golay:24", "ml")
    bound = simulate(decoder, [0.05, 0.3], max_frames=1).union_bound
    exact = stopset.erasure_profile(decoder).frame_error_bounds
    assert exact(0.05)[0] < bound[0.05][0] < 1.001 * exact(0.05)[0]
    assert bound[0.05][1] == pytest.approx(759 * 0.05**8 * 8 / 48, 0.001)


def test_names_stay_text_in_tables_and_plots(tmp_path):
    names = ["=1+1", r"$\nosuch$ <b>", "_hidden"]
    result = simulate(dict.fromkeys(names, ErasureDecoder("hamming:7")), [0, 0.2], max_frames=99)
    stopset.save_curves(tmp_path / "a.csv", result)
    stopset.save_curves(tmp_path / "a.svg", result, title="$")
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    assert [row["decoder"] for row in rows[::2]] == ["'=1+1", *names[1:]]
    assert float(rows[1]["fer"]) == result.curves["=1+1"][1].fer
    assert "_hidden" in (tmp_path / "a.svg").read_text()


def test_a_plot_without_matplotlib_names_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    outcome = cli("simulate hamming:7 -o a.png")
    assert (outcome.code, outcome.out) == (2, "")
    assert "pip install matplotlib" in outcome.err


def test_stored_sets_serve_as_decoders_on_the_command_line(cli):
    assert cli("sad hamming:16 --size 3 --target 2 -o sad.json").code == 0
    assert cli("pd hamming:7 --size 1 -o pd.json").code == 0
    assert cli("erasures sad.json --decoder sad --json").json["counts"].get("3") is None
    assert cli("erasures sad.json --json").json["counts"]["3"] > 0
    line = "simulate hamming:16 --decoder sad:sad.json --decoder ml+1 --points 0.1:0.3:0.1"
    curves = cli(f"{line} --json -o a.png -o a.csv").json["curves"]
    assert [rates["point"] for rates in curves["sad:sad.json"]] == [0.1, 0.2, 0.3]
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert cli("decode pd.json --decoder pd 1101001").out.split() == ["1101000", "decoded"]
    Path("words.txt").write_text("1?01?00\n\n??0?000  # a codeword is erased\n1000000\n")
    outcome = cli("decode hamming:7 --input words.txt --json")
    assert outcome.code == 1
    assert [w["outcome"] for w in outcome.json["words"]] == ["decoded", "undecoded", "no codeword"]
    assert "another code" in cli("simulate hamming:7 --decoder sad:sad.json").err
