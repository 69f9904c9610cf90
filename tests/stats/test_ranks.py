import numpy as np
from numpy.testing import assert_allclose
from scipy import stats

from weibayes import LifeTest, Observations
from weibayes.stats.data.ranks import product_limit, turnbull


def test_late_entry_worked_by_hand():
    # At 2, two units are at risk; at 5, three; at 6, two.
    lives = Observations([2, 5, 6, 7], [2, 5, 6, np.inf], entry=[0, 1, 3, 4])
    expected = [[2, 5, 6], [1 / 2, 2 / 3, 5 / 6]]
    assert_allclose(product_limit(lives), expected)
    assert_allclose(turnbull(lives), expected, atol=1e-5)


def test_turnbull_is_kaplan_meier_for_timed_failures():
    rng = np.random.default_rng(0)
    test = LifeTest(rng.integers(1, 20, 60), rng.random(60) < 0.6)
    curve = stats.ecdf(stats.CensoredData.right_censored(test.times, ~test.failed)).cdf
    times, shares = turnbull(test)
    assert_allclose(shares, curve.evaluate(times), atol=1e-6)


def test_turnbull_pools_adjacent_violators_when_each_unit_is_seen_once():
    # Found failed: 1 of 4 at age 1, 3 of 4 at age 2, 1 of 4 at age 3, and 3 of 4 at age 4.
    lower, upper = [0] * 4 + [1, 2, 3, 4], [1, 2, 3, 4] + [np.inf] * 4
    times, shares = turnbull(Observations(lower, upper, [1, 3, 1, 3, 3, 1, 3, 1]))
    assert_allclose([times, shares], [[1, 2, 4], [0.25, 0.5, 0.75]], atol=1e-5)
