"""Settling the entries of a user's table within one time limit.

The searches take turns that grow longer each round, so the easy ones end first. Checkpoints carry
each search from one turn to the next, and from one run to the next.
"""

from collections.abc import Callable, Iterable
from functools import partial
from math import inf
from pathlib import Path
from typing import Any

from stopset.child import ChildFailed
from stopset.errors import InputError, Stopped
from stopset.formats.files import STDIN, will_read
from stopset.formats.quantum_codes import files_of
from stopset.published.dossiers import Dossier
from stopset.published.entries import Entry
from stopset.published.quantities import Count, Design, Distance, Search, quantity_of
from stopset.published.table_files import Line, value_of
from stopset.runtime.alarm import Alarm
from stopset.runtime.budget import Budget, Progress
from stopset.runtime.run import Run

_FIRST_TURN, _GROWTH, _SHORTEST_TURN = 1.0, 3, 0.05  # in seconds
_LONGEST_DESIGN = 20  # seconds of a turn, after which a design ends unless there is a time limit

Task = tuple[Dossier, Search]


def _read(entry: Entry, with_value: bool) -> None:
    line = entry.line
    if line.fault or not line.code:
        raise InputError(line.fault or "it names no code")
    entry.quantity = quantity_of(line.quantity)
    if with_value:
        entry.sign, entry.value = value_of(line.value)


def _is_waiting(entry: Entry) -> bool:
    """Whether its code is still to be loaded."""
    return not (entry.dossier or entry.error)


class TableCheck:
    """Files are looked for in `beside`, and solutions are kept in `folder`."""

    def __init__(self, beside: Path, folder: Path, run: Run) -> None:
        self._beside, self._folder, self._run = beside, folder, run
        self._scheduler = run.cluster.client if run.cluster else None
        self._by_name: dict[tuple[str, str, str], Dossier] = {}
        self._by_matrix: dict[tuple[object, ...], Dossier] = {}
        self._ended: set[tuple[Task, tuple[int, ...]]] = set()

    def entries(self, lines: Iterable[Line], with_values: bool = True) -> list[Entry]:
        entries = list(map(Entry, lines))
        for entry in entries:
            for path in files_of(entry.line.code, entry.line.hz):
                will_read(str(self._beside / path))  # also of a line that is bad, or not reached
            try:
                _read(entry, with_values)
            except InputError as error:
                entry.error = str(error)
        self._load_codes(entries, min(_FIRST_TURN, self._run.remaining / 4))
        return entries

    def _load_codes(self, entries: list[Entry], seconds: float) -> None:
        """Under a time limit, a code that takes longer than `seconds` waits for a later round."""
        run, slow = self._run, set[tuple[str, str]]()
        for done, entry in enumerate(waiting := list(filter(_is_waiting, entries))):
            run.report("reading the codes", done / len(waiting))
            if run.expired:
                return
            if (code := (entry.line.code, entry.line.hz)) in slow:
                continue
            part = run.part(time_limit=None if run.remaining == inf else seconds)
            try:
                Alarm(part.check).call(partial(self._load, entry))
            except InputError as error:
                entry.error = str(error)
            except Stopped:
                slow.add(code)
                seconds *= _GROWTH  # or a table of codes that are all slow would get nowhere

    def _load(self, entry: Entry) -> None:
        line, quantity = entry.line, entry.quantity
        assert quantity
        if (key := (line.code, line.hz, quantity.kind)) not in self._by_name:
            hz = self._located(line.hz) if line.hz else None
            new = Dossier(self._located(line.code), hz, quantity.kind, self._folder)
            same = quantity.kind, new.identity, new.matrix.punctured
            self._by_name[key] = self._by_matrix.setdefault(same, new)
        dossier = self._by_name[key]
        is_stopping = isinstance(quantity, Distance | Count) and "stopping" in line.quantity.lower()
        if is_stopping and dossier.is_turbo:
            raise InputError(
                "a turbo decoder has other stopping sets: write 'turbo stopping distance'"
            )
        for search in quantity.sources:
            dossier.take_up(search)
        if not quantity.sources:
            quantity.bracket(dossier.matrix, {})  # a rank or a girth is worked out here, once
        entry.dossier = dossier

    def _located(self, code: str) -> str:
        for path in files_of(code):
            if path == STDIN:
                raise InputError("a table cannot name standard input")
            return code.removesuffix(path) + str(self._beside / path)
        return code

    def settle(self, entries: list[Entry]) -> None:
        turn, run = _FIRST_TURN, self._run
        while (tasks := self._tasks(entries)) or any(map(_is_waiting, entries)):
            for place, task in enumerate(sorted(tasks, key=lambda task: task[0].matrix.n)):
                if run.expired or run.remaining < _SHORTEST_TURN:
                    return
                if askers := self._tasks(e for e in entries if e.dossier is task[0]).get(task):
                    share = max(run.remaining / (len(tasks) - place), _SHORTEST_TURN)
                    is_alone = len(tasks) == 1 and run.remaining < inf
                    self._take_turn(task, askers, share if is_alone else min(turn, share))
            if run.expired:
                return
            turn *= _GROWTH
            self._load_codes(entries, min(turn, run.remaining / 2) if tasks else run.remaining)

    def _tasks(self, entries: Iterable[Entry]) -> dict[Task, list[tuple[Entry, dict[str, int]]]]:
        """The searches that open entries wait for, and how far each entry needs them to go."""
        tasks: dict[Task, list[tuple[Entry, dict[str, int]]]] = {}
        for entry in entries:
            if (dossier := entry.dossier) and entry.quantity and entry.is_open:
                search, reach = entry.quantity.next_search(
                    dossier.matrix, dossier.claims, entry.value
                )
                if ((dossier, search), tuple(reach.values())) not in self._ended:
                    tasks.setdefault((dossier, search), []).append((entry, reach))
        return tasks

    def _take_turn(
        self, task: Task, askers: list[tuple[Entry, dict[str, int]]], seconds: float
    ) -> None:
        dossier, search = task
        first, reach = max(askers, key=lambda asker: list(asker[1].values()))
        stage = f"{first.line.code}, {first.line.quantity}"
        try:
            ended = dossier.pursue(search, reach, self._budget(stage, seconds))
        except (InputError, ChildFailed, MemoryError) as error:
            for entry, wanted in askers:
                entry.error = (str(error) or "out of memory") if wanted == reach else None
            return
        is_endless = isinstance(first.quantity, Design) and self._run.remaining == inf
        if ended or (is_endless and seconds > _LONGEST_DESIGN):
            self._ended.add((task, tuple(reach.values())))

    def _budget(self, stage: str, seconds: float) -> Callable[[Path], Budget]:
        def with_checkpoint(stem: Path) -> Budget:
            def follow(state: Progress) -> None:
                run.report(f"{stage}: {state.stage}", state.fraction)
                if run.interrupted:
                    budget.cancel()

            checkpoint = Path(f"{stem}{f'.seed{run.seed}' * bool(run.seed)}.checkpoint")
            limits: dict[str, Any] = {
                "time_limit": seconds,
                "threads": run.threads,
                "seed": run.seed,
            }
            budget = Budget(
                **limits, progress=follow, checkpoint=checkpoint, scheduler=self._scheduler
            )
            return budget

        run = self._run
        return with_checkpoint
