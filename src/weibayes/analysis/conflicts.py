"""Where what was assumed and what was seen disagree."""

import numpy as np
from scipy.special import betainc, chdtrc, expit

from weibayes.analysis.case import Case
from weibayes.output.cautions import Caution, Concern
from weibayes.output.sections import number, p_value, span
from weibayes.stats.fits.shape_prior import ShapePriorFit

# A prior is said to conflict with data that it makes this unlikely.
_SIZE = 0.05


def shape_prior_conflict(case: Case, fit: ShapePriorFit) -> Caution | None:
    """The test that the data and the prior, as two sources, point to the same shape."""
    if (free := case.free_shape) is None:
        return None
    between = np.linspace(np.log(free.shape), fit.prior.mean, 41)
    joint = free.likelihood.at(np.exp(between)).highest + fit.prior.log_density(between)
    p = float(chdtrc(1, max(2 * (free.loglik - joint.max()), 0)))
    if p >= _SIZE:
        return None
    return Caution(
        f"The prior on the shape, {span(*fit.shape_prior)}, conflicts with the data, which suggest "
        f"{number(free.shape, 3)} ({p_value(p)}). Do not rely on the results under that prior.",
        Concern.DECISIVE,
    )


def scale_prior_conflict(case: Case) -> Caution | None:
    """Whether so many failures, or so few, could have come of the prior on the scale.

    With total time T, and the prior's N and b, T/(T + b) ~ Beta(r, N).
    """
    test, options = case.test, case.options
    scale, worth, shape = options.prior_scale, options.prior_failures, options.shape
    if scale is None or worth is None or not case.fits:
        return None
    if shape is None and options.shape_prior:
        shape = float(np.sqrt(np.prod(options.shape_prior)))
    shapes, likelihood = np.array([shape]), test.likelihood
    sliced = likelihood.at(shapes)
    failures, log_total = np.zeros(1), sliced.log_total
    if test.failures:
        # For inspections, these are what timed failures with the same peak would give.
        failures, log_total = sliced.information, np.log(sliced.information) - sliced.best
    share = expit(log_total + likelihood.log_rate(shapes, np.log(scale)) - np.log(worth))
    too_many = betainc(failures, worth, share).item() if test.failures else 1
    too_few = 1 - betainc(failures + test.stopped_at_time, worth, share).item()
    p = 2 * min(too_many, too_few)
    if p >= _SIZE:
        return None
    return Caution(
        f"The prior scale {scale:g} conflicts with the data, whose lives are much "
        f"{'shorter' if too_many < too_few else 'longer'} ({p_value(p)}). Do not rely on the "
        "results under that prior.",
        Concern.DECISIVE,
    )


def range_is_excluded(case: Case) -> bool:
    """Whether the shape's limits leave out the whole of the plausible range."""
    if case.free_shape is None or case.shape_range is None:
        return False
    limits, (low, high) = case.free_shape.shape_interval(), case.shape_range.shape_range
    return (limits.upper or np.inf) < low or (limits.lower or 0) > high


def range_conflict(case: Case) -> Caution | None:
    if case.free_shape is None or case.shape_range is None:
        return None
    ours, (low, high) = case.options.shape_range is None, case.shape_range.shape_range
    named = f"the range of shapes {span(low, high)}{', which we chose' if ours else ''}"
    fitted = number(case.free_shape.shape, 3)
    if range_is_excluded(case):
        return Caution(
            f"The data rule out {named}: they suggest {fitted}, outside it. Do not rely on the "
            "limits for that range.",
            Concern.DECISIVE,
        )
    if ours and not low <= case.free_shape.shape <= high:
        return Caution(
            f"The data point to a shape of {fitted}, outside {named}. Set your own with "
            "--shape-range.",
            Concern.SERIOUS,
        )
    return None
