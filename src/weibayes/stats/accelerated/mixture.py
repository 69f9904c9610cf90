"""The distribution of a life at one stress: a mixture of the papers' gamma distributions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import gammainc, gammainccinv, gammaincinv

from weibayes.stats.accelerated.levels import Levels
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import Quantity

_TABLE_POINTS = 16_384
# From values of a variable to the chance that it is below each, and its density there.
Distribution = Callable[[Floats], tuple[Floats, Floats]]


@dataclass(frozen=True)
class Mixture:
    """At each node, B·exp(−β·ln(scale/unit)) ~ Gamma(r). Rows are samples, and columns nodes."""

    levels: Levels
    shapes: Floats
    log_b: Floats
    weights: Floats
    halves: np.ndarray

    def of_working(self, quantity: Quantity) -> Distribution:
        """The distribution of a working value, whose last axis runs over the samples."""
        start, rate = self._line(quantity)
        rated = self.weights * rate

        def distribution(working: Floats) -> tuple[Floats, Floats]:
            above, density = _log_gamma(self.levels.failures, start - rate * working[..., None])
            return (above * self.weights).sum(axis=-1), (density * rated).sum(axis=-1)

        return distribution

    def errors(self, quantity: Quantity, working: Floats) -> Floats:
        """How far the chance at `working` moves when each axis loses half its nodes."""
        start, rate = self._line(quantity)
        chances = (
            _log_gamma(self.levels.failures, start - rate * working[..., None])[0] * self.weights
        )
        halved = np.einsum("...n,an->...a", chances, self.halves) / (self.weights @ self.halves.T)
        return np.asarray(
            abs(halved - chances.sum(axis=-1, keepdims=True)).reshape(-1, 3).max(axis=0)
        )

    def centre_and_spread(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """Rough ones, from the heaviest nodes."""
        start, rate = self._line(quantity)
        failures = self.levels.failures[:, None]
        centres, weights = (start - np.log(failures)) / rate, self.weights**3
        weights /= weights.sum(axis=-1, keepdims=True)
        centre = (centres * weights).sum(axis=-1)
        variances = 3 * (centres - centre[..., None]) ** 2 + 1 / (failures * rate**2)
        return centre, np.sqrt((variances * weights).sum(axis=-1))

    def _line(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """The log pivot is start − rate·(working value)."""
        offset, slope = quantity.line(self.shapes)
        rate = self.shapes / slope
        return self.log_b + self.shapes * self.levels.log_unit[:, None] + rate * offset, rate


def _log_gamma(failures: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The chance that ln Gamma(r) is above each value, and its density, from a table for each r.

    The table is ten times quicker than SciPy's function, and right to seven places.
    """
    counts, row = np.unique(failures, return_inverse=True)
    lows, steps, tables = (np.array(each) for each in zip(*map(_table, counts), strict=True))
    places = np.clip((values - lows[row, None]) / steps[row, None], 0, _TABLE_POINTS - 1.001)
    whole = places.astype(np.intp)
    places -= whole
    whole += _TABLE_POINTS * row[:, None]
    here = tables.take(whole)
    fall = here - tables.take(whole + 1)
    return here - places * fall, fall / steps[row, None]


@cache
def _table(failures: float) -> tuple[float, float, Floats]:
    low, high = np.log([gammaincinv(failures, 1e-11), gammainccinv(failures, 1e-11)])
    values, step = np.linspace(low, high, _TABLE_POINTS, retstep=True)
    return low, step, np.asarray(1 - gammainc(failures, np.exp(values)), dtype=np.float64)
