"""What reading gives: the lives, and an account of how they were read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from weibayes.output.cautions import Caution
from weibayes.stats.data.observations import Observations


@dataclass(frozen=True, kw_only=True)
class Account:
    source: str
    # Each use, with the name of its column.
    columns: Mapping[str, str]
    failed_codes: Sequence[str] = ()
    suspended_codes: Sequence[str] = ()
    ignored_columns: Sequence[str] = ()
    skipped_lines: Sequence[int] = ()
    where: Sequence[str] = ()
    time_unit: str | None = None
    sha256: str | None = None


@dataclass(frozen=True)
class Reading:
    """Each of `modes` has every unit, with the failures of the other modes as suspensions."""

    test: Observations
    account: Account | None = None
    cautions: tuple[Caution, ...] = ()
    groups: Mapping[str, "Reading"] = field(default_factory=dict)
    modes: Mapping[str, Observations] = field(default_factory=dict)

    @property
    def time_unit(self) -> str | None:
        return self.account.time_unit if self.account else None
