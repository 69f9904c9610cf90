"""Printed against recomputed estimates and risks, and the predictive density."""

from collections.abc import Iterator

import numpy as np

from weibayes.audit.agreement import simulation_plot
from weibayes.audit.results import PaperResults, where
from weibayes.output.plots import Plot, Series
from weibayes.papers.prakash_singh.tables import ALPHAS, PAPER, STATED, TARGETS
from weibayes.stats.data.life_test import LifeTest
from weibayes.stats.estimators.bayes import Prior


def _against_alpha(results: PaperResults, target: str, quantities: list[str]) -> list[Series]:
    series = []
    for group, quantity in enumerate(quantities):
        cells = where(results.tables["1"], target=target, quantity=quantity, a=1)
        cells, name = cells.sort_values("prior_alpha"), PAPER.symbols.get(quantity, quantity)
        series += [
            Series(cells.prior_alpha, cells.computed, f"{name}, recomputed", group),
            Series(
                cells.prior_alpha, cells.printed.astype(float), f"{name}, printed", group, "points"
            ),
        ]
    return series


def _predictive(life_test: LifeTest) -> Plot:
    times, series = np.linspace(0, 6, 200), []
    for group, alpha in enumerate((ALPHAS[0], ALPHAS[-1])):
        prior = Prior.conjugate(alpha=alpha, beta=STATED["prior_beta"])
        posterior = prior.posterior(life_test, shape=STATED["shape"])
        limits = np.array(posterior.prediction_limits(0.95))
        series += [
            Series(times, posterior.predictive_density(times), f"α = {alpha}", group),
            Series(limits, posterior.predictive_density(limits), "its 95% limits", group, "points"),
        ]
    return Plot(
        "predictive_density",
        "The next unit’s life",
        "This is the predictive density (5.2) at β = 10, with its equal-tail limits. A larger α "
        "gives more prior weight to short lives, and lowers both limits.",
        "Life (hours)",
        "Predictive density",
        series,
    )


def figures(results: PaperResults) -> Iterator[Plot]:
    for target in TARGETS:
        yield Plot(
            f"{target}_estimate",
            f"Estimates of the {target}",
            "The printed values in Table 1 are reproduced by a mission time of 2.75 hours, with "
            "the last failure time in place of the total time on test per failure.",
            "Prior α",
            f"Estimated {target} at 2.5 hours",
            _against_alpha(results, target, ["estimate"]),
            log_x=True,
            leading=target == "reliability",
        )
    for target in TARGETS:
        yield Plot(
            f"{target}_risk",
            f"Risks of the {target} estimate",
            "The printed risks in Table 1, here at a = 1, are reproduced by measuring the loss "
            f"against θ instead of the {target}. Both axes are logarithmic.",
            "Prior α",
            "Risk",
            _against_alpha(results, target, ["risk_squared", "risk_linex"]),
            log_x=True,
            log_y=True,
            leading=target == "reliability",
        )
    assert results.life_test is not None
    yield _predictive(results.life_test)
    yield simulation_plot(results, "risk or prediction coverage")
