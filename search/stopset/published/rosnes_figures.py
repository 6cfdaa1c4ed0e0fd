"""Figures 3 and 5 of Rosnes and Ytrehus, for interleavers from our own search."""

from stopset.codes.turbo import TurboCode
from stopset.decoding.simulation import simulate
from stopset.decoding.turbo_decoder import TurboDecoder
from stopset.formats.plots import Panel, Series
from stopset.published import rosnes
from stopset.published.figures import Figure, Figures
from stopset.runtime.budget import Budget
from stopset.turbo.interleaver_design import design_interleaver
from stopset.turbo.stopping_sets import turbo_distance, turbo_spectrum

_POINTS = (0.35, 0.4, 0.45, 0.5, 0.55)
_TERMS = 5  # of the union bound


def frame_errors(budget: Budget, long: bool) -> Figure:
    code = rosnes.our_code()
    decoders = {"turbo decoding": TurboDecoder(code)}
    decoders |= {f"improved, {cap} iterations": TurboDecoder(code, cap=cap) for cap in (10, 170)}
    decoders["near ML"] = TurboDecoder(code, cap=rosnes.NEAR_ML)
    frames = 2_000_000 if long else 60_000
    curves = simulate(decoders, _POINTS, errors=40, max_frames=frames, budget=budget).curves
    series = [
        Series(name, [(r.point, r.fer, r.fer_low, r.fer_high) for r in curve])
        for name, curve in curves.items()
    ]
    least = turbo_distance(code, of="codewords", budget=budget).lower or 1
    weights = turbo_spectrum(code, least + _TERMS - 1, of="codewords", budget=budget).counts
    bound = [(p, sum(count * p**weight for weight, count in weights.items())) for p in _POINTS]
    series.append(Series("truncated union bound", bound, bound=True))
    title = f"Figure 3. Our ({code.matrix.n},{code.matrix.k},{least}) turbo code"
    return title, [Panel("erasure probability", "frame error rate", series)]


def distances(budget: Budget, long: bool) -> Figure:
    lengths, tries = (range(32, 129, 8), 3000) if long else (range(32, 73, 8), 1000)
    words, sets = [], []
    for length in lengths:
        plain = TurboCode(rosnes.EIGHT_STATES, f"identity/{length}")
        best = design_interleaver(plain, of="codewords", tries=tries, budget=budget)
        if best.code and best.lower:
            words.append((length, best.lower))
            sets.append((length, turbo_distance(best.code, budget=budget).lower or 0))
    series = [Series("minimum distance", words), Series("turbo stopping distance", sets)]
    title = f"Figure 5. The best of {tries} DRP interleavers"
    return title, [Panel("interleaver length", "size", series, logarithmic=False)]


FIGURES: Figures = {3: frame_errors, 5: distances}
