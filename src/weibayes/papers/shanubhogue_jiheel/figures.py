"""Relative risk against λ, printed and right."""

from collections.abc import Iterator

import numpy as np

from weibayes.audit.results import Results, simulation_plot, where
from weibayes.papers.shanubhogue_jiheel.tables import CAPTIONS, EQUATIONS
from weibayes.plots import Plot, Series
from weibayes.stats.shrinkage import relative_risk

_SHOWN = {"m": 6, "significance": 0.01}


def figures(results: Results) -> Iterator[Plot]:
    ratios = np.linspace(0.2, 1.8, 120)
    for name, equation in EQUATIONS.items():
        table = results.tables[name]
        cells = where(table, **_SHOWN, **({"a": 1} if "a" in table else {}))
        series = [Series(ratios[[0, -1]], [1, 1], style="guide")]
        for group, b in enumerate((2, 8)):
            row = where(cells, b=b)
            series += [
                Series(
                    ratios,
                    relative_risk(equation, b=b, ratio=ratios, **_SHOWN),
                    f"b = {b}, right",
                    group,
                ),
                Series(
                    row["lambda"], row.printed.astype(float), f"b = {b}, printed", group, "points"
                ),
            ]
        yield Plot(
            f"relative_risk_{name}",
            f"{CAPTIONS[equation]} (Table {name})",
            "At m = 6, α = 0.01 and a = 1. The pre-test estimator wins above the dotted line."
            f" Among these rows the printed peak is {cells.printed.astype(float).max():.3g}, and"
            f" the right one {cells.computed.max():.3g}.",
            "λ = guessed θ / true θ",
            "Relative risk",
            series,
            log_y=True,
        )
    yield simulation_plot(results, "relative risks")
