"""Life tests run unit by unit, with no appeal to the theory that they are meant to check."""

from collections.abc import Sequence

import numpy as np

from weibayes.stats.data.life_test import log_total_time
from weibayes.stats.numerics.arrays import Floats


def failure_times(
    rng: np.random.Generator, size: int, removals: Sequence[int], shape: float
) -> Floats:
    """The failure times of `size` tests at scale 1, each removing `removals[i]` at failure i."""
    lives = rng.weibull(shape, (size, len(removals) + sum(removals)))
    tests, times = np.arange(size), np.empty((size, len(removals)))
    for failure, removed in enumerate(removals):
        first = lives.argmin(axis=1)
        times[:, failure] = lives[tests, first]
        # Survivors are exchangeable, so dropping the last columns removes units at random.
        lives[tests, first] = lives[:, -1]
        lives = lives[:, : lives.shape[1] - 1 - removed]
    return times


def log_totals(
    rng: np.random.Generator, size: int, removals: Sequence[int], shape: float
) -> Floats:
    """The log total time on test of `size` such tests."""
    times = failure_times(rng, size, removals, shape)
    return log_total_time(times, 1.0 + np.asarray(removals), shape)


def type_2_removals(units: int, failures: int) -> list[int]:
    return [0] * (failures - 1) + [units - failures]
