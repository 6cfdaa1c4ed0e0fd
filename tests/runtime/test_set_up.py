"""The time limit and Ctrl-C cover building a named code, loading a file and the rows of a table."""

import json
import os
import signal
import subprocess
import threading
import time
from pathlib import Path

import pytest

import stopset
from stopset import Budget
from stopset.errors import Stopped
from stopset.runtime import set_up
from stopset.runtime.alarm import Alarm

SLOW = "peg:40000,20000,3"  # it takes a minute to grow
_PATIENCE = 15  # seconds, for a loaded machine

SEARCHES = {
    "stopping_distance": {},
    "minimum_distance": {},
    "spectrum": {"max_size": 4},
    "short_cycles": {},
    "automorphism_group": {},
    "stopping_redundancy": {"distance": 4},
    "best_rows": {"rows": 9},
    "stopping_hierarchy": {},
    "redundancy_bounds": {},
    "rank_cogs": {},
    "sad_set": {"size": 2},
    "pd_set": {"size": 2},
    "agd_rows": {"size": 2},
    "free_columns": {"size": 2},
    "erasure_profile": {},
    "trapping_sets": {"max_size": 4, "max_odd": 2},
    "trap_rows": {"traps": [[0, 1]]},
    "trap_bound": {"size": 2, "odd": 2},
    "smallest_lift": {"girth": 6},
    "best_lift": {"size": 4},
    "turbo_distance": {},
    "turbo_spectrum": {"max_size": 4},
    "turbo_average": {"max_size": 4},
    "design_interleaver": {},
    "quantum_distance": {},
    "quantum_spectrum": {"max_size": 4},
    "reproduce": {},
}


@pytest.fixture
def endless_file(tmp_path, monkeypatch):
    """A pipe that nobody writes to. No part of the set-up is free, which keeps the tests short."""
    monkeypatch.setattr(set_up, "_FREE_SECONDS", 0)
    os.mkfifo(path := tmp_path / "endless")
    return path


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_that_cannot_load_its_code_in_time_claims_nothing(endless_file, tmp_path, name):
    result = getattr(stopset, name)(endless_file, **SEARCHES[name], budget=Budget(time_limit=0))
    assert (result.status, result.lower, result.upper) == ("bounded", 0, None)
    assert not result.interrupted
    assert "time limit" in result.stopped_because
    assert not getattr(result, "counts", None)
    assert "Nothing is known" in result._repr_html_()
    assert not stopset.save_solution(tmp_path / "a.json", endless_file, result)


def test_another_thread_cancels_the_building_of_a_code():
    threading.Timer(0.1, (budget := Budget()).cancel).start()
    result = stopset.stopping_distance(SLOW, budget=budget)
    assert (result.interrupted, result.upper) == (True, None)


def test_a_forecast_says_that_it_did_not_get_far(endless_file):
    budget = Budget(time_limit=0.01)
    assert not stopset.estimate(stopset.stopping_distance, endless_file, budget=budget).complete


def test_slow_loading_is_taken_from_the_time_of_the_search(endless_file, tmp_path):
    (tmp_path / "h").write_text("1 1 0\n0 1 1\n")
    stopset.stopping_distance(tmp_path / "h")  # imports are free, so they must not take the time
    threading.Timer(0.5, endless_file.write_text, ["1 1 0\n0 1 1\n"]).start()
    assert stopset.stopping_distance(endless_file, budget=Budget(time_limit=60)).seconds > 0.2


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("distance endless", 0),
        ("spectrum endless --max-size 3 --list a.txt", 1),
        ("simulate endless -o a.csv", 1),
        ("distance endless -o a.json", 1),
        ("redundancy endless --distance 4 --target 9", 1),
        ("redundancy endless", 0),
        ("trap-rows hamming:7 --traps endless", 0),
        ("sad hamming:7 --size 2 --group endless", 0),
        ("quantum distance endless", 0),
        ("bounds endless --table a.csv", 1),
        ("erasures endless", 0),
        ("simulate hamming:7 --decoder peeling:endless", 0),
        ("draw endless a.svg --stopping-set", 1),
        ("solve p.toml", 1),
    ],
)
def test_a_command_that_cannot_load_its_input_in_time_says_so(cli, endless_file, line, code):
    Path("p.toml").write_text('code = "endless"\nquestion = "distance"\n')
    outcome = cli(f"{line} --time-limit 0.1 --json")
    assert (outcome.code, outcome.json["status"], outcome.json["upper"]) == (code, "bounded", None)
    assert "being loaded" in outcome.json["stopped_because"]
    assert sorted(os.listdir()) == ["endless", "p.toml"]


