"""The likelihood-ratio test of an assumed shape."""

from typing import Literal, NamedTuple

import numpy as np
from scipy.special import chdtrc

from weibayes.simulation.wrong_shape import MOST_SIMULATED_FAILURES
from weibayes.stats.arrays import Floats
from weibayes.stats.life_test import LifeTest
from weibayes.stats.maximum import solve_shape
from weibayes.stats.order_statistics import leaving

REPLICATES = 9999


class ShapeTest(NamedTuple):
    p_value: float
    method: Literal["simulation", "chi-square"]


def null_deviances(at_risk: Floats, rng: np.random.Generator, size: int) -> Floats:
    """Draws of the deviance at the true shape. It is a pivot, so shape 1 and scale 1 will do."""
    times = np.cumsum(rng.standard_exponential((size, at_risk.size)) / at_risk, axis=1)
    log_ages, counts = np.log(times / times[:, -1:]), leaving(at_risk)
    failure_mean = log_ages.mean(axis=1)

    def profile(shape: Floats) -> Floats:
        totals = (np.exp(shape[:, None] * log_ages) * counts).sum(axis=1)
        return np.asarray(np.log(shape) + shape * failure_mean - np.log(totals))

    best = solve_shape(log_ages, counts, failure_mean)
    return 2 * at_risk.size * (profile(best) - profile(np.ones(size)))


def shape_test(test: LifeTest, deviance: float, seed: int) -> ShapeTest:
    """The p-value of `deviance`: by simulation where it is a pivot, otherwise from χ²(1)."""
    if test.scheme == "other" or test.failures > MOST_SIMULATED_FAILURES:
        return ShapeTest(float(chdtrc(1, deviance)), "chi-square")
    null = null_deviances(test.at_risk(), np.random.default_rng(seed), REPLICATES)
    return ShapeTest((1 + int((null >= deviance).sum())) / (1 + REPLICATES), "simulation")
