"""The coverage of the χ² limits in repeats of a time-stopped or field test.

The censoring is estimated from the data by the reversed Kaplan–Meier curve. A repeat draws its
number of failures, then their ages; its suspensions' total is taken as normal.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import betaincc, ndtr

from weibayes.simulation.coverage import Coverage
from weibayes.stats.arrays import Floats, exp, log
from weibayes.stats.condensing import condensed
from weibayes.stats.fit import likelihood_of
from weibayes.stats.life_test import LifeTest
from weibayes.stats.quantities import Confidence
from weibayes.stats.regions import pivot_bounds

# With more failures than this, the delta method stands in for simulation.
MOST_SIMULATED_FAILURES = 200
_QUANTILES = 1024


class _Unit(NamedTuple):
    """One unit's share of the total time at the assumed shape, in units of the true scale."""

    failure_chance: float
    # Equally likely values, given a failure.
    if_failed: Floats
    suspended_mean: float
    suspended_variance: float


def field_coverage(
    test: LifeTest,
    assumed: float,
    true_shapes: Floats,
    log_constants: Floats,
    confidence: Confidence,
    seed: int,
) -> Coverage:
    """P(T/c lies within the pivot's limits), for each row of ln c and each true shape's column."""
    log_ages, chances = _censoring(test)
    rates = likelihood_of(test).at(true_shapes).best
    units = [
        _unit(rate + shape * log_ages, chances, assumed / shape)
        for shape, rate in zip(true_shapes, rates, strict=True)
    ]
    if test.failures > MOST_SIMULATED_FAILURES:
        columns = [
            _large_sample(test, unit, constants, confidence)
            for unit, constants in zip(units, log_constants.T, strict=True)
        ]
        return Coverage(np.transpose(columns), np.full(log_constants.shape, np.nan))
    replicates = int(np.clip(400_000 // test.failures, 3000, 20_000))
    columns = []
    rng = np.random.default_rng(seed)
    # Every shape gets the same draws, so that the curves are smooth.
    most = min(test.units, int(test.failures + 8 * np.sqrt(test.failures) + 20))
    places, noise = rng.integers(_QUANTILES, size=(replicates, most)), rng.normal(size=replicates)
    uniforms = rng.random(replicates)
    fewest, greatest = pivot_bounds(np.arange(most + 1.0), confidence, test.stopped_at_time)
    for unit, constants in zip(units, log_constants.T, strict=True):
        failures = _binomial_cdf(test.units, unit.failure_chance, most).searchsorted(uniforms)
        running = test.units - failures
        suspended = (
            running * unit.suspended_mean + np.sqrt(running * unit.suspended_variance) * noise
        )
        widest = failures.max()
        failed = unit.if_failed[places[:, :widest]] * (np.arange(widest) < failures[:, None])
        pivots = exp(log(failed.sum(axis=1) + np.maximum(suspended, 0)) - constants[:, None])
        missed = (pivots < fewest[failures]) | (pivots > greatest[failures])
        columns.append(1 - missed.mean(axis=1))
    value = np.transpose(columns)
    return Coverage(value, np.sqrt(value * (1 - value) / replicates))


def _binomial_cdf(units: int, chance: float, most: int) -> Floats:
    counts = np.arange(most, dtype=np.float64)
    return np.asarray(betaincc(counts + 1, units - counts, chance))


def _censoring(test: LifeTest) -> tuple[Floats, Floats]:
    """The log ages at which a unit would be suspended, in order, and the chance of each."""
    times, failures, suspensions = test.by_time
    at_risk = np.cumsum((failures + suspensions)[::-1])[::-1] - failures
    unsuspended = np.cumprod(1 - suspensions / np.maximum(at_risk, 1))
    # No unit is watched beyond the longest time.
    unsuspended[-1] = 0
    chances = -np.diff(unsuspended, prepend=1)
    used = chances > 0
    log_ages, chances = condensed(np.log(times[used]) - np.log(times[-1]), chances[used], 0.02)
    order = np.argsort(log_ages)
    return log_ages[order], chances[order]


def _unit(log_hazards: Floats, chances: Floats, ratio: float) -> _Unit:
    """`log_hazards` are the true ln H at the censoring ages, and `ratio` is assumed/true shape."""
    hazards = exp(np.minimum(log_hazards, 4))
    shares = np.append(0, -np.expm1(-hazards))
    seen = np.append(0, np.cumsum(np.diff(shares) * np.cumsum(chances[::-1])[::-1]))
    chance = min(float(seen[-1]), 1 - 1e-12)
    middles = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
    at_failure = -np.log1p(-np.interp(middles * chance, seen, shares))
    survive = chances * np.exp(-hazards)
    # The mean of H over all units is the chance of a failure. That mends the table's small error.
    mend = (chance - (survive * hazards).sum()) / (chance * at_failure.mean())
    if not 0.9 < mend < 1.1:
        mend = 1.0
    mean = np.average(hazards**ratio, weights=survive)
    variance = np.average((hazards**ratio - mean) ** 2, weights=survive)
    return _Unit(chance, mend * at_failure**ratio, float(mean), float(variance))


def _large_sample(
    test: LifeTest, unit: _Unit, log_constants: Floats, confidence: Confidence
) -> Floats:
    """From the mean and variance of ln(T/r)."""
    chance, expected = unit.failure_chance, test.units * unit.failure_chance
    mean = chance * unit.if_failed.mean() + (1 - chance) * unit.suspended_mean
    variance = chance * ((unit.if_failed / mean - 1 / chance) ** 2).mean()
    variance += (1 - chance) * (unit.suspended_variance + unit.suspended_mean**2) / mean**2
    bounds = log(pivot_bounds(np.array([expected]), confidence, test.stopped_at_time))
    centre = np.log(test.units * mean) - log_constants
    below, within = ndtr((bounds - centre) / np.sqrt(variance / test.units))
    return np.asarray(within - below)
