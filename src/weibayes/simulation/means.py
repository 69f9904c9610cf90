"""Means and ratios of means from running sums, with their standard errors."""

import numpy as np

from weibayes.stats.numerics.arrays import Floats

NO_VARIANCE = "the loss has no finite variance, so the simulation has no error bar"


def product_sum(first: Floats, second: Floats) -> float:
    # Not a BLAS dot product, whose rounding can depend on the number of threads.
    return float(np.einsum("i,i", first, second))


def power_sums(values: Floats) -> tuple[float, float]:
    """Σx and Σx²."""
    with np.errstate(over="ignore"):
        return float(values.sum()), product_sum(values, values)


def mean_and_error(sums: tuple[float, float], n: int) -> tuple[float, float]:
    mean, square = (float(total) / n for total in sums)
    return mean, _error(square - mean * mean, n)


def ratio_and_error(top: Floats, bottom: Floats, products: float, n: int) -> tuple[float, float]:
    """Σx/Σy by the delta method, from the `power_sums` of x and of y, and Σxy."""
    ratio = top[0] / bottom[0]
    with np.errstate(over="ignore", invalid="ignore"):
        variance = (top[1] - 2 * ratio * products + ratio**2 * bottom[1]) / n
    return float(ratio), float(_error(variance, n) * n / bottom[0])


def _error(variance: float, n: int) -> float:
    return float(np.sqrt(max(variance, 0) / (n - 1))) if n > 1 and np.isfinite(variance) else np.nan
