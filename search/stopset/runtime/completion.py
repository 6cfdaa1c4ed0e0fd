"""Seeing a job through, on threads or on a cluster, with a checkpoint or without."""

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import partial
from math import inf
from typing import Any

from stopset.runtime.cluster import Cluster
from stopset.runtime.dealing import Dealer, task_seconds
from stopset.runtime.jobs import Allowance, Harvest, Job, Ledger, Sink, Unit, work_and_list
from stopset.runtime.run import Run
from stopset.runtime.sampling import SampledStage, work_in

_LOCAL_SECONDS = 0.1  # a job that ends within them is not sent to a cluster
_FIRST_FORECAST, _SAMPLING_SHARE, _LONGEST_SAMPLING = 1.0, 0.02, 5.0
_REHEARSAL_SECONDS = 0.4  # of work, and as many of sampling


def complete(
    job: Job, run: Run, stage: str, sink: Sink | None = None, fraction: float | None = None
) -> Ledger:
    """Work until the job is finished, the run expires or the sink refuses.

    The sink also gets the sets of earlier runs. A `fraction` is shown in place of a forecast.
    """
    course = _Course(job, run, stage, sink, fraction)
    if run.rehearsed is not None:
        course.rehearse(run.rehearsed)
    elif run.cluster:
        course.work_here(_LOCAL_SECONDS)
        course.work_on(run.cluster)
    else:
        while course.goes_on:
            course.work_here(min(run.journal.interval if run.journal else inf, course.forecast()))
    return course.ledger


def _work_remotely(
    job: Job, listing: bool, units: list[Unit], seconds: float, must_stop: Callable[[], bool]
) -> tuple[Harvest, list[Unit]]:
    return work_and_list(job, listing, units, Allowance(1, must_stop, seconds))


class _Course:
    def __init__(
        self, job: Job, run: Run, stage: str, sink: Sink | None, fraction: float | None
    ) -> None:
        self._job, self._run, self._sink = job, run, sink
        self._stage, self._fraction = stage, fraction
        self._key = run.journal.key_of([*job.identity(), bool(sink)]) if run.journal else ""
        entry = run.journal.get(self._key) if run.journal else None
        self.ledger = Ledger.of(entry) if entry else Ledger(job.roots())
        if sink:
            self._hand_over(self.ledger.harvest.items)
            if run.journal and run.journal.is_replaying:  # a long list would use up every run
                run.restart_clock()
        self._started = self._booked_at = time.monotonic()
        self._work_before = self.ledger.harvest.work
        self._next_forecast = self._started + _FIRST_FORECAST
        self._expected_end: float | None = None

    @property
    def goes_on(self) -> bool:
        return bool(self.ledger.left) and not (self.ledger.refused or self._run.expired)

    def _hand_over(self, sets: list[list[int]]) -> bool:
        assert self._sink
        self.ledger.refused = self.ledger.refused or (bool(sets) and self._sink(sets))
        return self.ledger.refused

    def _must_stop(self) -> bool:
        if self._expected_end is None:
            self._run.report(self._stage, self._fraction)
        else:
            now = time.monotonic()
            spent = self.ledger.seconds + now - self._booked_at
            left = max(self._expected_end - now, 0.0)
            self._run.report(self._stage, spent / (spent + left), left)
        return self._run.expired

    def _take_in(self, harvest: Harvest) -> None:
        if self._sink:
            self._hand_over(harvest.items)
            harvest.items = harvest.items if self._run.journal else []
        self.ledger.harvest.add(harvest)

    def _book(self, left: list[Unit]) -> None:
        """Only here is the ledger whole, so only from here does it reach the checkpoint."""
        ledger, now = self.ledger, time.monotonic()
        ledger.left = self._job.needed(left, ledger.harvest)
        ledger.seconds += now - self._booked_at
        self._booked_at = now
        if self._run.journal:
            self._run.journal.put(self._key, ledger.entry())

    def work_here(self, seconds: float) -> None:
        if not self.goes_on:
            return
        units, allowance = self.ledger.left, Allowance(self._run.threads, self._must_stop, seconds)
        if self._run.journal:
            harvest, left = work_and_list(self._job, bool(self._sink), units, allowance)
        else:
            harvest, left = self._job.work(units, allowance, self._sink and self._hand_over)
        self._take_in(harvest)
        self._book(left)

    def work_on(self, cluster: Cluster) -> None:
        """A unit is waiting, or out with one task, until that task's result replaces it."""
        if not self.goes_on:
            return
        job, journal, dealer = self._job, self._run.journal, Dealer(self.ledger.left)
        submit = cluster.submitter(partial(_work_remotely, job, bool(self._sink)))
        out: dict[Future[Any], list[Unit]] = {}

        def book() -> None:
            self._book([*dealer.waiting, *(unit for hand in out.values() for unit in hand)])

        try:
            while (out or dealer.waiting) and not (self.ledger.refused or self._must_stop()):
                slots = max(cluster.slots, 1)
                while dealer.waiting and len(out) < slots:
                    seconds = task_seconds(time.monotonic() - self._started, len(out), slots)
                    hand = dealer.deal(slots)
                    out[submit(hand, seconds)] = hand
                for future in wait(out, 0.05, FIRST_COMPLETED).done:
                    if result := cluster.result(future):
                        del out[future]
                        self._take_in(result[0])
                        dealer.take_back(result[1])
                if self.ledger.harvest.least:
                    dealer.waiting = job.needed(dealer.waiting, self.ledger.harvest)
                if (journal and journal.is_due) or self._until_forecast() <= 0:
                    book()
                    self.forecast()
            book()
        finally:
            for future in out:
                cluster.withdraw(future)

    def _until_forecast(self) -> float:
        wanted = self._run.is_watched and self._fraction is None
        return self._next_forecast - time.monotonic() if wanted else inf

    def _pace(self) -> float:
        """Seconds for each step of work, in this run."""
        return (self._booked_at - self._started) / max(
            self.ledger.harvest.work - self._work_before, 1
        )

    def forecast(self) -> float:
        """Renew the forecast for the progress bar if that is due. The seconds until the next."""
        if self._until_forecast() <= 0:
            spent = time.monotonic() - self._started
            allowed = min(_SAMPLING_SHARE * spent, _LONGEST_SAMPLING)
            left = self._pace() * work_in(self._job, self.ledger.left, allowed, self._must_stop)
            self._expected_end = time.monotonic() + left
            self._next_forecast = time.monotonic() + max(min(spent, left / 2), spent / 4)
        return self._until_forecast()

    def rehearse(self, stages: list[SampledStage]) -> None:
        self.work_here(_REHEARSAL_SECONDS)
        ledger, spent = self.ledger, self._booked_at - self._started
        stage = SampledStage(self._stage, self._job, ledger.left, spent, self._pace())
        stages.append(stage)
        if self.goes_on:
            stage.sample(_REHEARSAL_SECONDS, self._must_stop)
            harvest = Harvest(
                least=ledger.harvest.least, work=ledger.harvest.work + int(stage.work)
            )
            self.ledger = Ledger([], harvest, ledger.seconds + stage.seconds_left, rehearsed=True)
            if stage.is_hopeless:
                self._run.cancel()
