"""What the benchmarks measure of a process."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

timed = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "timing.py"))["timed"]


def test_the_peak_memory_is_that_of_the_command_alone():
    ballast = b"1" * (200 << 20)
    assert timed(["true"]).megabytes < 50
    run = timed([sys.executable, "-c", f"print(len(b'1' * {len(ballast)}))"])
    assert int(run.output) == len(ballast)
    assert 200 < run.megabytes < 250


def test_a_command_that_is_cut_off_has_no_output():
    assert timed(["sh", "-c", "echo begun; sleep 60"], limit=0.2).output is None


@pytest.mark.parametrize("command", ["false", "no-such-command"])
def test_a_command_that_fails_is_not_measured(command):
    with pytest.raises(subprocess.CalledProcessError):
        timed([command])
