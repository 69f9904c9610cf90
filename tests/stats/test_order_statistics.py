import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import gammaln

from weibayes.stats.estimators.order_statistics import log_mean_total


@pytest.mark.parametrize("ratio", [0.05, 0.6, 1, 1.6, 20])
@pytest.mark.parametrize("units", [1, 20, 1000])
def test_a_complete_sample_has_the_mean_of_its_units(units, ratio):
    expected = np.log(units) + gammaln(1 + ratio)
    assert_allclose(log_mean_total(np.arange(units, 0, -1.0), ratio), expected, atol=1e-10)


@pytest.mark.parametrize("at_risk", [[14, 11, 10, 6, 5], [10**12, 10**12 - 1, 3]])
@pytest.mark.parametrize("ratio", [0.3, 2.5, 20])
def test_a_progressive_sample_matches_the_alternating_sum(at_risk, ratio):
    with mpmath.workdps(80):
        rates, total = [mpmath.mpf(n) for n in at_risk], 0
        for i, (here, after) in enumerate(zip(rates, [*rates[1:], 0], strict=True), start=1):
            for rate in rates[:i]:
                weight = mpmath.fprod(
                    other / (other - rate) for other in rates[:i] if other != rate
                )
                total += (here - after) * weight * mpmath.gamma(1 + ratio) / rate**ratio
        expected = float(mpmath.log(total))
    assert_allclose(log_mean_total(np.array(at_risk, dtype=float), ratio), expected, atol=1e-10)
