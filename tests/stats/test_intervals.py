from dataclasses import astuple

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from support import MANN_FERTIG

from weibayes import KnownShapeFit, LifeTest, Weibull
from weibayes.simulation.life_tests import failure_times


def test_every_interval_follows_from_the_chi_square_points():
    fit = KnownShapeFit(MANN_FERTIG, shape=2, level=0.9)
    scales = np.sqrt(2 * 53.3033 / np.array([20, *stats.chi2.ppf([0.95, 0.05], 20)]))
    lives = stats.weibull_min(2, scale=scales)
    assert fit.exact
    assert_allclose(astuple(fit.scale()), scales)
    assert_allclose(astuple(fit.mttf()), lives.mean())
    assert_allclose(astuple(fit.b_life(0.1)), lives.ppf(0.1))
    assert_allclose(astuple(fit.reliability(1.5)), lives.sf(1.5))
    assert_allclose(astuple(fit.hazard(1.5)), (lives.pdf(1.5) / lives.sf(1.5))[[0, 2, 1]])


def test_a_test_stopped_at_a_time_takes_two_more_degrees_of_freedom():
    fit = KnownShapeFit(LifeTest.time_stopped([1, 2], units=3, stop=3), shape=1)
    assert not fit.exact
    assert_allclose(fit.scale().lower, 12 / stats.chi2.ppf(0.975, 6))
    assert_allclose(fit.scale().upper, 12 / stats.chi2.ppf(0.025, 4))


def test_with_no_failures_the_bound_is_the_scale_that_passes_one_time_in_twenty():
    fit = KnownShapeFit(LifeTest([1500], [0], [12]), shape=2)
    assert fit.scale().estimate is fit.scale().upper is fit.hazard(1).lower is None
    assert_allclose(Weibull(2, fit.scale().lower).reliability(1500) ** 12, 0.05)


@pytest.mark.parametrize("removals", [[0, 0, 0], [0, 0, 9], [4, 0, 2]])
def test_simulated_coverage_is_nominal(removals):
    tests = failure_times(np.random.default_rng(1), 1500, removals, shape=1.7)
    intervals = (
        KnownShapeFit(LifeTest.progressive(times, removals=removals), shape=1.7, level=0.8).scale()
        for times in tests
    )
    hits = sum(bool(interval.lower < 1 < interval.upper) for interval in intervals)
    assert stats.binomtest(hits, len(tests), 0.8).pvalue > 0.01
