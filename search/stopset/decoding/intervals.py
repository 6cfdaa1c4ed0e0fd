"""Confidence intervals for simulated error rates."""

from collections.abc import Sequence


def clopper_pearson(events: float, trials: float, confidence: float) -> tuple[float, float]:
    """The interval for a binomial probability that is never narrower than its level promises."""
    from scipy.special import betaincinv

    tail = (1 - confidence) / 2
    low = betaincinv(events, trials - events + 1, tail) if events > 0 else 0.0
    high = betaincinv(events + 1, trials - events, 1 - tail) if events < trials else 1.0
    return float(low), float(high)


def burst_interval(
    sums: Sequence[float], frames: int, most: int, confidence: float
) -> tuple[float, float]:
    """For the mean of what a frame counts, as a share of `most`; from its sum and sum of squares.

    Bad bits come in bursts, and weighted frames count unequally. So the count is scaled to that of
    independent events with the same variance, as in Korn and Graubard's effective sample size.
    """
    total, squares = sums
    share = total / (frames * most)
    variance = (squares * frames - total * total) / (frames**3 * most * most)
    effective = share * (1 - share) / variance if variance * frames > 1e-12 * share**2 else frames
    return clopper_pearson(share * effective, effective, confidence)
