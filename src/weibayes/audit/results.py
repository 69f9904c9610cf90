"""A paper's finished numbers, as its claims, figures and prose see them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from weibayes.audit.contract import Cell, Table
from weibayes.audit.records import Compared
from weibayes.errors import DoesNotExistError
from weibayes.stats.data.life_test import LifeTest


@dataclass(frozen=True)
class PaperResults:
    """`tables` are the printed cells compared with ours; `grids` are what the config asked for.

    A verdict on the authors must not depend on the config, so claims leave `grids` alone.
    """

    tables: Mapping[str, pd.DataFrame]
    grids: Mapping[str, pd.DataFrame]
    life_test: LifeTest | None

    @classmethod
    def from_record(cls, record: Compared) -> Self:
        tables = {name: pd.DataFrame(rows) for name, rows in record["tables"].items()}
        grids = {name: pd.DataFrame(rows) for name, rows in record["grids"].items()}
        return cls(tables, grids, LifeTest(**record["life_test"]) if record["life_test"] else None)

    def evaluated(self, cells: Iterable[Cell], right: Callable[[Cell, Any], float]) -> pd.DataFrame:
        """These cells, with the value of each as `computed`. It is NaN where none exists."""

        def value(cell: Cell) -> float:
            try:
                return right(cell, self.life_test)
            except DoesNotExistError:
                return math.nan

        return pd.DataFrame({**cell, "computed": value(cell)} for cell in cells)

    def as_printed(self, tables: Iterable[Table]) -> pd.DataFrame:
        """The inputs of each cell of these tables, with its printed value as `computed`."""
        cells = []
        for table in tables:
            for row in self.tables[table.name].to_dict("records"):
                label = {name: row[name] for name in table.labels[0]}
                cells.append({**table.inputs(label), "computed": float(row["printed"])})
        return pd.DataFrame(cells)


def where(frame: pd.DataFrame, **wanted: Any) -> pd.DataFrame:
    """The rows whose columns have the wanted value, or one of a list of values."""
    for name, value in wanted.items():
        frame = frame[frame[name].isin(value if isinstance(value, list) else [value])]
    return frame
