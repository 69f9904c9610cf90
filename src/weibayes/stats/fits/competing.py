"""The life of a unit that fails by whichever of several independent modes comes first."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from weibayes.stats.fits.free_shape import FreeShapeFit
from weibayes.stats.numerics.arrays import Floats, exp
from weibayes.stats.numerics.checks import probability
from weibayes.stats.quantities import CumulativeHazard, Estimate

_HALVINGS = 50
# A B-life is sought within this many powers of e of the longest age.
_REACH = 200.0


class CompetingModes:
    """The modes' cumulative hazards add. So do the squares of the distances to their limits."""

    def __init__(self, fits: Sequence[FreeShapeFit]):
        self.fits = fits

    def cumulative_hazard(self, times: ArrayLike) -> Floats:
        """The estimate, the lower limit and the upper, on a first axis. A missing upper is inf."""
        found = [fit.estimate(CumulativeHazard(times)) for fit in self.fits]
        best = np.array([each.estimate for each in found])

        def distance(limits: list[Floats | None], missing: float) -> Floats:
            filled = [np.nan * best[0] if each is None else each for each in limits]
            gaps = np.minimum(np.nan_to_num(filled, nan=missing, posinf=np.inf), 1e300)
            return np.asarray(np.hypot.reduce(gaps - np.minimum(best, 1e300), axis=0))

        total = np.minimum(best, 1e300).sum(axis=0)
        low = np.maximum(total - distance([each.lower for each in found], 0), 0)
        return np.array([total, low, total + distance([each.upper for each in found], np.inf)])

    def reliability(self, time: ArrayLike) -> Estimate[Floats]:
        best, low, high = exp(-self.cumulative_hazard(time))
        return Estimate(best, high, low)

    def b_life(self, fraction: ArrayLike) -> Estimate[Floats]:
        wanted = -np.log1p(-probability("fraction", fraction))
        centre = np.log(self.fits[0].test.times.max())
        ends = np.clip(centre + np.array([-_REACH, _REACH]), -700, 700)
        low, high = np.full(3, ends[0]), np.full(3, ends[1])
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            early = np.diagonal(self.cumulative_hazard(np.exp(middle))) < wanted
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        found = (low > ends[0]) & (high < ends[1])
        best, longest, shortest = (
            np.asarray(t) if ok else None for t, ok in zip(np.exp(low), found, strict=True)
        )
        return Estimate(best, shortest, longest)
