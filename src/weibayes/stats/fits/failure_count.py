"""Limits from the number of failures alone: the rule by which a demonstration test is planned."""

import numpy as np
from scipy.special import betainccinv, betaincinv

from weibayes.stats.data.observations import Observations
from weibayes.stats.fits.fit import Fit
from weibayes.stats.limits.regions import Region
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import Estimate, Quantity

# Enough for the limits to agree with a plan's own search to ten digits.
_POINTS = 4097


def ran_to_one_age(test: Observations) -> bool:
    """Whether all units began new, and those that did not fail were suspended together."""
    survivors = test.times[~test.failed]
    return survivors.size > 0 and survivors.min() == test.times.max() and not test.entered_late


class FailureCountFit(Fit):
    """Clopper and Pearson's limits on the fraction failed by the end of a time-stopped test.

    Each shape in `shape_range` carries them to other ages, and the widest limits are kept.
    """

    def __init__(
        self, test: Observations, *, shape_range: tuple[float, float], level: float, one_sided: bool
    ):
        super().__init__(test, level, one_sided)
        self.shape_range, self.stop = shape_range, float(test.times.max())
        failed, survived, tail = test.failures, test.units - test.failures, self.confidence.tail
        most = betainccinv(failed + 1, survived, tail)
        least = betaincinv(failed, survived + 1, tail) if failed else np.nan
        shapes = np.geomspace(*shape_range, _POINTS)
        low, high = (
            np.log(self.stop) - np.log(-np.log1p(-each)) / shapes for each in (most, least)
        )
        self._region = Region(shapes, low, high)

    @property
    def assumption(self) -> str:
        return "the failures only counted"

    def shape_interval(self) -> Estimate[float]:
        return Estimate(None, *self.shape_range)

    def estimate(self, quantity: Quantity) -> Estimate[Floats]:
        return quantity.estimated(np.array(np.nan), *self._region.extremes(quantity))

    def is_exact(self, quantity: Quantity) -> bool:
        return True
