"""Confidence intervals for simulated error rates."""


def clopper_pearson(events: float, trials: float, confidence: float) -> tuple[float, float]:
    """The interval for a binomial probability that is never narrower than its level promises."""
    from scipy.special import betaincinv

    tail = (1 - confidence) / 2
    low = betaincinv(events, trials - events + 1, tail) if events > 0 else 0.0
    high = betaincinv(events + 1, trials - events, 1 - tail) if events < trials else 1.0
    return float(low), float(high)


def bit_interval(
    bad: int, squares: int, frames: int, n: int, confidence: float
) -> tuple[float, float]:
    """For the share of bad bits, given their sum and the sum of their squares over the frames.

    Bad bits come in bursts, one for each failed frame. So the count is scaled down to that of
    independent bits with the same variance, as in Korn and Graubard's effective sample size.
    """
    share = bad / (frames * n)
    variance = (squares * frames - bad * bad) / (frames**3 * n * n)
    effective = share * (1 - share) / variance if variance > 0 else frames
    return clopper_pearson(share * effective, effective, confidence)
