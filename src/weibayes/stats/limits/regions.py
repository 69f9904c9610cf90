"""Confidence regions for the shape and the scale. A quantity's limits are its extremes there."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike
from scipy.special import ndtri

from weibayes.stats.data.likelihood import Likelihood
from weibayes.stats.limits.intervals import tail_limits
from weibayes.stats.limits.maximum import shape_reach
from weibayes.stats.numerics.arrays import Floats, log
from weibayes.stats.numerics.roots import lowest
from weibayes.stats.quantities import Confidence, Quantity

# Along each edge. The extremes are then right to about 1e-9.
POINTS = 1025


@dataclass(frozen=True)
class Region:
    """At each of `shapes`, ln scale runs from `low` to `high`. NaN marks an edge that is missing.

    The shapes are a smooth function of their index. `open_ends` says whether the region goes on
    beyond the first and the last.
    """

    shapes: Floats
    low: Floats
    high: Floats
    open_ends: tuple[bool, bool] = (False, False)

    def extremes(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """The least and greatest working value. NaN if it lies beyond an open end."""
        return (
            self._least(quantity.working(self.shapes, self.low)),
            -self._least(-quantity.working(self.shapes, self.high)),
        )

    def _least(self, values: Floats) -> Floats:
        place, least = lowest(values)
        beyond = (self.open_ends[0] & (place < 1)) | (
            self.open_ends[1] & (place > values.shape[-1] - 2)
        )
        return np.where(beyond, np.nan, least)[()]


def known_shape_rates(
    likelihood: Likelihood, shapes: Floats, confidence: Confidence, stopped_at_time: ArrayLike
) -> Floats:
    """The highest and the lowest log rate that the data allow at each shape, on a first axis.

    Right-censored data get the χ² limits, and others the likelihood-ratio ones. With no failure
    there is only the highest, one-sided at the level: the Weibayes bound.
    """
    sliced, failures = likelihood.at(shapes), likelihood.failures[..., None]
    if failures.any() and not likelihood.right_censored:
        return np.stack(sliced.crossings(_fall(confidence))[::-1])
    fewest, most = pivot_bounds(failures, confidence, stopped_at_time)
    return np.stack([log(most) - sliced.log_total, log(fewest) - sliced.log_total])


def pivot_bounds(
    failures: Floats, confidence: Confidence, stopped_at_time: ArrayLike
) -> tuple[Floats, Floats]:
    """The least and greatest T/θ. A test that ran on after its last failure counts one more."""
    events = np.stack(np.broadcast_arrays(failures, np.add(failures, stopped_at_time)))
    distinct, places = np.unique(events, return_inverse=True)
    fewest, most = tail_limits(distinct, confidence.tail)
    return (
        np.where(failures > 0, fewest[places[0]], np.nan),
        np.where(failures > 0, most[places[1]], -np.log1p(-confidence.level)),
    )


def range_region(
    likelihood: Likelihood,
    shape_range: tuple[float, float],
    confidence: Confidence,
    stopped_at_time: ArrayLike,
    points: int = POINTS,
) -> Region:
    """The union of the known-shape intervals over a range of shapes."""
    low, high = np.log(shape_range)

    def shapes(places: Floats) -> Floats:
        return np.asarray(np.exp((low + high) / 2 + (high - low) / 2 * places))

    def rates(places: Floats) -> Floats:
        return known_shape_rates(likelihood, shapes(places), confidence, stopped_at_time)

    return _region(likelihood, shapes, rates, points)


def ratio_region(
    likelihood: Likelihood, best: Floats, confidence: Confidence, points: int = POINTS
) -> Region:
    """Where the deviance from the maximum, at the shape `best`, is within the χ²(1) point."""
    fall = _fall(confidence)
    ends, is_open = shape_reach(likelihood, best, fall)
    middle, half = ends.mean(axis=-1, keepdims=True), np.diff(ends) / 2
    floor = likelihood.at(best[..., None]).highest - fall

    def shapes(places: Floats) -> Floats:
        # The sine takes the square root out of the edges where they meet.
        return np.asarray(np.exp(middle + half * np.sin(np.pi / 2 * places)))

    def rates(places: Floats) -> Floats:
        sliced = likelihood.at(shapes(places))
        return np.stack(sliced.crossings(sliced.highest - floor)[::-1])

    open_ends = bool(is_open[..., 0].any()), bool(is_open[..., 1].any())
    return _region(likelihood, shapes, rates, points, open_ends)


def _fall(confidence: Confidence) -> float:
    return float(ndtri(confidence.tail) ** 2 / 2)


def _region(
    likelihood: Likelihood,
    shapes: Callable[[Floats], Floats],
    rates: Callable[[Floats], Floats],
    points: int,
    open_ends: tuple[bool, bool] = (False, False),
) -> Region:
    places = np.linspace(-1, 1, points)
    low, high = likelihood.log_scale(shapes(places), _interpolated(rates, places))
    return Region(shapes(places), low, high, open_ends)


def _interpolated(function: Callable[[Floats], Floats], places: Floats) -> Floats:
    """A smooth function at `places` in [−1, 1], from as few passes over the data as suffice."""
    count = 16
    while 4 * count < places.size:
        nodes = chebyshev.chebpts1(count)
        series = np.einsum("...i,ij", function(nodes), chebyshev.chebvander(nodes, count - 1))
        series *= np.append(1, np.full(count - 1, 2)) / count
        if not (abs(series[..., -3:]) > 1e-9).any():
            return np.asarray(chebyshev.chebval(places, np.moveaxis(series, -1, 0)))
        count *= 2
    return function(places)
