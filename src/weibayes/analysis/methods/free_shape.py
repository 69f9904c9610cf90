"""The estimates and limits with the shape free."""

from dataclasses import dataclass
from typing import Literal

from weibayes.analysis.case import Assumption, Case
from weibayes.analysis.findings import (
    Estimates,
    Finding,
    NotApplicable,
    by_quantity,
    estimate_table,
    estimates,
)
from weibayes.errors import DoesNotExistError
from weibayes.output.cautions import Caution, Concern
from weibayes.output.sections import Section, number, span
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import Estimate

# With fewer failures, large-sample limits may miss too often.
_FEW_FAILURES = 10


@dataclass(frozen=True, kw_only=True)
class FreeShape(Finding):
    method: Literal["exact-conditional", "likelihood-ratio"]
    exact: bool
    # The keys of the quantities whose limits are approximate.
    approximate: tuple[str, ...]
    shape: Estimate[float]
    loglik: float
    quantities: Estimates = by_quantity()
    next_life: Estimate[Floats] | None

    def remark(self, case: Case) -> str:
        limits = span(self.shape.lower, self.shape.upper, 3)
        return f"The data alone put the shape at {number(self.shape.estimate, 3)} ({limits})."

    def section(self, case: Case) -> Section:
        if self.exact:
            limits = f"exact conditional {case.confidence} limits"
            note = "The limits of the MTTF and of a hazard are approximate."
        else:
            limits = f"approximate {case.confidence} likelihood-ratio limits"
            note = "Those of the next unit's life average over the shape." if self.next_life else ""
        table = estimate_table(self.quantities, shape=self.shape, next_life=self.next_life)
        notes = [f"{note} Log-likelihood {self.loglik:.7g}.".strip()]
        return Section(f"With the shape free: {limits}", table, notes)


def find(case: Case) -> FreeShape | NotApplicable:
    if (fit := case.free_shape) is None:
        reason = f"With the shape free, {case.why_no_fit(Assumption.FREE_SHAPE)}."
        if case.options.shape is None and case.options.shape_prior is None:
            return NotApplicable(f"{reason} Pass --shape.", Concern.SERIOUS)
        return NotApplicable(f"{reason} What you assume of the shape is untested.")
    found, cautions = estimates(fit, case.quantities)
    shape = fit.shape_interval()
    if not fit.exact and case.test.failures < _FEW_FAILURES:
        cautions.append(
            Caution("With under 10 failures, the free-shape intervals tend to be too narrow.")
        )
    if case.test.failures < 2 and not (case.assumed_shape or case.shape_prior):
        cautions.append(
            Caution(
                "One failure says next to nothing of the shape, and these limits may be far too "
                "narrow. Pass --shape or --shape-prior.",
                Concern.SERIOUS,
            )
        )
    if shape.lower is None or shape.upper is None:
        cautions.append(
            Caution(
                f"The data set no {'lower' if shape.lower is None else 'upper'} limit on the "
                "shape, "
                "so some limits with the shape free do not exist.",
                Concern.SERIOUS,
            )
        )
    try:
        next_life = fit.next_life()
    except DoesNotExistError:
        next_life = None
    approximate = [quantity.key for quantity in found if not fit.is_exact(quantity)]
    return FreeShape(
        method="exact-conditional" if fit.exact else "likelihood-ratio",
        exact=fit.exact,
        approximate=tuple(approximate if fit.exact else ["shape", *approximate, "next_life"]),
        shape=shape,
        loglik=fit.loglik,
        quantities=found,
        next_life=next_life,
        cautions=tuple(cautions),
    )
