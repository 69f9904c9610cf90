"""Every `computed` value of the 17 tables, by a route that uses none of the library."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats
from support import MANN_FERTIG_TIMES, PAPERS

NODES, WEIGHTS = special.roots_legendre(200)


def integral(function, low, high):
    return (high - low) / 2 * WEIGHTS @ function(low + (high - low) / 2 * (NODES + 1))


def linex(a, error):
    return np.exp(a * error) - a * error - 1


def total_time(r):
    times = np.square(MANN_FERTIG_TIMES[:r])
    return times.sum() + (13 - r) * times[-1]


def test_bayes_estimates_and_risks(build):
    truths = {"reliability": lambda rate: np.exp(-6.25 * rate), "hazard": lambda rate: 5 * rate}

    @cache
    def estimates(target, alpha):
        """Posterior means by quadrature over B/θ, as a function of the time on test."""
        z = 60 * (NODES + 1)
        weights = 60 * WEIGHTS * stats.gamma.pdf(z, alpha + 10)
        return lambda total: truths[target](z / (np.asarray(total)[..., None] + 10)) @ weights

    def right(cell):
        estimate, truth = estimates(cell.target, cell.prior_alpha), truths[cell.target](1 / 4)
        if cell.quantity == "estimate":
            return estimate(total_time(10))
        loss = {
            "risk_squared": lambda d: (d - truth) ** 2,
            "risk_linex": lambda d: linex(cell.a, d / truth - 1),
        }[cell.quantity]
        return integral(lambda s: loss(estimate(s)) * stats.gamma.pdf(s, 10, scale=4), 0, 300)

    table = build.table("prakash_singh", "table_1")
    assert_allclose(table.computed, [right(cell) for cell in table.itertuples()], rtol=1e-8)


def test_estimators_that_do_not_exist_have_no_value(build):
    table = build.table("prakash_singh", "table_2")
    assert table[["computed", "simulated"]].isna().all(axis=None)


def test_prediction_widths(build):
    table = build.table("prakash_singh", "table_3")
    scale = np.sqrt(table.r.map(total_time) + table.prior_beta)
    low, high = stats.burr12(2, table.prior_alpha + table.r, scale=scale).interval(table.level)
    assert_allclose(table.computed, high - low, rtol=1e-10)


def test_relative_risks(build):
    # Table: the multiple that the pre-test falls back on, the reference's, and the loss.
    designs = {"1": "11S", "2": "22S", "3": "11L", "4": "22L", "5": "21S", "6": "12L"}

    def right(cell):
        m, a, guess = cell["m"], np.nan_to_num(cell["a"], nan=1), cell["lambda"]
        fallback, reference, kind = designs[cell["table"]]
        gammas = {"1": m / (m + 1), "2": m / a * (1 - np.exp(-a / (m + 1)))}

        def risk(slope, intercept, low, high):
            def weighted(t):
                error = slope * t + intercept - 1
                density = m**m * t ** (m - 1) * np.exp(-m * t) / special.gamma(m)
                return (error**2 if kind == "S" else linex(a, error)) * density

            return integral(weighted, low, high)

        tail, k = cell["significance"] / 2, m / (m + cell["b"] - 2)
        low, high = guess * special.chdtri(2 * m, [1 - tail, tail]) / (2 * m)
        outside = risk(gammas[fallback], 0, 0, low) + risk(gammas[fallback], 0, high, 20)
        return risk(gammas[reference], 0, 0, 20) / (outside + risk(k, (1 - k) * guess, low, high))

    cells = build.cells("shanubhogue_jiheel")
    assert_allclose(cells.computed, [right(cell) for cell in cells.to_dict("records")], rtol=1e-9)


def test_coverages(build):
    runs = 40_000
    uniforms = np.sort(np.random.default_rng(5).random((runs, 20)), axis=1)

    @cache
    def scale_limits(scale, shape, assumed, r, level):
        totals = total_times(scale, shape, assumed)[:, r - 1]
        chi_square = special.chdtri(2 * r, [[(1 - level) / 2], [(1 + level) / 2]])
        return (2 * totals / chi_square) ** (1 / assumed)

    @cache
    def total_times(scale, shape, assumed):
        powers = (scale * (-np.log1p(-uniforms)) ** (1 / shape)) ** assumed
        return powers.cumsum(axis=1) + powers * np.arange(19, -1, -1)

    def hits(cell):
        scales = scale_limits(cell.scale, cell.shape, cell.assumed_shape, cell.r, cell.level)
        if cell.table in "12":
            low, high = scales * special.gamma(1 + 1 / cell.assumed_shape)
            truth = 1000 * special.gamma(1 + 1 / cell.shape)
        elif cell.table in "34":
            low, high = scales * (-np.log1p(-cell.p)) ** (1 / cell.assumed_shape)
            truth = cell.scale * (-np.log1p(-cell.p)) ** (1 / cell.shape)
        else:
            time = cell.scale * (-np.log(cell.reliability)) ** (1 / cell.shape)
            low, high = np.exp(-((time / scales) ** cell.assumed_shape))
            truth = cell.reliability
        return ((low < truth) & (truth < high)).sum()

    cells = build.cells("xie_yang_gaudoin")
    counts, law = np.array(list(map(hits, cells.itertuples()))), stats.binom(runs, cells.computed)
    assert 2 * np.minimum(law.cdf(counts), law.sf(counts - 1)).min() > 0.01 / len(cells)
    true_shape = cells[(cells["shape"] == cells.assumed_shape) & (cells.table != "2")]
    assert_allclose(true_shape.computed, true_shape.level, rtol=1e-11)


def test_every_coverage_is_a_hundred_times_as_precise_as_the_papers_worst(build):
    assert (build.table("xie_yang_gaudoin", "grid_coverage").computed_se <= 5e-5).all()


def test_b_lives_and_measures(build):
    lives, measures = (build.table("khan_pasha_pasha", f"table_{name}") for name in "ab")
    right = stats.weibull_min.ppf(lives.percent / 100, lives["shape"], scale=1000)
    assert_allclose(lives.computed, right, rtol=1e-10)
    b10, b25, b50, b75, b90 = stats.weibull_min.ppf(
        [[0.1], [0.25], [0.5], [0.75], [0.9]], measures["shape"], scale=1000
    )
    formulas = {
        "quartile_deviation": (b75 - b25) / 2,
        "quartile_coefficient": (b75 - b25) / (b75 + b25),
        "skewness": (b25 + b75 - 2 * b50) / (b75 - b25),
        "kurtosis": (b75 - b25) / (2 * (b90 - b10)),
    }
    right = [formulas[name][row] for row, name in enumerate(measures.quantity)]
    assert_allclose(measures.computed, right, rtol=1e-9)


@pytest.mark.parametrize(
    ("paper", "grid", "simulated"),
    [
        (PAPERS[0], "estimates", "quantity != 'estimate'"),
        (PAPERS[0], "prediction", "quantity == 'coverage'"),
        (PAPERS[1], "relative_risk", "m > 0"),
        (PAPERS[2], "coverage", "r > 0"),
    ],
)
def test_simulation_confirms_every_risk_and_coverage_that_exists(build, paper, grid, simulated):
    cells = build.table(paper, f"grid_{grid}").query(simulated).dropna(subset="computed")
    assert cells.simulated.notna().all()
    assert all("variance" in note for note in cells.note[cells.simulated_se.isna()])
    z = ((cells.simulated - cells.computed) / cells.simulated_se).dropna()
    assert z.abs().max() < stats.norm.isf(0.005 / len(z))
    assert z.abs().max() > 0.5, "the errors are too large to check anything"
