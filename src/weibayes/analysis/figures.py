"""The plots of an analysis."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from weibayes.analysis.fits import profile_interval
from weibayes.analysis.quantities import LABELS
from weibayes.plots import Plot, Series
from weibayes.stats.arrays import exp
from weibayes.stats.distribution import log_cumulative_hazard
from weibayes.stats.free_shape import FreeShapeFit
from weibayes.stats.intervals import KnownShapeFit, log_quantity
from weibayes.stats.life_test import LifeTest
from weibayes.stats.ranks import plotting_positions

_MOST_POINTS = 300
_TICKS = [0.999, 0.99, 0.9, 0.7, 0.5, 0.3, 0.2]
_TICKS += [step * 10.0**-power for power in range(1, 13) for step in (1, 0.5, 0.2)]
_TIME = "Time, in the data’s unit"


def _probability_paper(test: LifeTest, shape: float | None, free: FreeShapeFit | None) -> Plot:
    times, shares = plotting_positions(test)
    heights = log_cumulative_hazard(shares)
    caption = (
        "Failures at their adjusted ranks. A Weibull life is a straight line whose slope is its"
        " shape."
    )
    if times.size > _MOST_POINTS:
        shown = np.unique(heights.searchsorted(np.linspace(heights[0], heights[-1], _MOST_POINTS)))
        caption += f" {shown.size} of {times.size:,} points are shown."
        times, heights = times[shown], heights[shown]
    series = [Series(times, heights, "failures", 2, "points")]
    margin = max(np.log(times[-1]) - np.log(times[0]), 1 / (free.shape if free else shape or 1)) / 8
    ends = np.log(times[[0, -1]]) + np.clip([-margin, margin], -3, 3)
    if shape is not None:
        log_theta = test.log_total_time(shape) - np.log(test.failures)
        series.append(Series(exp(ends), shape * ends - log_theta, f"assumed shape {shape:g}"))
    if free is not None:
        label = f"fitted shape {free.shape:.3g}"
        series.append(Series(exp(ends), free.shape * (ends - free.log_scale), label, 1, "dashed"))
    low, high = heights[0] - 1, heights[-1] + 1
    ticks: dict[float, str] = {}
    for share in _TICKS:
        height = float(log_cumulative_hazard(share))
        if low <= height <= high and height < min(ticks, default=np.inf) - (high - low) / 14:
            ticks[height] = f"{100 * share:g}%"
    return Plot(
        "probability",
        "Weibull probability paper",
        caption,
        _TIME,
        "Share failed",
        series,
        log_x=True,
        y_limits=(low, high),
        y_ticks=ticks,
    )


def _reliability(test: LifeTest, results: Mapping[str, Any], free: FreeShapeFit | None) -> Plot:
    level, assumed = results["level"], results["assumed_shape"]
    end = 1.3 * max(test.times.max(), results["mission_time"] or 0)
    times, series = np.linspace(end / 1e4, end, 200), []
    bounds = f"its {100 * level:g}% bounds"
    if assumed:
        curves = vars(KnownShapeFit(test, shape=assumed["shape"], level=level).reliability(times))
        model = f"assumed shape {assumed['shape']:g}"
        lower = bounds if test.failures else f"{100 * level:g}% lower bound at {model}"
        labels = {"estimate": model, "lower": lower}
        series = [
            Series(
                times, curve, labels.get(name, ""), 0, "line" if name == "estimate" else "dashed"
            )
            for name, curve in curves.items()
            if curve is not None
        ]
    if free is not None:
        curve = exp(log_quantity("reliability", free.shape, free.log_scale, times))
        series.append(Series(times, curve, f"fitted shape {free.shape:.3g}", 1))
    if free is not None and not assumed:
        coarse = np.linspace(times[0], end, 25)
        limits = [profile_interval(free, "reliability", time, level) for time in coarse]
        for side, label in (("lower", bounds), ("upper", "")):
            series.append(Series(coarse, [each[side] for each in limits], label, 1, "dashed"))
    caption = (
        "The share of units that survive to each time. The bounds hold at each time separately."
    )
    return Plot("reliability", "Reliability", caption, _TIME, "Reliability", series)


def _coverage(cost: Mapping[str, Any]) -> Plot:
    series = [
        Series(cost["shape_range"], [cost["acceptable_coverage"]] * 2, "safe above", style="guide")
    ]
    present = [name for name in LABELS if cost.get(name)]
    series += [
        Series(cost["shapes"], cost[name]["coverage"], LABELS[name], group)
        for group, name in enumerate(present)
    ]
    caption = (
        "How often each interval at the assumed shape would hold the true value, in repeats of this"
        " design. The curves meet where the assumption is right."
    )
    return Plot("coverage", "The cost of a wrong shape", caption, "True shape", "Coverage", series)


def figures(test: LifeTest, results: Mapping[str, Any]) -> Iterator[Plot]:
    free = FreeShapeFit(test) if results["free_shape"] else None
    shape = results["assumed_shape"]["shape"] if results["assumed_shape"] else None
    if test.failures:
        yield _probability_paper(test, shape, free)
    if free or shape:
        yield _reliability(test, results, free)
    if shape and results["wrong_shape"]["method"]:
        yield _coverage(results["wrong_shape"])
