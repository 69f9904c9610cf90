"""The answers that one `ShapeAverage` of one sample gives: medians, and equal-tail limits."""

from dataclasses import dataclass

import numpy as np

from weibayes.stats.limits.shape_average import (
    ShapeAverage,
    log_next_life,
    log_shape,
    working_value,
)
from weibayes.stats.numerics.arrays import Floats, exp
from weibayes.stats.quantities import Confidence, Estimate, Quantity

# A partial integral needs a finer grid than a whole one: at most this step in ln shape, and at
# least this many points.
_SHAPE_STEP, _SHAPE_POINTS = 0.07, 100


@dataclass(frozen=True)
class AveragedLimits:
    average: ShapeAverage
    confidence: Confidence

    @property
    def _probabilities(self) -> list[float]:
        return [0.5, self.confidence.tail, 1 - self.confidence.tail]

    @property
    def _fine(self) -> ShapeAverage:
        average = self.average
        while average.shapes.size < _SHAPE_POINTS or np.diff(average.log_shapes[:2]) > _SHAPE_STEP:
            average = average.finer
        return average

    def working(self, quantity: Quantity) -> Floats:
        """The median, low and high working value."""
        return self.average.quantiles(working_value(quantity), self._probabilities)

    def sketched(self, quantity: Quantity) -> Floats:
        """The same on one grid, with no check of the error."""
        average = self.average.finer
        return ShapeAverage(average.model, average.log_shapes).quantiles(
            working_value(quantity), self._probabilities
        )

    def shape(self) -> Estimate[Floats]:
        return Estimate(*exp(self._fine.quantiles(log_shape, self._probabilities)))

    def next_life(self, location: float) -> Estimate[Floats]:
        return Estimate(*location + exp(self.average.quantiles(log_next_life, self._probabilities)))

    def chance_below(self, shape: float) -> float:
        return float(self._fine.chance_below(log_shape, np.log(shape)))
