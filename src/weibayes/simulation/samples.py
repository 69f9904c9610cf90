"""Many life tests of one design, with unit-exponential lives: shape 1 and scale 1."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from weibayes.stats.data.design import Design, Kind
from weibayes.stats.data.likelihood import Likelihood
from weibayes.stats.estimators.order_statistics import leaving
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.numerics.roots import rising_root


class Samples(NamedTuple):
    likelihood: Likelihood
    # Whether some unit ran on beyond the last failure, in each sample.
    ran_on: NDArray[np.bool_]

    @classmethod
    def of(cls, times: Floats, failures: Floats, counts: Floats) -> "Samples":
        last_failure = times.max(axis=1, where=failures > 0, initial=0)
        return cls(Likelihood.of_samples(times, failures, counts), times.max(axis=1) > last_failure)


def at_risk_of(design: Design, removals: Sequence[int] | None = None) -> Floats:
    """The units on test before each failure. A progressive test removes evenly, by default."""
    left = np.ones(design.failures)
    if removals is not None:
        left += removals
    elif design.kind is Kind.PROGRESSIVE:
        left += (design.units - design.failures) // design.failures
    return np.asarray(design.units - (np.cumsum(left) - left))


def failure_times(at_risk: Floats, rng: np.random.Generator, size: int) -> Floats:
    """Each gap between failures is exponential, at the rate of the units then on test."""
    return np.cumsum(rng.standard_exponential((size, at_risk.size)) / at_risk, axis=1)


def stopped_at_failure(at_risk: Floats, rng: np.random.Generator, size: int) -> Samples:
    times = failure_times(at_risk, rng, size)
    return Samples.of(times, np.ones(at_risk.size), leaving(at_risk))


def stopped_at_time(design: Design, rng: np.random.Generator, size: int) -> Samples:
    """At the time by which the design's failures are expected."""
    stop = -np.log1p(-design.failures / design.units)
    most = min(design.units, int(design.failures + 10 * np.sqrt(design.failures) + 20))
    times = failure_times(design.units - np.arange(most, dtype=np.float64), rng, size)
    failed = times <= stop
    widest = failed.sum(axis=1).max()
    failures = np.column_stack([failed[:, :widest], np.zeros(size)])
    counts = np.column_stack([failed[:, :widest], design.units - failures.sum(axis=1)])
    times = np.column_stack([np.minimum(times[:, :widest], stop), np.full(size, stop)])
    # Where every unit failed, none reached the stop.
    longest = np.where(counts > 0, times, 0).max(axis=1, keepdims=True)
    return Samples.of(np.minimum(times, longest), failures, counts)


def randomly_censored(design: Design, rng: np.random.Generator, size: int) -> Samples:
    """Each unit is suspended at a cumulative hazard that is uniform from 0 to some limit."""

    def excess(limit: Floats) -> tuple[Floats, Floats]:
        surviving = -np.expm1(-limit) / limit
        return 1 - surviving - design.failures / design.units, (surviving - np.exp(-limit)) / limit

    limit = rising_root(excess, 2 * design.failures / design.units, low=0)
    lives = rng.standard_exponential((size, design.units))
    stops = limit * (1 - rng.random(lives.shape))
    failures = (lives <= stops).astype(np.float64)
    return Samples.of(np.minimum(lives, stops), failures, np.ones(design.units))


def samples(
    design: Design, rng: np.random.Generator, size: int, removals: Sequence[int] | None = None
) -> Samples:
    if design.exact:
        return stopped_at_failure(at_risk_of(design, removals), rng, size)
    draw = {Kind.TIME_STOPPED: stopped_at_time, Kind.RANDOM: randomly_censored}[design.kind]
    return draw(design, rng, size)
