"""A paper's finished numbers, as its claims, figures and prose see them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from scipy.special import ndtri

from weibayes.audit.contract import Cell
from weibayes.plots import Plot, Series
from weibayes.stats.life_test import LifeTest


@dataclass(frozen=True)
class Results:
    """`tables` are the printed cells compared with ours; `grids` are what the config asked for."""

    tables: Mapping[str, pd.DataFrame]
    grids: Mapping[str, pd.DataFrame]
    departures: Sequence[Cell]
    life_test: LifeTest | None

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        tables, grids = (
            {name: pd.DataFrame(rows) for name, rows in record[kind].items()}
            for kind in ("tables", "grids")
        )
        life_test = LifeTest(**record["life_test"]) if record["life_test"] else None
        return cls(tables, grids, record["departures"], life_test)

    def z_scores(self) -> "pd.Series[float]":
        """(simulated − computed)/standard error, for each grid cell that has all three."""
        grid = pd.concat(self.grids.values(), ignore_index=True)
        grid = grid[grid.simulated_se > 0]
        return ((grid.simulated - grid.computed) / grid.simulated_se).dropna()


class Finding(NamedTuple):
    """A headline for the report's first screen. `anchor` is its evidence within the paper."""

    text: str
    anchor: str


class Exhibit(NamedTuple):
    """A further section of a paper's report. Mathematics in `paragraphs` stands between $ signs."""

    anchor: str
    title: str
    paragraphs: Sequence[str]
    table: pd.DataFrame | None = None
    # How many of the table's columns are labels.
    stubs: int = 1


@dataclass(frozen=True)
class About:
    authors: str
    title: str
    summary: str
    # What each formula gives, and its LaTeX.
    formulas: Mapping[str, str]
    findings: Sequence[Finding] = ()
    exhibits: Sequence[Exhibit] = ()
    # The design of its simulation, and what was tried on its unexplained cells.
    simulation: str = ""
    tried: str = ""


def where(frame: pd.DataFrame, **wanted: Any) -> pd.DataFrame:
    """The rows whose columns have the wanted value, or one of a list of values."""
    for name, value in wanted.items():
        frame = frame[frame[name].isin(value if isinstance(value, list) else [value])]
    return frame


def normal_plot(name: str, title: str, caption: str, z_scores: "pd.Series[float]") -> Plot:
    expected = ndtri((np.arange(len(z_scores)) + 0.5) / len(z_scores))
    series = [
        Series([-3.7, 3.7], [-3.7, 3.7], "standard normal", style="guide"),
        Series(expected, np.sort(z_scores), f"{len(z_scores):,} cells", style="cloud"),
    ]
    return Plot(name, title, caption, "Standard normal quantile", "z-score", series)


def simulation_plot(results: Results, subject: str) -> Plot:
    caption = (
        f"Simulated minus calculated {subject}, in standard errors. The cells share their draws, so"
        " the points move together and need not follow the line; a wrong formula would throw some"
        " far beyond ±4."
    )
    return normal_plot("simulation", "Formula against simulation", caption, results.z_scores())
