import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

from weibayes import DoesNotExistError, InputError, LifeTest, wrong_shape_coverage
from weibayes.simulation import wrong_shape
from weibayes.simulation.coverage import BINS, CoverageStudy, Event, condensed, counted
from weibayes.simulation.life_tests import failure_times

AT_RISK = np.arange(20, 0, -1.0)
# The hardest cells of the default grid, and some easy ones.
EVENTS = [
    Event(r, q, (q - 1) * np.log(hazard), 0.9)
    for r in (5, 20)
    for q in (0.6, 0.95, 1.6)
    for hazard in (0.3, 1, 2.1)
]


def design(removals):
    return LifeTest.progressive(np.arange(1.0, len(removals) + 1), removals=removals)


@pytest.mark.parametrize("quantity", ["scale", "mttf", "b_life", "reliability", "hazard"])
@pytest.mark.parametrize("removals", [[0, 0, 0, 0, 15], [5, 0, 2, 0, 0, 1]])
@pytest.mark.parametrize("assumed", [1.4, 2.7])
def test_coverage_matches_real_life_tests(quantity, removals, assumed):
    size, r, true = 100_000, len(removals), stats.weibull_min(2)
    totals = failure_times(np.random.default_rng(2), size, removals, 2) ** assumed @ np.add(
        removals, 1
    )
    scales = (2 * totals / stats.chi2.ppf([[0.05], [0.95]], 2 * r)) ** (1 / assumed)
    time = true.ppf(0.25)
    measure = {
        "scale": lambda life: life.ppf(1 - np.exp(-1)),
        "mttf": lambda life: life.mean(),
        "b_life": lambda life: life.ppf(0.25),
        "reliability": lambda life: life.sf(time),
        "hazard": lambda life: np.exp(life.logpdf(time) - life.logsf(time)),
    }[quantity]
    misses = measure(stats.weibull_min(assumed, scale=scales)) - measure(true)
    plain = counted((misses[0] * misses[1] < 0).sum(), size)
    ours = wrong_shape_coverage(
        design(removals), quantity, assumed_shape=assumed, true_shape=2, level=0.9, fraction=0.25
    )
    assert abs(ours.value - plain.value) < 3.5 * plain.se


@pytest.mark.parametrize("ratio", [0.25, 0.5, 2, 20])
def test_two_failures_match_quadrature(ratio):
    def given_direction(u):
        a = (u / 5) ** ratio + 4 * (u / 5 + (1 - u) / 4) ** ratio
        return np.diff(
            special.gammainc(2, (stats.gamma.ppf([0.025, 0.975], 2) / a) ** (1 / ratio))
        )[0]

    ours = wrong_shape_coverage(design([0, 3]), "scale", assumed_shape=ratio, true_shape=1)
    assert abs(ours.value - integrate.quad(given_direction, 0, 1, epsabs=1e-13)[0]) < 4 * ours.se


def test_coverage_at_the_true_shape_is_exactly_nominal():
    levels = [0.5, 0.9, 0.99]
    ours = wrong_shape_coverage(
        design([3, 0, 1]), "mttf", assumed_shape=3, true_shape=3, level=levels
    )
    assert_allclose(ours.value, levels, rtol=1e-12)
    assert not ours.se.any()


def test_standard_errors_match_the_spread_over_seeds():
    study, size = CoverageStudy(AT_RISK, EVENTS), 4000
    runs = [study.simulate(np.random.default_rng(seed), size) for seed in range(200)]
    conditional = np.array([study.conditional(run) for run in runs])
    hits = np.array([counted(run["hits"], size) for run in runs])
    for estimates in (conditional, hits):
        stated = np.sqrt((estimates[:, 1] ** 2).mean(axis=0))
        # The spread of 200 runs is itself uncertain by 5%.
        assert_allclose(estimates[:, 0].std(axis=0, ddof=1) / stated, 1, atol=0.2)
    gap = (conditional[:, 0] - hits[:, 0]).mean(axis=0)
    assert np.all(abs(gap) < 4 * hits[:, 1].mean(axis=0) / np.sqrt(len(runs)))


@pytest.mark.parametrize("ratio", [0.6, 0.95, 1.6])
@pytest.mark.parametrize("failures", [5, 20])
def test_binning_bias_is_below_a_tenth_of_the_error_of_a_billion_replicates(ratio, failures):
    events = [event for event in EVENTS if event[:2] == (failures, ratio)]
    study, size = CoverageStudy(AT_RISK, events), 20_000
    _, (log_a,) = next(study.log_totals(np.random.default_rng(0), size))
    se = study.conditional(study.simulate(np.random.default_rng(0), size)).se
    # Using a bin's midpoint errs by h²/24 times the curvature of what the regression leaves.
    width = (ratio - 1) * np.log(20 / AT_RISK[failures - 1]) / BINS
    slopes = np.polyfit(np.exp(log_a), study.given(0, 0, log_a).T, 1)[0][:, None]
    below, at, above = (
        study.given(0, 0, x) - slopes * np.exp(x) for x in (log_a - width, log_a, log_a + width)
    )
    bias = abs((below - 2 * at + above).mean(axis=1)) / 24
    assert np.all(bias < 0.1 * se * np.sqrt(size / 1e9))


@pytest.mark.parametrize("ratio", [0.6, 0.95, 1.6])
@pytest.mark.parametrize("failures", [5, 20])
def test_condensing_the_bins_costs_as_little(ratio, failures):
    events = [event for event in EVENTS if event[:2] == (failures, ratio)]
    study, size = CoverageStudy(AT_RISK, events), 200_000
    sums = study.simulate(np.random.default_rng(0), size)
    width = (ratio - 1) * np.log(20 / AT_RISK[failures - 1]) / BINS
    histogram = sums["histograms"][0, 0]
    every_bin, runs = (
        study.given(0, 0, positions * width) @ counts / size
        for positions, counts in ((np.arange(BINS) + 0.5, histogram), condensed(histogram))
    )
    assert np.all(abs(runs - every_bin) < 0.1 * study.conditional(sums).se * np.sqrt(size / 1e9))


def test_an_event_gets_the_same_draws_whatever_else_is_asked():
    alone, among = CoverageStudy(AT_RISK, EVENTS[:1]), CoverageStudy(AT_RISK, EVENTS)
    first, second = (
        study.conditional(study.simulate(np.random.default_rng(0), 2000))
        for study in (alone, among)
    )
    assert first.value[0] == second.value[0]


@pytest.mark.parametrize("units", [1001, 5000])
def test_the_large_sample_form_joins_the_simulation(monkeypatch, units):
    test = LifeTest.type_2(np.arange(1.0, 1002), units=units)
    case = {"assumed_shape": [0.9, 0.97, 1.03, 1.1], "true_shape": 1, "replicates": 2000}
    approximate = wrong_shape_coverage(test, "mttf", **case)
    monkeypatch.setattr(wrong_shape, "MOST_SIMULATED_FAILURES", 2000)
    assert_allclose(approximate.value, wrong_shape_coverage(test, "mttf", **case).value, atol=0.005)


def test_refusals():
    with pytest.raises(DoesNotExistError, match="censoring rule"):
        wrong_shape_coverage(LifeTest([1, 2], [1, 0]), "mttf", assumed_shape=1, true_shape=2)
    with pytest.raises(InputError, match="from 1/20 to 20"):
        wrong_shape_coverage(design([0, 1]), "mttf", assumed_shape=50, true_shape=2)
