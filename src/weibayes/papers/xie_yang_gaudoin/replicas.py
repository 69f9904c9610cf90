"""The reading of Table 2 that reproduces its numbers."""

from enum import StrEnum, auto

from weibayes.audit.compare import RightValues
from weibayes.audit.contract import Cell, Departure


class Cause(StrEnum):
    HALVES_EXCHANGED = auto()


DEPARTURES = (
    Departure(
        Cause.HALVES_EXCHANGED,
        "Each heading names the mean life that is tested, not the true one",
        lambda table, cell: table == "2",
        is_reading=True,
    ),
)


def replica(cell: Cell, causes: frozenset[str], right: RightValues) -> float:
    tested = 1 / cell["tested"] if Cause.HALVES_EXCHANGED in causes else cell["tested"]
    return float(right.of({**cell, "tested": tested})["computed"])
