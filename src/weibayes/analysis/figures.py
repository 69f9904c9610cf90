"""The plots of an analysis."""

from collections.abc import Iterator

import numpy as np

from weibayes.analysis.results import Results
from weibayes.plots import Plot, Series
from weibayes.stats.arrays import exp
from weibayes.stats.distribution import log_cumulative_hazard
from weibayes.stats.free_shape import FreeShapeFit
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


def figures(results: Results) -> Iterator[Plot]:
    case = results.case
    if isinstance(case.lives, LifeTest) and case.lives.failures:
        yield _probability_paper(case.lives, case.options.shape, case.free)
    if fit := case.at_shape or case.free:
        times = np.linspace(0, 1.3 * case.lives.times.max(), 60)[1:]
        curves = vars(fit.reliability(times)).items()
        series = [Series(times, curve, name) for name, curve in curves if curve is not None]
        yield Plot("reliability", "Reliability", fit.assumption, _TIME, "Reliability", series)
    for finding in results.findings:
        yield from finding.plots(case)
