"""A paper's finished numbers, as its claims, figures and prose see them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from weibayes.audit.records import Compared
from weibayes.stats.data.life_test import LifeTest


@dataclass(frozen=True)
class PaperResults:
    """`tables` are the printed cells compared with ours; `grids` are what the config asked for."""

    tables: Mapping[str, pd.DataFrame]
    grids: Mapping[str, pd.DataFrame]
    life_test: LifeTest | None

    @classmethod
    def from_record(cls, record: Compared) -> Self:
        tables = {name: pd.DataFrame(rows) for name, rows in record["tables"].items()}
        grids = {name: pd.DataFrame(rows) for name, rows in record["grids"].items()}
        return cls(tables, grids, LifeTest(**record["life_test"]) if record["life_test"] else None)


def where(frame: pd.DataFrame, **wanted: Any) -> pd.DataFrame:
    """The rows whose columns have the wanted value, or one of a list of values."""
    for name, value in wanted.items():
        frame = frame[frame[name].isin(value if isinstance(value, list) else [value])]
    return frame