def test_such_a_command_still_has_the_keys_of_its_answer(cli, endless_file):
    def answer(line):
        return cli(f"{line} --time-limit 0.1 --json").json

    assert answer("distance endless")["witness"] is None
    assert answer("simulate endless")["curves"] == answer("erasures endless")["counts"] == {}
    assert answer("distance endless --estimate")["complete"] is False


def test_a_search_that_the_progress_function_starts_leaves_the_set_up_alone(endless_file):
    inner = []
    budget = Budget(
        time_limit=0.2, progress=lambda _: inner.append(stopset.spectrum("hamming:7", 3))
    )
    assert stopset.stopping_distance(endless_file, budget=budget).witness is None
    assert inner[0].counts == {3: 10}


def test_a_folder_goes_on_after_a_problem_that_is_slow_to_load(cli):
    for name, code in ("a", SLOW), ("b", "hamming:7"):
        Path(f"{name}.toml").write_text(f'code = "{code}"\nquestion = "distance"\n')
    slow, quick = cli("solve . --time-limit 0.5 --json").json["problems"]
    assert (slow["upper"], quick["upper"]) == (None, 3)


def test_verify_gives_up_on_a_given_code_that_is_slow_to_build(cli):
    cli("distance hamming:7 -o a.json")
    report = cli(f"verify a.json --code {SLOW} --time-limit 0.5 --json").json
    assert not report["certified"]
    assert "out of time" in [check["detail"] for check in report["files"][0]["checks"]]


def test_a_slow_code_does_not_starve_the_rest_of_a_table(cli):
    rows = [f'"{SLOW}",length,40000', f'"{SLOW}",girth,8', "golay:24,minimum distance,8"]
    Path("t.csv").write_text("\n".join(["code,quantity,value", *rows]))
    checks = cli("reproduce t.csv --time-limit 4 --json").json["checks"]
    assert [check["verdict"] for check in checks] == ["undecided", "undecided", "matches"]


def test_a_long_table_ends_at_its_time_limit(program, tmp_path):
    rows = (f'"gallager:6000,3,6,{seed}",girth,4' for seed in range(20_000))
    (tmp_path / "t.csv").write_text("\n".join(["code,quantity,value", *rows]))
    process = program("reproduce t.csv --time-limit 1 --json")
    checks = json.loads(process.communicate(timeout=_PATIENCE)[0])["checks"]
    assert (len(checks), checks[-1]["verdict"]) == (20_000, "undecided")


@pytest.mark.parametrize("line", ["distance endless", "reproduce t.csv"])
def test_ctrl_c_ends_the_loading(program, endless_file, tmp_path, line):
    (tmp_path / "t.csv").write_text("code,quantity,value\nendless,length,7\n")
    process = program(f"{line} --json", stdin=subprocess.DEVNULL)
    with endless_file.open("w"):  # this waits until the command reads the pipe
        process.send_signal(signal.SIGTERM)
        out, err = process.communicate(timeout=_PATIENCE)
    assert (process.returncode, json.loads(out)["interrupted"]) == (130, True), err


def test_a_timer_of_the_calling_program_survives():
    def stop():
        raise Stopped

    rang = threading.Event()
    before = signal.signal(signal.SIGALRM, lambda *_: rang.set())
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        with pytest.raises(Stopped):
            Alarm(stop).call(lambda: time.sleep(60))
        assert rang.wait(_PATIENCE)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def test_an_import_is_never_cut_in_half(tmp_path, monkeypatch):
    def stop():
        raise Stopped

    def work():
        modules.append(__import__("slow_to_import"))
        time.sleep(60)

    (tmp_path / "slow_to_import.py").write_text("import time\ntime.sleep(0.2)\nis_whole = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    modules = []
    with pytest.raises(Stopped):
        Alarm(stop).call(work)
    assert modules[0].is_whole
