"""The departures that reproduce the printed numbers. These formulas are deliberately wrong."""

from enum import StrEnum, auto

import numpy as np
from scipy.special import gamma

from weibayes.audit.compare import RightValues
from weibayes.audit.contract import Cell, Departure
from weibayes.papers.prakash_singh.values import (
    Estimator,
    estimator_of,
    log_total_time,
    loss_of,
    prediction_limits,
)
from weibayes.stats.estimators.bayes_risk import mean_over_tests
from weibayes.stats.estimators.losses import Linex
from weibayes.stats.numerics.arrays import Floats, exp

_NODES, _WEIGHTS = np.polynomial.laguerre.laggauss(10)


class Cause(StrEnum):
    MISSION_TIME = auto()
    LAST_FAILURE = auto()
    LOSS_AGAINST_THETA = auto()
    FIRST_ORDER = auto()
    HUNDREDTH = auto()
    PLAIN_LINEX = auto()
    TEN_POINT_RULE = auto()
    LOSS_AGAINST_ZERO = auto()


def _is_risk(cell: Cell) -> bool:
    return bool(cell["quantity"].startswith("risk"))


def _is_risk_of_psi_2(table: str, cell: Cell) -> bool:
    return table == "2" and cell["target"] == "reliability" and _is_risk(cell)


def _is_linex_risk_of_psi_2(table: str, cell: Cell) -> bool:
    return _is_risk_of_psi_2(table, cell) and cell["quantity"] == "risk_linex"


DEPARTURES = (
    Departure(Cause.MISSION_TIME, "Another mission time", lambda table, cell: table != "3"),
    Departure(
        Cause.LAST_FAILURE,
        "The last failure time in place of the total time on test per failure",
        lambda table, cell: not _is_risk(cell),
    ),
    Departure(
        Cause.LOSS_AGAINST_THETA,
        "Loss measured against θ",
        lambda table, cell: _is_risk(cell) and not _is_linex_risk_of_psi_2(table, cell),
    ),
    Departure(
        Cause.FIRST_ORDER,
        "A first-order approximation to the LINEX estimate",
        lambda table, cell: table == "2" and not _is_risk_of_psi_2(table, cell),
    ),
    Departure(
        Cause.HUNDREDTH,
        "The hazard estimate divided by 100",
        lambda table, cell: (
            table == "2" and cell["target"] == "hazard" and cell["quantity"] == "risk_squared"
        ),
    ),
    Departure(Cause.PLAIN_LINEX, "The plain LINEX estimate in the risks of Ψ₂", _is_risk_of_psi_2),
    Departure(Cause.TEN_POINT_RULE, "Integrals by a ten-point rule", _is_risk_of_psi_2),
    Departure(Cause.LOSS_AGAINST_ZERO, "LINEX loss measured against 0", _is_linex_risk_of_psi_2),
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


def _plain_by_ten_points(estimator: Estimator, a: float, log_total: Floats | float) -> Floats:
    """−ln E[exp(−a·Ψ)]/a, with the integrals over θ and for Γ(k) both taken by the rule."""
    k, b = estimator.prior_alpha + estimator.r, estimator.prior_beta + exp(log_total)[..., None]
    gamma_k = (_WEIGHTS * _NODES ** (k - 1)).sum()
    density = b**k * np.exp(-b / _NODES) * _NODES ** (-k - 1) / gamma_k
    reliability = np.exp(-(estimator.mission_time**estimator.shape) / _NODES)
    mean = (_WEIGHTS * np.exp(_NODES) * density * np.exp(-a * reliability)).sum(axis=-1)
    return np.asarray(-np.log(mean) / a)


def _estimate(
    estimator: Estimator, a: float, causes: frozenset[str], log_total: Floats | float
) -> Floats:
    if Cause.FIRST_ORDER in causes:
        return _first_order(estimator, a, log_total) / (100 if Cause.HUNDREDTH in causes else 1)
    if Cause.PLAIN_LINEX not in causes:
        return estimator.estimate(log_total)
    if Cause.TEN_POINT_RULE in causes:
        return _plain_by_ten_points(estimator, a, log_total)
    return estimator._replace(minimises=Linex(a)).estimate(log_total)


def _risk(cell: Cell, estimator: Estimator, causes: frozenset[str]) -> float:
    r, theta, loss = cell["r"], cell["theta"], loss_of(cell)
    against = theta if Cause.LOSS_AGAINST_THETA in causes else estimator.true_value()
    if Cause.LOSS_AGAINST_ZERO in causes:
        loss, against = Linex(1), 0

    def log_loss(log_total: Floats) -> Floats:
        return loss.log(_estimate(estimator, cell["a"], causes, log_total), against)

    if Cause.TEN_POINT_RULE not in causes:
        return mean_over_tests(log_loss, r, theta)
    probabilities = _WEIGHTS * _NODES ** (r - 1) / gamma(r)
    return float((probabilities * exp(log_loss(np.log(theta * _NODES)))).sum())


def replica(cell: Cell, causes: frozenset[str], right: RightValues) -> float:
    assert right.life_test is not None
    log_total = log_total_time(right.life_test, cell["r"], cell["shape"])
    if Cause.LAST_FAILURE in causes:
        log_total = np.log(cell["r"] * right.life_test.stopped_after(cell["r"]).times.max())
    if cell["grid"] == "prediction":
        lower, upper = prediction_limits(cell, log_total)
        return float(upper - lower)
    estimator = estimator_of(cell)
    if Cause.MISSION_TIME in causes:
        estimator = estimator._replace(mission_time=2.75)
    if _is_risk(cell):
        return _risk(cell, estimator, causes)
    return float(_estimate(estimator, cell["a"], causes, log_total))
