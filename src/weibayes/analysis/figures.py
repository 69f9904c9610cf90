"""The plots of an analysis, in the order of its page."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from weibayes.analysis.assumptions import Assumption
from weibayes.analysis.case import Case
from weibayes.analysis.methods.forecast import Forecast
from weibayes.analysis.overlay import band_caption, curves, layers, time_label
from weibayes.analysis.probability_plot import probability_plot
from weibayes.analysis.results import Results
from weibayes.output.plots import Plot, Series
from weibayes.stats.limits.regions import range_region
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import BLife, Hazard, Reliability

_POINTS = 41
# Shapes further than this factor from the estimate are not drawn.
_FARTHEST = 6


def figures(results: Results) -> Iterator[Plot]:
    own = (probability_plot, _limits_by_shape, _reliability, _hazard)
    yield from filter(None, (plot(results) for plot in own))
    if not results.leading:
        for finding in results.findings:
            yield from finding.plots(results.case)
    else:
        yield from _forecasts_overlaid(results)


def _supported_shapes(case: Case) -> tuple[float, float] | None:
    """Those within the data's limits, and those that were assumed."""
    ends = [*(case.options.plausible_shapes or ()), *(case.options.shape_prior or ())]
    if free := case.free_shape:
        limits = free.shape_interval()
        ends += [max(limits.lower or 0, free.shape / _FARTHEST)]
        ends += [min(limits.upper or np.inf, free.shape * _FARTHEST)]
    return (min(ends), max(ends)) if ends and min(ends) < max(ends) else None


def _limits_by_shape(results: Results) -> Plot | None:
    case, series = results.case, []
    quantity = case.main_quantity
    for layer in layers(results):
        test, shapes = layer.case.test, _supported_shapes(layer.case)
        if shapes is None or not layer.case.fits:
            continue
        likelihood = test.likelihood
        region = range_region(
            likelihood,
            shapes,
            case.confidence,
            test.stopped_at_time,
            case.options.interval,
            _POINTS,
        )
        low, high = (
            quantity.value(quantity.working(region.shapes, each))
            for each in (region.low, region.high)
        )
        if test.failures == 0:
            series.append(Series(region.shapes, low, layer.name or "lower bound", layer.colour))
            continue
        best = likelihood.log_scale(region.shapes, likelihood.at(region.shapes).best)
        band = "" if layer.name else f"{case.confidence} limits"
        series.append(Series(region.shapes, low, band, layer.colour, "band", high))
        middle = quantity.value(quantity.working(region.shapes, best))
        series.append(Series(region.shapes, middle, layer.name or "estimate", layer.colour))
    if not series:
        return None
    caption = "What the limits would be if each shape were assumed."
    if not results.parts and (free := case.free_shape):
        limits = free.shape_interval()
        ends = [each for each in (limits.lower, limits.upper) if each is not None]
        caption += " The data support the shapes " + (
            "from {:.3g} to {:.3g}.".format(*ends) if len(ends) == 2 else "shown, and more."
        )
    shape = case.options.shape
    return Plot(
        "limits_by_shape",
        "How much the shape matters",
        f"{caption} The flatter the band, the less the answer depends on the shape.",
        "Assumed shape",
        case.heading(quantity),
        [_drawable(each) for each in series],
        log_x=True,
        log_y=isinstance(quantity, BLife),
        x_guide=None if shape is None else (shape, f"shape {shape:g}"),
    )


def _spread_out(results: Results) -> bool:
    """Whether the layers' lives differ so much that only a log scale of age shows them all."""
    longest = [layer.case.test.times.max() for layer in layers(results)]
    return bool(max(longest) > 8 * min(longest))


def _ages(results: Results, case: Case) -> Floats:
    last = max(1.2 * case.test.times.max(), 1.1 * (case.options.main_time or 0))
    if _spread_out(results):
        return np.geomspace(min(case.test.times.min(), last / 10) / 2, last, _POINTS)
    return np.linspace(0, 1, _POINTS + 1)[1:] ** 1.5 * last


def _banded(results: Results, kind: type[Reliability | Hazard]) -> list[Series]:
    series = []
    for layer in layers(results):
        ages = _ages(results, layer.case)
        if (found := curves(layer.case, kind(ages), ages.size)) is None:
            continue
        if np.isnan(found.estimate).all():
            bound, name = (
                (found.lower, "at least") if kind is Reliability else (found.upper, "at most")
            )
            series.append(Series(ages, bound, layer.name or name, layer.colour))
            continue
        band = "" if layer.name else f"{layer.case.confidence} limits"
        series.append(Series(ages, found.lower, band, layer.colour, "band", found.upper))
        series.append(Series(ages, found.estimate, layer.name or "estimate", layer.colour))
    return series


def _reliability(results: Results) -> Plot | None:
    case, series = results.case, _banded(results, Reliability)
    if (together := case.fit(Assumption.ALL_MODES)) and not results.groups:
        ages = _ages(results, case)
        total = np.asarray(together.reliability(ages).estimate)
        series.append(Series(ages, total, "all modes", 6, "dashed"))
    if not series:
        return None
    caption = f"The share of new units that survives to each age. {band_caption(results)}"
    time = case.options.main_time
    guide = None if time is None else (time, "mission")
    return Plot(
        "reliability",
        "Reliability",
        caption,
        time_label(case),
        "Reliability",
        series,
        log_x=_spread_out(results),
        x_guide=guide,
    )


def _drawable(series: Series) -> Series:
    """Within what a log axis can hold."""
    low, high = (
        None if y is None else np.clip(y, 1e-100, 1e100) for y in (series.y, series.y_high)
    )
    return replace(series, y=np.asarray(low), y_high=high)


def _hazard(results: Results) -> Plot | None:
    case, series = results.case, _banded(results, Hazard)
    series = [_drawable(each) for each in series]
    lines = np.array([each.y for each in series if each.style != "band"], dtype=np.float64)
    lines = lines[np.isfinite(lines) & (lines > 0)]
    if lines.size == 0:
        return None
    caption = f"The failure rate among the units that reach each age. {band_caption(results)}"
    return Plot(
        "hazard",
        "Hazard",
        caption,
        time_label(case),
        "Failures per unit of age",
        series,
        log_x=_spread_out(results),
        log_y=True,
        y_limits=(max(lines.min(), lines.max() / 1e6) / 4, lines.max() * 4),
    )


def _forecasts_overlaid(results: Results) -> Iterator[Plot]:
    """Each part's own plot of the forecast, in one."""
    plots = [
        (layer, plot)
        for layer, part in zip(layers(results), results.parts.values(), strict=False)
        if (forecast := part.found(Forecast))
        for plot in forecast.plots(part.case)
    ]
    series = [
        replace(each, label="" if each.style == "band" else layer.name, group=layer.colour)
        for layer, plot in plots
        for each in plot.series
    ]
    if plots:
        caption = f"Every suspension is taken as still in service. {band_caption(results)}"
        yield replace(plots[0][1], series=series, caption=caption)
