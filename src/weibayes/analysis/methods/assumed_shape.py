"""The estimates and limits at the assumed shape."""

from dataclasses import dataclass

from weibayes.analysis.case import Assumption, Case
from weibayes.analysis.findings import (
    Estimates,
    Finding,
    NotApplicable,
    by_quantity,
    estimate_table,
    estimates,
)
from weibayes.output.cautions import Caution, Concern
from weibayes.output.sections import Section, percent
from weibayes.stats.data.design import Kind
from weibayes.stats.data.observations import Observations


@dataclass(frozen=True, kw_only=True)
class AssumedShape(Finding):
    shape: float
    exact: bool
    quantities: Estimates = by_quantity()

    def section(self, case: Case) -> Section:
        if case.test.failures == 0:
            limits = f"one-sided {percent(case.options.level)} bounds"
        else:
            limits = f"{'exact' if self.exact else 'approximate'} {case.confidence} limits"
        title = f"At the assumed shape {self.shape:g}: {limits}"
        return Section(title, estimate_table(self.quantities))


def find(case: Case) -> AssumedShape | NotApplicable | None:
    if reason := case.why_no_fit(Assumption.ASSUMED_SHAPE):
        return NotApplicable(f"At the assumed shape, {reason}.", Concern.SERIOUS)
    if (fit := case.assumed_shape) is None:
        return None
    found, cautions = estimates(fit, case.quantities)
    if why := _why_not_exact(case.test):
        cautions.append(Caution(why))
    return AssumedShape(
        shape=fit.shape, exact=fit.exact, quantities=found, cautions=tuple(cautions)
    )


def _why_not_exact(test: Observations) -> str | None:
    if test.failures == 0:
        return "With no failures there is no estimate, only the one-sided Weibayes bound."
    if not test.right_censored:
        return f"With {test.design.description}, the limits are likelihood-ratio ones, not exact."
    if test.stopped_at_time:
        return (
            "The test stopped at a time, not at a failure, so the intervals are not exact. The "
            "lower bound on life is the conservative one, with 2r + 2 degrees of freedom."
        )
    if test.design.kind is Kind.RANDOM:
        return "Units were suspended between failures, so the intervals are not exact."
    return None
