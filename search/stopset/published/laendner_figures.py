"""Figure 1 of Laendner, Hehn, Milenkovic and Huber, on a frame of ours that is like theirs."""

from collections.abc import Iterator
from random import Random

from stopset.decoding import rescue
from stopset.decoding.belief_propagation import SoftDecoder, Trace
from stopset.decoding.tallies import Failure
from stopset.formats.plots import Panel, Series
from stopset.published import laendner
from stopset.published.figures import Figure, Figures
from stopset.runtime.budget import Budget
from stopset.runtime.run import Run

_TRIES = 12
_TITLES = [
    "(a) no added row",
    "(b) a row with one 1 on the 12 bits, two on the 14",
    "(c) a row with one 1 on both, which fails",
    "(d) another such row, which succeeds",
]


def _four_runs(decoder: SoftDecoder, failure: Failure) -> list[Trace | None]:
    matrix, rng = decoder.matrix, Random(0)
    core, between = rescue.core_and_expansion(matrix, failure.columns)

    def traces(on_expansion: int) -> Iterator[Trace]:
        for _ in range(_TRIES):
            ones = [rng.choice(core), *rng.sample(between, on_expansion)]
            row = rescue.row_with_projection(matrix, core + between, ones, rng)
            if row and row not in matrix.rows:
                yield decoder.trace(failure.llrs, extra_row=row)

    single = list(traces(0))
    return [
        decoder.trace(failure.llrs),
        next((t for t in traces(1) if t.columns == tuple(sorted(core + between))), None),
        next((trace for trace in single if trace.ends == "aperiodic"), None),
        next((trace for trace in single if not trace.columns), None),
    ]


def errors_by_iteration(budget: Budget, _long: bool) -> Figure:
    """The first frame with all four kinds of run, of those that stay longest at 14 errors."""
    decoder = SoftDecoder(laendner.margulis(), clip=laendner.CLIP)
    frames = [f for f in laendner.trapped(Run(budget).threads) if len(f.columns) == 12]
    best: list[Trace | None] = [None] * 4
    for failure in sorted(frames, key=lambda f: -f.errors.count(14)):
        best = min(best, _four_runs(decoder, failure), key=lambda runs: runs.count(None))
        if None not in best:
            break
    panels = [
        Panel(
            "iteration",
            "bits in error; 60 stands for more",
            [
                Series(
                    f"ends in: {trace.ends}, {len(trace.columns)} errors",
                    [(i, min(ones, 60)) for i, ones in enumerate(trace.ones)],
                )
            ],
            title,
            logarithmic=False,
        )
        for title, trace in zip(_TITLES, best, strict=True)
        if trace
    ]
    return "Figure 1. One frame of the Margulis code at 2.4 dB", panels


FIGURES: Figures = {1: errors_by_iteration}
