"""An analysis as one long table: a row for each part, assumption and quantity."""

from collections.abc import Iterator
from typing import NamedTuple

from weibayes.analysis.assumptions import Assumption
from weibayes.analysis.findings import estimates
from weibayes.analysis.methods.answer import Answer
from weibayes.analysis.results import Results
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import Estimate, Scale


class FrameRow(NamedTuple):
    group: str | None
    mode: str | None
    assumption: str
    quantity: str
    estimate: float
    lower: float
    upper: float
    exact: bool
    quoted: bool


def rows(results: Results, group: str | None = None, mode: str | None = None) -> Iterator[FrameRow]:
    case, answer = results.case, results.found(Answer)
    for assumption, fit in case.fits.items():
        found: dict[str, tuple[Estimate[Floats] | Estimate[float], bool]] = {}
        if assumption in (Assumption.FREE_SHAPE, Assumption.SHAPE_PRIOR):
            found["shape"] = fit.shape_interval(), fit.is_exact(Scale())
        for quantity, each in estimates(fit, case.quantities)[0].items():
            has_limits = each.lower is not None or each.upper is not None
            if has_limits or assumption not in (Assumption.ALL_MODES, Assumption.DISTRIBUTION_FREE):
                found[quantity.key] = each, has_limits and fit.is_exact(quantity)
        # A mode's own limits are not the unit's.
        is_answer = answer is not None and answer.quoted and answer.assumption is assumption
        quoted = is_answer and mode is None
        for key, (values, exact) in found.items():
            best, low, high = (float("nan" if x is None else x) for x in vars(values).values())
            yield FrameRow(group, mode, assumption.value, key, best, low, high, exact, quoted)
    for name, part in results.groups.items():
        yield from rows(part, name)
    for name, part in results.modes.items():
        yield from rows(part, group, name)
