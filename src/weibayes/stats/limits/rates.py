"""The distribution of the log rate x at each of several shapes, given the data."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammainc, gammainccinv, gammaincinv, gammaln, sici

from weibayes.stats.data.likelihood import Slice
from weibayes.stats.numerics.arrays import Floats, exp, log, log_sum_exp
from weibayes.stats.numerics.gamma_table import log_gamma_above

# A table ends where the density has fallen by this power of e.
_DEPTH, _TABLE_POINTS = 28.0, 129
# With more distinct windows than this, a gamma distribution with the same peak stands in for the
# table.
_MOST_TABULATED_WINDOWS = 1000


def sinc_step(places: Floats) -> tuple[Floats, Floats]:
    """The distribution function and density that a grid point stands for, `places` steps away.

    A smooth density is the sum of these sinc functions, to an error that falls geometrically.
    """
    return 0.5 + sici(np.pi * places)[0] / np.pi, np.sinc(places)


@dataclass(frozen=True)
class GammaRate:
    """B·eˣ ~ Gamma(k): the papers' distribution. `log_mass` is ln ∫ exp ℓ dx, up to a constant."""

    k: Floats
    log_b: Floats
    log_mass: Floats

    @property
    def mode(self) -> Floats:
        return np.asarray(np.log(self.k) - self.log_b)

    @property
    def spread(self) -> Floats:
        return np.asarray(np.broadcast_to(1 / np.sqrt(self.k), self.log_b.shape))

    def below(self, x: Floats) -> tuple[Floats, Floats]:
        """The chance that the log rate is below x, and its density there."""
        log_pivot = np.minimum(x + self.log_b, 700)
        if self.k.ndim == 2 and self.k.shape[1] == 1:
            # Many simulated samples, each with its number of failures.
            above, density = log_gamma_above(self.k[:, 0], log_pivot)
            return 1 - above, density
        return gammainc(self.k, np.exp(log_pivot)), self._density(log_pivot)

    def failed_by(self, log_exposure: Floats) -> tuple[Floats, Floats]:
        """E[1 − exp(−exposure·eˣ)], and its slope in the log exposure."""
        log_ratio = log_exposure - self.log_b
        growth = np.logaddexp(0, log_ratio)
        return -np.expm1(-self.k * growth), self.k * exp(log_ratio - (self.k + 1) * growth)

    def nodes(self, step: float) -> tuple[Floats, Floats]:
        """Log rates at most `step` apart on a new last axis, and their chances. For one sample."""
        k, tail = float(self.k.max()), np.exp(-_DEPTH)
        low = max(float(log(gammaincinv(k, tail))), -60.0)
        high = float(np.log(gammainccinv(k, tail)))
        step = min(step, 0.35, 0.5 / np.sqrt(k))
        log_pivots, step = np.linspace(low, high, int((high - low) / step) + 2, retstep=True)
        chances = self._density(log_pivots).reshape(-1, log_pivots.size) * step
        # Under a very weak prior, much of the chance lies at rates too low to matter.
        chances[:, 0] += gammainc(self.k.ravel(), np.exp(low - step / 2))
        return log_pivots - self.log_b[..., None], chances / chances.sum(axis=-1, keepdims=True)

    def _density(self, log_pivot: Floats) -> Floats:
        return exp(self.k * log_pivot - np.exp(log_pivot) - gammaln(self.k))


@dataclass(frozen=True)
class TabulatedRate:
    """For failures found at inspections: exp ℓ on an even `grid` of log rates for each shape."""

    mode: Floats
    spread: Floats
    grid: Floats
    logliks: Floats

    @property
    def step(self) -> Floats:
        return self.grid[..., 1] - self.grid[..., 0]

    @cached_property
    def log_mass(self) -> Floats:
        return np.asarray(log_sum_exp(self.logliks) + np.log(self.step))

    @cached_property
    def chances(self) -> Floats:
        return exp(self.logliks - log_sum_exp(self.logliks)[..., None])

    def below(self, x: Floats) -> tuple[Floats, Floats]:
        inside = np.clip(x, self.grid[..., 0], self.grid[..., -1])
        probabilities, densities = sinc_step((inside[..., None] - self.grid) / self.step[..., None])
        return (probabilities * self.chances).sum(-1), (densities * self.chances).sum(
            -1
        ) / self.step

    def failed_by(self, log_exposure: Floats) -> tuple[Floats, Floats]:
        hazards = np.exp(np.minimum(log_exposure[..., None] + self.grid, 700))
        probabilities, slopes = -np.expm1(-hazards), hazards * np.exp(-hazards)
        return (probabilities * self.chances).sum(-1), (slopes * self.chances).sum(-1)

    def nodes(self, step: float) -> tuple[Floats, Floats]:
        factor = int(np.ceil(self.step.max() / step))
        if factor <= 1:
            return self.grid, self.chances
        places = np.linspace(0, _TABLE_POINTS - 1, factor * (_TABLE_POINTS - 1) + 1)
        sincs = np.sinc(places - np.arange(_TABLE_POINTS)[:, None])
        chances = np.maximum(np.einsum("...i,ij", self.chances, sincs), 0)
        rates = self.grid[..., :1] + self.step[..., None] * places
        return rates, chances / chances.sum(axis=-1, keepdims=True)


RateDistribution = GammaRate | TabulatedRate


def rate_distribution(sliced: Slice, *, tabulated: bool = True) -> RateDistribution:
    """The distribution whose density is proportional to exp ℓ."""
    if not sliced.window_counts.size:
        k = sliced.timed
        return GammaRate(k, sliced.log_total, sliced.constant - k * sliced.log_total)
    k = sliced.information
    if not tabulated or sliced.window_counts.size > _MOST_TABULATED_WINDOWS:
        return GammaRate(k, np.log(k) - sliced.best, sliced.highest - np.log(k) / 2)
    grid = np.linspace(*sliced.crossings(_DEPTH), _TABLE_POINTS)
    logliks = np.stack([sliced.loglik(x) for x in grid], axis=-1)
    return TabulatedRate(sliced.best, 1 / np.sqrt(k), np.moveaxis(grid, 0, -1), logliks)
