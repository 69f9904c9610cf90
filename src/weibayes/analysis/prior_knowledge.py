"""What a prior or a guess adds: the Bayes, shrinkage and pre-test results."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from weibayes.analysis.quantities import AT_MISSION, estimated
from weibayes.errors import DoesNotExistError
from weibayes.options import AnalysisOptions
from weibayes.stats.arrays import exp, log
from weibayes.stats.bayes import Prior
from weibayes.stats.intervals import pivot_limits
from weibayes.stats.life_test import LifeTest
from weibayes.stats.losses import SQUARED_ERROR, InvariantLinex, Linex, Loss
from weibayes.stats.shrinkage import ThetaEstimator

# The level at which equal-tail limits meet.
_MEDIAN = 1e-300
# Beyond this, the risks differ from the MLE's by less than their rounding error.
_MOST_FAILURES_COMPARED = 10**5


def bayes(
    test: LifeTest, shape: float, options: AnalysisOptions, warnings: list[str]
) -> dict[str, Any]:
    prior = Prior.vague()
    if options.prior_scale is not None and options.prior_failures is not None:
        prior = Prior.from_scale(options.prior_scale, failures=options.prior_failures, shape=shape)
    elif test.failures == 0:
        raise DoesNotExistError("with no failures they need --prior-scale and --prior-failures")
    posterior = prior.posterior(test, shape=shape)
    median, _ = pivot_limits(posterior.k, _MEDIAN)
    low, high = pivot_limits(posterior.k, options.level)
    scales = exp((posterior.log_b - log([median, high, low])) / shape)
    found: dict[str, Any] = {
        "prior_scale": options.prior_scale,
        "prior_failures": options.prior_failures,
        "asymmetry": options.asymmetry,
        "scale": estimated(*scales),
        "next_life": estimated(
            posterior.prediction_limits(_MEDIAN)[0], *posterior.prediction_limits(options.level)
        ),
        **AT_MISSION,
    }
    if (time := options.mission_time) is None:
        return found
    for target in AT_MISSION:
        losses: dict[str, Loss] = {"squared_error": SQUARED_ERROR}
        if (a := options.asymmetry) is not None:
            # Plain LINEX acts on hazard × mission time, which has no unit.
            losses["linex"] = Linex(a * time if target == "hazard" else a)
            losses["invariant_linex"] = InvariantLinex(a)
        found[target] = dict.fromkeys(("squared_error", "linex", "invariant_linex"))
        for name, loss in losses.items():
            try:
                found[target][name] = float(getattr(posterior, target)(time, loss))
            except DoesNotExistError as error:
                warnings.append(f"{str(error)[0].upper()}{str(error)[1:]}.")
    return found


def shrinkage(
    test: LifeTest, shape: float, guess: float, options: AnalysisOptions
) -> dict[str, Any]:
    """Each estimate of θ = scale^shape is reported as the scale that it implies."""
    if (m := test.failures) == 0:
        raise DoesNotExistError("with no failures there is no estimate to shrink")
    log_mle, log_guess = test.log_total_time(shape) - np.log(m), shape * np.log(guess)
    # In units of the larger, the smaller may underflow only where it no longer counts.
    log_unit = max(log_mle, log_guess)
    mle, scaled_guess = np.maximum(exp([log_mle - log_unit, log_guess - log_unit]), 1e-300)
    b = options.guess_failures + 2
    fallbacks = {"pretest": ThetaEstimator.d1(m)}
    if options.asymmetry is not None:
        fallbacks["pretest_linex"] = ThetaEstimator.d2(m, asymmetry=options.asymmetry)
    estimators = {"shrinkage": ThetaEstimator.shrinkage(m, b=b)} | {
        name: ThetaEstimator.pretest(fallback, b=b, significance=options.significance)
        for name, fallback in fallbacks.items()
    }
    accepted = bool(estimators["pretest"].accepts(mle, guess=scaled_guess))
    log_shrunk = log_unit + np.log(estimators["shrinkage"].estimate(mle, guess=scaled_guess))
    found: dict[str, Any] = {
        "guess_scale": guess,
        "guess_failures": options.guess_failures,
        "significance": options.significance,
        "guess_rejected": not accepted,
        "pretest_linex": None,
    }
    for name, estimator in estimators.items():
        shrinks = accepted or name == "shrinkage"
        log_theta = log_shrunk if shrinks else log_mle + np.log(estimator.gamma)
        loss = InvariantLinex(options.asymmetry or 1) if name == "pretest_linex" else SQUARED_ERROR
        found[name] = {"scale": float(exp(log_theta / shape)), "beats_mle": None}
        if m <= _MOST_FAILURES_COMPARED:
            found[name]["beats_mle"] = [
                [None if end is None else float(guess * exp(-end / shape)) for end in span[::-1]]
                for span in _beats_mle(estimator, loss)[::-1]
            ]
    return found


def _beats_mle(estimator: ThetaEstimator, loss: Any) -> list[tuple[float | None, float | None]]:
    """The spans of ln λ where the risk is below the MLE's. None is an open end."""
    rival = ThetaEstimator.mle(estimator.m).risk(1, loss)
    if np.isinf(rival):
        return [(None, None)]
    width = 1 / np.sqrt(estimator.m)

    def loses(log_ratio: Any) -> Any:
        return np.minimum(estimator.risk(np.exp(log_ratio), loss) / rival, 2) - 1

    grid = width * np.sinh(np.linspace(-1, 1, 801) * np.arcsinh(15 / width))
    wins = loses(grid) < 0
    ends: list[float | None] = [None] if wins[0] else []
    ends += [float(brentq(loses, grid[i], grid[i + 1])) for i in np.flatnonzero(np.diff(wins))]
    ends += [None] if wins[-1] else []
    return list(zip(ends[::2], ends[1::2], strict=True))
