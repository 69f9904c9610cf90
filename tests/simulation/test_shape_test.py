import numpy as np
import pytest
from scipy import stats
from support import MANN_FERTIG

from weibayes import FreeShapeFit, LifeTest
from weibayes.simulation.life_tests import failure_times
from weibayes.simulation.shape_test import shape_test


@pytest.mark.parametrize("removals", [[0, 0, 10], [3, 0, 2, 0, 1]])
def test_size_on_real_life_tests(removals):
    draws = 50 * failure_times(np.random.default_rng(3), 3000, removals, shape=2.5)
    tests = [LifeTest.progressive(times, removals=removals) for times in draws]
    deviances = np.array([FreeShapeFit(test).deviance(2.5) for test in tests])
    # The p-value falls as the deviance rises, so the size is right if it is 5% at the 95% point.
    p_value = shape_test(tests[0], np.quantile(deviances, 0.95), seed=0).p_value
    assert abs(p_value - 0.05) < 3 * np.sqrt(0.05 * 0.95 * (1 / 3000 + 1 / 9999))
    assert (deviances > stats.chi2.ppf(0.95, 1)).mean() > 0.07, "χ² alone would be too liberal"


def test_other_schemes_use_chi_square():
    assert shape_test(LifeTest([1, 2, 3], [1, 1, 0]), 3.841459, seed=0) == (
        pytest.approx(0.05),
        "chi-square",
    )
    assert shape_test(MANN_FERTIG, 100, seed=0) == (1e-4, "simulation")
