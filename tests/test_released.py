"""What the releases offered and wrote still works. released/ holds their interface and files.

The solutions are verified in verify/test_schema.py, and the checkpoints resumed in runtime/.
"""

import json
import shlex
from pathlib import Path

import pytest

import stopset
from stopset.cli.main import run
from tests.interface import interface

RELEASED = Path(__file__).with_name("released")
FOUND_FROM_A_NAME = [
    path
    for path in sorted(RELEASED.glob("solutions/*.json"))
    if ":" in (text := path.read_text()).partition('"name": ')[2].partition("\n")[0]
    and not any(word in text for word in ('"parts"', "--time-limit", ".txt", ".json"))
]


def test_every_name_argument_flag_and_key_is_still_there():
    assert set((RELEASED / "interface.txt").read_text().splitlines()) - interface() == set()


def test_shares_are_restored(tmp_path):
    stopset.decode_file(RELEASED / "shares", tmp_path / "restored")
    assert (tmp_path / "restored").read_text().split() == list(map(str, range(1, 301)))


@pytest.mark.parametrize("path", FOUND_FROM_A_NAME, ids=lambda path: path.stem)
def test_a_stored_command_gives_its_answer_again(tmp_path, path):
    stored = json.loads(path.read_text())
    run([*shlex.split(stored["found_by"]["command"])[1:], "-o", str(tmp_path / "a.json")])
    apart = {"proof": None, "lower_proof": None, "found_by": None}
    assert json.loads((tmp_path / "a.json").read_text()) | apart == stored | apart
