"""Draws every figure in one style."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.layout_engine import TightLayoutEngine
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from weibayes.output.plots import Drawn, HeatMap, Plot, Series

# Okabe and Ito's colours. Markers and dashes repeat the distinction without colour.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# Dark to pale as things get better, and then blue for good.
_HEAT = ("#4A1A00", "#A84300", "#E8853A", "#FBD9B4", "#8FC6E8")
_MARKERS = "os^Dv<>"
_DASHES = ((), (6, 1.2), (6, 1.2, 1.2, 1.2), (3, 1), (1.2, 1), (9, 1.2, 3, 1.2), (6, 1, 1, 1, 1, 1))
SVG_SIGNATURE = "Drawn by weibayes"
_STYLE: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 11.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.formatter.limits": (-4, 6),
    "legend.frameon": False,
    "legend.fontsize": 10.5,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "pdf.fonttype": 42,
    "svg.fonttype": "path",
    # Otherwise the ids in an SVG are random.
    "svg.hashsalt": "weibayes",
}


def _look(series: Series) -> dict[str, Any]:
    group = series.group % len(_COLOURS)
    looks: dict[str, dict[str, Any]] = {
        "line": {"linewidth": 1.6, "linestyle": (0, _DASHES[group])},
        "solid": {"linewidth": 1.6},
        "band": {"alpha": 0.16, "linewidth": 0},
        "dashed": {"linewidth": 1.0, "linestyle": (0, (4, 3))},
        "points": {
            "linestyle": "",
            "marker": _MARKERS[group],
            "markersize": 4.5,
            "fillstyle": "none",
        },
        "marked": {"linewidth": 1.0, "marker": _MARKERS[group], "markersize": 4.5},
        "cloud": {"linestyle": "", "marker": ".", "markersize": 3, "markeredgewidth": 0},
        "guide": {"linewidth": 1.0, "linestyle": ":", "color": "#555555"},
    }
    return {"color": _COLOURS[group], "label": series.label, **looks[series.style]}


def _draw_heat_map(axes: Axes, heat_map: HeatMap) -> None:
    values = np.asarray(heat_map.values)
    columns, rows = np.arange(values.shape[1]), np.arange(values.shape[0])
    colours = ListedColormap(_HEAT[-len(heat_map.levels) + 1 :])
    norm = BoundaryNorm(heat_map.levels, colours.N)
    mesh = axes.pcolormesh(columns, rows, values, cmap=colours, norm=norm)
    axes.set_xticks(columns, heat_map.columns, rotation=90, fontsize=10)
    axes.set_yticks(rows, heat_map.rows, fontsize=10)
    axes.invert_yaxis()
    axes.figure.colorbar(
        mesh, ax=axes, label=heat_map.label, format=lambda share, _: f"{100 * share:g}%"
    )


def draw_on(axes: Axes, plot: Plot) -> None:
    """All but the legend."""
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label)
    if axes.get_xscale() == axes.get_yscale() == "linear":
        # Ticks must not depend on the layout, which is fitted to their labels.
        axes.locator_params(nbins=7)
    if plot.heat_map:
        _draw_heat_map(axes, plot.heat_map)
    for series in plot.series:
        if series.y_high is None:
            axes.plot(series.x, series.y, **_look(series))
        else:
            axes.fill_between(series.x, series.y, series.y_high, **_look(series))
    if plot.x_guide:
        place, label = plot.x_guide
        axes.axvline(place, **_look(Series((), (), label, style="guide")))
    if plot.y_guide:
        height, label = plot.y_guide
        axes.axhline(height, **_look(Series((), (), label, style="guide")))
    for logarithmic, name, axis in (
        (plot.log_x, "xscale", axes.xaxis),
        (plot.log_y, "yscale", axes.yaxis),
    ):
        if logarithmic:
            axes.set(**{name: "log"})
            _limit(axes, plot)
            low, high = axis.get_view_interval()
            if high / low < 3:
                axis.set_major_locator(MaxNLocator(5))
            elif high / low < 300:
                steps = (1, 1.5, 2, 3, 5, 7) if high / low < 10 else (1, 2, 5)
                axis.set_major_locator(LogLocator(subs=steps, numticks=9))
            else:
                axis.set_major_locator(LogLocator(numticks=9))
            axis.set_major_formatter("{x:,.7g}" if 1e-4 < low < high < 1e7 else "{x:g}")
            axis.set_minor_locator(NullLocator())
    if plot.whole_y:
        axes.yaxis.set_major_locator(MaxNLocator(7, integer=True, steps=(1, 2, 5, 10)))
    if plot.y_ticks:
        axes.set_yticks(list(plot.y_ticks), list(plot.y_ticks.values()))
        axes.grid(linewidth=0.3)
    _limit(axes, plot)


def _limit(axes: Axes, plot: Plot) -> None:
    if plot.x_limits:
        axes.set_xlim(plot.x_limits)
    if plot.y_limits:
        axes.set_ylim(plot.y_limits)


def draw(plot: Plot) -> Figure:
    figure = Figure(figsize=(6.2, 4.4) if plot.large else (4.8, 4.4 if plot.heat_map else 3.5))
    FigureCanvasAgg(figure)
    axes = figure.add_subplot()
    draw_on(axes, plot)
    labels = axes.get_legend_handles_labels()[1]
    top = 1.0
    if labels:
        longest = max(map(len, labels))
        columns = 2 if longest > 12 else 4 if longest > 4 else 6
        if plot.large:
            columns = 4
        legend = figure.legend(loc="upper center", ncols=columns, borderaxespad=0.1)
        top = legend.get_window_extent().y0 / figure.bbox.height
    # Lay out now, once. With an engine attached, each format would draw the figure twice.
    TightLayoutEngine(pad=0.4, rect=(0, 0, 1, top)).execute(figure)
    return figure


def render(plots: Iterable[Plot], folder: Path | None = None) -> list[Drawn]:
    """Each plot's name, title, caption and SVG. With a `folder`, also save the SVG and a PDF."""
    rendered: list[Drawn] = []
    with matplotlib.rc_context():
        # A user's matplotlibrc must not change the bytes.
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        for plot in plots:
            figure, svg = draw(plot), io.StringIO()
            figure.savefig(
                svg,
                format="svg",
                metadata={"Date": None, "Title": plot.title, "Creator": SVG_SIGNATURE},
            )
            if folder:
                (folder / f"{plot.name}.svg").write_text(svg.getvalue(), encoding="utf-8")
                figure.savefig(
                    folder / f"{plot.name}.pdf",
                    metadata={"CreationDate": None, "Title": plot.title},
                )
            rendered.append(
                Drawn(
                    name=plot.name,
                    title=plot.title,
                    caption=plot.caption,
                    x_label=plot.x_label,
                    y_label=plot.y_label,
                    leading=plot.leading,
                    large=plot.large,
                    svg=svg.getvalue(),
                )
            )
    return rendered
