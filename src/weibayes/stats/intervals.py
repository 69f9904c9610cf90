"""Chi-square intervals at a known shape β. Equation numbers are Xie, Yang and Gaudoin's."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, gammaincinv, gammaln

from weibayes.errors import InputError
from weibayes.stats.arrays import Floats, exp, log
from weibayes.stats.checks import positive, probability
from weibayes.stats.distribution import log_cumulative_hazard
from weibayes.stats.life_test import LifeTest

Quantity = Literal["scale", "mttf", "b_life", "reliability", "hazard"]
Value = TypeVar("Value", float, Floats)


@dataclass(frozen=True)
class Estimate(Generic[Value]):
    """A point estimate and its limits. What does not exist is None."""

    estimate: Value | None
    lower: Value | None
    upper: Value | None


def pivot_limits(failures: ArrayLike, level: ArrayLike) -> tuple[Floats, Floats]:
    """The equal-tail limits of T/θ ~ Gamma(r): half the χ² points in equation (6)."""
    r, tail = np.asarray(failures, dtype=np.float64), (1 - probability("level", level)) / 2
    return gammaincinv(r, tail), gammainccinv(r, tail)


def log_quantity(
    quantity: Quantity, shape: Floats | float, log_scale: Floats | float, at: ArrayLike = np.nan
) -> Floats:
    """The logarithm of a quantity, `at` a fraction (B-life) or a time (reliability, hazard)."""
    if quantity == "scale":
        return np.asarray(log_scale)
    if quantity == "mttf":
        return np.asarray(log_scale + gammaln(1 + 1 / shape))
    if quantity == "b_life":
        return log_scale + log_cumulative_hazard(probability("fraction", at)) / shape
    log_time = log(positive("time", at))
    log_cumulative = shape * (log_time - log_scale)
    if quantity == "reliability":
        return -exp(log_cumulative)
    return log_cumulative + log(shape) - log_time


class KnownShapeFit:
    """Estimates and intervals for `test`, given its `shape`, from 2T/θ ~ χ²(2r), equation (3).

    The intervals are `exact` for complete, Type II and progressive Type II tests. If the test
    stopped at a time, the lower limit on life takes 2r + 2 degrees of freedom. With no failures
    there is only that limit, one-sided at `level`: the Weibayes bound.

    >>> fit = KnownShapeFit(LifeTest.complete([48, 48, 48, 48]), shape=2)
    >>> print(f"{fit.scale().lower:.4f} to {fit.scale().upper:.4f}")
    32.4219 to 91.9570
    """

    def __init__(self, test: LifeTest, *, shape: float, level: float = 0.95):
        log_total, r = test.log_total_time(shape), test.failures
        self.shape, self.level = float(shape), float(probability("level", level))
        self.exact = test.scheme != "other"
        if r == 0:
            pivots = [None, -np.log1p(-self.level), None]
        else:
            pivots = [
                r,
                pivot_limits(r + test.stopped_at_time, level)[1],
                pivot_limits(r, level)[0],
            ]
        self._log_scales = [None if p is None else (log_total - np.log(p)) / shape for p in pivots]

    def scale(self) -> Estimate[Floats]:
        """(2T/χ²)^(1/β), equation (6)."""
        return self.interval("scale")

    def mttf(self) -> Estimate[Floats]:
        """Γ(1 + 1/β)·(2T/χ²)^(1/β), equation (7)."""
        return self.interval("mttf")

    def b_life(self, fraction: ArrayLike) -> Estimate[Floats]:
        """(−ln(1 − p)·2T/χ²)^(1/β) at p = `fraction`, equation (10)."""
        return self.interval("b_life", fraction)

    def reliability(self, time: ArrayLike) -> Estimate[Floats]:
        """exp(−t^β·χ²/2T), equation (12)."""
        return self.interval("reliability", time)

    def hazard(self, time: ArrayLike) -> Estimate[Floats]:
        """β·t^(β − 1)·χ²/2T, from equation (6)."""
        return self.interval("hazard", time)

    def interval(self, quantity: Quantity, at: ArrayLike = np.nan) -> Estimate[Floats]:
        point, short, long = (
            None if log_scale is None else exp(log_quantity(quantity, self.shape, log_scale, at))
            for log_scale in self._log_scales
        )
        return (
            Estimate(point, long, short) if quantity == "hazard" else Estimate(point, short, long)
        )


def log_coverage_constant(
    quantity: Quantity, *, true_shape: float, assumed_shape: float, log_cumulative: float = 0.0
) -> float:
    """ln c, where an interval covers exactly when T/c lies within `pivot_limits`.

    T is the total time at the assumed shape, in units of the true scale. With q = assumed/true,
    and H = exp(`log_cumulative`) the true cumulative hazard at the target, c is 1 for the scale,
    (Γ(1 + 1/true)/Γ(1 + 1/assumed))^assumed for the MTTF, H^(q − 1) for a B-life or the
    reliability, and q·H^(q − 1) for the hazard.
    """
    if quantity not in get_args(Quantity):
        raise InputError(f"quantity must be one of {get_args(Quantity)}, not {quantity!r}")
    if quantity == "scale":
        return 0.0
    if quantity == "mttf":
        return float(assumed_shape * (gammaln(1 + 1 / true_shape) - gammaln(1 + 1 / assumed_shape)))
    q = assumed_shape / true_shape
    return float((q - 1) * log_cumulative + (np.log(q) if quantity == "hazard" else 0))


def acceptable_coverage(level: float) -> float:
    """Coverage is near its nominal level while the interval misses at most 1.5 times as often."""
    return 1 - 1.5 * (1 - level)
