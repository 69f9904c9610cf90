"""The paper's thirteen figures, redrawn."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from weibayes.audit.results import PaperResults
from weibayes.output.plots import Plot, Series
from weibayes.papers.khan_pasha_pasha.claims import NORMAL_KURTOSIS
from weibayes.papers.khan_pasha_pasha.tables import SCALE, SHAPES
from weibayes.stats.distribution import Weibull
from weibayes.stats.numerics.arrays import Floats

_SHAPES = np.geomspace(SHAPES[0], SHAPES[-1], 200)


def _against_time() -> Iterator[Plot]:
    times = np.linspace(0, 25, 200)
    for number, label, function, caption in (
        (1, "Density", Weibull.density, "A larger shape concentrates the lives near the scale."),
        (
            2,
            "Fraction failed",
            Weibull.cdf,
            "All curves cross at the scale, by which 63.2% have failed.",
        ),
        (
            3,
            "Reliability",
            Weibull.reliability,
            "All curves cross at the scale, which 36.8% survive.",
        ),
        (4, "Hazard", Weibull.hazard, "It is constant at shape 1, and rises with age above 1."),
    ):
        series = [
            Series(times, function(Weibull(shape, 10), times), f"shape {shape}", group)
            for group, shape in enumerate((1, 2, 2.5, 3.4))
        ]
        title = f"Figure 2.{number}: {label.lower()} at scale 10"
        yield Plot(f"figure_2_{number}", title, caption, "Time", label, series)


def _against_shape(
    number: str, label: str, values: Floats, caption: str, log_y: bool = False
) -> Plot:
    name, title = f"figure_{number.replace('.', '_')}", f"Figure {number}: {label}"
    y_label = label[0].upper() + label[1:]
    return Plot(name, title, caption, "Shape", y_label, [Series(_SHAPES, values)], log_y=log_y)


def _with_guide(plot: Plot, height: float, label: str) -> Plot:
    guide = Series(_SHAPES[[0, -1]], [height] * 2, label, style="guide")
    return replace(plot, series=[guide, *plot.series])


def figures(results: PaperResults) -> Iterator[Plot]:
    yield from _against_time()
    life, at_scale = Weibull(_SHAPES, SCALE), f"At scale {SCALE}"
    early = [Series(_SHAPES, life.b_life(p / 100), f"B{p}", p - 1) for p in range(1, 6)]
    caption = f"{at_scale}, early lives are almost zero for small shapes, and then climb."
    yield Plot("figure_3_1", "Figure 3.1: B1 to B5", caption, "Shape", "Life", early, leading=True)
    for number, percent in enumerate((25, 50, 75, 90), start=2):
        late = percent > 63
        caption = f"{at_scale}, B{percent} {'falls' if late else 'rises'} towards the scale."
        yield _against_shape(
            f"3.{number}", f"B{percent} life", life.b_life(percent / 100), caption, late
        )
    yield _against_shape(
        "4.1",
        "quartile deviation",
        life.quartile_deviation(),
        f"{at_scale}, the spread of the middle half shrinks as the shape rises.",
        log_y=True,
    )
    yield _against_shape(
        "4.2",
        "quartile coefficient",
        life.quartile_coefficient(),
        "The relative spread falls from 1, and does not depend on the scale.",
    )
    caption = "A long right tail gives way to a slight left one where the curve crosses zero."
    skewness = _against_shape("4.3", "quartile skewness", life.quartile_skewness(), caption)
    yield _with_guide(skewness, 0, "symmetric")
    caption = (
        "The kurtosis rises above the normal distribution’s value, peaks and then falls. The "
        "vertical axis is cut to show the peak."
    )
    kurtosis = _against_shape("4.4", "percentile kurtosis", life.percentile_kurtosis(), caption)
    yield replace(
        _with_guide(kurtosis, NORMAL_KURTOSIS, "normal distribution"),
        y_limits=(0.24, 0.275),
        leading=True,
    )
