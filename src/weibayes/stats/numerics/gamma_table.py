"""The distribution of ln Gamma(r), for many values at once and a few whole numbers r."""

from functools import cache

import numpy as np
from scipy.special import gammainc, gammainccinv, gammaincinv

from weibayes.stats.numerics.arrays import Floats

_TABLE_POINTS = 16_384


def log_gamma_above(failures: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The chance that ln Gamma(r) is above each value, and its density, from a table for each r.

    The values have a row for each of `failures`. The table is several times quicker than SciPy's
    function, and right to seven places.
    """
    counts, row = np.unique(failures, return_inverse=True)
    lows, steps, tables = (np.array(each) for each in zip(*map(_table, counts), strict=True))
    places = np.clip((values - lows[row, None]) / steps[row, None], 0, _TABLE_POINTS - 1.001)
    whole = places.astype(np.intp)
    places -= whole
    whole += _TABLE_POINTS * row[:, None]
    here = tables.take(whole)
    fall = here - tables.take(whole + 1)
    return here - places * fall, fall / steps[row, None]


@cache
def _table(failures: float) -> tuple[float, float, Floats]:
    low, high = np.log([gammaincinv(failures, 1e-11), gammainccinv(failures, 1e-11)])
    values, step = np.linspace(low, high, _TABLE_POINTS, retstep=True)
    return low, step, np.asarray(1 - gammainc(failures, np.exp(values)), dtype=np.float64)
