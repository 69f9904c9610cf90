"""What a paper's jobs hand to each other, as JSON."""

from collections.abc import Mapping
from typing import TypedDict

from weibayes.audit.contract import Cell

# The numbers that a paper's prose quotes, by the names that its template uses.
Facts = Mapping[str, object]


class StoredLifeTest(TypedDict):
    times: list[float]
    failed: list[bool]
    counts: list[float]


class Compared(TypedDict):
    """The rows of each CSV file, by the name of its table or grid."""

    tables: dict[str, list[Cell]]
    grids: dict[str, list[Cell]]
    departures: list[Cell]
    # For a table that has a `Substitute`, that one's cells, in the same order.
    substitutes: dict[str, list[Cell]]
    life_test: StoredLifeTest | None


class Agreement(TypedDict):
    """Of the simulated `cells`, those `scored` have a formula and an error to compare."""

    cells: int
    scored: int
    beyond_three: int
    largest_z: float
    largest_se: float
    notes: Mapping[str, int]
    too_coarse: int
