"""Warnings about the data, which hold whatever the method."""

from collections.abc import Iterator

import numpy as np

from weibayes.analysis.case import Case
from weibayes.analysis.conflicts import scale_prior_conflict
from weibayes.errors import DoesNotExistError
from weibayes.output.cautions import Caution, Concern
from weibayes.output.sections import listed, number
from weibayes.stats.data.design import Kind
from weibayes.stats.fits.fit import Fit
from weibayes.stats.quantities import Hazard, Quantity, Reliability

# A life this many times the longest age in the data is far beyond them.
_FAR_BEYOND = 5


def data_cautions(case: Case) -> Iterator[Caution]:
    test, time = case.test, case.options.mission_time
    if conflict := scale_prior_conflict(case):
        yield conflict
    if test.design.kind is Kind.READOUT:
        distinct = np.unique(test.times[test.failed]).size
        yield Caution(
            f"The {test.failures:,} failures are tied at only {distinct} time(s), so no "
            "limits are "
            "exact. If they were found at readouts or inspections, the lives are overstated: give "
            "each failure's two bounds, with --lower-column and --upper-column.",
            Concern.SERIOUS,
        )
    if time is not None and time > test.times.max():
        yield Caution("The mission time is beyond the data: its results are extrapolations.")
    yield from _extrapolations(case)


def _extrapolations(case: Case) -> Iterator[Caution]:
    longest = float(case.test.times.max())
    fits = [fit for fit in (case.assumed_shape, case.free_shape, case.shape_prior) if fit]
    far = [
        quantity
        for quantity in case.quantities
        if not isinstance(quantity, Reliability | Hazard)
        and any(_typical(fit, quantity) > _FAR_BEYOND * longest for fit in fits)
    ]
    if far:
        yield Caution(
            f"Extrapolated far beyond the data: {listed(each.label for each in far)}, at over "
            f"{_FAR_BEYOND} times the longest age seen, {number(longest)}. Such an extrapolation "
            "trusts the Weibull form where nothing tests it.",
            Concern.SERIOUS if case.main_quantity in far else Concern.ROUTINE,
        )


def _typical(fit: Fit, quantity: Quantity) -> float:
    try:
        return fit.typical(quantity)
    except DoesNotExistError:
        return np.inf
