"""Weibull probability paper: the data's own shares failed, beside the fit and its band."""

from collections.abc import Iterator

import numpy as np

from weibayes.analysis.assumptions import Assumption
from weibayes.analysis.case import Case
from weibayes.analysis.overlay import Layer, band_caption, curves, layers, time_label
from weibayes.analysis.results import Results
from weibayes.output.plots import Plot, Series
from weibayes.stats.data.life_test import LifeTest
from weibayes.stats.data.ranks import plotting_positions, product_limit, turnbull
from weibayes.stats.distribution import log_cumulative_hazard
from weibayes.stats.numerics.arrays import Floats, exp, log
from weibayes.stats.quantities import CumulativeHazard

_MOST_POINTS, _CURVE_POINTS = 300, 41
_TICKS = [0.999, 0.99, 0.9, 0.7, 0.5, 0.3, 0.2]
_TICKS += [step * 10.0**-power for power in range(1, 15) for step in (1, 0.5, 0.2)]
_B10 = float(log_cumulative_hazard(0.1))


def probability_plot(results: Results) -> Plot | None:
    shown, case = layers(results), results.case
    points = [_points(layer.case) for layer in shown]
    ages, heights = (np.concatenate(each) for each in zip(*points, strict=True))
    if ages.size == 0 and not any(layer.case.fits for layer in shown):
        return None
    grid = _ages_shown(case, ages)
    series: list[Series] = []
    for layer, (times, levels) in zip(shown, points, strict=True):
        series += _fitted(layer, grid)
        if times.size:
            series.append(Series(times, levels, layer.name or "failures", layer.colour, "points"))
    if not results.parts:
        series += _rival_line(case, grid)
    elif (together := case.fit(Assumption.ALL_MODES)) and not results.groups:
        total = log(together.estimate(CumulativeHazard(grid)).estimate)
        series.append(Series(grid, total, "all modes", 6, "dashed"))
    if heights.size == 0:
        heights = (
            np.nan_to_num(np.asarray(series[0].y)[[0, -1]], nan=_B10) if series else np.zeros(1)
        )
        heights = np.clip(heights, -12, 1)
    low, high = min(heights.min(), _B10) - 0.8, max(heights.max(), _B10) + 0.8
    return Plot(
        "probability",
        "Weibull probability plot",
        f"A Weibull life is a straight line whose slope is its shape. {_source(case)} "
        f"{band_caption(results)}",
        time_label(case),
        "Share failed",
        series,
        log_x=True,
        x_limits=(grid[0], grid[-1]),
        y_limits=(low, high),
        y_ticks=_ticks(low, high),
        large=True,
    )


def _source(case: Case) -> str:
    test = case.test
    if test.failures == 0:
        return ""
    text = "The points are the failures, at their adjusted ranks."
    if test.inspected:
        text = "The points are Turnbull’s estimate, at the inspections."
    elif test.entered_late:
        text = "The points are the product-limit estimate, allowing for late entry."
    if test.entry.min() > 0:
        text += " The share that failed before the first entry is taken from the fit."
    return text + (" Not all are drawn." if test.failed.sum() > _MOST_POINTS else "")


def _points(case: Case) -> tuple[Floats, Floats]:
    """The ages, and the heights ln(−ln(1 − share failed))."""
    test = case.test
    if test.failures == 0:
        return np.empty(0), np.empty(0)
    if isinstance(test, LifeTest):
        times, shares = plotting_positions(test)
    elif test.inspected:
        times, shares = turnbull(test)
    else:
        # Midway up each step, so that the last one stays on the paper.
        times, shares = product_limit(test)
        shares = (shares + np.append(0, shares[:-1])) / 2
    on_paper = (shares > 0) & (shares < 1 - 1e-9)
    times, hazards = times[on_paper], -np.log1p(-shares[on_paper])
    if (first := test.entry.min()) > 0 and (before := curves(case, CumulativeHazard([first]), 1)):
        hazards = hazards + np.nan_to_num(before.estimate)
    heights = np.log(hazards)
    if times.size > _MOST_POINTS:
        kept = np.unique(heights.searchsorted(np.linspace(heights[0], heights[-1], _MOST_POINTS)))
        kept = np.minimum(kept, times.size - 1)
        times, heights = times[kept], heights[kept]
    return times, heights


def _ages_shown(case: Case, ages: Floats) -> Floats:
    """From before the first failure to beyond the oldest unit."""
    longest = case.test.times.max()
    first = ages.min() if ages.size else longest / 10
    shape = case.free_shape.shape if case.free_shape else case.options.shape or 1
    margin = np.clip(max(np.log(longest) - np.log(first), 2 / shape) / 6, 1e-9, 3)
    low, high = np.clip([np.log(first) - margin, np.log(longest) + margin], -700, 700)
    return exp(np.linspace(low, high, _CURVE_POINTS))


def _fitted(layer: Layer, grid: Floats) -> Iterator[Series]:
    if (found := curves(layer.case, CumulativeHazard(grid), grid.size)) is None:
        return
    best, low, high = (np.clip(log(each), -100, 100) for each in found)
    alone = not layer.name
    if np.isnan(best).all():
        yield Series(grid, high, layer.name or "at most", layer.colour)
        return
    band = f"{layer.case.confidence} limits" if alone else ""
    low, high = np.nan_to_num(low, nan=-100), np.nan_to_num(high, nan=100)
    yield Series(grid, low, band, layer.colour, "band", high)
    slope = (best[-1] - best[0]) / np.log(grid[-1] / grid[0])
    yield Series(grid, best, f"shape {slope:.3g}" if alone else "", layer.colour, "solid")


def _rival_line(case: Case, grid: Floats) -> Iterator[Series]:
    """The assumed shape's line, or if that is the one drawn, the fitted shape's."""
    drawn = curves(case, CumulativeHazard(grid), grid.size)
    for name, fit in (("assumed", case.assumed_shape), ("fitted", case.free_shape)):
        line = fit.sketch(CumulativeHazard(grid)).estimate if fit else None
        if fit and line is not None and not (drawn and np.array_equal(line, drawn.estimate)):
            heights = np.clip(log(line), -100, 100)
            yield Series(grid, heights, f"{name} shape {fit.shape:.3g}", 1, "dashed")


def _ticks(low: float, high: float) -> dict[float, str]:
    ticks = {_B10: "10%"}
    for share in _TICKS:
        height = float(log_cumulative_hazard(share))
        if low <= height <= high and min(abs(height - each) for each in ticks) > (high - low) / 18:
            ticks[height] = f"{100 * share:.6g}%"
    return dict(sorted(ticks.items()))
