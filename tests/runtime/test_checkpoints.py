"""A search that is ended at any moment resumes, and loses no more than that moment."""

import json
import os
import resource
import shutil
import signal
import time
from dataclasses import replace
from itertools import count
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest

import stopset
from stopset import Budget, InputError, SoftDecoder
from stopset.runtime.completion import _Course

STORED = Path(__file__).parents[1] / "released" / "checkpoints"
LONG = "spectrum tanner:155 --max-size 30 --threads 1 --checkpoint c --json"

SEARCHES = {
    "stopping": lambda b: stopset.spectrum("tanner:155", 19, budget=b),
    "listing": lambda b: stopset.spectrum("qr:47", 12, of="codewords", budget=b),
    "windows": lambda b: stopset.spectrum("qr:79", 16, of="codewords", budget=b),
    "distance": lambda b: stopset.minimum_distance("qr:89", budget=b),
    "quantum": lambda b: stopset.quantum_distance("bb:12,12,x^3+y^2+y^7,y^3+x+x^2", budget=b),
    "traps": lambda b: stopset.trapping_sets("tanner:155", 9, 4, budget=b),
    "turbo": lambda b: stopset.turbo_spectrum("lte:40", 20, budget=b),
    "rows": lambda b: stopset.stopping_redundancy("golay:24", 7, target=24, budget=b),
    "lift": lambda b: stopset.smallest_lift([[1] * 7] * 3, girth=8, budget=b),
    "interleaver": lambda b: stopset.design_interleaver("lte:40", tries=150, budget=b),
    "puncturing": lambda b: stopset.design_interleaver(
        "turbo:1+D^2/1+D+D^2,tails,identity/24", punctured=20, tries=12, budget=b
    ),
    "erasures": lambda b: stopset.simulate(
        stopset.ErasureDecoder("golay:24", "ml"), [0.1, 0.2], max_frames=200_000, budget=b
    ),
    "noise": lambda b: stopset.simulate(
        SoftDecoder("tanner:155"), [3.5], errors=20, traced=2, budget=b
    ),
}


def cancelled_after(reports, **options):
    seen = count()
    budget = Budget(progress=lambda _: next(seen) >= reports and budget.cancel(), **options)
    return budget


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_in_many_runs_gives_the_answer_of_one(tmp_path, name):
    for runs in count(1):
        budget = cancelled_after(2**runs, checkpoint=tmp_path / "c", threads=1 + runs % 2)
        if not (result := SEARCHES[name](budget)).interrupted:
            break
    assert runs > 1
    assert result == SEARCHES[name](Budget())


@pytest.mark.parametrize("name", ["windows", "turbo", "noise"])
def test_a_stored_checkpoint_of_format_1_resumes(tmp_path, name):
    """Each was cut short inside a job, whose units must keep their meaning."""
    before = json.loads((STORED / f"{name}.json").read_text())["state"]["jobs"]
    (open_job,) = (key for key, entry in before.items() if entry.get("left"))
    path = Path(shutil.copy(STORED / f"{name}.json", tmp_path))
    assert SEARCHES[name](Budget(checkpoint=path)) == SEARCHES[name](Budget())
    assert json.loads(path.read_text())["state"]["jobs"][open_job]["left"] == []


def test_finished_work_is_not_done_again_and_its_sets_are_listed_again(tmp_path, monkeypatch):
    first, again, budget = [], [], Budget(checkpoint=tmp_path / "c")
    result = stopset.spectrum("golay:24", 6, on_set=first.append, budget=budget)
    monkeypatch.setattr(_Course, "work_here", None)
    assert stopset.spectrum("golay:24", 6, on_set=again.append, budget=budget) == result
    assert sorted(first) == sorted(again)
    assert len(first) == sum(result.counts.values())


@pytest.mark.parametrize(
    "search",
    [
        lambda b: stopset.stopping_redundancy("golay:23", 6, target=16, budget=b),
        lambda b: stopset.sad_set("golay:23", 5, target=2, budget=b),
        lambda b: stopset.trap_rows(
            "tanner:155", [[j, j + 9] for j in range(60)], target=3, budget=b
        ),
    ],
)
def test_the_best_design_is_there_at_once(tmp_path, search):
    budget = Budget(checkpoint=tmp_path / "c")
    found, recalled = search(budget), search(replace(budget, time_limit=0))
    assert (recalled.upper, recalled.rows) == (found.upper, found.rows)


def wait_for_a_change(path, process):
    before = path.read_bytes() if path.exists() else None
    while process.poll() is None and (not path.exists() or path.read_bytes() == before):
        time.sleep(0.01)


def test_ten_kills_change_no_count(program, tmp_path):
    def assert_is_whole(process):
        answer = json.loads(process.communicate()[0])
        assert (process.returncode, answer["status"]) == (0, "exact")
        assert answer["counts"] == {"18": 465, "19": 2015, "20": 9548, "21": 23715, "22": 106175}

    line, rng, kills = "spectrum tanner:155 --max-size 22 --json", Random(0), 0
    while kills < 10:
        process = program(f"{line} --threads 1 --checkpoint c")
        wait_for_a_change(tmp_path / "c", process)
        time.sleep(rng.uniform(0, 0.3))
        process.kill()
        if process.wait() == -signal.SIGKILL:
            kills += 1
        else:  # a fast machine ends the search first, and takes the other kills in a new one
            assert_is_whole(process)
            (tmp_path / "c").unlink()
    assert_is_whole(program(f"{line} --checkpoint c"))


