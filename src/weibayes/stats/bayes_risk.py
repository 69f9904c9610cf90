"""Frequentist risks of the Bayes estimates: the mean loss over r·T_r ~ Gamma(r, scale θ)."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp

from weibayes.errors import DoesNotExistError, InputError
from weibayes.stats.bayes import Prior
from weibayes.stats.checks import Floats, exp, positive, whole
from weibayes.stats.distribution import Weibull
from weibayes.stats.losses import SQUARED_ERROR, Loss

Target = Literal["reliability", "hazard"]
_FAR_LEFT = -600.0


def mean_over_tests(log_value: Callable[[Floats], Floats], failures: float, theta: float) -> float:
    """E exp(log_value(ln S)) for S ~ Gamma(failures, scale θ); infinite where it diverges.

    The trapezoid rule in ln S converges geometrically. A LINEX loss can be so large near S = 0
    that events of probability 10⁻³⁰ carry the mean, so the range grows with the loss there.
    """
    centre = np.log(failures * theta)
    extreme = float(log_value(np.array([centre + _FAR_LEFT]))[0])
    depth = (50 + max(extreme, 0)) / failures
    left = max(-(depth + min(np.sqrt(2 * depth), 1)), _FAR_LEFT)
    right = np.log1p(60 / failures + np.sqrt(120 / failures))
    offset = np.arange(left, right, min(0.25 / np.sqrt(failures), 0.1))
    log_weight = failures * (offset - np.expm1(offset))
    terms = log_value(centre + offset) + log_weight
    if np.isposinf(terms).any():
        return np.inf
    if left == _FAR_LEFT:
        # Out here the integrand is a power of S: the rest is a geometric series, or diverges.
        decay = terms[1] - terms[0]
        if decay < 1e-9:
            return np.inf
        terms[0] -= np.log(-np.expm1(-decay))
    return float(exp(logsumexp(terms) - logsumexp(log_weight)))


def loss_moment(
    order: int,
    target: Target,
    prior: Prior,
    *,
    estimator: Loss,
    loss: Loss,
    failures: float,
    truth: Weibull,
    time: float,
) -> float:
    """E[loss^order] of one Bayes estimator: order 1 is its risk, order 2 gives the variance."""
    shape = float(truth.shape)
    true_value = float(getattr(truth, target)(time))
    if not 0 < true_value < np.inf:
        raise InputError(f"the true {target} at time {time:g} is beyond floating point")
    # Totals are in units of θ, which may itself overflow.
    log_theta = shape * np.log(truth.scale)

    def log_loss(log_total: Floats) -> Floats:
        posterior = prior.update(failures, log_total + log_theta, shape=shape)
        return order * loss.log(getattr(posterior, target)(time, estimator), true_value)

    try:
        return mean_over_tests(log_loss, failures, 1.0)
    except DoesNotExistError as error:
        raise DoesNotExistError(f"no risk, because on some or all tests {error}") from None


def bayes_estimator_risk(
    target: Target,
    prior: Prior,
    *,
    failures: ArrayLike,
    truth: Weibull,
    time: ArrayLike,
    estimator: Loss = SQUARED_ERROR,
    loss: Loss = SQUARED_ERROR,
) -> Floats:
    """E loss(d, g) over Type II or progressive tests: Prakash and Singh's R_S and R_L (section 3).

    g is the `target` of the distribution `truth` at `time`, and d its Bayes estimate under the
    loss `estimator`. A risk that diverges, or exceeds floating point, is infinite.

    >>> prior, truth = Prior.conjugate(alpha=1.25, beta=10), Weibull(shape=2, scale=2)
    >>> print(f"{bayes_estimator_risk('hazard', prior, failures=10, truth=truth, time=2.5):.7f}")
    0.0995931
    """
    if target not in ("reliability", "hazard"):
        raise InputError(f"target must be 'reliability' or 'hazard', not {target!r}")
    if np.any(truth.location != 0):
        raise InputError("truth must have location 0")
    cases = np.broadcast(
        prior.alpha,
        prior.log_beta,
        whole("failures", failures, 1),
        truth.shape,
        truth.scale,
        positive("time", time),
    )
    risks = [
        loss_moment(
            1,
            target,
            Prior(alpha, log_beta),
            estimator=estimator,
            loss=loss,
            failures=r,
            truth=Weibull(shape, scale),
            time=t,
        )
        for alpha, log_beta, r, shape, scale, t in cases
    ]
    return np.reshape(risks, cases.shape)[()]
