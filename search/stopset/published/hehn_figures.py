"""Figures 2 to 6 of Hehn, Milenkovic, Laendner and Huber, from the decoders that its text names."""

from dataclasses import replace

from stopset.decoding.curves import panel
from stopset.decoding.erasure_decoder import ErasureDecoder
from stopset.decoding.simulation import Simulation, simulate
from stopset.formats.plots import Panel, Series
from stopset.published import hehn_matrices as matrices
from stopset.published.figures import Figure, Figures
from stopset.runtime.budget import Budget

_GOLAY_A = "cog:23,21213500"
_BCH31_A, _BCH31_C = "cog:31,14140500022", "cog:31,15000500414"
_BCH127_A = "cog:127,1764030654454075045476516160204265242440056"
_SHORT_POINTS = [step / 20 for step in range(2, 11)]
_LONG_POINTS = [step / 100 for step in range(1, 11)]


def _simulate(
    decoders: dict[str, ErasureDecoder], points: list[float], budget: Budget
) -> Simulation:
    return simulate(decoders, points, errors=400, max_frames=300_000, budget=budget)


def _shifts(cog: str, name: str, counts: list[int]) -> dict[str, ErasureDecoder]:
    return {f"cog {name}, {m} rows": ErasureDecoder(f"{cog},{m}") for m in counts}


def _three_panels(simulation: Simulation, letters: str, code: str) -> list[Panel]:
    quantities = zip(("ber", "fer", "iterations"), letters, strict=True)
    return [panel(simulation, quantity, f"({letter}) {code}") for quantity, letter in quantities]


def golay(budget: Budget, _long: bool) -> Figure:
    perfect = _shifts(_GOLAY_A, "A", [11, 16, 18, 23]) | {"ML": ErasureDecoder(_GOLAY_A, "ml")}
    cogs = matrices.h_star()
    extended = {
        "12 cogs (for H⋆)": ErasureDecoder(cogs),
        "30 rows (for H_HS)": ErasureDecoder(matrices.h_hs()),
        "AGD_A on the 12 cogs": ErasureDecoder(cogs, "agd-a"),
        "AGD_B": ErasureDecoder(cogs, "agd-b", rows="cogs"),
        "ML": ErasureDecoder(cogs, "ml"),
    }
    return "Figure 2. The Golay codes", [
        panel(_simulate(perfect, _SHORT_POINTS, budget), "ber", "(a) [23,12,7]"),
        *_three_panels(_simulate(extended, _SHORT_POINTS, budget), "bcd", "[24,12,8]"),
    ]


def long_bch(budget: Budget, _long: bool) -> Figure:
    agd = ErasureDecoder(_BCH127_A, "agd-a")
    decoders = _shifts(_BCH127_A, "A", [14, 34])
    decoders |= {"14 cogs": ErasureDecoder(agd.matrix), "AGD_A on the 14 cogs": agd}
    return "Figure 3. BCH [127,113,5]", [panel(_simulate(decoders, _LONG_POINTS, budget), "ber")]


def short_bch(budget: Budget, _long: bool) -> Figure:
    agd = ErasureDecoder(_BCH31_A, "agd-a")
    decoders = _shifts(_BCH31_A, "A", [15, 21, 31])
    decoders |= {"15 cogs": ErasureDecoder(agd.matrix), "AGD_A on the 15 cogs": agd}
    decoders["ML"] = ErasureDecoder(_BCH31_A, "ml")
    cogs = _shifts(_BCH31_A, "A", [15, 18, 19, 21]) | _shifts(_BCH31_C, "C", [15, 20, 28])
    return "Figure 4. BCH [31,16,7]", [
        *_three_panels(_simulate(decoders, _SHORT_POINTS, budget), "abc", "five decoders and ML"),
        panel(_simulate(cogs, _SHORT_POINTS, budget), "ber", "(d) the rows of Table VII"),
    ]


def excess_iterations(budget: Budget, _long: bool) -> Figure:
    """On the same frames, AGD_A does what peeling does until that is stuck."""
    agd = ErasureDecoder(_BCH127_A, "agd-a")
    both = [ErasureDecoder(agd.matrix), agd]
    curves = simulate(both, _LONG_POINTS, errors=None, max_frames=50_000, budget=budget).curves
    pairs = list(zip(*curves.values(), strict=False))
    every = [(plain.point, moved.iterations - plain.iterations) for plain, moved in pairs]
    stuck = [
        (point, excess / plain.fer)
        for (point, excess), (plain, _) in zip(every, pairs, strict=True)
        if plain.fer
    ]
    series = [Series("over all frames", every), Series("over frames that peeling fails", stuck)]
    axes = "erasure probability", "mean iterations of AGD_A beyond peeling"
    return "Figure 5. BCH [127,113,5]", [Panel(*axes, series, logarithmic=False)]


def guessing(budget: Budget, _long: bool) -> Figure:
    cogs = ErasureDecoder(_BCH31_A, "agd-a").matrix
    decoders = {
        "15 cogs": ErasureDecoder(cogs),
        "15 cogs, one guess": ErasureDecoder(cogs, guesses=1),
        "AGD_A": ErasureDecoder(cogs, "agd-a"),
        "AGD_A, one guess": ErasureDecoder(cogs, "agd-a", guesses=1),
        "ML": ErasureDecoder(cogs, "ml"),
    }
    simulation = replace(_simulate(decoders, _SHORT_POINTS, budget), union_bound={})
    return "Figure 6. Guessing on BCH [31,16,7]", [panel(simulation, "fer")]


FIGURES: Figures = {2: golay, 3: long_bch, 4: short_bch, 5: excess_iterations, 6: guessing}
