"""The numbers that the chapter's prose quotes."""

import pandas as pd

from weibayes.audit.records import Facts
from weibayes.audit.results import PaperResults
from weibayes.papers.shanubhogue_jiheel.simulation import SCHEMES

_WHEN = {"first": "at the first failure", "even": "evenly", "last": "at the last failure"}


def _by_scheme(grid: pd.DataFrame) -> list[dict[str, str]]:
    rows = []
    for scheme in SCHEMES:
        column = f"simulated_{scheme}"
        cases = grid.reindex(columns=["computed", column, f"{column}_se"])
        z = ((cases[column] - cases.computed) / cases[f"{column}_se"]).dropna()
        largest = f"{z.abs().max():.2f}" if len(z) else "none"
        rows.append(
            {
                "Units removed": _WHEN[scheme],
                "Cells": f"{len(z):,}",
                "Largest difference, in standard errors": largest,
            }
        )
    return rows


def facts(results: PaperResults) -> Facts:
    tables = {}
    for name, table in results.tables.items():
        printed, differs = table.printed.astype(float), table.verdict != "agrees"
        tables[name] = {
            "cells": len(table),
            "printed_peak": printed.max(),
            "recomputed_peak": table.computed.max(),
            "too_low": int((differs & (printed < table.computed)).sum()),
        }
    return {"tables": tables, "schemes": _by_scheme(results.grids["relative_risk"])}
