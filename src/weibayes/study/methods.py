"""Each method's limits in many samples at once, by the routines that `analyze` uses.

Lives are unit-exponential. Raising them to the power 1/β gives the true shape β, so instead each
assumed shape is divided by β. The methods that assume nothing then serve every true shape at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc, ndtri

from weibayes.stats.data.likelihood import Likelihood
from weibayes.stats.limits.maximum import best_shapes
from weibayes.stats.limits.regions import known_shape_rates, range_region, ratio_region
from weibayes.stats.limits.shape_average import (
    Grid,
    Model,
    ShapeAverage,
    ShapePrior,
    log_shape,
    working_value,
)
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import BLife, Confidence
from weibayes.study.cases import WIDTH_FROM_ONE_IN, StudyCase, StudyMethod

Flags = NDArray[np.bool_]
# Coarser than `analyze`'s, but far finer than the simulation's own error.
_FLAT_GRID, _PRIOR_GRID = Grid(33, 11, refined=False), Grid(19, 11, refined=False)
_RANGE_POINTS, _RATIO_POINTS = 7, 21


@dataclass(frozen=True)
class Judged:
    """Rows are quantities, and columns samples. `widths`, ln(upper/lower), may be NaN: unknown."""

    fitted: Flags
    too_high: Flags
    too_low: Flags
    widths: Floats

    def otherwise(self, chosen: Flags, other: "Judged") -> "Judged":
        """`other` in the `chosen` samples."""
        pairs = zip(vars(other).values(), vars(self).values(), strict=True)
        return Judged(*(np.where(chosen, theirs, ours) for theirs, ours in pairs))


class Trial:
    """The `samples` of one case."""

    def __init__(self, case: StudyCase, samples: Likelihood):
        self.case, self.samples = case, samples
        self.confidence = Confidence(case.level)
        self.quantity = BLife(np.array(case.b_lives)[:, None] / 100)
        self.truth = self.quantity.working(np.ones(1), np.zeros(1))[..., 0]
        self.size = samples.timed.size
        self.has_maximum = samples.failure_sum < 0
        self.free = samples.samples(self.has_maximum)

    def judged(self, true_shape: float, longest_is_running: Flags) -> dict[StudyMethod, Judged]:
        case, stopped = self.case, longest_is_running[:, None]
        shape = np.array([case.assumed_shape / true_shape])
        rates = known_shape_rates(self.samples, shape, self.confidence, stopped)
        log_scales = self.samples.log_scale(shape, rates)
        everywhere = np.ones(self.size, dtype=bool)
        assumed = self._by_limits(
            everywhere, *(self.quantity.working(shape, edge)[..., 0] for edge in log_scales)
        )
        low, high = (end / true_shape for end in case.shape_range)
        union = range_region(
            self.samples, (low, high), self.confidence, stopped, points=_RANGE_POINTS
        )
        return {
            StudyMethod.ASSUMED_SHAPE: assumed,
            StudyMethod.SHAPE_RANGE: self._by_limits(everywhere, *union.extremes(self.quantity)),
            StudyMethod.SHAPE_PRIOR: self._with_prior(true_shape),
            StudyMethod.UNKNOWN_SHAPE: self._unknown,
            StudyMethod.LIKELIHOOD_RATIO: self._likelihood_ratio,
            StudyMethod.WALD: self._wald,
            StudyMethod.PRETEST: assumed.otherwise(self._rejected(shape), self._unknown),
        }

    @cached_property
    def _best(self) -> Floats:
        return best_shapes(self.free)

    @cached_property
    def _flat(self) -> ShapeAverage:
        return ShapeAverage.about(Model([self.free]), np.log(self._best), _FLAT_GRID)

    @cached_property
    def _unknown(self) -> Judged:
        if not self.case.design.exact:
            return self._likelihood_ratio
        return self._by_average(self.has_maximum, self._flat)

    @cached_property
    def _likelihood_ratio(self) -> Judged:
        region = ratio_region(
            self.free, self._best, self.confidence, "likelihood-ratio", _RATIO_POINTS
        )
        return self._by_limits(self.has_maximum, *region.extremes(self.quantity))

    @cached_property
    def _wald(self) -> Judged:
        """The estimate of ln life, ± z standard errors from the observed information."""
        free, shapes = self.free, self._best[:, None]
        log_scales = free.log_scale(shapes, free.at(shapes).best)
        estimate = self.quantity.working(shapes, log_scales)[..., 0]
        weights = free.counts * np.exp(shapes * free.log_ages)
        mean = np.average(free.log_ages, axis=1, weights=weights)
        spread = np.average((free.log_ages - mean[:, None]) ** 2, axis=1, weights=weights)
        # About that mean, the estimates of the shape and the rate are uncorrelated.
        lever = (estimate - free.log_unit - mean) ** 2 / (self._best**-2 + spread)
        reach = -ndtri(self.confidence.tail) * np.sqrt((1 + lever) / free.timed) / self._best
        return self._by_limits(self.has_maximum, estimate - reach, estimate + reach)

    def _with_prior(self, true_shape: float) -> Judged:
        prior = ShapePrior.between(*(end / true_shape for end in self.case.shape_prior))
        fitted = self.samples.timed > 0
        model = Model([self.samples.samples(fitted)], prior)
        centres = np.full(self.size, prior.mean)
        centres[self.has_maximum] = np.log(self._best)
        return self._by_average(fitted, ShapeAverage.about(model, centres[fitted], _PRIOR_GRID))

    def _rejected(self, shape: Floats) -> Flags:
        if self.case.design.exact:
            below = self._flat.share_below(log_shape, np.log(shape))
            p_values = 2 * np.minimum(below, 1 - below)
        else:
            fall = self.free.at(self._best[:, None]).highest - self.free.at(shape).highest
            p_values = chdtrc(1, 2 * np.maximum(fall[:, 0], 0))
        rejected = np.zeros(self.size, dtype=bool)
        rejected[self.has_maximum] = p_values <= 2 * self.confidence.tail
        return rejected

    def _by_limits(self, fitted: Flags, lower: Floats, upper: Floats) -> Judged:
        # With no failure there is a lower bound alone.
        upper = np.where(np.isnan(upper), np.inf, upper)
        return self._spread(fitted, lower > self.truth, upper < self.truth, upper - lower)

    def _by_average(self, fitted: Flags, average: ShapeAverage) -> Judged:
        """The truth is outside the limits exactly when its own share is outside the tails."""
        tail, variable = self.confidence.tail, working_value(self.quantity)
        below = average.share_below(variable, self.truth)
        widths = np.full(below.shape, np.nan)
        few = np.flatnonzero(fitted) % WIDTH_FROM_ONE_IN == 0
        some = ShapeAverage(average.model.samples(few), average.log_shapes[few])
        lower, upper = some.quantiles(variable, [tail, 1 - tail])
        widths[:, few] = upper - lower
        return self._spread(fitted, below < tail, below > 1 - tail, widths)

    def _spread(self, fitted: Flags, too_high: Flags, too_low: Flags, widths: Floats) -> Judged:
        """From the `fitted` samples to all of them."""
        size = (self.truth.size, self.size)
        found = Judged(fitted, np.zeros(size, bool), np.zeros(size, bool), np.full(size, np.nan))
        found.too_high[:, fitted], found.too_low[:, fitted] = too_high, too_low
        found.widths[:, fitted] = widths
        return found
