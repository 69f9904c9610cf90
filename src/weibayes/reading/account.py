"""What reading gives: the lives, and an account of how they were read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from weibayes.output.cautions import Caution
from weibayes.stats.data.observations import Observations
from weibayes.stats.numerics.arrays import Floats


class Layout(StrEnum):
    """What a row of the table is."""

    UNITS = "units"
    COUNTS = "counts"
    INSPECTIONS = "inspections"
    DATES = "dates"
    UNIT_HISTORY = "unit-history"
    # A Nevada chart, or a row for each lot. Its ages are in periods.
    WARRANTY_TABLE = "warranty-table"
    SIDE_BY_SIDE = "side-by-side"
    CUMULATIVE_CURVE = "cumulative-curve"


@dataclass(frozen=True, kw_only=True)
class Account:
    source: str
    layout: Layout = Layout.UNITS
    # Each use, with the name of its column.
    columns: Mapping[str, str]
    failed_codes: Sequence[str] = ()
    suspended_codes: Sequence[str] = ()
    ignored_columns: Sequence[str] = ()
    skipped_lines: Sequence[int] = ()
    # Units that failed at age 0, and were left out.
    dead_on_arrival: int = 0
    where: Sequence[str] = ()
    time_unit: str | None = None
    sha256: str | None = None


@dataclass(frozen=True, eq=False)
class Stress:
    """`values` are as written, one for each row of the lives. A temperature is in C, K or F."""

    name: str
    values: Floats
    unit: str | None


@dataclass(frozen=True)
class FleetDoubt:
    """Why the suspensions may not be the units in service, for a forecast beyond this `age`."""

    text: str
    age: float = 0.0


@dataclass(frozen=True)
class Reading:
    """Each of `modes` has every unit, with the failures of the other modes as suspensions."""

    test: Observations
    account: Account | None = None
    cautions: tuple[Caution, ...] = ()
    groups: Mapping[str, "Reading"] = field(default_factory=dict)
    modes: Mapping[str, Observations] = field(default_factory=dict)
    stresses: tuple[Stress, ...] = ()
    fleet_doubt: FleetDoubt | None = None

    @property
    def time_unit(self) -> str | None:
        return self.account.time_unit if self.account else None
