"""What a wrong shape would cost, for the design of this very test."""

from functools import cache
from typing import Any

import numpy as np

from weibayes.analysis.quantities import AT_MISSION, Targets
from weibayes.errors import DoesNotExistError
from weibayes.options import AnalysisOptions
from weibayes.simulation.coverage import Event
from weibayes.simulation.wrong_shape import MOST_SIMULATED_FAILURES, event_coverage
from weibayes.stats.arrays import Floats, exp, log
from weibayes.stats.distribution import log_cumulative_hazard
from weibayes.stats.free_shape import least
from weibayes.stats.intervals import KnownShapeFit, acceptable_coverage, log_coverage_constant
from weibayes.stats.life_test import LifeTest

_DEFAULT_FACTOR = 1.5
_POINTS_EACH_SIDE = 16


def shape_cost(
    test: LifeTest, shape: float, targets: Targets, options: AnalysisOptions
) -> dict[str, Any]:
    low, high = options.shape_range or (shape / _DEFAULT_FACTOR, shape * _DEFAULT_FACTOR)
    threshold = acceptable_coverage(options.level)
    found: dict[str, Any] = {
        "shape_range": [float(low), float(high)],
        "acceptable_coverage": threshold,
        **dict.fromkeys(("method", "no_coverage_because", "shapes")),
        **AT_MISSION,
    }
    for name, limits in _envelopes(test, low, high, targets, options.level).items():
        found[name] = {**limits, **dict.fromkeys(("coverage", "coverage_se", "safe_shapes"))}
    shapes = _shape_grid(shape, low, high, test.failures)
    try:
        value, se = _coverage(test, shape, shapes, targets, options)
    except DoesNotExistError as error:
        return found | {"no_coverage_because": str(error)}
    simulated = test.failures <= MOST_SIMULATED_FAILURES
    for name, coverage, errors in zip(targets, value, se, strict=True):
        found[name] |= {
            "coverage": coverage.tolist(),
            "coverage_se": errors.tolist() if simulated else None,
            "safe_shapes": _safe_shapes(shapes, coverage - threshold, shape),
        }
    return found | {
        "method": "simulation" if simulated else "large-sample",
        "shapes": shapes.tolist(),
    }


def _shape_grid(shape: float, low: float, high: float, failures: int) -> Floats:
    """Densest near the assumed shape, where coverage changes within about 1/√r."""
    width = 0.1 / np.sqrt(max(failures, 1))
    reaches = np.arcsinh(np.log([low / shape, high / shape]) / width)
    steps = np.linspace(0, reaches, _POINTS_EACH_SIDE, endpoint=False)
    return np.unique(np.append(shape * np.exp(width * np.sinh(steps)), [low, high]))


def _coverage(
    test: LifeTest, shape: float, shapes: Floats, targets: Targets, options: AnalysisOptions
) -> tuple[Floats, Floats]:
    if test.failures == 0:
        raise DoesNotExistError(
            "a test with no failures stopped at a time, so coverage depends on the unknown scale"
        )
    events = []
    for true in shapes:
        log_theta = test.log_total_time(true) - np.log(test.failures)
        for quantity, at in targets.values():
            # The true reliability at the mission time is unknown: take the fit at the true shape.
            log_cumulative = float(
                log_cumulative_hazard(at) if quantity == "b_life" else true * np.log(at) - log_theta
            )
            constant = log_coverage_constant(
                quantity, true_shape=true, assumed_shape=shape, log_cumulative=log_cumulative
            )
            events.append(Event(test.failures, shape / true, constant, options.level))
    replicates = int(np.clip(10**6 // test.failures, 2000, 30_000))
    value, se = event_coverage(test, events, replicates, options.seed)
    return value.reshape(shapes.size, -1).T, se.reshape(shapes.size, -1).T


def _safe_shapes(shapes: Floats, margin: Floats, shape: float) -> list[float]:
    """The unbroken range about `shape` where `margin` ≥ 0, interpolated at its ends."""
    ends = []
    for side in (np.flatnonzero(shapes <= shape)[::-1], np.flatnonzero(shapes >= shape)):
        unsafe = np.flatnonzero(margin[side] < 0)
        if unsafe.size == 0:
            ends.append(float(shapes[side[-1]]))
        else:
            pair = side[[unsafe[0], unsafe[0] - 1]]
            ends.append(float(np.interp(0, margin[pair], shapes[pair])))
    return ends


def _envelopes(
    test: LifeTest, low: float, high: float, targets: Targets, level: float
) -> dict[str, dict[str, float | None]]:
    """The union of the intervals over the range: it covers if the true shape is anywhere in it."""
    fit_at = cache(lambda log_shape: KnownShapeFit(test, shape=np.exp(log_shape), level=level))

    def extreme(name: str, side: str, sign: int) -> float | None:
        def limit(log_shape: float) -> Any:
            return getattr(fit_at(log_shape).interval(*targets[name]), side)

        if limit(np.log(low)) is None:
            return None
        return float(
            exp(sign * least(lambda x: sign * float(log(limit(x))), np.log(low), np.log(high)))
        )

    return {
        name: {"lower": extreme(name, "lower", 1), "upper": extreme(name, "upper", -1)}
        for name in targets
    }
