"""The life under all the failure modes together, each with its own shape."""

from dataclasses import dataclass

from weibayes.analysis.case import Case
from weibayes.analysis.findings import Estimates, Finding, NotApplicable, estimate_table
from weibayes.output.cautions import Concern
from weibayes.output.sections import Section, listed
from weibayes.output.serialising import hidden, inline
from weibayes.stats.fits.competing import CompetingModes
from weibayes.stats.fits.free_shape import FreeShapeFit
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import BLife, Estimate, Quantity, Reliability


@dataclass(frozen=True, kw_only=True)
class AllModes(Finding):
    """The B-lives and the reliability when the first of several independent modes ends a life."""

    quantities: Estimates = inline("reliability")
    model: CompetingModes = hidden()

    def remark(self, case: Case) -> str:
        return f"They fail in {len(case.modes)} modes, which are taken as independent."

    def section(self, case: Case) -> Section:
        title = (
            f"All modes together, each with its shape free: approximate {case.confidence} limits"
        )
        note = "If every mode has the assumed shape, the pooled results at that shape hold."
        return Section(title, estimate_table(self.quantities), [note] if case.assumed_shape else [])


def find(case: Case) -> AllModes | NotApplicable | None:
    if len(case.modes) < 2:
        return None
    if unfitted := [
        repr(name[:40]) for name, mode in case.modes.items() if mode.free_shape is None
    ]:
        return NotApplicable(
            f"The modes are not combined: with the shape free, {listed(unfitted)} cannot be "
            "fitted. The pooled results take all modes to share one shape.",
            Concern.SERIOUS,
        )
    level, one_sided = case.options.level, case.options.one_sided
    model = CompetingModes(
        [
            FreeShapeFit(mode.test, level=level, one_sided=one_sided, method="likelihood-ratio")
            for mode in case.modes.values()
        ]
    )
    found: dict[Quantity, Estimate[Floats]] = {}
    for quantity in case.quantities:
        if isinstance(quantity, BLife):
            found[quantity] = model.b_life(quantity.fraction)
        elif isinstance(quantity, Reliability):
            found[quantity] = model.reliability(quantity.time)
    return AllModes(quantities=found, model=model, supersedes=not case.groups)
