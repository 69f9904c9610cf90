"""Joins a paper's printed cells with our values, and weighs each departure."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from weibayes.audit.contract import VALUE_COLUMNS, Cell, CellKey, Departure, Paper, Table, key
from weibayes.audit.printed import label_of
from weibayes.audit.verdicts import judge, matches, too_coarse
from weibayes.errors import DoesNotExistError
from weibayes.stats.life_test import LifeTest


@dataclass(frozen=True)
class Known:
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
            note = next(filter(None, (entry.get("note") for entry in entries)), "")
            values[key(cell)] = {name: v for entry in entries for name, v in entry.items()} | {
                "note": note
            }
        return cls(values, life_test)

    def of(self, cell: Cell) -> dict[str, Any]:
        return {**dict.fromkeys(VALUE_COLUMNS, math.nan), "note": "", **self.values[key(cell)]}


Replica = Callable[[Cell, frozenset[str], Known], float]


@dataclass(frozen=True)
class Comparison:
    paper: Paper
    known: Known
    departures: Sequence[Departure]
    replica: Replica | None

    def record(
        self, printed: Mapping[str, Sequence[Cell]], settings: Mapping[str, Any]
    ) -> dict[str, Any]:
        """The compared tables, the full grids, and the weight of each departure."""
        tables = {table.name: self.cells(table, printed[table.name]) for table in self.paper.tables}
        grids: dict[str, list[Cell]] = {}
        for cell in self.paper.cells(settings):
            inputs = {name: value for name, value in cell.items() if name != "grid"}
            grids.setdefault(cell["grid"], []).append(inputs | self.known.of(cell))
        departures = [self.weigh(departure, tables) for departure in self.departures]
        return {"tables": tables, "grids": grids, "departures": departures}

    def cells(self, table: Table, printed: Sequence[Cell]) -> list[dict[str, Any]]:
        """Each printed row with our values, its replica and its verdict."""
        cells = []
        for row in printed:
            label = label_of(row)
            inputs = table.inputs(label)
            causes = [each.id for each in self.departures if each.applies(table.name, inputs)]
            cells.append(
                {
                    **label,
                    "printed": row["printed"],
                    **self.known.of(inputs),
                    "replica": self._replica(inputs, frozenset(causes)) if causes else math.nan,
                    "cause": ";".join(causes),
                }
            )
        for cell, verdict in zip(cells, judge(cells, table, self._family()), strict=True):
            cell.update(verdict=verdict, too_coarse=too_coarse(cell, table))
        return cells

    def weigh(self, departure: Departure, compared: Mapping[str, Sequence[Cell]]) -> dict[str, Any]:
        """How many cells match with the departure and without it, and how far it moves them."""
        touched: list[dict[str, Any]] = []
        for table in self.paper.tables:
            for index, cell in enumerate(compared[table.name]):
                causes = frozenset(cell["cause"].split(";"))
                if departure.id in causes:
                    inputs = table.inputs({name: cell[name] for name in table.labels[0]})
                    without = self._replica(inputs, causes - {departure.id})
                    touched.append(
                        {
                            "table": table.name,
                            "index": index,
                            "without": without,
                            "exists": math.isfinite(cell["computed"]),
                            "factor": _factor(cell["replica"], without),
                            "with_it": matches(
                                cell["printed"], cell["replica"], table, self._family()
                            ),
                            "without_it": matches(cell["printed"], without, table, self._family()),
                        }
                    )
        needed = [cell for cell in touched if cell["with_it"] and not cell["without_it"]]
        needed.sort(key=lambda cell: (math.isnan(cell["factor"]), cell["factor"]))
        factors = [cell["factor"] for cell in needed if not math.isnan(cell["factor"])]
        # The example is a typical cell, if possible one that has a right value.
        examples = [cell for cell in needed if cell["exists"]] or needed
        return {
            "id": departure.id,
            "title": departure.title,
            "stated": departure.stated,
            "reproduced_by": departure.reproduced_by,
            "cells": len(touched),
            "matching": sum(cell["with_it"] for cell in touched),
            "matching_without": sum(cell["without_it"] for cell in touched),
            "median_factor": statistics.median_high(factors) if factors else math.nan,
            "largest_factor": max(factors, default=math.nan),
            "example": examples[len(examples) // 2] if examples else None,
        }

    def _replica(self, inputs: Cell, causes: frozenset[str]) -> float:
        assert self.replica is not None, "a paper with departures needs a replica"
        try:
            return float(self.replica(inputs, causes, self.known))
        except DoesNotExistError:
            return math.nan

    def _family(self) -> int:
        return sum(len(table.labels) for table in self.paper.tables if table.runs)


def _factor(first: float, second: float) -> float:
    """The larger over the smaller, where both are positive."""
    return max(first / second, second / first) if first > 0 and second > 0 else math.nan
