"""Problem files, and solution files that never lose an answer."""

import json
import shlex
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import stopset
from stopset import InputError
from stopset.cli.main import run


def stored(path="a.json"):
    return json.loads(Path(path).read_text())


def test_only_a_better_answer_replaces_a_stored_one(cli):
    line = "redundancy golay:23 --distance 7 -o a.json --target "
    assert "stored in" in cli(line + "99").err
    first = stored()["claim"]["upper"]
    assert "stored in" in cli(line + "24").err
    better = Path("a.json").read_text()
    assert stored()["claim"]["upper"] <= 24 < first
    for worse in "99", "24", "22 --time-limit 0":
        assert "kept a.json" in cli(line + worse).err
        assert Path("a.json").read_text() == better


def test_a_proof_is_an_improvement_and_is_not_given_up(cli):
    cli("distance golay:23 -o a.json")
    cli("distance golay:23 -o a.json --proof")
    cli("distance golay:23 -o a.json")
    assert stored()["proof"]["kind"] == "tree"


@pytest.mark.parametrize("order", [1, -1])
def test_each_bound_is_kept_from_the_answer_that_has_the_better_one(tmp_path, order):
    exact = stopset.stopping_distance("golay:23", proof=True)
    good_lower = replace(exact, status="bounded", upper=23, witness=tuple(range(23)))
    good_upper = replace(exact, status="bounded", lower=2, proof=None)
    for result in [good_lower, good_upper][::order]:
        assert stopset.save_solution(tmp_path / "a.json", "golay:23", result)
    assert stored(tmp_path / "a.json")["claim"]["status"] == "exact"
    report = stopset.verify_solution(tmp_path / "a.json")
    assert [check.verdict for check in report.checks[1:]] == ["by witness", "by proof"]


def test_writers_at_the_same_time_leave_the_best_answer(tmp_path):
    exact = stopset.stopping_distance("golay:23")
    results = [replace(exact, status="bounded", lower=lower) for lower in (1, 2, 3, 1, 2, 1, 2, 1)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda r: stopset.save_solution(tmp_path / "a.json", "golay:23", r), results))
    assert stored(tmp_path / "a.json")["claim"]["lower"] == 3


def test_a_result_is_not_stored_under_another_code(tmp_path):
    with pytest.raises(InputError, match="another matrix"):
        stopset.save_solution(tmp_path / "a.json", "golay:24", stopset.spectrum("hamming:7", 2))


def test_a_refuted_answer_does_not_block_a_true_one(cli):
    cli("redundancy hamming:8 --distance 4 --target 5 -o a.json")
    document = stored()
    document["rows"].pop()
    Path("a.json").write_text(json.dumps(document))
    cli("redundancy hamming:8 --distance 4 --target 5 -o a.json")
    assert cli("verify a.json --strict").code == 0


def test_a_shorter_hierarchy_keeps_the_higher_orders(cli):
    cli("redundancy hamming:8 --max-distance 2 -o a.json")
    cli("redundancy hamming:8 -o a.json")
    cli("redundancy hamming:8 --max-distance 3 -o a.json")
    assert [part["claim"]["upper"] for part in stored()["parts"]] == [4, 4, 4, 5]
    assert stopset.load("a.json").m == 5


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("distance hamming:15", "another matrix"),
        ("distance hamming:7 --of codewords", "another question"),
        ("spectrum hamming:7 --max-size 3", "another question"),
        ("redundancy hamming:7", "another question"),
    ],
)
def test_another_answer_is_not_overwritten(cli, line, cause):
    cli("distance hamming:7 -o a.json")
    before = stored()
    outcome = cli(line + " -o a.json")
    assert (outcome.code, outcome.out, stored()) == (2, "", before)
    assert cause in outcome.err


@pytest.mark.parametrize("text", ["my notes", '{"format": 2}', "[1]"])
def test_a_foreign_file_is_not_overwritten(cli, text):
    Path("a.json").write_text(text)
    assert cli("distance hamming:7 -o a.json").code == 2
    assert Path("a.json").read_text() == text


@pytest.mark.parametrize(
    "line",
    [
        "distance qr:31 --of codewords --seed 3",
        "distance golay:23 --solver sat --proof",
        "spectrum cyclic:7,1+x+x^3 --max-size 4 --minimal",
        "redundancy golay:24 --distance 7 --seed 2 --target 24",
        "redundancy hamming:15 --correctable 3 --keep-rows --max-weight 8",
    ],
)
def test_the_stored_command_finds_the_answer_again(cli, line):
    assert cli(line + " -o a.json").code == 0
    assert (
        run([*shlex.split(stored()["found_by"]["command"])[1:], "-o", "b.json", "--threads", "1"])
        == 0
    )
    assert stored("b.json") == stored()


def test_a_fingerprint_stands_in_for_the_matrix(cli):
    cli("convert golay:23 g.alist")
    cli("distance g.alist --no-embed -o a.json")
    assert "checks" not in stored()["code"]
    assert cli("verify a.json --json").json["certified"]
    Path("g.alist").unlink()
    assert (cli("verify a.json").code, cli("verify a.json --strict").code) == (0, 1)
    assert cli("verify a.json --code golay:23 --strict").code == 0
    assert "fingerprint is not" in cli("verify a.json --code qr:23").out


def test_a_name_that_is_not_the_matrix_is_rejected(cli):
    cli("distance qr:23 -o a.json")
    Path("a.json").write_text(Path("a.json").read_text().replace("qr:23", "golay:23"))
    assert cli("verify a.json").code == 1


def test_a_problem_is_answered_under_its_own_name(cli):
    Path("problems").mkdir()
    cli("convert hamming:8 problems/h.alist")
    Path("problems/p.toml").write_text(
        'code = "h.alist"\nquestion = "redundancy"\ndistance = 4\nseed = 3'
    )
    assert cli("solve problems/p.toml --json").json["upper"] == 5
    assert stored("solutions/p.json")["found_by"]["seed"] == 3
    assert cli("verify solutions --strict").code == 0
    assert stopset.solve("problems/p.toml", "b.json").status == "exact"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('question = "distance"', "'code' must be given"),
        ('code = "golay:23"', "'question' must be given"),
        ('code = "golay:23"\nquestion = "distanc"', "did you mean 'distance'"),
        ('code = "golay:23"\nquestion = "redundancy"\ndistanse = 4', "did you mean 'distance'"),
        ('code = "golay:23"\nquestion = "redundancy"\ndistance = "4"', "whole number"),
        ('code = "golay:23"\nquestion = "redundancy"\nkeep_rows = "no"', "true or false"),
        ('code = "golay:23"\nquestion = "spectrum"', "max_size"),
        ('code = "golay:23"\nquestion = "distance"\ntime_limit = "1h"', "seconds"),
        ('code = "$STOPSET_UNSET/h.alist"\nquestion = "distance"', "not set"),
        ("code = golay", "line 1"),
    ],
)
def test_bad_problems_name_the_cause(tmp_path, text, cause):
    (tmp_path / "p.toml").write_text(text)
    with pytest.raises(InputError, match=cause):
        stopset.solve(tmp_path / "p.toml")
    assert not (tmp_path / "p.json").exists()
