"""How far apart a B-life's limits are in a Type II test, and how long that test runs."""

import numpy as np
from scipy.special import betainccinv, betaincinv, ndtr

from weibayes.stats.data.likelihood import Likelihood
from weibayes.stats.estimators.order_statistics import leaving
from weibayes.stats.limits.intervals import tail_limits
from weibayes.stats.limits.maximum import best_shapes
from weibayes.stats.limits.shape_average import Grid, Model, ShapeAverage, working_value
from weibayes.stats.numerics.arrays import exp
from weibayes.stats.quantities import BLife

MOST_SIMULATED_FAILURES = 5000


def known_log_width(failures: int, tail: float) -> float:
    """β·ln(upper/lower) at a known shape: the same for every B-life and number of units."""
    low, high = tail_limits(np.array(float(failures)), tail)
    return float(np.log(high / low))


def median_log_width(quantity: BLife, units: int, failures: int, tail: float, seed: int) -> float:
    """The median of β·ln(upper/lower) for the exact limits with the shape unknown."""
    # A width varies less with more failures, so fewer tests fix its median.
    size = int(np.clip(40_000 // failures, 40, 2000))
    at_risk = units - np.arange(failures, dtype=np.float64)
    gaps = np.random.default_rng(seed).standard_exponential((failures, 2000))[:, :size].T
    likelihood = Likelihood.of_samples(
        np.cumsum(gaps / at_risk, axis=1), np.ones(failures), leaving(at_risk)
    )
    grid = Grid(points=65 if failures < 10 else 33, depth=16, refined=False)
    average = ShapeAverage.about(Model([likelihood]), np.log(best_shapes(likelihood)), grid)
    low, high = average.quantiles(working_value(quantity), [tail, 1 - tail])
    return float(np.median(high - low))


def expected_length(units: int, failures: int, shape: float) -> float:
    """The mean age at the last failure, in units of the scale, from Beta(r, n − r + 1)."""
    scores = np.linspace(-8, 12, 401)
    tails, rest = ndtr(-abs(scores)), units - failures + 1
    early = -np.log1p(-np.minimum(betaincinv(failures, rest, tails), 1 - 1e-16))
    late = -np.log1p(-np.minimum(betainccinv(failures, rest, tails), 1 - 1e-16))
    # Far into the last lives, the share surviving keeps more digits than the share failed.
    surviving = betaincinv(rest, failures, tails)
    hazards = np.where(scores < 0, early, np.where(surviving < 0.5, -np.log(surviving), late))
    return float(np.average(exp(np.log(hazards) / shape), weights=np.exp(-(scores**2) / 2)))
