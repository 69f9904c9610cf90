"""Whether lives follow any Weibull law, with a p-value simulated for their design.

On the clock t^β a Weibull's failures come at a steady rate per unit of time on test. So the shares
of the total time on test at the failures are spread evenly, under any right-censoring. The
statistic is Cramér and von Mises's, of those shares at the fitted β.
"""

from typing import NamedTuple

import numpy as np

from weibayes.simulation.group_tests import REPLICATES, simulated_p_value
from weibayes.simulation.samples import failure_times
from weibayes.stats.arrays import Floats
from weibayes.stats.life_test import LifeTest
from weibayes.stats.likelihood import Likelihood
from weibayes.stats.maximum import best_shapes
from weibayes.stats.order_statistics import leaving

# The statistic's law hardly changes beyond this many failures, so a larger test is scaled down.
MOST_SIMULATED_FAILURES = 100


class Goodness(NamedTuple):
    statistic: float
    p_value: float


def goodness_of_fit(test: LifeTest, seed: int) -> Goodness:
    """Of the test up to its last failure. It needs failures at three different times."""
    times, failures, suspensions = test.by_time
    last = np.flatnonzero(failures)[-1]
    counts = (failures + suspensions)[: last + 1]
    counts[-1] += suspensions[last + 1 :].sum()
    times, failures = times[: last + 1], failures[: last + 1]
    observed = float(_statistic(times, failures, counts))

    size = min(test.failures, MOST_SIMULATED_FAILURES)
    ranks = np.floor((np.arange(size) + 0.5) * test.failures / size)
    before = np.cumsum(failures) - failures
    row = np.searchsorted(before + failures, ranks, side="right")
    at_risk = (test.units - (np.cumsum(counts) - counts))[row] - (ranks - before[row])
    at_risk = at_risk * size / test.failures
    # Scaled down, the last few units would be fractions of one.
    at_risk = np.maximum(at_risk, np.arange(size, 0, -1))
    repeats = failure_times(at_risk, np.random.default_rng(seed), REPLICATES)
    simulated = _statistic(repeats, np.ones(size), leaving(at_risk))
    return Goodness(observed, simulated_p_value(observed, simulated))


def _statistic(times: Floats, failures: Floats, counts: Floats) -> Floats:
    """At `times`, in order, `counts` units left. Tied failures share their mean rank."""
    likelihood = Likelihood.of_samples(times, failures, counts)
    clock = np.exp(best_shapes(likelihood)[..., None] * likelihood.log_ages)
    on_test = np.cumsum(clock * counts, axis=-1) + clock * (counts.sum() - np.cumsum(counts))
    shares = on_test / on_test[..., -1:]
    expected = (np.cumsum(failures) - (failures - 1) / 2) / failures.sum()
    return np.asarray(np.einsum("...i,i", (shares - expected) ** 2, failures))
