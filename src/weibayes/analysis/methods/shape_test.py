"""Whether the data reject the assumed shape."""

from dataclasses import dataclass

from weibayes.analysis.case import Case
from weibayes.analysis.findings import Finding
from weibayes.cautions import Caution, Concern
from weibayes.sections import p_value
from weibayes.simulation.shape_test import shape_test


@dataclass(frozen=True, kw_only=True)
class ShapeTest(Finding):
    deviance: float
    p_value: float
    method: str
    rejected: bool

    def remark(self, case: Case) -> str:
        decision = "reject" if self.rejected else "do not reject"
        return (
            f"They {decision} the assumed shape {case.options.shape:g} ({p_value(self.p_value)})."
        )


def find(case: Case) -> ShapeTest | None:
    fit, shape = case.free, case.options.shape
    if fit is None or shape is None:
        return None
    p, method = shape_test(case.lives, fit.deviance(shape), int(case.options.seed))
    rejected = p <= 2 * case.confidence.tail
    caution = Caution(
        f"The data reject the assumed shape {shape:g}; they suggest {fit.shape:.3g}. Do not rely "
        "on the results at the assumed shape.",
        Concern.DECISIVE,
    )
    return ShapeTest(
        deviance=fit.deviance(shape),
        p_value=p,
        method=method,
        rejected=rejected,
        cautions=(caution,) if rejected else (),
    )
