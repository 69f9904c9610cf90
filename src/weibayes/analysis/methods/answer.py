"""The one answer: the main quantity under each assumption, and which of them to quote."""

from dataclasses import dataclass

from weibayes.analysis.case import Assumption, Case
from weibayes.analysis.findings import Finding, estimate_row, estimates
from weibayes.analysis.quoting import assumption_label, choice
from weibayes.output.sections import Section, number, percent
from weibayes.stats.fits.fit import Fit
from weibayes.stats.quantities import BLife, Quantity


@dataclass(frozen=True, kw_only=True)
class Answer(Finding):
    """The limits to quote for the `quantity`, under the `assumption` named, and the `reason`."""

    quantity: str
    assumption: Assumption
    estimate: float | None
    lower: float | None
    upper: float | None
    exact: bool
    reason: str

    def brief(self, case: Case) -> Section:
        quantity = case.main_quantity
        table = [["If the shape is", "Estimate", "Lower", "Upper", "Limits"]]
        for assumption, fit in case.fits.items():
            found = estimates(fit, [quantity])[0][quantity]
            row = estimate_row(assumption_label(case, assumption), found, missing="–")
            table.append([*row, _standing(assumption, fit, quantity)])
        limits = f"{case.confidence} limits"
        if case.test.failures == 0:
            limits = f"one-sided {percent(case.options.level)} bounds"
        chosen = 1 + list(case.fits).index(self.assumption)
        notes = [f"{self.statement(case)} Quote this row: {self.reason}.", *self._others(case)]
        return Section(
            f"{case.heading(quantity)}, with {limits}", table, notes, chosen, verdict=True
        )

    def statement(self, case: Case) -> str:
        quantity, level = case.main_quantity, percent(case.options.level)
        is_life = isinstance(quantity, BLife)
        unit = f" {case.time_unit}" if is_life and case.time_unit else ""
        subject = (
            "The B10 life, by which 10% fail," if is_life else f"The r{case.heading(quantity)[1:]}"
        )
        if self.lower is None:
            return f"{subject} has no lower limit that these data can set."
        if case.options.one_sided or (case.test.failures == 0 and self.upper is None):
            claim = f"at least {number(self.lower)}"
        elif self.upper is None:
            claim = f"above {number(self.lower)}"
        else:
            claim = f"between {number(self.lower)} and {number(self.upper)}"
        if self.assumption is Assumption.SHAPE_PRIOR:
            return f"{subject} is {claim}{unit}, with {level} probability under the prior."
        sure = self.exact or case.test.failures == 0
        return f"{subject} is {claim}{unit}, with {'' if sure else 'about '}{level} confidence."

    def _others(self, case: Case) -> list[str]:
        """The further B-lives that were asked for."""
        asked = [BLife(each / 100) for each in case.options.percents]
        found, _ = estimates(case.fits[self.assumption], asked)
        limits = [
            f"{quantity.key.upper()} {number(each.lower)} to {number(each.upper)}"
            if each.upper is not None
            else f"{quantity.key.upper()} above {number(each.lower)}"
            for quantity, each in found.items()
        ]
        return [f"On the same footing: {'; '.join(limits)}."] if limits else []


def _standing(assumption: Assumption, fit: Fit, quantity: Quantity) -> str:
    if assumption is Assumption.SHAPE_PRIOR:
        return "right on average"
    if assumption is Assumption.FREE_SHAPE and fit.test.failures < 2:
        return "unreliable"
    if not fit.is_exact(quantity):
        return "approximate"
    return "exact or wider" if assumption is Assumption.SHAPE_RANGE else "exact"


def find(case: Case) -> Answer | None:
    if (chosen := choice(case)) is None:
        return None
    quantity = case.main_quantity
    found = estimates(chosen.fit, [quantity])[0][quantity]
    estimate, lower, upper = (
        None if each is None else float(each) for each in vars(found).values()
    )
    return Answer(
        quantity=quantity.key,
        assumption=chosen.assumption,
        estimate=estimate,
        lower=lower,
        upper=upper,
        exact=chosen.fit.is_exact(quantity),
        reason=chosen.reason,
    )
