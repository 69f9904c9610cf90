"""Whether the groups share a shape and a scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import chdtrc

from weibayes.analysis.case import Case
from weibayes.analysis.findings import Finding, NotApplicable
from weibayes.cautions import Caution, Concern
from weibayes.sections import Section, number, p_value
from weibayes.simulation.group_tests import Deviances, null_deviances, simulated_p_value
from weibayes.stats.arrays import Floats
from weibayes.stats.fit import likelihood_of
from weibayes.stats.groups import common_shape
from weibayes.stats.life_test import LifeTest

# With more failures than this in all, the χ² law is used.
_MOST_SIMULATED = 400


@dataclass(frozen=True)
class Test:
    """A likelihood-ratio test. `shape` is the one that the groups share in it."""

    shape: float
    deviance: float
    degrees_of_freedom: int
    p_value: float
    method: Literal["simulation", "chi-square"]
    rejected: bool

    def row(self, label: str) -> list[str]:
        figures = [number(self.shape), number(self.deviance), str(self.degrees_of_freedom)]
        return [label, *figures, p_value(self.p_value)[2:].lstrip("= "), self.method]


@dataclass(frozen=True, kw_only=True)
class GroupTests(Finding):
    common_shape: Test | None
    common_scale: Test | None
    common_scale_at_assumed_shape: Test | None

    def remark(self, case: Case) -> str:
        said = [f"They are in {len(case.groups)} groups."]
        if test := self.common_shape:
            verdict = "differ" if test.rejected else f"may all be {number(test.shape, 3)}"
            said.append(f"The groups' shapes {verdict} ({p_value(test.p_value)}).")
        if test := self.common_scale or self.common_scale_at_assumed_shape:
            verdict = "differ" if test.rejected else "are not shown to differ"
            said.append(f"At one shape, their lives {verdict} ({p_value(test.p_value)}).")
        return " ".join(said)

    def section(self, case: Case) -> Section | None:
        tests = {
            "Shape": self.common_shape,
            "Scale, at a common shape": self.common_scale,
            "Scale, at the assumed shape": self.common_scale_at_assumed_shape,
        }
        rows = [test.row(label) for label, test in tests.items() if test]
        header = ["In common", "Shape", "Deviance", "d.f.", "p", "From"]
        return Section("Tests of what the groups share", [header, *rows]) if rows else None


def find(case: Case) -> GroupTests | NotApplicable | None:
    if not case.groups:
        return None
    if len(case.groups) < 2:
        return NotApplicable("There is only one group, so there is nothing to compare.")
    groups = list(case.groups.values())
    null = _null(groups, int(case.options.seed))
    size = 1 - case.options.level

    def test(shape: float, gain: float, freedom: int, simulated: Floats | None) -> Test:
        deviance = max(2 * gain, 0)
        if simulated is None or np.isnan(simulated).any():
            p = float(chdtrc(freedom, deviance))
            return Test(shape, deviance, freedom, p, "chi-square", p <= size)
        p = simulated_p_value(deviance, simulated)
        return Test(shape, deviance, freedom, p, "simulation", p <= size + 1e-12)

    of_shape = of_scale = at_assumed = None
    fitted = [group.free for group in groups if group.free]
    # A group with no failures adds nothing at its best scale, which is infinite.
    failing = [
        likelihood_of(group.lives) for group in groups if group.fits and group.lives.failures
    ]
    failing += [
        likelihood_of(group.lives)
        for group in groups
        if not group.fits and group.lives.failures and group.lives.right_censored
    ]
    complete = len(failing) == sum(group.lives.failures > 0 for group in groups)
    if len(fitted) > 1:
        start = np.median([fit.shape for fit in fitted])
        shape, top = common_shape([fit.likelihood for fit in fitted], np.asarray(start))
        gain = sum(fit.loglik for fit in fitted) - float(top)
        of_shape = test(float(shape), gain, len(fitted) - 1, null and null.shape)
    if fitted and case.free and complete:
        shape, top = common_shape(failing, np.asarray(np.median([fit.shape for fit in fitted])))
        gain = float(top) - case.free.loglik
        of_scale = test(float(shape), gain, len(groups) - 1, null and null.scale)
    if case.at_shape and failing and complete:
        shapes = np.array([case.at_shape.shape])
        gain = sum(each.at(shapes).highest.item() for each in failing)
        gain -= case.at_shape.likelihood.at(shapes).highest.item()
        at_assumed = test(shapes.item(), gain, len(groups) - 1, null and null.scale_at_true_shape)
    cautions = []
    if len(fitted) < len(groups):
        left_out = len(groups) - len(fitted)
        cautions.append(
            Caution(f"The test of the shape leaves out {left_out} group(s) with no fit.")
        )
    if any(each and each.rejected for each in (of_shape, of_scale, at_assumed)):
        text = "The groups differ, so the results for all of them pooled describe none."
        cautions.append(Caution(text, Concern.ROUTINE))
    return GroupTests(
        common_shape=of_shape,
        common_scale=of_scale,
        common_scale_at_assumed_shape=at_assumed,
        cautions=tuple(cautions),
        supersedes=True,
    )


def _null(groups: Sequence[Case], seed: int) -> Deviances | None:
    """Exact if every group stopped at a failure. Otherwise the units at risk are held as seen."""
    tests = [group.lives for group in groups if isinstance(group.lives, LifeTest)]
    if len(tests) < len(groups) or sum(test.failures for test in tests) > _MOST_SIMULATED:
        return None
    if any(test.failures == 0 or (test.failures == 1 and not test.design.exact) for test in tests):
        return None
    return null_deviances([test.at_risk() for test in tests], seed)
