import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from stopset import _kernels
from stopset.cli.main import run

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("STOPSET_EXAMPLES", 30)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    """Keeps bytes out of test names: an archive holds the time, and workers' names must agree."""
    return f"{argname}-bytes" if isinstance(val, bytes) else None


@pytest.fixture
def corpus():
    if not os.environ.get("STOPSET_CORPUS"):
        pytest.skip("STOPSET_CORPUS does not name the folder of real matrices")
    return Path(os.environ["STOPSET_CORPUS"]).resolve()


@pytest.fixture(params=["best", "portable"])
def instructions(request):
    """Runs a test once with each set of instructions that the kernels are built for."""
    _kernels.force_portable(request.param == "portable")
    yield
    _kernels.force_portable(False)


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line, split at spaces, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(line):
        code = run(line.split())
        return Outcome(code, *capsys.readouterr())

    return call


@pytest.fixture
def program(tmp_path):
    """Starts a command line as a process of its own, and kills whatever is left at the end."""
    started = []

    def start(line, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = [sys.executable, "-m", "stopset", *line.split()]
        started.append(subprocess.Popen(command, cwd=tmp_path, **pipes, **options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()
