"""An analysis as one long table: a row for each part, assumption and quantity."""

from collections.abc import Iterator
from typing import NamedTuple

from weibayes.analysis.case import Assumption
from weibayes.analysis.findings import estimates
from weibayes.analysis.quoting import choice
from weibayes.analysis.results import Results
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import Estimate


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
    case, chosen = results.case, choice(results.case)
    for assumption, fit in case.fits.items():
        found: dict[str, tuple[Estimate[Floats] | Estimate[float], bool]] = {}
        if assumption is Assumption.FREE_SHAPE and case.free_shape:
            found["shape"] = case.free_shape.shape_interval(), case.free_shape.exact
        if assumption is Assumption.SHAPE_PRIOR and case.shape_prior:
            found["shape"] = case.shape_prior.shape(), False
        for quantity, each in estimates(fit, case.quantities)[0].items():
            found[quantity.key] = each, fit.is_exact(quantity)
        quoted = chosen is not None and chosen.assumption is assumption and not results.leading
        for key, (values, exact) in found.items():
            best, low, high = (float("nan" if x is None else x) for x in vars(values).values())
            yield FrameRow(group, mode, assumption.value, key, best, low, high, exact, quoted)
    for name, part in results.groups.items():
        yield from rows(part, name)
    for name, part in results.modes.items():
        yield from rows(part, group, name)
