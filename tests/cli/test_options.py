"""No option is passed over in silence, and no result hides how it came about."""

import csv
import warnings
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import stopset
from stopset.cli.common.points import points_of

FEW = "--points 0.3 --max-frames 9"


@pytest.mark.parametrize(
    ("line", "option"),
    [
        (f"simulate hamming:7 {FEW}", "--iterations 5"),
        (f"simulate hamming:7 {FEW}", "--clip 5"),
        (f"simulate hamming:7 {FEW}", "--rows cogs"),
        (f"simulate hamming:7 {FEW} --decoder sum-product", "--scale 0.8"),
        (f"simulate hamming:7 {FEW} --decoder min-sum", "--bias 0.5"),
        ("simulate rm:1,3 --channel packets --points 1 --max-frames 9", "--iterations 5"),
        ("erasures hamming:7", "--rows given"),
        ("decode hamming:7 1e01e00", "--rows cogs"),
        ("draw hamming:7 a.svg", "--kind absorbing"),
        ("turbo design lte:40 --family qpp --tries 1", "--window 8"),
        ("redundancy hamming:8 --distance 4 --construction row-sums", "--solver sat"),
        ("redundancy hamming:8 --distance 4 --construction row-sums", "--restart 3"),
        ("distance hamming:7", "--no-embed"),
        ("distance hamming:7 --estimate", "-o a.json"),
        ("distance hamming:7 --estimate", "--table a.csv"),
        ("distance hamming:7 --estimate", "--proof"),
        ("spectrum hamming:7 --max-size 3 --estimate", "--list a.txt"),
        ("reproduce ivanov --time-limit 0", "--seed 4"),
        ("export hamming:7 a.wcnf", "--puncture 0"),
        ("info lift=5:shifts.txt", "--lift 7"),
    ],
)
def test_an_option_without_effect_gets_a_warning(cli, line, option):
    Path("shifts.txt").write_text("0 1 -1 3\n2 -1 4 0\n")
    with warnings.catch_warnings(action="always"):
        plain, warned = cli(line), cli(f"{line} {option}")
    assert (plain.code, warned.code) == (0, 0)
    assert (plain.err.count("no effect"), warned.err.count("no effect")) == (0, 1)


def test_an_option_that_one_of_the_decoders_uses_gets_none(cli):
    soft = cli(f"simulate hamming:7 {FEW} --decoder sum-product --decoder min-sum --scale 0.8")
    assert (soft.err, soft.out.count("scale 0.8")) == ("", 1)
    assert cli(f"simulate hamming:7 {FEW} --decoder ml --decoder agd-a --rows given").err == ""


@pytest.mark.parametrize(
    "line",
    [
        "group",
        "cycles",
        "bounds",
        "cogs",
        "redundancy",
        "redundancy --distance 3",
        "redundancy --rows 4",
        "sad --size 2",
        "pd --size 1",
        "agd --size 3",
        "free-columns --size 3",
        "traps --max-size 3 --max-odd 2",
        "trap-rows --traps sets.txt",
        "trap-bound --size 2 --odd 1",
        "lift --girth 6",
        "distance",
    ],
)
def test_every_search_says_what_it_makes_of_punctured_columns(cli, line):
    Path("sets.txt").write_text("0 1\n")
    assert "punctured" not in cli(f"{line} hamming:7").out
    line += " hamming:7 --puncture 0,3"
    assert cli(line).out.count("punctured columns: 2, which count like the others") == 1
    assert cli(f"{line} --json").json["punctured"] == 2


def test_every_output_says_that_rates_are_weighted(cli):
    Path("sets.txt").write_text("0 1\n")
    line = (
        "simulate hamming:7 --decoder min-sum --points 3 --max-frames 99 -o a.csv -o a.tex -o a.svg"
    )
    for option in "", "--traps sets.txt":
        outputs = [cli(f"{line} {option}").out, *map(Path.read_text, Path().glob("a.*"))]
        assert ["weighted" in text.lower() for text in outputs] == [bool(option)] * 4
        assert cli(f"{line} {option} --json").json["weighted"] == bool(option)
    assert next(csv.DictReader(Path("a.csv").read_text().splitlines()))["weighted"] == "True"


@pytest.mark.parametrize(
    ("given", "meant"), [("0:2:8", "0:8:2"), ("1:0.5:3", "1:3:0.5"), ("-4:1:5", "-4:5:1")]
)
def test_a_range_in_matlabs_order_is_put_right(cli, given, meant):
    line = "simulate hamming:7 --decoder min-sum --max-frames 9 --points"
    assert f"write {meant}" in cli(f"{line}={given}").err
    assert cli(f"{line}={meant}").err == ""


def test_short_ranges_in_the_right_order_pass():
    with warnings.catch_warnings(action="error"):
        assert points_of("1:2:1,3:3:1,0.1:0.2:0.1,-2:0:2") == [1, 2, 3, 0.1, 0.2, -2, 0]


@pytest.mark.parametrize("count", [1, 2, 5, 9, None])
def test_the_radius_of_permutation_decoding_is_the_one_that_holds(count):
    found = stopset.pd_set("bch:15,5", 3, target=15)
    given = "bch:15,5", found.information_set, found.permutations[:count], 8
    with warnings.catch_warnings(record=True, action="always") as caught:
        decoder = stopset.PermutationDecoder(*given)

    def corrects(size):
        words = [np.isin(range(15), columns) for columns in combinations(range(15), size)]
        return not decoder.decode_batch(np.array(words)).words.any()

    assert corrects(decoder.radius)
    assert not corrects(decoder.radius + 1)
    assert len(caught) == (decoder.radius < 3)
