"""Arranges every paper's results for the report's templates."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import yaml

from weibayes.audit import verdicts
from weibayes.audit.contract import VERDICTS, Cell, Paper, Table
from weibayes.audit.printed import like_printed
from weibayes.audit.results import About, Results
from weibayes.rendering.html import render_page
from weibayes.rendering.layout import panels, place
from weibayes.rendering.provenance import Provenance
from weibayes.simulation.blocks import BLOCK_SIZE


@dataclass(frozen=True)
class Chapter:
    """One paper's part of the report."""

    name: str
    paper: Paper
    about: About
    results: Results
    cells: Mapping[str, Sequence[Cell]]
    claims: Sequence[Cell]
    figures: Sequence[Mapping[str, str]]
    figure_module: str

    def counts(self, table: Table | None = None) -> Counter[str]:
        tables = [table] if table else self.paper.tables
        return Counter(cell["verdict"] for each in tables for cell in self.cells[each.name])

    def claim_counts(self) -> Counter[str]:
        return Counter(claim["verdict"] for claim in self.claims)

    def too_coarse(self) -> int:
        return sum(cell["too_coarse"] for cells in self.cells.values() for cell in cells)

    def example(self, departure: Cell) -> dict[str, Any]:
        example = departure["example"]
        table = next(table for table in self.paper.tables if table.name == example["table"])
        cell = self.cells[table.name][example["index"]]
        return {**cell, **example, "place": place(self.paper, table, cell)}

    def unmatched(self, verdict: str) -> list[tuple[Table, int, Cell]]:
        return [
            (table, index, cell)
            for table in self.paper.tables
            for index, cell in enumerate(self.cells[table.name])
            if cell["verdict"] == verdict
        ]

    @cached_property
    def simulation(self) -> dict[str, Any]:
        """How the simulated grid cells compare with their formulas."""
        grid, z = pd.concat(self.results.grids.values()), self.results.z_scores().abs()
        simulated = grid[grid.simulated.notna()]
        return {
            "cells": len(simulated),
            "scored": len(z),
            "beyond_three": int((z > 3).sum()),
            "largest_z": float(z.max()),
            "largest_se": float(grid.computed_se.max()),
            "notes": Counter(filter(None, simulated.note)),
        }


def main_page(chapters: Sequence[Chapter], datasets: Sequence[str], provenance: Provenance) -> str:
    return render_page(
        "report.html.j2",
        chapters=chapters,
        totals=sum((chapter.counts() for chapter in chapters), Counter[str]()),
        datasets=datasets,
        provenance=provenance,
        config_text=yaml.safe_dump(
            provenance.settings, sort_keys=False, default_flow_style=None, allow_unicode=True
        ),
        VERDICTS=VERDICTS,
        FAMILY_ERROR=verdicts.FAMILY_ERROR,
        ERROR_SHARE=verdicts.ERROR_SHARE,
        BLOCK_SIZE=BLOCK_SIZE,
        panels=panels,
        place=place,
        like_printed=like_printed,
    )
