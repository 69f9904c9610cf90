"""The route that reproduces the printed numbers. None of it is right."""

import numpy as np

from weibayes.audit.compare import Known
from weibayes.audit.contract import Cell, Departure
from weibayes.papers.prakash_singh.values import (
    Estimator,
    estimator_of,
    log_total_time,
    loss_of,
    prediction_limits,
)
from weibayes.stats.bayes_risk import mean_over_tests
from weibayes.stats.checks import Floats

DEPARTURES = (
    Departure(
        "mission_time",
        "Another mission time",
        "The mission time is t = 2.5 hours.",
        "t = 2.75. The tables’ own headings, Ψ(t) = 0.1510 and ρ(t) = 1.3750, belong to that time.",
        lambda table, cell: table != "3",
    ),
    Departure(
        "last_failure",
        "The last failure time in place of the time on test",
        "$T_r$ is the total time on test over $r$, equation (2.1).",
        "$T_r = x_{(r)}$, the time of the last failure.",
        lambda table, cell: not cell["quantity"].startswith("risk"),
    ),
    Departure(
        "loss_against_theta",
        "Loss measured against θ",
        "A risk is the mean loss against the quantity estimated, Ψ(t) or ρ(t).",
        "The mean loss against θ = 4.",
        lambda table, cell: cell["quantity"].startswith("risk"),
    ),
    Departure(
        "first_order",
        "A first-order stand-in for the LINEX estimate",
        "Ψ₂ and ρ₂ solve equations (3.5) and (3.6), which have no solution for a > 0.",
        r"$\frac{e^a - 1}{a} \, \text{E}[1/g] / \text{E}[1/g^2]$, where $g$ is Ψ or ρ.",
        lambda table, cell: table == "2",
    ),
    Departure(
        "hundredth",
        "The hazard estimate divided by 100",
        "The squared-error risk of ρ₂ is that of the estimate printed above it.",
        "The risk of that estimate divided by 100.",
        lambda table, cell: (
            (table, cell.get("target"), cell["quantity"]) == ("2", "hazard", "risk_squared")
        ),
    ),
)


def _first_order(estimator: Estimator, a: float, log_total: Floats | float) -> Floats:
    k, b = estimator.prior_alpha + estimator.r, estimator.prior_beta + np.exp(log_total)
    exposure = estimator.mission_time**estimator.shape
    if estimator.target == "hazard":
        ratio = estimator.shape * exposure / estimator.mission_time * (k - 2) / b
    else:
        # E[1/g²] is infinite, and the ratio 0, unless B > 2·t^v.
        ratio = (1 - exposure / np.maximum(b - exposure, exposure)) ** k
    return np.asarray(np.expm1(a) / a * ratio)


def replica(cell: Cell, causes: frozenset[str], known: Known) -> float:
    assert known.life_test is not None
    log_total = log_total_time(known.life_test, cell["r"], cell["shape"])
    if "last_failure" in causes:
        log_total = np.log(cell["r"] * known.life_test.stopped_after(cell["r"]).times.max())
    if cell["grid"] == "prediction":
        lower, upper = prediction_limits(cell, log_total)
        return float(upper - lower)

    estimator = estimator_of({**cell, "mission_time": 2.75} if "mission_time" in causes else cell)

    def estimate(log_total: Floats | float) -> Floats:
        if "first_order" not in causes:
            return estimator.estimate(log_total)
        return _first_order(estimator, cell["a"], log_total) / (100 if "hundredth" in causes else 1)

    if cell["quantity"] == "estimate":
        return float(estimate(log_total))
    against = cell["theta"] if "loss_against_theta" in causes else estimator.true_value()
    loss = loss_of(cell)
    return mean_over_tests(lambda x: loss.log(estimate(x), against), cell["r"], cell["theta"])
