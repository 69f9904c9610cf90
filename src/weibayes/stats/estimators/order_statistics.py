"""Moments of the total time on test when unit-exponential lives are raised to a power q.

The i-th failure time is Xᵢ = Σⱼ≤ᵢ Eⱼ/γⱼ, with independent unit exponentials Eⱼ and γⱼ units at
risk. The total is T = Σ wᵢ·Xᵢ^q, where wᵢ units leave the test at failure i.
"""

import math

import numpy as np

from weibayes.stats.numerics.arrays import Floats


def leaving(at_risk: Floats) -> Floats:
    """wᵢ: the failure itself, and the units removed with it."""
    return -np.diff(at_risk, append=0)


def log_mean_total(at_risk: Floats, ratio: float) -> float:
    """ln E[T] at q = `ratio`, by a sum of positive terms; the textbook sum alternates and cancels.

    With q = n − f, E[X^q] = ∫ s^(f − 1)·E[Xⁿ·exp(−sX)] ds/Γ(f). That inner mean is the Laplace
    transform Π γⱼ/(γⱼ + s), times n! and the complete symmetric polynomial hₙ of the 1/(γⱼ + s).
    """
    n = int(ratio) + 2
    f, step = n - ratio, 0.25
    unit = math.sqrt(at_risk[0] * at_risk[-1])
    rates = at_risk / unit
    s = np.exp(np.arange(np.log(rates[-1]) - 34, np.log(rates[0]) + 32, step))[:, None]
    means = 1 / (rates + s)
    polynomial = np.ones_like(means)
    for _ in range(n):
        polynomial = np.cumsum(means * polynomial, axis=1)
    integral = (
        step * (s**f * np.cumprod(rates * means, axis=1) * polynomial * leaving(at_risk)).sum()
    )
    return math.log(integral) + math.lgamma(n + 1) - math.lgamma(f) - ratio * math.log(unit)


def large_sample_log_total(at_risk: Floats, failures: int, ratio: float) -> tuple[float, float]:
    """The mean and standard deviation of ln T by the delta method.

    `at_risk` may sample the failures at evenly spaced ranks: each then stands for several.
    """
    fraction = failures / at_risk.size
    times = np.cumsum(fraction / at_risk)
    terms = leaving(at_risk) * (times / times[-1]) ** ratio
    gradient = ratio / at_risk * np.cumsum((terms / times)[::-1])[::-1] / terms.sum()
    # T is homogeneous of degree q in S = ΣEⱼ, so ln T inherits the bias −q/2r of ln S.
    mean = np.log(terms.sum()) + ratio * (np.log(times[-1]) - 0.5 / failures)
    return float(mean), float(np.sqrt(fraction * (gradient**2).sum()))
