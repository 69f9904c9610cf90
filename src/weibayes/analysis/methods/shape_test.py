"""Whether the data reject the assumed shape."""

from dataclasses import dataclass
from typing import Literal

from weibayes.analysis.case import Case
from weibayes.analysis.findings import Finding
from weibayes.output.cautions import Caution, Concern
from weibayes.output.sections import p_value


@dataclass(frozen=True, kw_only=True)
class ShapeTest(Finding):
    deviance: float
    p_value: float
    method: Literal["exact-conditional", "chi-square"]
    rejected: bool

    def remark(self, case: Case) -> str:
        decision = "reject" if self.rejected else "do not reject"
        # One-sided limits each leave out twice as much, so the test that agrees is one-sided too.
        p = (
            f"one-sided {p_value(self.p_value / 2)}"
            if case.options.one_sided
            else p_value(self.p_value)
        )
        return f"They {decision} the assumed shape {case.options.shape:g} ({p})."


def find(case: Case) -> ShapeTest | None:
    fit, shape = case.free_shape, case.options.shape
    if fit is None or shape is None:
        return None
    p = fit.p_value(shape)
    rejected = p <= 2 * case.confidence.tail
    caution = Caution(
        f"The data reject the assumed shape {shape:g}; they suggest {fit.shape:.3g}. Do not rely "
        "on the results at the assumed shape.",
        Concern.DECISIVE,
    )
    return ShapeTest(
        deviance=fit.deviance(shape),
        p_value=p,
        method="exact-conditional" if fit.exact else "chi-square",
        rejected=rejected,
        cautions=(caution,) if rejected else (),
    )
