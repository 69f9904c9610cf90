import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import MANN_FERTIG

from weibayes import papers
from weibayes.papers.prakash_singh.simulation import fast_estimate
from weibayes.papers.prakash_singh.tables import STATED
from weibayes.papers.prakash_singh.values import estimator_of
from weibayes.simulation.tally import run_blocks

BAYES = {
    "grid": "estimates",
    "estimator": "posterior_mean",
    "target": "hazard",
    "quantity": "risk_linex",
    "a": 1,
    "prior_alpha": 2.5,
    **STATED,
}
PRETEST = {"equation": 21, "a": 1, "significance": 0.05, "m": 6, "b": 4, "lambda": 1.25}


def summaries(paper, cell, seeds=1):
    simulation = papers.load(paper, "simulation").Simulation([cell])
    for seed in range(seeds):
        tally = run_blocks(simulation.simulate, range(1), seed=seed, replicates=2000)
        yield simulation.summarise(tally.totals(), 2000)[0]


@pytest.mark.parametrize(
    ("paper", "cell"), [("prakash_singh", BAYES), ("shanubhogue_jiheel", PRETEST)]
)
def test_standard_errors_match_the_spread_over_seeds(paper, cell):
    runs = [(run["simulated"], run["simulated_se"]) for run in summaries(paper, cell, 150)]
    values, errors = np.transpose(runs)
    # The spread of 150 runs is itself uncertain by 6%.
    assert_allclose(values.std(ddof=1), np.sqrt(np.mean(errors**2)), rtol=0.2)
    right = papers.load(paper, "values").right(cell, MANN_FERTIG)
    assert abs(values.mean() - right) < 3.5 * values.std() / np.sqrt(len(runs))


@pytest.mark.parametrize(
    ("paper", "cell"),
    [
        # The estimate is proportional to 1/Gamma(3), whose fourth moment diverges.
        ("prakash_singh", BAYES | {"quantity": "risk_squared", "prior_beta": 0, "r": 3}),
        # E exp(a·T·m/(m + 1)) is finite for a < m + 1, and its square only for half that.
        ("shanubhogue_jiheel", PRETEST | {"equation": 20, "a": 4}),
    ],
)
def test_no_error_bar_without_a_finite_variance(paper, cell):
    (found,) = summaries(paper, cell)
    assert np.isfinite(found["simulated"])
    assert np.isnan(found.get("simulated_se", np.nan))
    assert "no finite variance" in found["note"]


@pytest.mark.parametrize(("name", "a"), [("plain_linex", 2), ("invariant_linex", -1)])
def test_interpolated_estimators_are_the_librarys(name, a):
    estimator = estimator_of(BAYES | {"target": "reliability", "estimator": name, "a": a})
    log_totals = np.log(np.random.default_rng(0).gamma(10, 4, 30))
    assert_allclose(fast_estimate(estimator)(log_totals), estimator.estimate(log_totals), 1e-7)
