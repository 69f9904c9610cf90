"""The findings of one case, and their JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from weibayes.analysis.case import Case
from weibayes.analysis.findings import Finding, NotApplicable
from weibayes.cautions import Caution
from weibayes.reading.account import Account
from weibayes.serialising import Json, Serialiser

Found = TypeVar("Found", bound=Finding)


@dataclass(frozen=True, eq=False)
class Results:
    """`outcomes` has an entry for each method. `data_cautions` are about the data themselves."""

    case: Case
    outcomes: Mapping[str, Finding | NotApplicable | None]
    account: Account | None
    reading_cautions: tuple[Caution, ...]
    data_cautions: tuple[Caution, ...]
    groups: Mapping[str, "Results"] = field(default_factory=dict)
    modes: Mapping[str, "Results"] = field(default_factory=dict)

    @property
    def findings(self) -> list[Finding]:
        return [each for each in self.outcomes.values() if isinstance(each, Finding)]

    @property
    def reasons(self) -> dict[str, str]:
        """Why each method that has no result has none."""
        outcomes = self.outcomes.items()
        return {key: each.reason for key, each in outcomes if isinstance(each, NotApplicable)}

    def found(self, kind: type[Found]) -> Found | None:
        return next((each for each in self.findings if isinstance(each, kind)), None)

    @cached_property
    def cautions(self) -> list[Caution]:
        """Those that matter most come first."""
        cautions = [
            each for outcome in self.outcomes.values() if outcome for each in outcome.cautions
        ]
        serialiser = Serialiser()
        serialiser.plain(self._sections)
        if places := ", ".join(serialiser.overflowed):
            cautions.append(Caution(f"Too large for floating point, and left out: {places}."))
        return sorted(
            dict.fromkeys([*self.reading_cautions, *cautions, *self.data_cautions]),
            key=lambda c: c.concern,
        )

    @property
    def _sections(self) -> dict[str, Finding | None]:
        outcomes = self.outcomes.items()
        return {key: each if isinstance(each, Finding) else None for key, each in outcomes}

    def to_json(self) -> Json:
        lives, options = self.case.lives, self.case.options
        return Serialiser().plain(
            {
                "units": lives.units,
                "failures": lives.failures,
                "scheme": lives.design.scheme,
                "design": lives.design.kind,
                "level": options.level,
                "one_sided": options.one_sided,
                "mission_time": options.mission_time,
                "read": self.account,
                **self._sections,
                "groups": {name: each.to_json() for name, each in self.groups.items()} or None,
                "modes": {name: each.to_json() for name, each in self.modes.items()} or None,
                "not_applicable": self.reasons,
                "warnings": [caution.text for caution in self.cautions],
            }
        )