def test_sigterm_acts_like_ctrl_c(program, tmp_path):
    process = program(f"{LONG} -o best.json")
    for _ in range(2):
        wait_for_a_change(tmp_path / "c", process)
    process.terminate()
    answer = json.loads(process.communicate()[0])
    assert (process.returncode, answer["status"], answer["interrupted"]) == (130, "bounded", True)
    assert (tmp_path / "best.json").exists()


def test_a_full_disk_costs_no_earlier_result(cli, program, tmp_path):
    line = "spectrum tanner:155 --max-size 19 --checkpoint c --json"
    assert cli(f"{line} --time-limit 0.001").json["status"] != "exact"
    before = (tmp_path / "c").read_bytes()

    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}  # Python would keep a .pyc cut at the limit
    out, err = program(line, preexec_fn=fill, env=env).communicate()
    assert err == "warning: cannot write c: File too large; the last checkpoint is kept\n"
    assert (tmp_path / "c").read_bytes() == before
    assert json.loads(out)["counts"] == cli(line).json["counts"] == {"18": 465, "19": 2015}


@pytest.mark.parametrize("damage", [0, 5, 40, 300, -3, "digit"])
def test_a_damaged_checkpoint_is_named_and_its_copy_serves(cli, damage):
    line = "spectrum golay:24 --max-size 4 --checkpoint c --json"
    whole, path = cli(line), Path("c")
    text = path.read_text()
    path.write_text(
        broken := text.replace('"work": ', '"work": 1') if damage == "digit" else text[:damage]
    )
    outcome = cli(line)
    assert (outcome.code, outcome.out, path.read_text()) == (2, "", broken)
    assert outcome.err.endswith("cut short: to resume from its copy, run cp c.copy c\n")
    shutil.copy("c.copy", "c")
    assert cli(line) == whole


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("spectrum golay:23 --max-size 4 --checkpoint c", "for another matrix"),
        ("spectrum golay:24 --max-size 5 --checkpoint c", "it has max_size = 4, not 5"),
        ("spectrum golay:24 --max-size 4 --minimal --checkpoint c", "for another question"),
        ("distance golay:24 --checkpoint c", 'it has search = "spectrum"'),
        ("distance golay:24 --checkpoint a.json", "is no checkpoint"),
        ("distance golay:24 --checkpoint x.json -o x.json", "also uses it"),
        ("distance golay:24 --checkpoint nowhere/c", "folder does not exist"),
        ("distance golay:24 --checkpoint .", "not a regular file"),
        ("distance golay:24 --checkpoint new --solver sat", "needs the native solver"),
    ],
)
def test_a_checkpoint_for_something_else_is_refused(cli, tmp_path, line, cause):
    cli("spectrum golay:24 --max-size 4 --checkpoint c -o a.json")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    outcome = cli(line)
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_search_that_cannot_resume_says_so(tmp_path):
    with pytest.raises(InputError, match="takes no checkpoint"):
        stopset.short_cycles("golay:24", budget=Budget(checkpoint=tmp_path / "c"))


def test_a_folder_is_solved_once(cli):
    problems = {
        "a-broken": "code = 1",
        "count": 'code = "golay:24"\nquestion = "spectrum"\nmax_size = 4',
        "cut": 'code = "tanner:155"\nquestion = "distance"\ntime_limit = 0',
        "rows": 'code = "golay:24"\nquestion = "redundancy"\ndistance = 6\ntarget = 30',
    }
    Path("problems").mkdir()
    for name, text in problems.items():
        Path(f"problems/{name}.toml").write_text(text)

    def skipped():
        outcome = cli("solve problems --checkpoint state --json")
        assert outcome.code == 2
        return [entry.get("skipped") for entry in outcome.json["problems"]]

    assert skipped() == [None, False, False, False]
    assert skipped() == [None, True, False, True]
    Path("problems/rows.toml").write_text(problems["rows"].replace("30", "15"))
    assert cli("solve problems").out.splitlines()[::2] == [
        "problems/count.toml: skipped, as it is solved",
        "problems/rows.toml: bounded",
    ]


def test_a_slow_list_does_not_use_up_each_run(tmp_path, monkeypatch):
    now = [0.0]
    monkeypatch.setattr("stopset.runtime.run.time", SimpleNamespace(monotonic=lambda: now[0]))

    def slowly(_):
        now[0] += 1

    budget = Budget(checkpoint=tmp_path / "c", time_limit=0.5)
    runs = [stopset.spectrum("golay:24", 6, on_set=slowly, budget=budget) for _ in range(6)]
    assert (runs[0].status, runs[-1].status) == ("bounded", "exact")


def test_a_resumed_design_never_falls_back(cli):
    line = "redundancy golay:24 --distance 7 --checkpoint c --json"
    best = cli(f"{line} --target 24").json["upper"]
    assert cli(f"{line} --target 99").json["upper"] == best
    assert cli(f"{line} --time-limit 0 --proof -o a.json").json["upper"] == best


def test_an_open_design_is_skipped_unless_it_can_go_on(cli):
    Path("a.toml").write_text('code = "lte:40"\nquestion = "turbo-design"\ntries = 3')
    found = stopset.design_interleaver("lte:40", tries=3)
    stopset.save_solution("a.json", "lte:40", replace(found, interrupted=True))

    def skipped(options=""):
        return cli(f"solve . --json {options}").json["problems"][0]["skipped"]

    assert [skipped("--checkpoint c"), skipped(), skipped("--checkpoint c")] == [False, True, False]
