"""Whether a Weibull fits at all."""

from dataclasses import dataclass

import numpy as np

from weibayes.analysis.case import Case
from weibayes.analysis.findings import Finding, NotApplicable
from weibayes.output.cautions import Caution, Concern
from weibayes.output.sections import p_value
from weibayes.simulation.goodness_of_fit import MOST_SIMULATED_FAILURES, goodness_of_fit
from weibayes.stats.data.design import Kind
from weibayes.stats.data.life_test import LifeTest

_SIZE = 0.05
_LEAST_TIMES = 4
# With fewer failures, the test finds only gross departures.
_WEAK_BELOW = 20


@dataclass(frozen=True, kw_only=True)
class GoodnessOfFit(Finding):
    """`exact` is whether the p-value was simulated for this very design."""

    statistic: float
    p_value: float
    rejected: bool
    exact: bool

    def remark(self, case: Case) -> str:
        if self.rejected:
            return f"A Weibull fits them badly ({p_value(self.p_value)})."
        weak = (
            ", though so few failures can show little" if case.test.failures < _WEAK_BELOW else ""
        )
        return f"Nothing speaks against a Weibull ({p_value(self.p_value)}){weak}."


def find(case: Case) -> GoodnessOfFit | NotApplicable:
    test, untested = case.test, "Whether a Weibull fits is not tested"
    if not isinstance(test, LifeTest) or test.design.kind is Kind.READOUT:
        reason = f"{untested} for {test.design.description}; judge by the probability plot."
        return NotApplicable(reason, None)
    if np.count_nonzero(test.by_time[1]) < _LEAST_TIMES:
        return NotApplicable(f"{untested}: it takes failures at {_LEAST_TIMES} times.", None)
    found = goodness_of_fit(test, int(case.options.seed))
    rejected = found.p_value <= _SIZE
    caution = Caution(
        f"The lives do not look Weibull ({p_value(found.p_value)}), and every limit assumes that "
        "they are. Look on the probability plot for mixed groups or modes.",
        Concern.SERIOUS if found.p_value <= _SIZE / 5 else Concern.ROUTINE,
    )
    return GoodnessOfFit(
        statistic=found.statistic,
        p_value=found.p_value,
        rejected=rejected,
        exact=test.design.exact and test.failures <= MOST_SIMULATED_FAILURES,
        cautions=(caution,) if rejected else (),
    )
