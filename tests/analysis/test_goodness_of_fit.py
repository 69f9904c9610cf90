import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import EXAMPLES, MANN_FERTIG, MANN_FERTIG_TIMES

from weibayes import LifeTest, analyze
from weibayes.simulation import goodness_of_fit as module


def test_the_statistic_worked_by_hand():
    clock = np.array(MANN_FERTIG_TIMES) ** 1.4174571
    on_test = np.cumsum(clock) + clock * (12 - np.arange(10))
    expected = ((on_test / on_test[-1] - np.arange(1, 11) / 10) ** 2).sum()
    found = analyze(MANN_FERTIG).goodness_of_fit
    assert_allclose(found.statistic, expected, rtol=1e-6)
    assert found.exact
    assert analyze(MANN_FERTIG, seed=1).goodness_of_fit.p_value != found.p_value


@pytest.mark.parametrize(
    ("units", "stop"), [(6, None), (300, None), (20, 0.8), (30, "staggered"), (1000, "field")]
)
def test_its_size(monkeypatch, units, stop):
    monkeypatch.setattr(module, "REPLICATES", 39)
    rng, rejected = np.random.default_rng(units), []
    for seed in range(600):
        reach = {"staggered": 1.6, "field": 0.15}.get(stop)
        stops = rng.uniform(0, reach, units) if reach else stop or np.inf
        lives = rng.weibull(2, units)
        test = LifeTest(np.minimum(lives, stops), lives <= stops)
        if test.failures >= 4:
            rejected.append(module.goodness_of_fit(test, seed).p_value <= 0.1)
    assert_allclose(np.mean(rejected), 0.1, atol=0.037)


def test_two_populations_are_found_out():
    rng = np.random.default_rng(0)
    analysis = analyze(np.append(rng.weibull(4, 15), 10 * rng.weibull(4, 15)))
    assert analysis.goodness_of_fit.rejected
    assert "do not look Weibull" in analysis.warnings[0]


def test_where_there_is_no_test_it_says_why():
    for data, why in ((EXAMPLES / "cracked_parts.csv", "inspections"), ([1, 2, 4], "at 4 times")):
        assert why in analyze(data).to_dict()["not_applicable"]["goodness_of_fit"]
