"""Relative risk against λ, printed and recomputed."""

from collections.abc import Iterator

import numpy as np

from weibayes.audit.agreement import simulation_plot
from weibayes.audit.results import PaperResults, where
from weibayes.output.plots import Plot, Series
from weibayes.papers.shanubhogue_jiheel.tables import CAPTIONS, EQUATIONS
from weibayes.stats.estimators.shrinkage import relative_risk

_SHOWN = {"m": 6, "significance": 0.01}


def figures(results: PaperResults) -> Iterator[Plot]:
    ratios = np.linspace(0.2, 1.8, 120)
    for name, equation in EQUATIONS.items():
        table = results.tables[name]
        cells = where(table, **_SHOWN, **({"a": 1} if "a" in table else {}))
        printed = cells.printed.astype(float)
        # A lone huge value would squash the rest of the plot.
        far = printed > 5 * printed.drop(printed.idxmax()).max()
        series = [Series(ratios[[0, -1]], [1, 1], style="guide")]
        for group, b in enumerate((2, 8)):
            row = where(cells[~far], b=b)
            curve = relative_risk(equation, b=b, ratio=ratios, **_SHOWN)
            series += [
                Series(ratios, curve, f"b = {b}, recomputed", group),
                Series(row["lambda"], printed[row.index], f"b = {b}, printed", group, "points"),
            ]
        caption = (
            "The pre-test estimator has the lower risk above the dotted line. At m = 6 and "
            f"α = 0.01{', with a = 1' if 'a' in table else ''}, the printed peak is "
            f"{printed.max():.3g}{' (off the top of the plot)' if far.any() else ''} and the "
            "recomputed peak is "
            f"{cells.computed.max():.3g}."
        )
        yield Plot(
            f"relative_risk_{name}",
            f"Table {name}: {CAPTIONS[equation]}",
            caption,
            "λ = guessed θ / true θ",
            "Relative risk",
            series,
            log_y=True,
            leading=name in ("1", "2"),
        )
    yield simulation_plot(results, "relative risk")
