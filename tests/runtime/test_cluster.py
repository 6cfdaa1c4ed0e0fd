"""Searches on a real Dask scheduler with two worker processes, all on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import contextmanager, suppress

import pytest
from distributed import Client, WorkerPlugin

import stopset
from stopset import Budget
from stopset.runtime import completion, dealing
from stopset.runtime.cluster import connected
from tests.runtime.test_checkpoints import SEARCHES

LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def cluster(folder):
    def start(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOCAL, *arguments]
        return subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)

    shared = "--scheduler-file", str(folder / "scheduler.json")
    processes = [start("scheduler", "--port", "0", *shared)]
    processes += [start("worker", "--nthreads", "1", "--no-nanny", *shared) for _ in range(2)]
    try:
        with Client(scheduler_file=shared[1], timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_lost_task_names_a_mismatch_of_versions(monkeypatch):
    local = {"processes": False, "n_workers": 1, "dashboard_address": None, "set_as_default": False}
    with Client(**local) as client:
        versions = client.get_versions()
        versions["scheduler"]["packages"]["distributed"] = "2023.1.0"
        monkeypatch.setattr(client, "get_versions", lambda: versions)
        with connected(client) as watched:
            while not watched.slots:
                time.sleep(0.01)
            lost = Future()
            lost.cancel()
            watched.result(lost)
    assert watched.failure.startswith("the scheduler has distributed 2023.1.0, and the search has")


def tasks_done(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def killing_a_busy_worker(client, stage, folder):
    """A progress callback: the first worker to start a task of that stage dies holding it."""
    order, armed = folder / "kill", []

    class Killer(WorkerPlugin):  # a local class travels to the workers by value
        def transition(self, key, start, finish, **_):
            if finish == "executing":
                with suppress(FileNotFoundError):
                    order.unlink()  # succeeds for one worker only
                    os.kill(os.getpid(), signal.SIGKILL)

    def arm(state):
        if state.stage.endswith(stage) and not armed:
            armed.append(state)
            order.touch()

    client.register_plugin(Killer())
    return arm


def test_searches_on_workers_and_the_loss_of_one_and_of_the_scheduler(
    tmp_path, monkeypatch, program
):
    monkeypatch.setattr(completion, "_LOCAL_SECONDS", 0.001)
    monkeypatch.setattr(dealing, "_SHORTEST", 0.05)
    with cluster(tmp_path) as (client, (scheduler, *workers)):
        designs = "rows", "interleaver", "puncturing"
        for name in "windows", "quantum", "traps", "lift", "turbo", *designs, "noise":
            before, search = tasks_done(client), SEARCHES[name]
            assert search(Budget(scheduler=client, threads=1)) == search(Budget()), name
            assert tasks_done(client) > before, name

        before, table = tasks_done(client), tmp_path / "table.csv"
        table.write_text("code,quantity,value\ntanner:155,stopping sets 19,2015\n")
        (entry,) = stopset.reproduce(table, budget=Budget(scheduler=client)).checks
        assert (entry.verdict, tasks_done(client) > before) == ("matches", True)

        listed = []
        budget = Budget(scheduler=client, progress=killing_a_busy_worker(client, "20", tmp_path))
        result = stopset.spectrum("tanner:155", 20, on_set=listed.append, budget=budget)
        deadline = time.monotonic() + 30  # a process may end later than its connections
        while all(worker.poll() is None for worker in workers) and time.monotonic() < deadline:
            time.sleep(0.01)
        assert {worker.poll() for worker in workers} == {None, -signal.SIGKILL}
        assert (result.status, result.counts) == ("exact", {18: 465, 19: 2015, 20: 9548})
        assert len(listed) == len(set(listed)) == sum(result.counts.values())

        def freeze(state):
            if state.stage.endswith("20"):
                scheduler.send_signal(signal.SIGSTOP)

        monkeypatch.setattr("stopset.runtime.cluster._SILENT_SECONDS", 2)
        with pytest.warns(match="stopped answering"):
            frozen = stopset.spectrum(
                "tanner:155", 20, budget=Budget(scheduler=client, progress=freeze)
            )
        scheduler.send_signal(signal.SIGCONT)
        assert (frozen.status, frozen.interrupted) == ("bounded", True)

        before, address = tasks_done(client), client.scheduler.address
        process = program(f"spectrum tanner:155 --max-size 40 --json --scheduler {address}")
        while tasks_done(client) < before + 4 and process.poll() is None:
            time.sleep(0.05)
        client.close()
        scheduler.kill()
        out, err = process.communicate(timeout=100)
        assert (process.returncode, json.loads(out)["status"]) == (130, "bounded")
        assert err.splitlines()[:-1] == [
            "warning: the search was cut short: the scheduler was lost"
        ]


def test_an_unreachable_scheduler_gets_one_line(cli, monkeypatch):
    monkeypatch.setattr("stopset.runtime.cluster._CONNECT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        outcome = cli(f"distance golay:24 --scheduler {address}")
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err == f"error: no Dask scheduler answered at {address} within 0.5 seconds\n"


@pytest.mark.parametrize("address", ["nonsense://127.0.0.1:1", "127.0.0.1:port"])
def test_a_malformed_address_gets_one_line(cli, address):
    outcome = cli(f"distance golay:24 --scheduler {address}")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert outcome.err.startswith("error: cannot use the scheduler address")


def test_without_dask_the_extra_is_named(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install '.[cluster]'" in cli("distance golay:24 --scheduler 127.0.0.1:1").err
