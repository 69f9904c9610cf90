"""Right-censored lives at several levels of stress, for one sample or many.

With y = ln t and x measured from their means over the r failures, and g = β·b, all that matters is

    T(β, g) = Σ over all units of exp(β·y − g·x).

The log-likelihood, at its best scale, is r·(ln β − ln T) and a constant. It is concave in (β, g).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.special import xlogy

from weibayes.stats.data.likelihood import Likelihood
from weibayes.stats.limits.maximum import peak
from weibayes.stats.numerics.arrays import Flags, Floats, exp, log_sum_exp

_MOST_ROUNDS = 60
# A shape that reaches this is growing without bound.
_UNBOUNDED = 1e5


class Peak(NamedTuple):
    """Where a search ended. `curvature` is minus the second derivatives there."""

    point: Floats
    value: Floats
    curvature: Floats


@dataclass(frozen=True)
class Levels:
    """A likelihood for each level, with the samples on a first axis, and the levels' `x`."""

    likelihoods: Sequence[Likelihood]
    x: Floats

    def samples(self, chosen: np.ndarray) -> Self:
        if chosen.dtype == bool and chosen.all():
            return self
        return type(self)([each.samples(chosen) for each in self.likelihoods], self.x)

    @cached_property
    def level_failures(self) -> Floats:
        return np.stack([each.timed for each in self.likelihoods], axis=-1)

    @cached_property
    def failures(self) -> Floats:
        return np.asarray(self.level_failures.sum(axis=-1))

    @cached_property
    def centre(self) -> Floats:
        """The mean of x over the failures."""
        return np.asarray(self.level_failures @ self.x / self.failures[:, None])

    @cached_property
    def log_unit(self) -> Floats:
        """The mean of ln t over the failures."""
        sums = [each.failure_sum + each.timed * each.log_unit for each in self.likelihoods]
        return np.asarray(np.sum(sums, axis=0) / self.failures)

    @cached_property
    def centred(self) -> Floats:
        return self.x - self.centre[:, None, :]

    @cached_property
    def is_surrounded(self) -> Flags:
        """Whether the failures' mean x lies strictly inside the tested stresses.

        If not, the likelihood keeps rising as a slope grows.
        """
        spread = np.ptp(self.x, axis=0)
        offsets = self.centred / np.where(spread > 0, spread, 1)
        if self.x.shape[1] == 1:
            return np.asarray(
                (offsets.min(axis=(1, 2)) < -1e-9) & (offsets.max(axis=(1, 2)) > 1e-9)
            )
        angles = np.arctan2(offsets[..., 1], offsets[..., 0])
        lengths = np.hypot(offsets[..., 0], offsets[..., 1])
        farthest = np.take_along_axis(angles, lengths.argmax(axis=1)[:, None], axis=1)
        angles = np.sort(np.where(lengths > 1e-9, angles, farthest), axis=1)
        gaps = np.diff(angles, append=angles[:, :1] + 2 * np.pi)
        return np.asarray(gaps.max(axis=1) < np.pi - 1e-9)

    def log_totals(self, shapes: Floats) -> Floats:
        """Each level's ln Σ exp(β·y): samples, `shapes` and levels, in that order."""
        totals = [
            each.at(shapes).log_total + shapes * (each.log_unit - self.log_unit)[:, None]
            for each in self.likelihoods
        ]
        return np.stack(totals, axis=-1)

    def best_slopes(self, log_totals: Floats, start: Floats) -> Peak:
        """At each shape, the g that makes T least. The value is −ln T."""
        x = self.centred[:, None]

        def at(g: Floats) -> tuple[Floats, Floats, Floats]:
            terms = log_totals - np.einsum("...lp,...p->...l", x, g)
            total = log_sum_exp(terms)
            mean, covariance = _moments(exp(terms - total[..., None]), x)
            return -total, mean, covariance

        return _climb(at, start, np.ptp(self.x, axis=0))

    @cached_property
    def maximum(self) -> tuple[Peak, Flags]:
        """The best (β, g), where the value is ln β − ln T, and whether it is a true maximum."""
        x = self.centred
        tops = np.stack([each.log_unit - self.log_unit for each in self.likelihoods], axis=-1)

        def at(point: Floats) -> tuple[Floats, Floats, Floats]:
            shape = np.maximum(point[:, :1], 1e-300)
            totals, means, variances = np.stack(
                [_of_ages(each, shape) for each in self.likelihoods], -1
            )
            terms = totals + shape * tops - np.einsum("slp,sp->sl", x, point[:, 1:])
            total = log_sum_exp(terms)
            weights = exp(terms - total[:, None])
            mean, curvature = _moments(weights, np.append(-(means + tops)[..., None], x, axis=-1))
            shape = np.maximum(shape[:, 0], 1e-100)
            mean[:, 0] += 1 / shape
            curvature[:, 0, 0] += (weights * variances).sum(axis=-1) + shape**-2
            return np.log(shape) - total, mean, curvature

        start = np.append(np.ones((len(x), 1)), np.zeros((len(x), x.shape[-1])), axis=1)
        top = _climb(at, start, None)
        # On a line through all the failures, with no suspension above it, β doubles for ever.
        return top, top.point[:, 0] < _UNBOUNDED


