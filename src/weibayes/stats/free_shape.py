"""The maximum-likelihood fit with the shape free, and its likelihood-ratio intervals."""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike

from weibayes.errors import DoesNotExistError
from weibayes.stats.arrays import Floats, exp
from weibayes.stats.checks import probability
from weibayes.stats.life_test import LifeTest


def solve_shape(log_ages: Floats, counts: Floats, failure_mean: Floats) -> Floats:
    """The root β of Σw·y·e^(βy)/Σw·e^(βy) − ȳ = 1/β for each row of y = `log_ages` ≤ 0.

    ȳ = `failure_mean` < 0 is the mean of y over the failures. Each step takes the left side as
    linear and 1/β as it is, within a bracket; about five passes over the data suffice.
    """
    low = shape = -1 / failure_mean
    high = np.full_like(low, np.inf)
    weights = np.empty_like(log_ages)
    unweighted = bool((counts == 1).all())
    for _ in range(200):
        np.exp(np.multiply(log_ages, shape[..., None], out=weights), out=weights)
        if not unweighted:
            weights *= counts
        total = weights.sum(axis=-1)
        weights *= log_ages
        mean = weights.sum(axis=-1) / total
        variance = np.maximum(np.einsum("...i,...i", weights, log_ages) / total - mean**2, 0)
        gap = mean - failure_mean
        too_small = gap * shape < 1
        low, high = np.where(too_small, shape, low), np.where(too_small, high, shape)
        linear = gap - variance * shape
        step = 2 / np.maximum(linear + np.sqrt(linear**2 + 4 * variance), 0.1 / shape)
        # Convergence is quadratic: a step of 1e-7 leaves an error near 1e-14.
        settled = abs(step - shape) <= 1e-7 * shape
        inside = settled | ((step > low) & (step < high))
        shape = np.where(inside, step, np.sqrt(low * np.minimum(high, 400 * low)))
        if settled.all():
            return shape
    raise ArithmeticError("the likelihood equation for the shape did not converge")


def least(function: Callable[[float], float], low: float, high: float) -> float:
    """The least value of a smooth function on [low, high]: a coarse scan, then Brent's method."""
    from scipy.optimize import minimize_scalar

    grid = np.linspace(low, high, 13)
    values = [function(point) for point in grid]
    best = int(np.argmin(values))
    if low == high or not np.isfinite(values[max(best - 1, 0) : best + 2]).all():
        return values[best]
    # Near a minimum, the error in the value is about the square of this.
    tolerance = 1e-4 * (high - low)
    inward = {0: low + tolerance, grid.size - 1: high - tolerance}
    if best in inward and function(inward[best]) >= values[best]:
        return values[best]
    bounds = (grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)])
    options = {"xatol": tolerance}
    found = minimize_scalar(function, bounds=bounds, method="bounded", options=options)  # type: ignore[call-overload]
    return float(min(values[best], found.fun))


class FreeShapeFit:
    """Maximises ℓ = r·ln β − r·β·ln η + (β − 1)·Σ ln tᵢ − Σ (tⱼ/η)^β over shape β and scale η.

    The first sum is over the r failures, the second over all units. SciPy is imported only for
    the intervals, so a fit alone starts quickly.

    >>> fit = FreeShapeFit(LifeTest.progressive([14, 33, 51, 76, 120], removals=[2, 0, 3, 0, 4]))
    >>> print(f"{fit.shape:.5f} {fit.scale:.3f}")
    1.42813 151.837
    """

    def __init__(self, test: LifeTest):
        if test.failures == 0:
            raise DoesNotExistError("the likelihood has no maximum: there are no failures")
        self._test = test
        self._log_longest = float(np.log(test.times.max()))
        weights = test.counts * test.failed
        self._failure_mean = float(np.einsum("i,i", weights, test.log_ages)) / test.failures
        if self._failure_mean == 0:
            raise DoesNotExistError(
                "the likelihood has no maximum: every failure is at the longest time, "
                "so it keeps rising with the shape"
            )
        self._log_total = cache(
            lambda shape: float(
                np.log(np.einsum("i,i", np.exp(shape * test.log_ages), test.counts))
            )
        )
        self.shape = float(solve_shape(test.log_ages, test.counts, np.array(self._failure_mean)))
        self.log_scale = self._log_scale(self.shape, 0.0)
        self.scale = float(exp(self.log_scale))

    @cached_property
    def loglik(self) -> float:
        """The maximum of ℓ, with the density in the data's own time unit."""
        r = self._test.failures
        constant = np.log(r) - 1 - self._failure_mean - self._log_longest
        return float(r * (self._profile(self.shape) + constant))

    def deviance(self, shape: float) -> float:
        """Twice the fall in ℓ when the shape is held at `shape`."""
        return max(2 * self._test.failures * (self._profile(self.shape) - self._profile(shape)), 0)

    def shape_limits(self, level: float = 0.95) -> tuple[float, float]:
        """The shapes at which the deviance reaches the `level` point of χ²(1)."""
        from scipy.optimize import brentq

        cutoff = _cutoff(level)

        def excess(log_ratio: float) -> float:
            return self.deviance(self.shape * np.exp(log_ratio)) - cutoff

        def limit(reach: float) -> float:
            while excess(reach) < 0:
                reach *= 2
            return float(self.shape * np.exp(brentq(excess, 0, reach, xtol=1e-11)))

        reach = 2 / np.sqrt(self._test.failures)
        return limit(-reach), limit(reach)

    def limits(
        self, function: Callable[[float, float], ArrayLike], level: float = 0.95
    ) -> tuple[float, float]:
        """The profile-likelihood interval of `function(shape, ln scale)`, monotone in the scale.

        These are its extremes on the contour where the deviance reaches the χ²(1) point.
        """
        from scipy.special import lambertw

        cutoff, (low, high) = _cutoff(level), np.log(self.shape_limits(level))

        def on_contour(angle: float) -> list[float]:
            shape = float(np.exp((low + high) / 2 + (high - low) / 2 * np.cos(angle)))
            slack = max(cutoff - self.deviance(shape), 0) / (2 * self._test.failures)
            # Dividing the best θ by e^δ costs r·(e^δ − δ − 1). Lambert's W is poor near δ = 0.
            root = np.sqrt(2 * slack)
            shifts = (
                [side * root - root**2 / 6 for side in (-1, 1)]
                if slack < 1e-8
                else [np.log(-lambertw(-np.exp(-1 - slack), k).real) for k in (0, -1)]
            )
            return [float(np.asarray(function(shape, self._log_scale(shape, d)))) for d in shifts]

        return (
            least(lambda angle: min(on_contour(angle)), 0, np.pi),
            -least(lambda angle: -max(on_contour(angle)), 0, np.pi),
        )

    def _profile(self, shape: float) -> float:
        return float(np.log(shape) + shape * self._failure_mean - self._log_total(shape))

    def _log_scale(self, shape: float, shift: float) -> float:
        log_theta = self._log_total(shape) - np.log(self._test.failures) - shift
        return float(self._log_longest + log_theta / shape)


def _cutoff(level: float) -> float:
    from scipy.special import chdtri

    return float(chdtri(1, 1 - probability("level", level)))
