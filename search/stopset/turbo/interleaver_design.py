"""The interleaver with the largest stopping distance, among DRP or QPP interleavers."""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from math import gcd, inf
from random import Random
from typing import Any, Literal

from stopset.codes import interleavers
from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.codes.turbo import TurboCode, description
from stopset.distance.bracket import Of, is_parity
from stopset.errors import InputError, Stopped, require_choice, require_integer
from stopset.formats.stored_designs import Stored
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.result import Shown, Status
from stopset.runtime.run import Run, running
from stopset.runtime.tasks import in_order
from stopset.turbo.loading import load_turbo, turbo_of
from stopset.turbo.trellis_search import MAX_SIZE, TurboSearch

_TRIES = 3000  # without a time limit or a target
_SIEVES = (2, 3, 4, 6)  # the most inputs of the sets that are looked for first
_LARGEST_HEAT = 256


@dataclass(frozen=True, kw_only=True)
class Interleaver(Answer):
    """The best `interleaver` found, by its name, has exactly the distance `lower`: see `witness`.

    It is `exact` if the whole family was tried. `code` is the turbo code with it, and `turbo`
    describes the one that was given.
    """

    interleaver: str | None
    entries: tuple[int, ...] | None
    witness: Row | None
    code: TurboCode | None
    turbo: dict[str, Any]

    _name, _maximising = "turbo-design", True
    _evidence = ("turbo", "interleaver", "entries", "witness")

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        window = options["window"] if options["family"] == "drp" else None
        return {"of": options["of"], "family": options["family"], "window": window}

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        return stored.with_rows(turbo_of(stored.part).matrix.rows)

    def _shown(self) -> Shown:
        data = {key: getattr(self, key) for key in ("interleaver", "entries", "witness")}
        if self.code is None:
            return data | {"code": None}, ["bounded: no interleaver was measured in time"]
        noun = "minimum" if self.question["of"] == "codewords" else "turbo stopping"
        family = self.question["family"].upper()
        return data | {"code": self.code.name}, [
            f"largest {noun} distance of a {family} interleaver: {self._value()}",
            f"{self.interleaver} has exactly {self.lower}",
            f"code: {self.code.name}",
        ]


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
    question = {"of": of, "family": family, "window": window if family == "drp" else None}
    asked = {**question, "turbo": description(turbo), "seeded": True}
    with running(budget, turbo.matrix, search="turbo-design", **asked) as run:
        if most is None and family == "drp" and run.remaining == inf:
            most = _TRIES * (1 if target is None else 100)
        names = _qpp_names(length, run) if family == "qpp" else _drp_names(length, window, run)
        contest, exhausted = _Contest(turbo, parity, run), False
        with suppress(Stopped):
            exhausted = contest.hold(islice(names, most), goal) and contest.tried < (most or inf)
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
            question=question,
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


@dataclass(frozen=True)
class _Heat:
    """Entries from the place `first` on, and the best distance when they set out."""

    first: int
    names: tuple[str, ...]
    distance: int


def _is_out(sieve: TurboSearch, search: TurboSearch, name: str, distance: int, run: Run) -> bool:
    """Whether it has a set within that size. Most have a codeword with few inputs, found soon."""
    interleaver, sizes = interleavers.parse(name), range(1, distance + 1)
    stages = [(sieve, ones) for ones in _SIEVES] + [(search, _SIEVES[-1]), (search, MAX_SIZE)]
    for trellises, ones in stages if sizes else ():
        if trellises.level(interleaver, sizes, run, max_ones=ones, first_only=True)[2]:
            return True
        run.check()
    return False


def _run_heat(
    is_out: Callable[[str, int, Run], bool],
    heat: _Heat,
    run: Run,
    report: Callable[[list[int]], None],
) -> None:
    places = enumerate(heat.names, heat.first)
    report([place for place, name in places if not is_out(name, heat.distance, run)])


class _Contest:
    """Heats run side by side, and those who come through them are measured in their order."""

    def __init__(self, code: TurboCode, parity: bool, run: Run) -> None:
        self._run, self._last = run, min(MAX_SIZE, code.matrix.n)
        self._search = TurboSearch(code, parity, None)
        self._is_out = partial(_is_out, TurboSearch(code, True, None), self._search)
        self.tried = self.distance = self.place = 0
        self.name: str | None = None
        self.witness: Row | None = None
        if saved := run.journal and run.journal.get("contest"):
            self.tried, self.place, self.name = saved["tried"], saved["place"], saved["name"]
            self.witness = tuple(saved["witness"])
            run.lower = self.distance = len(self.witness)

    def hold(self, names: Iterator[str], goal: float) -> bool:
        """Whether all were tried, and none reached the goal."""
        run, through = self._run, dict[_Heat, list[int]]()
        if self.distance >= goal:
            return False
        heats, task = self._heats(islice(names, self.tried, None)), partial(_run_heat, self._is_out)
        tick = partial(run.report, "trying interleavers")
        with closing(in_order(heats, task, run, through.__setitem__, tick)) as finished:
            for heat in finished:
                for place in through.pop(heat):
                    self._measure(heat.names[place - heat.first], place, heat.distance)
                    if self.distance >= goal:
                        return False
                self._tried_to(heat.first + len(heat.names) - 1)
        return not run.expired

    def _heats(self, names: Iterator[str]) -> Iterator[_Heat]:
        first = self.tried + 1
        while entries := tuple(islice(names, min(1 + first // 32, _LARGEST_HEAT))):
            yield _Heat(first, entries, self.distance)
            first += len(entries)

    def _measure(self, name: str, place: int, beaten: int) -> None:
        run = self._run
        if beaten < self.distance and self._is_out(name, self.distance, run.part()):
            return
        interleaver = interleavers.parse(name)
        lower, witness = self._search.smallest(interleaver, self.distance + 1, self._last, run)
        if witness is None or lower < len(witness):
            raise Stopped
        run.lower = self.distance = lower
        self.name, self.witness, self.place = name, witness, place
        self._tried_to(place)

    def _tried_to(self, place: int) -> None:
        self.tried = place
        if self._run.journal:
            best = {"place": self.place, "name": self.name, "witness": self.witness}
            self._run.journal.put("contest", {"tried": place, **best})
