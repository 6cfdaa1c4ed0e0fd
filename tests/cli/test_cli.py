import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import stopset


def test_the_main_job(cli):
    outcome = cli("redundancy golay:24 --distance 8 --target 34 -o golay.json --json")
    assert (outcome.code, outcome.json["status"], outcome.json["lower"]) == (0, "bounded", 12)
    assert len(outcome.json["rows"]) == outcome.json["upper"] <= 34
    checked = cli("verify golay.json")
    assert checked.code == 0
    assert checked.out.startswith("golay.json: certified")
    assert "no stopping set is smaller than 8: checked exhaustively" in checked.out
    assert cli("convert golay.json golay.alist").code == 0
    assert cli("distance golay.alist --json").json["lower"] == 8


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("info tanner:155", {"n": 155, "m": 93, "rank": 91, "k": 64, "girth": 8}),
        ("distance golay:24 --of codewords", {"status": "exact", "lower": 8, "upper": 8}),
        ("distance cyclic:3,1+x^3", {"status": "infeasible", "witness": None}),
        ("spectrum hamming:63 --max-size 3", {"status": "exact", "counts": {"3": 2261}}),
        ("cycles tanner:155 --max-length 8", {"girth": 8, "counts": {"8": 465}}),
        ("group hamming:7", {"status": "exact", "order": 168}),
        ("redundancy hamming:8", {"status": "exact", "upper": 5}),
    ],
)
def test_json_keys(cli, line, expected):
    outcome = cli(line + " --json")
    assert (outcome.code, outcome.err) == (0, "")
    assert expected.items() <= outcome.json.items()
    assert cli(line).out.strip()


def test_sets_are_listed_one_a_line(cli):
    cli("spectrum golay:23 --max-size 7 --of codewords --list words.txt")
    words = {tuple(map(int, line.split())) for line in Path("words.txt").read_text().splitlines()}
    assert len(words) == 253
    assert all(map(stopset.load("golay:23").is_codeword, words))


def test_infeasible_is_one_line_with_a_witness(cli):
    outcome = cli("redundancy golay:24 --distance 9 --json -o a.json")
    assert (outcome.code, outcome.json["status"], len(outcome.json["witness"])) == (
        2,
        "infeasible",
        8,
    )
    assert outcome.err.count("\n") == 1
    assert "codeword of weight 8" in outcome.err
    assert cli("verify a.json --strict").code == 0


def test_a_missed_target_still_stores_the_best_answer(cli):
    outcome = cli("redundancy hamming:8 --distance 4 --target 4 -o a.json")
    assert (outcome.code, cli("verify a.json").code) == (1, 0)
    assert "not reached" in outcome.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("info nonsense:3", "unknown code family"),
        ("info missing.alist", "No such file"),
        ("info .", "directory"),
        ("info bad.alist", "bad.alist: line 1"),
        ("info", "Missing argument"),
        ("frobnicate", "No such command"),
        ("convert golay:24 out.xyz", "use .alist"),
        ("convert golay:24 nowhere/out.alist", "folder does not exist"),
        ("distance golay:24 --of words", "stopping, codewords"),
        ("distance golay:24 --solver magic", "native, sat, ilp"),
        ("distance golay:24 --threads 0", "threads"),
        ("distance golay:24 --seed -1", "seed"),
        ("distance golay:24 --time-limit nan", "seconds"),
        ("distance golay:24 --proof", "give -o"),
        ("distance golay:24 --proof --solver ilp -o a.json", "no proof"),
        ("spectrum golay:24 --max-size 0", "at least 1"),
        ("spectrum golay:24 --max-size x", "max-size"),
        ("spectrum bad.alist --max-size 3 --list bad.alist", "also uses it"),
        ("spectrum nonsense:3 --max-size 3 --list sets.txt", "unknown code family"),
        ("spectrum golay:24 --max-size 3 --list bad.alist", "plain text"),
        ("redundancy golay:24 --distance 4 -o new.alist", "store it as .json"),
        ("redundancy golay:24 --target 30", "needs a distance"),
        ("redundancy golay:24 --distance 4 --correctable 4", "either"),
        ("export golay:24 a.cnf", "--max-size"),
        ("verify bad.alist", "no solution file"),
        ("verify .", "no .json file"),
        ("solve bad.alist", "line 1"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(cli, line, cause):
    Path("bad.alist").write_text("one two\n")
    outcome = cli(line)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"bad.alist": "one two\n"}


def test_help_groups_the_commands_and_cuts_no_description(cli):
    text = cli("--help").out
    assert "..." not in text.partition("\n")[2]
    assert "  redundancy  " in text.partition("Stopping redundancy:")[2].partition("\n\n")[0]
    sections = dict(part.partition(":\n")[::2] for part in cli("sad -h").out.split("\n\n"))
    for title, option in [
        ("Options", "--size"),
        ("Reading the code", "--lift"),
        ("Budget", "--seed"),
        ("Output", "--json"),
    ]:
        assert [name for name, body in sections.items() if f"  {option} " in body] == [title]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("golay24", "golay:24"),
        ("BCH(31,16)", "bch:31,16"),
        ("haming_7", "hamming:7"),
        ("rm", "rm:3,7"),
    ],
)
def test_a_near_miss_suggests_the_name(cli, typed, meant):
    outcome = cli(f"info {typed}")
    assert (outcome.code, meant in outcome.err) == (2, True)


@pytest.mark.parametrize("command", ["cycles", "bounds", "group", "erasures"])
def test_a_table_over_the_input_is_refused_before_the_search(cli, monkeypatch, command):
    stopset.save("hamming:7", "h.csv")
    monkeypatch.setattr("stopset.runtime.run.Run.__init__", None)
    assert "also uses it" in cli(f"{command} h.csv --table h.csv").err


@pytest.mark.parametrize(
    "line",
    ["cycles margulis:11", "cogs qr:47", "erasures qr:47", "simulate tanner:155 --points 0.1"],
)
def test_a_table_that_was_cut_short_says_so(cli, line):
    cli(f"{line} --time-limit 0 --table t.csv")
    header, *rows = Path("t.csv").read_text().splitlines()
    assert header.endswith(",status")
    assert {row.rpartition(",")[2] for row in rows} == {"cut short"}


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("redundancy golay:24 --distance 8 --time-limit 600", b"upper"),
        ("distance margulis:11", b"upper"),
        ("distance margulis:11 --solver sat", b"upper"),
        ("distance margulis:11 --solver ilp", b"ILP solver"),
        ("spectrum tanner:155 --max-size 40", b"searching"),
    ],
)
def test_ctrl_c_on_a_terminal_keeps_the_best_answer(tmp_path, line, shown):
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", "stopset", *line.split(), "--json", "-o", tmp_path / "a.json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "120"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    try:
        drawn = b""
        while shown not in drawn:
            drawn += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.communicate(timeout=60)[0])
    finally:
        process.kill()
        os.close(screen)
    assert (process.returncode, answer["status"], answer["interrupted"]) == (130, "bounded", True)
    assert answer["upper"] or shown != b"upper"
    assert stopset.verify_solution(tmp_path / "a.json", time_limit=0.2).accepted
