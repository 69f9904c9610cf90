"""Each group's life over the first group's. At a common shape, every B-life has that ratio."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from weibayes.analysis.case import Assumption, Case
from weibayes.analysis.findings import Finding, NotApplicable, estimate_row
from weibayes.analysis.quoting import assumption_label
from weibayes.errors import DoesNotExistError
from weibayes.output.sections import Section, label
from weibayes.stats.data.likelihood import Likelihood
from weibayes.stats.decisions.groups import (
    averaged_ratio,
    common_shape,
    ratio_at_shape,
    ratio_over_range,
)
from weibayes.stats.fits.free_shape import why_no_flat_prior
from weibayes.stats.limits.shape_average import Grid, Model, ShapeAverage, ShapePrior
from weibayes.stats.quantities import Estimate

Ratios = Mapping[Assumption, Estimate[float]]


@dataclass(frozen=True, kw_only=True)
class LifeRatios(Finding):
    """`exact` holds of all but the prior's limits, if the groups do share a shape."""

    reference: str
    exact: bool
    ratios: Mapping[str, Ratios]

    def section(self, case: Case) -> Section:
        table = [["Group", "If the shape is", "Ratio", "Lower", "Upper"]]
        for name, ratios in self.ratios.items():
            for assumption, found in ratios.items():
                row = estimate_row(assumption_label(case, assumption), found, missing="–")
                table.append([label(name), *row])
        title = (
            f"Life over that of {label(self.reference)}: "
            f"{'exact' if self.exact else 'approximate'} {case.confidence} limits"
        )
        note = "These take the groups to share one shape. If they do not, no one ratio holds."
        return Section(title, table, [note])


def find(case: Case) -> LifeRatios | NotApplicable | None:
    if len(case.groups) < 2:
        return None
    likelihoods = {}
    for name, group in case.groups.items():
        with contextlib.suppress(DoesNotExistError):
            if group.test.failures:
                likelihoods[name] = group.test.likelihood
    reason = "There is no ratio of lives: it takes two groups with failures, and a fit."
    if len(likelihoods) < 2:
        return NotApplicable(reason, None)
    (reference, base), *others = likelihoods.items()
    averages, shape = _averages(case, likelihoods)
    options, confidence = case.options, case.confidence
    ratios = {}
    for name, group_likelihood in others:
        pair, found = (group_likelihood, base), {}
        if options.shape is not None and options.plausible_shapes:
            found[Assumption.ASSUMED_SHAPE] = ratio_at_shape(*pair, options.shape, confidence)
            found[Assumption.SHAPE_RANGE] = ratio_over_range(
                *pair, options.plausible_shapes, confidence
            )
        for assumption, average in averages.items():
            with contextlib.suppress(DoesNotExistError):
                found[assumption] = averaged_ratio(average, *pair, confidence)
        if shape and Assumption.FREE_SHAPE in found:
            best = ratio_at_shape(*pair, shape, confidence).estimate
            found[Assumption.FREE_SHAPE] = replace(found[Assumption.FREE_SHAPE], estimate=best)
        ratios[name] = found
    if not any(ratios.values()):
        return NotApplicable(reason, None)
    exact = all(case.groups[name].test.design.exact for name in likelihoods)
    return LifeRatios(reference=reference, exact=exact, ratios=ratios, supersedes=True)


def _averages(
    case: Case, likelihoods: Mapping[str, Likelihood]
) -> tuple[dict[Assumption, ShapeAverage], float | None]:
    """The weights of the common shape under the prior and under none, and its estimate."""
    averages, members, shape = {}, list(likelihoods.values()), None
    if case.options.shape_prior:
        prior = ShapePrior.between(*case.options.shape_prior)
        with contextlib.suppress(DoesNotExistError):
            averages[Assumption.SHAPE_PRIOR] = ShapeAverage.about(
                Model(members, prior), prior.mean, Grid()
            )
    groups = [case.groups[name] for name in likelihoods]
    fitted = [group.free_shape.shape for group in groups if group.free_shape]
    if fitted and not why_no_flat_prior([group.test for group in groups]):
        shape = float(common_shape(members, np.asarray(np.median(fitted)))[0])
        with contextlib.suppress(DoesNotExistError):
            averages[Assumption.FREE_SHAPE] = ShapeAverage.about(
                Model(members), np.log(shape), Grid()
            )
    return averages, shape
