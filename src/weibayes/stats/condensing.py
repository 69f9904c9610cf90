"""Stands a few thousand ages in for millions, in sums of a smooth function of the age."""

import numpy as np

from weibayes.stats.arrays import Floats


def condensed(log_ages: Floats, counts: Floats, step: float) -> tuple[Floats, Floats]:
    """Two points for each bin of the `log_ages` y ≤ 0, with its count, mean and variance.

    A bin's width is `step`·|y|, so Σ count·exp(βy) has a relative error of order step³ at any β.
    """
    bins = (np.log(1e-12 - log_ages) / step).astype(np.int64)
    bins -= bins.min()
    weighted = counts * log_ages
    totals = np.bincount(bins, counts)
    filled = totals > 0
    totals = totals[filled]
    means = np.bincount(bins, weighted)[filled] / totals
    squares = np.bincount(bins, weighted * log_ages)[filled] / totals
    spreads = np.sqrt(np.maximum(squares - means**2, 0))
    return np.concatenate([means - spreads, means + spreads]), np.tile(totals / 2, 2)
