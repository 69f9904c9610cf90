"""The route that reproduces the printed numbers. None of it is right."""

from dataclasses import replace

import numpy as np

from weibayes.audit.compare import Known
from weibayes.audit.contract import Cell, Departure
from weibayes.papers.shanubhogue_jiheel.values import estimators_of, risk
from weibayes.stats.checks import Floats
from weibayes.stats.losses import InvariantLinex
from weibayes.stats.shrinkage import COMPARISONS, ThetaEstimator, gamma_mass

DEPARTURES = (
    Departure(
        "b_labels",
        "Other values of b",
        "The rows are for b = 2, 4 and 8.",
        "b = 4, 6 and 8.",
        lambda table, cell: cell["b"] != 8,
    ),
    Departure(
        "gamma_2",
        "Another multiplier in D₂",
        r"$\gamma_2 = \frac{m}{a} (1 - e^{-a/(m+1)})$.",
        r"$a - \gamma_2$ in its place. That makes D₂ a very poor reference, and any rival look "
        "good.",
        lambda table, cell: table in "245",
    ),
    Departure(
        "unscaled_limits",
        "Unscaled limits in the LINEX term",
        r"The LINEX risk is the mean loss. For an estimate of slope $s$, its exponential term is a "
        r"gamma integral with limits scaled by $1 - as/m$.",
        "Leaving those limits unscaled. The result is no risk, and can be negative.",
        lambda table, cell: table in "346",
    ),
    Departure(
        "gamma_1",
        "Another multiplier in D₁",
        r"$\gamma_1 = m/(m + 1)$.",
        r"$m/(m + 3)$, in Table 3 alone.",
        lambda table, cell: table == "3",
    ),
    Departure(
        "m_exchanged",
        "Two values of m exchanged",
        "One m serves the estimators, their risks and the critical values of the test.",
        "m = 12 in the rows for m = 9, and m = 9 in those for m = 12, with the χ² critical values "
        "left as labelled. This is in Table 6 at α = 0.05 alone.",
        lambda table, cell: (table, cell["significance"]) == ("6", 0.05) and cell["m"] != 6,
    ),
)


def _unscaled_risk(estimator: ThetaEstimator, ratio: float, a: float) -> Floats:
    m = estimator.m
    low, high = m * ratio * estimator.low, m * ratio * estimator.high
    p0, p1 = gamma_mass(m, low, high), gamma_mass(m + 1, low, high)

    def within(slope: Floats | float, offset: Floats | float) -> Floats:
        growth = np.exp(a * offset) * (1 - a * slope / m) ** -m
        return np.asarray((growth - a * offset - 1) * p0 - a * slope * p1)

    everywhere = risk(ThetaEstimator(m, estimator.gamma), ratio, InvariantLinex(a))
    shrunk = within(estimator.k, (1 - estimator.k) * ratio - 1)
    return np.asarray(everywhere - within(estimator.gamma, -1) + shrunk)


def replica(cell: Cell, causes: frozenset[str], known: Known) -> float:
    def altered(estimator: ThetaEstimator, multiple: str) -> ThetaEstimator:
        if multiple == "d2" and "gamma_2" in causes:
            return replace(estimator, gamma=cell["a"] - estimator.gamma)
        if multiple == "d1" and "gamma_1" in causes:
            return replace(estimator, gamma=estimator.m / (estimator.m + 3))
        return estimator

    b = cell["b"] + 2 if "b_labels" in causes else cell["b"]
    m = {9: 12, 12: 9}[cell["m"]] if "m_exchanged" in causes else cell["m"]
    *pair, loss = estimators_of({**cell, "b": b, "m": m})
    pretest, reference = map(altered, pair, COMPARISONS[cell["equation"]])
    # The limits are on T, the χ² points over 2m.
    labelled, share = estimators_of(cell)[0], cell["m"] / m
    pretest = replace(pretest, low=labelled.low * share, high=labelled.high * share)
    ratio = cell["lambda"]
    if "unscaled_limits" in causes:
        return float(risk(reference, ratio, loss) / _unscaled_risk(pretest, ratio, cell["a"]))
    return risk(reference, ratio, loss) / risk(pretest, ratio, loss)
