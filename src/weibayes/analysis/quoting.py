"""Which limits to quote. The rule follows the pipeline's study of the kinds of limit."""

from typing import NamedTuple

from weibayes.analysis.case import Assumption, Case
from weibayes.analysis.conflicts import range_is_excluded
from weibayes.output.sections import span
from weibayes.stats.fits.fit import Fit


class Choice(NamedTuple):
    assumption: Assumption
    fit: Fit
    # A clause that says why.
    reason: str


def choice(case: Case) -> Choice | None:
    """Never the assumed shape alone, whose limits fail as soon as it is a little wrong."""
    free, over_range = case.free_shape, case.shape_range
    if over_range and (free is None or case.test.failures < 2):
        reason = "the data cannot tell the shape, and these limits allow for any in the range"
        return Choice(Assumption.SHAPE_RANGE, over_range, reason)
    if over_range and _range_says_more_than_the_data(case):
        reason = "your range says more of the shape than the data do, and they do not rule it out"
        return Choice(Assumption.SHAPE_RANGE, over_range, reason)
    if case.shape_prior and (free is None or case.test.failures < 2):
        reason = "the data cannot tell the shape, so the answer rests on your prior"
        return Choice(Assumption.SHAPE_PRIOR, case.shape_prior, reason)
    if free is None:
        return None
    reason = "these limits need no assumption about the shape"
    if over_range and range_is_excluded(case):
        reason = "the data rule out the shapes that were assumed"
    return Choice(Assumption.FREE_SHAPE, free, reason)


def _range_says_more_than_the_data(case: Case) -> bool:
    """In an exact design this ratio is ancillary, so choosing by it does not bend the level."""
    if case.options.shape_range is None or case.free_shape is None or range_is_excluded(case):
        return False
    limits, (low, high) = case.free_shape.shape_interval(), case.options.shape_range
    return limits.lower is None or limits.upper is None or high / low < limits.upper / limits.lower


def assumption_label(case: Case, assumption: Assumption) -> str:
    """What follows "If the shape is"."""
    options = case.options
    if assumption is Assumption.ASSUMED_SHAPE:
        return f"{options.shape:g}"
    if assumption is Assumption.SHAPE_RANGE and options.plausible_shapes:
        ours = " (our range)" if options.shape_range is None else ""
        return f"{span(*options.plausible_shapes, 3)}{ours}"
    if assumption is Assumption.SHAPE_PRIOR and options.shape_prior:
        return f"probably {span(*options.shape_prior, 3)}"
    return "unknown"
