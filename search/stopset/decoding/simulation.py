"""Monte Carlo error rates on the erasure channel."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from stopset.codes.check_matrix import have_same_code
from stopset.decoding.decoder import ErasureDecoder, native_rules
from stopset.decoding.intervals import bit_interval, clopper_pearson
from stopset.decoding.union_bound import erasure_union_bound
from stopset.errors import InputError, Stopped, require_integer, require_probability
from stopset.solvers.budget import Budget, Run, running
from stopset.solvers.result import Result, Status

_FIRST_FRAMES, _FEW_FRAMES = 2, 64
_MAX_FRAMES = 10**15


@dataclass(frozen=True, kw_only=True)
class ErrorRates:
    """One decoder at one point. A frame is in error if a bit stays erased.

    `ber` is half the share of `bad_bits`, those that stay erased, as a coin would get the other
    half right. `iterations` and `permutations` are means over all frames.
    """

    point: float
    frames: int
    frame_errors: int
    fer: float
    fer_low: float
    fer_high: float
    bad_bits: int
    ber: float
    ber_low: float
    ber_high: float
    iterations: float
    permutations: float


@dataclass(frozen=True, kw_only=True)
class Simulation(Result):
    """Estimates are never `exact`. It is `complete` if every point met the stop rule.

    `curves` has the rates of each decoder. `union_bound` maps each point to upper bounds on the
    frame and bit error rates of ML decoding; it is empty for a large code, or for several codes.
    """

    curves: dict[str, tuple[ErrorRates, ...]]
    union_bound: dict[float, tuple[float, float]]
    confidence: float
    complete: bool


def simulate(
    decoders: ErasureDecoder | Sequence[ErasureDecoder] | Mapping[str, ErasureDecoder],
    points: Iterable[float],
    *,
    errors: int | None = 100,
    max_frames: int = 1_000_000,
    confidence: float = 0.95,
    budget: Budget | None = None,
) -> Simulation:
    """Estimate the error rates of decoders, named or not, at each erasure probability in `points`.

    A point ends after `errors` frame errors or `max_frames` frames. All decoders get the same
    erasures, which depend on the seed and not on the threads.

    >>> rates = simulate(ErasureDecoder("golay:24", "ml"), [0.3]).curves["ml"][0]
    >>> rates.fer_low < 0.0357 < rates.fer_high
    True
    """
    named = _named(decoders)
    if isinstance(points, str) or not isinstance(points, Iterable):
        raise InputError("the points are a list of probabilities")
    levels = list(dict.fromkeys(map(require_probability, points)))
    if not levels:
        raise InputError("give at least one point")
    max_frames = require_integer("the number of frames", max_frames, 1, _MAX_FRAMES)
    errors = max_frames if errors is None else require_integer("the number of errors", errors, 1)
    if require_probability(confidence, "the confidence") in (0, 1):
        raise InputError("the confidence must lie strictly between 0 and 1")
    tallies = {name: [_Tally(d, level) for level in levels] for name, d in named.items()}
    waiting = everything = [tally for curve in tallies.values() for tally in curve]
    first, *others = (decoder.matrix for decoder in named.values())
    bound = None
    with running(budget) as run:
        with suppress(Stopped):
            if all(have_same_code(first, other) for other in others):
                bound = erasure_union_bound(first, levels, run)
            # Taking turns gives every point some frames, even if the time runs out.
            while waiting:
                done = sum(tally.progress(errors, max_frames) for tally in everything)
                for tally in waiting:
                    tally.advance(max_frames, done / len(everything), run)
                waiting = [tally for tally in waiting if tally.progress(errors, max_frames) < 1]
        return Simulation(
            status=Status.BOUNDED,
            lower=None,
            upper=None,
            curves={
                name: tuple(tally.rates(confidence) for tally in curve if tally.frames)
                for name, curve in tallies.items()
            },
            union_bound=dict(zip(levels, bound or (), strict=False)),
            confidence=float(confidence),
            complete=not waiting,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )


def _named(decoders: object) -> dict[str, ErasureDecoder]:
    if isinstance(decoders, Mapping):
        pairs = [(str(name), decoder) for name, decoder in decoders.items()]
    else:
        listed = decoders if isinstance(decoders, list | tuple) else [decoders]
        pairs = [(getattr(decoder, "name", ""), decoder) for decoder in listed]
    if not pairs or not all(isinstance(decoder, ErasureDecoder) for _, decoder in pairs):
        raise InputError("simulate takes a decoder, a list of them, or a dict of them by name")
    if len(named := dict(pairs)) < len(pairs):
        raise InputError("two decoders have the same name: give them in a dict, by name")
    return named


class _Tally:
    def __init__(self, decoder: ErasureDecoder, point: float) -> None:
        self._decoder, self._point = decoder, point
        self.frames = 0
        self._sums = [0] * 5

    def progress(self, errors: int, max_frames: int) -> float:
        return min(1.0, max(self._sums[0] / errors, self.frames / max_frames))

    def advance(self, max_frames: int, fraction: float, run: Run) -> None:
        """A quarter more frames, so that the stop rule is asked seldom and hardly biases a rate."""
        count = max(_FIRST_FRAMES, min(self.frames, _FEW_FRAMES), self.frames // 4)
        count = min(count, max_frames - self.frames)
        seed = Random(f"{run.seed}/{self._point!r}").getrandbits(64)

        def poll(_: float) -> bool:
            run.report("simulating", fraction)
            return run.expired

        rules = native_rules(self._decoder)
        sums = rules.simulate(self._point, seed, self.frames, count, run.threads, poll)
        if sums is None:
            raise Stopped
        self.frames += count
        self._sums = [old + new for old, new in zip(self._sums, sums, strict=True)]

    def rates(self, confidence: float) -> ErrorRates:
        frames, n = self.frames, self._decoder.matrix.n
        failed, bad, squares, iterations, switches = self._sums
        fer_low, fer_high = clopper_pearson(failed, frames, confidence)
        low, high = bit_interval(bad, squares, frames, n, confidence)
        return ErrorRates(
            point=self._point,
            frames=frames,
            frame_errors=failed,
            fer=failed / frames,
            fer_low=fer_low,
            fer_high=fer_high,
            bad_bits=bad,
            ber=bad / (2 * n * frames),
            ber_low=low / 2,
            ber_high=high / 2,
            iterations=iterations / frames,
            permutations=switches / frames,
        )
