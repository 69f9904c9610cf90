"""Many roots or minima at once. Importing SciPy's solvers takes longer than our solving."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from weibayes.errors import DoesNotExistError
from weibayes.stats.numerics.arrays import Floats

_MOST_STEPS = 300


def rising_root(
    function: Callable[[Floats], tuple[Floats, Floats]],
    start: ArrayLike,
    *,
    low: ArrayLike = -np.inf,
    high: ArrayLike = np.inf,
    reach: ArrayLike = 1.0,
    tolerance: ArrayLike = 1e-9,
) -> Floats:
    """Where each element of a rising `function` is 0. It returns its values and its slopes.

    Newton's method, which halves the bracket wherever a step would leave it or is slow to shrink.
    Towards an infinite end, a step is at most `reach`, which doubles each time. The last step is
    below `tolerance`, so the error is about its square.
    """
    x = np.array(start, dtype=np.float64)
    below, above = np.broadcast_to(low, x.shape), np.broadcast_to(high, x.shape)
    limit = np.broadcast_to(np.asarray(reach, dtype=np.float64), x.shape)
    last = before_last = np.full(x.shape, np.inf)
    settled = np.zeros(x.shape, dtype=bool)
    for _ in range(_MOST_STEPS):
        value, slope = function(x)
        below, above = np.where(value < 0, x, below), np.where(value > 0, x, above)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            newton = np.where(value == 0, 0, -value / slope)
            bracketed = np.isfinite(above - below)
            longest = np.where(bracketed, before_last / 2, limit)
            trusted = (abs(newton) <= longest) & (x + newton >= below) & (x + newton <= above)
            fallback = np.where(bracketed, (below + above) / 2 - x, -np.sign(value) * limit)
        step = np.where(settled, 0, np.where(trusted, newton, fallback))
        x, limit = x + step, np.where(trusted, limit, 2 * limit)
        before_last, last = last, abs(step)
        settled |= ~(last > np.maximum(tolerance, 4 * np.spacing(abs(x))))
        if settled.all():
            return x
    raise DoesNotExistError("the numbers are too extreme to be computed")


def lowest(values: Floats) -> tuple[Floats, Floats]:
    """The fractional index and the value of a smooth curve's minimum along the last axis."""
    best = values.argmin(axis=-1)
    middle = np.clip(best, 1, values.shape[-1] - 2)
    trio = np.take_along_axis(values, middle[..., None] + np.arange(-1, 2), axis=-1)
    before, here, after = np.moveaxis(trio, -1, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        slope, bend = (after - before) / 2, before - 2 * here + after
        shift = -slope / bend
        inside = (bend > 0) & (abs(shift) < 1)
        vertex = here + slope * shift / 2
    return np.where(inside, middle + shift, best), np.where(inside, vertex, values.min(axis=-1))
