"""The interleaver with the largest stopping distance, among DRP or QPP interleavers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from math import gcd, inf
from random import Random
from typing import Any, Literal

from stopset.codes import interleavers
from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.codes.turbo import TurboCode, description, with_puncturing
from stopset.distance.bracket import Of, is_parity
from stopset.errors import InputError, Stopped, require_choice, require_integer, warn_unused
from stopset.formats.stored_designs import Stored
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.result import Shown, Status
from stopset.runtime.run import Run, running
from stopset.runtime.set_up import public_search
from stopset.runtime.tasks import in_order
from stopset.turbo.loading import load_turbo, turbo_of
from stopset.turbo.punctured_design import Design, best_punctured
from stopset.turbo.puncturing import Puncturer, bits_of
from stopset.turbo.trellis_search import MAX_SIZE, SIEVES, TurboSearch

_TRIES = 3000  # without a time limit or a target
_LARGEST_HEAT = 256


@dataclass(frozen=True, kw_only=True)
class Interleaver(Answer):
    """The best `interleaver` found, by its name, has exactly the distance `lower`: see `witness`.

    It is `exact` if the whole family was tried. The given interleaver, if it wins, has its entries
    for a name. `puncturing` is there if one was sought; the witness may then be missing, and the
    distance be larger. `code` is the turbo code with these, and `turbo` describes the given one.
    """

    interleaver: str | None
    entries: tuple[int, ...] | None
    witness: Row | None
    code: TurboCode | None
    turbo: dict[str, Any]
    puncturing: str | None = None

    _name, _maximising = "turbo-design", True
    _evidence = _lower_evidence = ("turbo", "interleaver", "entries", "puncturing", "witness")

    @classmethod
    def _asked(cls, matrix: CheckMatrix, options: dict[str, Any]) -> dict[str, Any]:
        return _question(options["of"], options["family"], options["window"], options["punctured"])

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        matrix = turbo_of(stored.part).matrix
        return matrix if "puncturing" in stored.part else stored.with_rows(matrix.rows)

    def _shown(self) -> Shown:
        keys = "interleaver", "entries", "puncturing", "witness"
        data = {key: getattr(self, key) for key in keys}
        if self.code is None:
            return data | {"code": None}, ["bounded: no interleaver was measured in time"]
        noun = "minimum" if self.question["of"] == "codewords" else "turbo stopping"
        family = self.question["family"]
        is_given = not str(self.interleaver).startswith(family)
        among = f"a {family.upper()} interleaver" + " or the given one" * is_given
        winner = "the given interleaver" if is_given else self.interleaver
        if self.puncturing:
            among += f", with {self.question['punctured']} of the parity bits punctured"
            winner = f"{winner} with the puncturing below"
        return data | {"code": self.code.name}, [
            f"largest {noun} distance of {among}: {self._value()}",
            f"{winner} has {'exactly' if self.witness else 'at least'} {self.lower}",
            f"code: {self.code.name}",
        ]


def _question(of: Of, family: str, window: int, punctured: int | None) -> dict[str, Any]:
    asked = {"of": of, "family": family, "window": window if family == "drp" else None}
    return asked if punctured is None else asked | {"punctured": punctured}


@public_search
def design_interleaver(
    code: Any,
    *,
    family: Literal["drp", "qpp"] = "drp",
    window: int = 4,
    of: Of = "stopping",
    punctured: int | None = None,
    target: int | None = None,
    tries: int | None = None,
    budget: Budget | None = None,
) -> Interleaver:
    """Replace the interleaver of a turbo code by one with a large stopping or minimum distance.

    QPP interleavers are all tried, and DRP ones, which dither within a `window`, at random. The
    search ends at a distance of `target`, after so many `tries`, or at the time limit; without any
    of these, after 3000 tries. The given interleaver competes.

    With `punctured`, it also chooses that many parity bits not to send, in place of the code's own
    puncturing.

    >>> design_interleaver("lte:40", target=13).lower >= 13
    True
    """
    require_choice("the family", family, ("drp", "qpp"))
    turbo, parity = load_turbo(code), is_parity(of)
    length = len(turbo.interleaver)
    if family == "drp" and length % require_integer("the window", window, 1, length):
        raise InputError(f"the window {window} does not divide {length}: choose another --window")
    if family != "drp" and window != 4:
        warn_unused("the window", "on QPP interleavers")
    goal = inf if target is None else require_integer("the target", target, 1, MAX_SIZE)
    most = None if tries is None else require_integer("the number of tries", tries, 1)
    if punctured is not None:
        punctured = require_integer("the number of punctured bits", punctured, 0, bits_of(turbo))
    question = _question(of, family, window, punctured)
    given = "/".join(map(str, turbo.interleaver))
    asked = {**question, "turbo": description(turbo), "seeded": True}
    with running(budget, turbo.matrix, search="turbo-design", **asked) as run:
        if most is None and family == "drp" and run.remaining == inf:
            most = _TRIES * (1 if target is None else 100)
        names = _qpp_names(length, run) if family == "qpp" else _drp_names(length, window, run)
        if punctured is None:
            best, exhausted = _best_interleaver(turbo, given, parity, names, most, goal, run)
        else:
            puncturer, exhausted = Puncturer(turbo, punctured, parity), False
            best = best_punctured(puncturer, chain([given], islice(names, most)), goal, run)
        designed, distance = (_code_of(best, turbo), best.distance) if best else (None, 0)
        place = max(1, best.place) if best else 1
        recipe = {"seed": run.seed, "tries": None if exhausted else place}
        return Interleaver(
            status=Status.EXACT if exhausted else Status.BOUNDED,
            lower=distance,
            upper=distance if exhausted else None,
            interleaver=best.name if best else None,
            entries=designed.interleaver if designed else None,
            puncturing=best.puncturing if best else None,
            witness=best.witness if best else None,
            code=designed,
            turbo=description(turbo),
            matrix=turbo.matrix,
            question=question,
            recipe=recipe | ({"target": distance} if best and best.puncturing else {}),
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _code_of(design: Design, given: TurboCode) -> TurboCode:
    code = given.with_interleaver(design.name) if design.place else given
    return with_puncturing(code, design.puncturing) if design.puncturing else code


def _best_interleaver(
    code: TurboCode,
    given: str,
    parity: bool,
    names: Iterator[str],
    most: int | None,
    goal: float,
    run: Run,
) -> tuple[Design | None, bool]:
    """The given one must be better than all others to win. Also whether all were tried."""
    contest, exhausted, own = _Contest(code, parity, run), False, None
    with suppress(Stopped):
        first = list(islice(names, 1))  # goes ahead, as a good interleaver is slow to measure
        contest.hold(iter(first), goal)
        half = run.part(time_limit=None if run.remaining == inf else run.remaining / 2, shared=True)
        own = contest.smallest_set(code.interleaver, 1, half)
        run.lower = max(contest.distance, len(own or ())) or None
        if not own or len(own) < goal:
            entries = islice(chain(first, names), most)
            exhausted = contest.hold(entries, goal) and contest.tried < (most or inf)
    if own and len(own) > contest.distance:
        return Design(0, given, len(own), own), exhausted
    if contest.name:
        return Design(contest.place, contest.name, contest.distance, contest.witness), exhausted
    return None, False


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
    stages = [(sieve, ones) for ones in SIEVES] + [(search, SIEVES[-1]), (search, MAX_SIZE)]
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

    def smallest_set(self, interleaver: Sequence[int], least: int, run: Run) -> Row | None:
        """None unless it was proved to be one, given that no set is below `least`."""
        lower, witness = self._search.smallest(interleaver, least, self._last, run)
        return witness if witness and lower >= len(witness) else None

    def _heats(self, names: Iterator[str]) -> Iterator[_Heat]:
        first = self.tried + 1
        while entries := tuple(islice(names, min(1 + first // 32, _LARGEST_HEAT))):
            yield _Heat(first, entries, self.distance)
            first += len(entries)

    def _measure(self, name: str, place: int, beaten: int) -> None:
        run = self._run
        if beaten < self.distance and self._is_out(name, self.distance, run.part()):
            return
        witness = self.smallest_set(interleavers.parse(name), self.distance + 1, run)
        if witness is None:
            raise Stopped
        self.distance = len(witness)
        run.lower = max(run.lower or 0, self.distance)
        self.name, self.witness, self.place = name, witness, place
        self._tried_to(place)

    def _tried_to(self, place: int) -> None:
        self.tried = place
        if self._run.journal:
            best = {"place": self.place, "name": self.name, "witness": self.witness}
            self._run.journal.put("contest", {"tried": place, **best})
