"""A slow, plain twin of the likelihood and its limits. It shares no code with the package."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, stats


class Unit(NamedTuple):
    lower: float
    upper: float
    entry: float = 0.0


class Twin:
    def __init__(self, units, tail, adjusted=True):
        self.lower, self.upper, self.entry = np.array(units, dtype=float).T
        # A unit was working when it entered.
        self.lower = np.maximum(self.lower, self.entry)
        self.tail, self.adjusted = tail, adjusted
        self.failed, self.timed = self.upper < np.inf, self.lower == self.upper
        self.failures = self.failed.sum()

    def loglik(self, shape, log_scale):
        lower, upper, entry = (
            (t / np.exp(log_scale)) ** shape for t in (self.lower, self.upper, self.entry)
        )
        density = np.log(shape * lower[self.timed] / self.lower[self.timed]) - lower[self.timed]
        window = np.log(-np.expm1(lower[~self.timed] - upper[~self.timed])) - lower[~self.timed]
        return density.sum() + window.sum() + entry.sum()

    def best_scale(self, shape):
        centre = np.log(self.lower.max())
        return peak(lambda s: self.loglik(shape, s), centre - 20 / shape, centre + 20 / shape)

    def best_shape(self):
        return np.exp(peak(lambda g: self.loglik(np.exp(g), self.best_scale(np.exp(g))), -2, 3))

    def fall(self, shape):
        reached = np.where(
            self.failed, (self.lower**shape + self.upper**shape) / 2, self.lower**shape
        )
        exposure = reached - self.entry**shape
        k = exposure[self.failed].sum() / exposure.sum()
        return (
            stats.norm.isf(self.tail) + self.adjusted * (0.6 + k) / np.sqrt(self.failures)
        ) ** 2 / 2

    def scale_limits(self, shape):
        """At a known shape."""
        if (self.timed == self.failed).all() and not self.entry.any():
            total, ran_on = (
                (self.lower**shape).sum(),
                self.lower.max() > self.lower[self.failed].max(),
            )
            points = (
                stats.chi2.isf(self.tail, 2 * (self.failures + ran_on)),
                stats.chi2.ppf(self.tail, 2 * self.failures),
            )
            return (2 * total / np.array(points)) ** (1 / shape)
        best = self.best_scale(shape)
        floor = self.loglik(shape, best) - self.fall(shape)
        return np.exp(crossings(lambda s: self.loglik(shape, s) - floor, best, 6 / shape))

    def ratio_limits(self, log_scale_at, estimate):
        """Of a quantity u, with the shape free. `log_scale_at(shape, u)` inverts it."""
        shape = self.best_shape()
        floor = self.loglik(shape, self.best_scale(shape)) - self.fall(shape)

        def profile(u):
            def at(g):
                return self.loglik(np.exp(g), log_scale_at(np.exp(g), u))

            return at(peak(at, np.log(shape) - 2.5, np.log(shape) + 1.5)) - floor

        return crossings(profile, estimate(shape, self.best_scale(shape)), 8)

    def conditional_limits(self, log_scale_at, estimate):
        """The exact ones, by a plain sum over a fine grid of shapes."""
        shapes = self.best_shape() * np.exp(np.linspace(-5, 2, 1500))
        log_totals = np.logaddexp.reduce(shapes[:, None] * np.log(self.lower), axis=1)
        logs = (self.failures - 1) * np.log(shapes) - self.failures * log_totals
        logs += shapes * np.log(self.lower[self.failed]).sum()
        weights = np.exp(logs - logs.max())

        def below(u):
            pivots = np.exp(np.minimum(log_totals - shapes * log_scale_at(shapes, u), 50))
            return np.average(stats.gamma.sf(pivots, self.failures), weights=weights)

        return np.array(
            [
                optimize.brentq(lambda u, p=p: below(u) - p, -30, 30)
                for p in (self.tail, 1 - self.tail)
            ]
        )


def peak(function, low, high):
    options = {"xatol": 1e-9}
    return optimize.minimize_scalar(lambda x: -function(x), bounds=(low, high), options=options).x


def crossings(function, centre, reach):
    return np.array([optimize.brentq(function, centre, centre + side * reach) for side in (-1, 1)])
