"""The ticks of a figure, labelled in the same number format as the text."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from weibayes.output.plots import Plot
from weibayes.output.sections import number
from weibayes.stats.distribution import log_cumulative_hazard

# On probability paper, in the order in which they get a place.
_FRACTIONS = [
    0.1,
    0.632,
    0.01,
    0.9,
    0.99,
    0.999,
    *(10.0**-power for power in range(3, 40)),
    0.5,
    0.3,
]
_FRACTIONS += [step * 10.0**-power for step in (5, 2) for power in range(1, 15)]


def set_ticks(axes: Axes, plot: Plot) -> None:
    """Ticks must not depend on the layout, which is fitted to their labels."""
    _numbered(axes.xaxis, most=6)
    _numbered(axes.yaxis, most=7)
    if plot.whole_y:
        axes.yaxis.set_major_locator(MaxNLocator(7, integer=True, steps=(1, 2, 5, 10)))
    limits = axes.get_ylim()
    if ticks := _on_probability_paper(*limits) if plot.probability_y else plot.y_ticks:
        axes.set_yticks(list(ticks), list(ticks.values()))
        axes.set_ylim(plot.y_limits and limits)
        axes.grid(visible=True, linewidth=0.3)


def _numbered(axis: Axis, most: int) -> None:
    low, high = sorted(axis.get_view_interval())
    smallest = 0.0
    if axis.get_scale() == "linear":
        smallest = 1e-9 * (high - low)
        axis.set_major_locator(MaxNLocator(most, steps=(1, 2, 2.5, 5, 10)))
    elif high < 3 * low:
        axis.set_major_locator(MaxNLocator(5))
    elif high < 120 * low:
        steps = (1, 1.5, 2, 3, 5, 7) if high < 8 * low else (1, 2, 5)
        axis.set_major_locator(LogLocator(subs=steps, numticks=9))
    elif high < 3000 * low:
        axis.set_major_locator(LogLocator(subs=(1, 3), numticks=9))
    else:
        axis.set_major_locator(LogLocator(numticks=most + 1))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(lambda x, _: number(x * (abs(x) > smallest), 7).replace("-", "−"))


def _on_probability_paper(low: float, high: float) -> dict[float, str]:
    ticks: dict[float, str] = {}
    for fraction in _FRACTIONS:
        height = float(log_cumulative_hazard(fraction))
        room = np.min([abs(height - each) for each in ticks], initial=np.inf)
        if low <= height <= high and room > (high - low) / 17:
            ticks[height] = f"{number(100 * fraction)}%"
    return dict(sorted(ticks.items()))
