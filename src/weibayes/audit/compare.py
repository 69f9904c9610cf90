"""Joins a paper's printed cells with our values, and weighs each departure."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from weibayes.audit.cells import ComparedCell, Weight
from weibayes.audit.contract import (
    VALUE_COLUMNS,
    Cell,
    CellKey,
    Departure,
    Paper,
    Settings,
    Substitute,
    Table,
    key,
)
from weibayes.audit.printed import label_of
from weibayes.audit.records import Compared, StoredLifeTest
from weibayes.audit.verdicts import judge, matches
from weibayes.errors import DoesNotExistError
from weibayes.stats.data.life_test import LifeTest


@dataclass(frozen=True)
class RightValues:
    """All that a replica may use. The printed values are not here."""

    values: Mapping[CellKey, Cell]
    life_test: LifeTest | None

    @classmethod
    def joined(
        cls, cells: Sequence[Cell], sources: Sequence[Sequence[Cell]], life_test: LifeTest | None
    ) -> Self:
        """Each source has an entry for each cell. Later values win, but the first note stays."""
        values = {}
        for cell, *entries in zip(cells, *sources, strict=True):
            notes = [entry["note"] for entry in entries if entry.get("note")]
            merged = {name: value for entry in entries for name, value in entry.items()}
            values[key(cell)] = merged | {"note": notes[0] if notes else ""}
        return cls(values, life_test)

    def of(self, cell: Cell) -> Cell:
        return {**dict.fromkeys(VALUE_COLUMNS, math.nan), "note": "", **self.values[key(cell)]}


Replica = Callable[[Cell, frozenset[str], RightValues], float]


class _Trial(NamedTuple):
    """One cell's replica, with a departure and without it."""

    table: str
    position: int
    without: float
    factor: float
    has_right_value: bool
    matches: bool
    matches_without: bool


@dataclass(frozen=True)
class Comparison:
    paper: Paper
    right: RightValues
    departures: Sequence[Departure]
    replica: Replica | None
    # The paper's `right`, for the cells of a substitute.
    value: Callable[[Cell, LifeTest | None], float]

    def record(
        self,
        printed: Mapping[str, Sequence[Cell]],
        settings: Settings,
        life_test: StoredLifeTest | None,
    ) -> Compared:
        """The compared tables, the full grids and the weight of each departure, for JSON."""
        tables = {table.name: self.cells(table, printed[table.name]) for table in self.paper.tables}
        grids: dict[str, list[Cell]] = {}
        for cell in self.paper.cells(settings):
            inputs = {name: value for name, value in cell.items() if name != "grid"}
            grids.setdefault(cell["grid"], []).append({**inputs, **self.right.of(cell)})
        return {
            "tables": {name: [cell.to_row() for cell in cells] for name, cells in tables.items()},
            "grids": grids,
            "departures": [vars(self.weigh(departure, tables)) for departure in self.departures],
            "substitutes": {
                table.name: self._substituted(table, table.substitute, tables[table.name])
                for table in self.paper.tables
                if table.substitute
            },
            "life_test": life_test,
        }

    def cells(self, table: Table, printed: Sequence[Cell]) -> list[ComparedCell]:
        """Each printed row with our values, its replica and its verdict."""
        cells = []
        for row in printed:
            label = label_of(row)
            inputs = table.inputs(label)
            causes = tuple(each.id for each in self.departures if each.applies(table.name, inputs))
            ours = self.right.of(inputs)
            cells.append(
                ComparedCell(
                    label=label,
                    printed=row["printed"],
                    replica=self._replica(inputs, frozenset(causes)) if causes else math.nan,
                    causes=causes,
                    **{name: ours[name] for name in (*VALUE_COLUMNS, "note")},
                )
            )
        verdicts = judge(cells, table, self._family())
        return [replace(cell, verdict=each) for cell, each in zip(cells, verdicts, strict=True)]

    def weigh(self, departure: Departure, compared: Mapping[str, Sequence[ComparedCell]]) -> Weight:
        trials = [
            self._trial(departure, table, position, cell)
            for table in self.paper.tables
            for position, cell in enumerate(compared[table.name])
            if departure.id in cell.causes
        ]
        needed = [trial for trial in trials if trial.matches and not trial.matches_without]
        needed.sort(key=lambda trial: (math.isnan(trial.factor), trial.factor))
        factors = [trial.factor for trial in needed if not math.isnan(trial.factor)]
        examples = [trial for trial in needed if trial.has_right_value] or needed
        typical = examples[len(examples) // 2] if examples else None
        return Weight(
            id=departure.id,
            title=departure.title,
            is_reading=departure.is_reading,
            cells=len(trials),
            matching=sum(trial.matches for trial in trials),
            matching_without=sum(trial.matches_without for trial in trials),
            median_factor=statistics.median_high(factors) if factors else math.nan,
            largest_factor=max(factors, default=math.nan),
            example=(typical.table, typical.position, typical.without) if typical else None,
        )

    def _substituted(
        self, table: Table, substitute: Substitute, cells: Sequence[ComparedCell]
    ) -> list[Cell]:
        rows = []
        for cell in cells:
            inputs = {**table.inputs(cell.label), **substitute.inputs}
            rows.append(replace(cell, computed=self.value(inputs, self.right.life_test)).to_row())
        return rows

    def _trial(
        self, departure: Departure, table: Table, position: int, cell: ComparedCell
    ) -> _Trial:
        without = self._replica(table.inputs(cell.label), frozenset(cell.causes) - {departure.id})
        return _Trial(
            table.name,
            position,
            without,
            _factor(cell.replica, without),
            has_right_value=math.isfinite(cell.computed),
            matches=matches(cell.printed, cell.replica, table, self._family()),
            matches_without=matches(cell.printed, without, table, self._family()),
        )

    def _replica(self, inputs: Cell, causes: frozenset[str]) -> float:
        assert self.replica is not None, "a paper with departures needs a replica"
        try:
            return float(self.replica(inputs, causes, self.right))
        except DoesNotExistError:
            return math.nan

    def _family(self) -> int:
        return sum(len(table.labels) for table in self.paper.tables if table.runs)


def _factor(first: float, second: float) -> float:
    """The larger over the smaller, where both are positive."""
    return max(first / second, second / first) if first > 0 and second > 0 else math.nan
