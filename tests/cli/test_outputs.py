"""An output replaces only a file of its own kind, and a killed run leaves nothing behind."""

import os
import time
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

from stopset.formats.files import atomic_writer

TABLES = [
    "distance hamming:7",
    "spectrum hamming:7 --max-size 4",
    "spectrum hamming:7 --max-size 4 --time-limit 0",
    "spectrum rm:2,6 --max-size 64 --of codewords",
    "group hamming:7",
    "cycles hamming:7",
    "traps hamming:7 --max-size 3 --max-odd 2",
    "redundancy hamming:7",
    "bounds hamming:7",
    "cogs hamming:15",
    "erasures hamming:7",
    "simulate hamming:7 --points 0.3 --max-frames 9",
    "reproduce ivanov --time-limit 0",
    "quantum spectrum toric:2 --max-size 2",
    "turbo average turbo:1/1+D,dual,identity/4 --max-size 4",
]
OTHERS = [
    "spectrum hamming:7 --max-size 4 --list out.txt",
    "quantum spectrum toric:2 --max-size 2 --list out.txt",
    "distance hamming:7 -o out.json",
    "solve p.toml -o out.json",
    "reproduce t.csv --report out.html",
    "simulate hamming:7 --decoder min-sum --points 0 --max-frames 9 --trace out.csv",
    "simulate hamming:7 --points 0.3 --max-frames 9 -o out.csv",
    "simulate hamming:7 --points 0.3 --max-frames 9 -o out.pdf",
    "draw hamming:7 out.png",
    "draw hamming:7 out.svg",
    "export hamming:7 out.wcnf",
    "export hamming:7 out.mps",
    "export pd.json out.m",
    *(
        f"convert array:3,2 out.{x}"
        for x in ["alist", "qc", "mtx", "txt", "csv.gz", "npz", "npy", "mat"]
    ),
]
USERS_OWN = "code,quantity,value\nhamming:7,length,7\n"


@pytest.mark.parametrize(
    "line", [f"{line} --table out.{x}" for line in TABLES for x in ("csv", "tex")] + OTHERS
)
def test_an_output_replaces_its_own_kind_and_with_force_any_other(cli, line):
    Path("t.csv").write_text(USERS_OWN)
    Path("p.toml").write_text('code = "hamming:7"\nquestion = "distance"\n')
    if "pd.json" in line:
        cli("pd hamming:7 --size 1 -o pd.json")
    path = Path(line.split()[-1])
    path.write_text(USERS_OWN)
    refused = cli(line)
    assert (refused.code, refused.out, path.read_text()) == (2, "", USERS_OWN)
    assert refused.err.count("\n") == refused.err.count("--force") == 1
    assert cli(f"{line} --force").code == 0
    assert path.read_bytes() != USERS_OWN.encode()
    assert cli(line).code == 0


@pytest.mark.parametrize(
    ("option", "content"),
    [
        ("--list out.txt", "1 1 0 1\n0 1 1 0\n"),
        ("--list out.txt", "1101\n0110\n"),
        ("--list out.txt", "0 1 2\nsee page 3"),
        ("--table out.csv", "quantity,value\nprice,3\n"),
        ("--table out.tex", "\\begin{table}\n\\centering\n\\caption{Mine}\nn & k \\\\\n"),
    ],
)
def test_a_file_that_only_looks_like_an_output_is_kept(cli, option, content):
    (path := Path(option.split()[1])).write_text(content)
    assert cli(f"spectrum hamming:7 --max-size 4 {option}").code == 2
    assert path.read_text() == content


def test_convert_keeps_an_archive_with_more_than_a_matrix(cli):
    savemat("work.mat", variables := {"H": np.eye(3), "rates": np.arange(5)})
    np.savez("work.npz", **variables)
    assert [cli(f"convert hamming:7 work.{x}").code for x in ("mat", "npz")] == [2, 2]


def test_a_figure_does_not_replace_another_file(cli):
    Path("figures").mkdir()
    Path("figures/hehn-figure-3.csv").write_text(USERS_OWN)
    assert "--force" in cli("reproduce hehn --figures figures").err


def test_force_still_keeps_the_better_answer(cli):
    cli("distance golay:24 -o a.json")
    assert "kept a.json" in cli("distance golay:24 --max-size 1 -o a.json --force").err


def test_a_killed_run_leaves_no_draft_once_it_is_resumed(program, tmp_path):
    line = "traps tanner:155 --max-size 16 --max-odd 5 --list sets.txt --checkpoint state"
    process = program(line)
    while not (tmp_path / "state.copy").exists():
        assert process.poll() is None
        time.sleep(0.01)
    process.kill()
    process.wait()
    assert any(name.startswith(".sets.txt") for name in os.listdir(tmp_path))
    assert program(f"{line} --time-limit 0.1").wait() == 0
    assert sorted(os.listdir(tmp_path)) == ["sets.txt", "state", "state.copy"]


def test_the_draft_of_a_living_writer_is_left_alone(tmp_path):
    path = tmp_path / ("ü" * 120)
    with atomic_writer(path) as first:
        first.write("first")
        with atomic_writer(path) as second:
            second.write("second")
        assert path.read_text() == "second"
    assert (path.read_text(), os.listdir(tmp_path)) == ("first", [path.name])
