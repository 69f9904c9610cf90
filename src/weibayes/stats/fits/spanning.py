"""The limits that hold if either of two assumptions does."""

import numpy as np

from weibayes.stats.fits.fit import Fit
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import Estimate, Quantity


class SpanningFit(Fit):
    """The interval that spans those of two fits, with the estimate of the `second`."""

    def __init__(self, first: Fit, second: Fit):
        super().__init__(second.test, second.level, second.confidence.one_sided)
        self.first, self.second = first, second

    @property
    def assumption(self) -> str:
        return f"{self.first.assumption}, or {self.second.assumption}"

    def estimate(self, quantity: Quantity) -> Estimate[Floats]:
        return _spanning(self.first.estimate(quantity), self.second.estimate(quantity))

    def sketch(self, quantity: Quantity) -> Estimate[Floats]:
        return _spanning(self.first.sketch(quantity), self.second.sketch(quantity))

    def shape_interval(self) -> Estimate[float]:
        first, second = self.first.shape_interval(), self.second.shape_interval()
        lower = min(first.lower or 0, second.lower or 0)
        upper = max(first.upper or np.inf, second.upper or np.inf)
        return Estimate(second.estimate, lower or None, upper if upper < np.inf else None)

    def is_exact(self, quantity: Quantity) -> bool:
        return self.first.is_exact(quantity) and self.second.is_exact(quantity)


def _spanning(first: Estimate[Floats], second: Estimate[Floats]) -> Estimate[Floats]:
    """A limit that either fit lacks is open."""
    lower = upper = None
    if first.lower is not None and second.lower is not None:
        lower = np.minimum(first.lower, second.lower)
    if first.upper is not None and second.upper is not None:
        upper = np.maximum(first.upper, second.upper)
    return Estimate(second.estimate, lower, upper)
