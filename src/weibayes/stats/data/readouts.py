"""Whether tied failure times are so coarse that they must be readouts, not times of failure."""

import numpy as np

from weibayes.stats.numerics.arrays import Floats

# More distinct times than this are a fine clock, however often they repeat.
_MOST_READOUTS = 100
# The fraction of the failures that may repeat another's time.
_MOST_TIED = 1 / 3
# The greatest step of the clock, in standard deviations of the failure times. It was set by
# simulation: docs/methods.md gives the error rates on either side of it.
_COARSEST_STEP = 0.25


def look_like_readouts(times: Floats, counts: Floats) -> bool:
    """Whether many failures tie, or some tie on a clock whose step is coarse."""
    if np.unique(times[: 10 * _MOST_READOUTS]).size > _MOST_READOUTS:
        return False
    distinct, failures = np.unique(times), counts.sum()
    ties = failures - distinct.size
    if ties == 0 or distinct.size > _MOST_READOUTS:
        return False
    if ties >= _MOST_TIED * failures:
        return True
    scaled = times / distinct[-1]
    deviation = np.sqrt(np.cov(scaled, aweights=counts, ddof=0))
    return _on_a_grid(distinct / distinct[-1], finest=_COARSEST_STEP * float(deviation))


def _on_a_grid(distinct: Floats, finest: float) -> bool:
    """Whether the times are whole steps apart, for some step above `finest`."""
    gaps = np.diff(distinct)
    parts = np.arange(1, gaps.min() / finest)
    steps = gaps * parts[:, None] / gaps.min()
    return bool((abs(steps - steps.round()) < 1e-3).all(axis=1).any())
