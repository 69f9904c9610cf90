"""CSV files that are the same bytes on every run."""

import csv
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from weibayes.audit.contract import VALUE_COLUMNS, Cell
from weibayes.audit.records import Compared

_COMPARISON = (*VALUE_COLUMNS, "replica", "verdict", "cause")
_DEPARTURE = (
    "id",
    "title",
    "cells",
    "matching",
    "matching_without",
    "median_factor",
    "largest_factor",
)


def _text(value: object) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.12g}"
    return value


def write_csv(path: Path, rows: Iterable[Cell], columns: Sequence[str]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([_text(row.get(name)) for name in columns] for row in rows)


def write_tables(folder: Path, printed: Mapping[str, Sequence[Cell]], record: Compared) -> None:
    """One paper's comparison tables, full grids and departures."""
    for name, cells in record["tables"].items():
        # Labels keep the text that they have in data/printed/.
        rows = [{**cell, **row} for cell, row in zip(cells, printed[name], strict=True)]
        write_csv(folder / f"table_{name}.csv", rows, [*printed[name][0], *_COMPARISON])
    for name, cells in record["grids"].items():
        write_csv(
            folder / f"grid_{name}.csv",
            cells,
            list({column: None for cell in cells for column in cell}),
        )
    write_csv(folder / "departures.csv", record["departures"], _DEPARTURE)
