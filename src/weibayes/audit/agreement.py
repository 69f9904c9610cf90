"""How well a paper's simulated values agree with our formulas, and whether they are enough."""

from collections import Counter

import numpy as np
import pandas as pd

from weibayes.audit.contract import Paper
from weibayes.audit.records import Agreement
from weibayes.audit.results import PaperResults
from weibayes.audit.verdicts import too_coarse
from weibayes.output.plots import Plot, Series

_ALARM = 4


def z_scores(results: PaperResults) -> "pd.Series[float]":
    """(simulated − computed)/standard error, for each grid cell that has all three."""
    grid = pd.concat(results.grids.values(), ignore_index=True)
    grid = grid[grid.simulated_se > 0]
    return ((grid.simulated - grid.computed) / grid.simulated_se).dropna()


def agreement(paper: Paper, results: PaperResults) -> Agreement:
    """What the report's account of the simulation quotes."""
    grid, z = pd.concat(results.grids.values()), z_scores(results).abs()
    simulated = grid[grid.simulated.notna()]
    return {
        "cells": len(simulated),
        "scored": len(z),
        "beyond_three": int((z > 3).sum()),
        "largest_z": float(z.max()),
        "largest_se": float(grid.computed_se.max()),
        "notes": Counter(filter(None, simulated.note)),
        "too_coarse": sum(
            too_coarse(value, error, table)
            for table in paper.tables
            for value, error in results.tables[table.name][["computed", "computed_se"]].to_numpy()
        ),
    }


def simulation_plot(results: PaperResults, subject: str) -> Plot:
    z = z_scores(results)
    ends = [1, max(len(z), 2)]
    series = [
        Series(ends, [_ALARM] * 2, f"±{_ALARM} standard errors", style="guide"),
        Series(ends, [-_ALARM] * 2, style="guide"),
        Series(np.arange(1, len(z) + 1), z, f"{len(z):,} cells", style="cloud"),
    ]
    caption = (
        f"Each point is a simulated {subject} minus the calculated one. "
        "A wrong formula would put points far outside the dotted lines. Neighbouring points move "
        "together because they come from the same simulated tests."
    )
    return Plot(
        "simulation",
        "Our formulas against simulation",
        caption,
        "Cell of the grid",
        "Difference, in standard errors",
        series,
    )
