"""The interleaver with the largest stopping distance, among DRP or QPP interleavers."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import gcd, inf
from random import Random
from typing import Any, Literal

from stopset.analysis.bracket import Of, is_parity
from stopset.analysis.turbo_sets import MAX_SIZE, TurboSearch
from stopset.codes import interleavers
from stopset.codes.check_matrix import Row
from stopset.codes.turbo import TurboCode, description
from stopset.errors import InputError, Stopped, require_choice, require_integer
from stopset.formats.turbo_codes import load_turbo
from stopset.solvers.budget import Budget, Run, running
from stopset.solvers.result import Result, Status

_TRIES = 3000  # without a time limit or a target
_SIEVES = (2, 3, 4, 6)  # the most inputs of the sets that are looked for first


@dataclass(frozen=True, kw_only=True)
class Interleaver(Result):
    """The best `interleaver` found, by its name, has exactly the distance `lower`: see `witness`.

    It is `exact` if the whole family was tried. `code` is the turbo code with it, and `turbo`
    describes the one that was given.
    """

    interleaver: str | None
    entries: tuple[int, ...] | None
    witness: Row | None
    code: TurboCode | None
    turbo: dict[str, Any]


def design_interleaver(
    code: Any,
    *,
    family: Literal["drp", "qpp"] = "drp",
    window: int = 4,
    of: Of = "stopping",
    target: int | None = None,
    tries: int | None = None,
    budget: Budget | None = None,
) -> Interleaver:
    """Replace the interleaver of a turbo code by one with a large stopping or minimum distance.

    QPP interleavers are all tried, and DRP ones, which dither within a `window`, at random. The
    search ends at a distance of `target`, after so many `tries`, or at the time limit; without any
    of these, after 3000 tries.

    >>> design_interleaver("lte:40", target=13).lower >= 13
    True
    """
    require_choice("the family", family, ("drp", "qpp"))
    turbo, parity = load_turbo(code), is_parity(of)
    length = len(turbo.interleaver)
    if family == "drp" and length % require_integer("the window", window, 1, length):
        raise InputError(f"the window {window} does not divide {length}: choose another --window")
    goal = inf if target is None else require_integer("the target", target, 1, MAX_SIZE)
    most = None if tries is None else require_integer("the number of tries", tries, 1)
    with running(budget) as run:
        if most is None and family == "drp" and run.remaining == inf:
            most = _TRIES * (1 if target is None else 100)
        names = _qpp_names(length, run) if family == "qpp" else _drp_names(length, window, run)
        contest, tried, exhausted = _Contest(turbo, parity, run), 0, False
        with suppress(Stopped):
            for name in islice(names, most):
                tried += 1
                contest.enter(name, tried)
                if contest.distance >= goal:
                    break
            else:
                exhausted = tried != most
        best = None if contest.name is None else turbo.with_interleaver(contest.name)
        return Interleaver(
            status=Status.EXACT if exhausted and best else Status.BOUNDED,
            lower=contest.distance,
            upper=contest.distance if exhausted and best else None,
            interleaver=contest.name,
            entries=best.interleaver if best else None,
            witness=contest.witness,
            code=best,
            turbo=description(turbo),
            matrix=turbo.matrix,
            question={"of": of, "family": family, "window": window if family == "drp" else None},
            recipe={"seed": run.seed, "tries": None if exhausted else max(1, contest.place)},
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _qpp_names(length: int, run: Run) -> Iterator[str]:
    """f2 must hold each odd prime of the length, which leaves few to test for a permutation."""
    odd = length // (length & -length)
    factors = [f2 for f2 in range(length) if pow(f2, length.bit_length(), odd) == 0]
    factors = [f2 for f2 in factors if 2 * f2 < length or length % 2]  # the others repeat these
    pairs, rng = len(factors) * length, Random(run.seed)
    while gcd(step := rng.randint(1, pairs), pairs) > 1:
        pass
    for turn in range(pairs):
        run.check()
        f1, f2 = turn * step % length, factors[turn * step % pairs // length]
        if len({(f1 * i + f2 * i * i) % length for i in range(length)}) == length:
            yield f"qpp/{length}/{f1}/{f2}"


def _drp_names(length: int, window: int, run: Run) -> Iterator[str]:
    rng = Random(run.seed)
    steps = [step for step in range(1, length + 1) if gcd(step, length) == 1]
    while True:
        read, write = (".".join(map(str, rng.sample(range(window), window))) for _ in range(2))
        yield f"drp/{length}/{rng.choice(steps)}/{rng.randrange(length)}/{read}/{write}"


class _Contest:
    """Most entries have a light codeword with few inputs, which is quick to find."""

    def __init__(self, code: TurboCode, parity: bool, run: Run) -> None:
        self._run, self._last = run, min(MAX_SIZE, code.matrix.n)
        self._sieve = TurboSearch(code, True, None, run.part(threads=1))
        self._search = TurboSearch(code, parity, None, run)
        self.distance = self.place = 0
        self.name: str | None = None
        self.witness: Row | None = None

    def enter(self, name: str, place: int) -> None:
        interleaver, sizes = interleavers.parse(name), range(1, self.distance + 1)
        stages = [(self._sieve, ones) for ones in _SIEVES]
        stages += [(self._search, ones) for ones in (_SIEVES[-1], MAX_SIZE)]
        for search, ones in stages if sizes else ():
            if search.level(interleaver, sizes, max_ones=ones, first_only=True)[2]:
                return
            self._run.check()
        lower, witness = self._search.smallest(interleaver, self.distance + 1, self._last)
        if witness is None or lower < len(witness):
            raise Stopped
        self._run.lower = self.distance = lower
        self.name, self.witness, self.place = name, witness, place
