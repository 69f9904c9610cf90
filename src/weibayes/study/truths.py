"""Lives that are not Weibull, each as its age at a given cumulative hazard."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from weibayes.stats.numerics.arrays import Floats, log


def _lognormal(hazards: Floats) -> Floats:
    """σ = 0.55, at which a Weibull fitted to complete data has a shape near 2."""
    return np.asarray(np.exp(0.55 * ndtri(-np.expm1(-hazards))))


def _threshold(hazards: Floats) -> Floats:
    """Shape 1.2 and scale 1, after a failure-free period of 0.5. Age 0 stays where it is."""
    return np.where(hazards > 0, 0.5 + hazards ** (1 / 1.2), 0)


def _mixture(hazards: Floats) -> Floats:
    """15% are weak, with shape 1.5 and scale 0.1. The rest have shape 3 and scale 1."""
    ages = np.geomspace(1e-10, 4, 20_001)
    failed = -0.15 * np.expm1(-((ages / 0.1) ** 1.5)) - 0.85 * np.expm1(-(ages**3))
    known = np.log(-np.log1p(-np.minimum(failed, 1 - 1e-15)))
    return np.where(hazards > 0, np.exp(np.interp(log(hazards), known, np.log(ages))), 0)


AGE_AT: dict[str, Callable[[Floats], Floats]] = {
    "weibull": lambda hazards: hazards,
    "lognormal": _lognormal,
    "mixture": _mixture,
    "threshold": _threshold,
}
