"""The results at the assumed shape, and with the shape free."""

from typing import Any

from weibayes.analysis.quantities import AT_MISSION, Targets, estimated
from weibayes.stats.arrays import exp
from weibayes.stats.free_shape import FreeShapeFit
from weibayes.stats.intervals import KnownShapeFit, Quantity, log_quantity


def assumed_shape(fit: KnownShapeFit, targets: Targets) -> dict[str, Any]:
    found = {name: estimated(**vars(fit.interval(*target))) for name, target in targets.items()}
    return {"shape": fit.shape, "exact": fit.exact, **AT_MISSION, **found}


def profile_interval(
    fit: FreeShapeFit, quantity: Quantity, at: float, level: float
) -> dict[str, Any]:
    def log_value(shape: float, log_scale: float) -> float:
        return float(log_quantity(quantity, shape, log_scale, at))

    return estimated(*exp([log_value(fit.shape, fit.log_scale), *fit.limits(log_value, level)]))


def free_shape(fit: FreeShapeFit, targets: Targets, level: float) -> dict[str, Any]:
    found = {name: profile_interval(fit, *target, level) for name, target in targets.items()}
    shape = estimated(fit.shape, *fit.shape_limits(level))
    return {"shape": shape, "loglik": fit.loglik, **AT_MISSION, **found}