def lack_of_fit(levels: Levels) -> Floats:
    """The deviance of the stress law, against a scale for each level. NaN if unbounded."""
    best, bounded = levels.maximum
    failures, total = levels.level_failures[:, None, :], levels.failures

    def apart(shapes: Floats) -> Floats:
        of_levels = xlogy(failures, failures) - failures * levels.log_totals(shapes)
        return np.asarray(total[:, None] * np.log(shapes) + of_levels.sum(axis=-1))

    start = np.log(np.where(bounded, best.point[:, 0], 1))
    log_shapes = peak(apart, start)
    gain = apart(np.exp(log_shapes)[:, None])[:, 0] - total * (best.value + np.log(total))
    return np.where(bounded & (log_shapes < start + 8), 2 * np.maximum(gain, 0), np.nan)


def _of_ages(level: Likelihood, shape: Floats) -> Floats:
    """ln Σ exp(β·y), and the mean and variance of y under those weights."""
    weights = level.counts * np.exp(shape * level.log_ages)
    total = weights.sum(axis=-1)
    weights *= level.log_ages
    mean = weights.sum(axis=-1) / total
    square = np.einsum("si,si->s", weights, level.log_ages) / total
    return np.array([np.log(total), mean, np.maximum(square - mean**2, 0)])


def _moments(weights: Floats, values: Floats) -> tuple[Floats, Floats]:
    mean = np.einsum("...l,...lp->...p", weights, values)
    offsets = values - mean[..., None, :]
    return mean, np.swapaxes(offsets * weights[..., None], -1, -2) @ offsets


def _climb(
    at: Callable[[Floats], tuple[Floats, Floats, Floats]], start: Floats, spread: Floats | None
) -> Peak:
    """Newton's method on a concave function, which returns its value, slope and curvature.

    A step that loses is quartered. With a `spread`, no step goes far across it.
    """
    point, (value, slope, curvature) = start, at(start)
    length, ridge = np.ones(value.shape), 1e-12 * np.eye(start.shape[-1])
    for _ in range(_MOST_ROUNDS):
        diagonal = np.einsum("...ii->...i", curvature)[..., None] + 1e-100
        if slope.shape[-1] == 1:
            step = slope / diagonal[..., 0]
        else:
            step = np.linalg.solve(curvature + ridge * diagonal, slope[..., None])[..., 0]
        moving = (step * slope).sum(axis=-1) * length > 1e-13
        if not (moving if spread is not None else moving & (point[:, 0] < _UNBOUNDED)).any():
            break
        if spread is not None:
            step /= np.maximum(abs(step * spread).max(axis=-1, keepdims=True) / 30, 1)
        tried = point + length[..., None] * step
        found = at(tried)
        better = found[0] >= value - 1e-14 * (1 + abs(value))
        value, length = np.where(better, found[0], value), np.where(better, 1, length / 4)
        point = np.where(better[..., None], tried, point)
        slope = np.where(better[..., None], found[1], slope)
        curvature = np.where(better[..., None, None], found[2], curvature)
    return Peak(point, value, curvature)
