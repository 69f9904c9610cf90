"""The route that reproduces the printed numbers."""

from weibayes.audit.compare import Known
from weibayes.audit.contract import Cell, Departure

DEPARTURES = (
    Departure(
        "halves_exchanged",
        "Table 2’s halves exchanged",
        "The data come from scale 500 or 2000, and the value tested is the MTTF of scale 1000.",
        "Data from scale 1000, with the halved or doubled MTTF as the value tested. That exchanges "
        "the two halves of the table.",
        lambda table, cell: table == "2",
    ),
)


def replica(cell: Cell, causes: frozenset[str], known: Known) -> float:
    tested = 1 / cell["tested"] if "halves_exchanged" in causes else cell["tested"]
    return float(known.of({**cell, "tested": tested})["computed"])
