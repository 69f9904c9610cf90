"""A statement of a paper, and our verdict on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, Self

# A hedged statement holds if it is true in this share of the cases.
TENDENCY = 0.75


class Standing(StrEnum):
    HOLDS = "holds"
    IN_PART = "holds in part"
    FAILS = "fails"
    UNTESTABLE = "cannot be tested"


class Outcome(NamedTuple):
    verdict: Standing
    evidence: str
    # How many cases bore it out, and how many were judged. Both are 0 for a single fact.
    true: int = 0
    cases: int = 0

    def as_tendency(self) -> "Outcome":
        """The verdict on a statement that allows exceptions."""
        if self.cases and self.true >= TENDENCY * self.cases:
            return self._replace(verdict=Standing.HOLDS)
        return self

    def brief(self) -> str:
        """The verdict with its count, or with its evidence where there is none."""
        if self.cases:
            return f"{self.verdict} ({self.true:,} of {self.cases:,} cases)."
        return f"{self.verdict}. {self.evidence}"


def fact(true: bool, evidence: str) -> Outcome:
    return Outcome(Standing.HOLDS if true else Standing.FAILS, evidence)


def untestable(reason: str = "The configured grid has no case that bears on it.") -> Outcome:
    return Outcome(Standing.UNTESTABLE, reason)


@dataclass(frozen=True)
class Claim:
    """What the authors say in `section`, in our words, with their hedges and conditions.

    `reading` is how we made loose wording testable. `otherwise` gives the outcome under each other
    reasonable reading. A `hedged` statement is judged as a tendency, under every reading.
    """

    id: str
    section: str
    statement: str
    outcome: Outcome
    reading: str = ""
    otherwise: Mapping[str, Outcome] = field(default_factory=dict)
    hedged: bool = False

    @property
    def verdict(self) -> Standing:
        return self._judged(self.outcome).verdict

    def alternatives(self) -> list[str]:
        """A sentence for each other reading."""
        found = {name: self._judged(outcome) for name, outcome in self.otherwise.items()}
        if self.verdict != self.outcome.verdict:
            found["Allowing no exception"] = self.outcome
        return [f"{name}, it {outcome.brief()}" for name, outcome in found.items()]

    def readings(self) -> list[str]:
        """What is ours in the test of it."""
        found = [f"Our reading: {self.reading}."] if self.reading else []
        return [*found, "Judged as a tendency."] if self.hedged else found

    def to_row(self) -> dict[str, str]:
        """Its columns of claims.csv."""
        return {
            "id": self.id,
            "claim": " ".join([f"{self.section}: {self.statement}", *self.readings()]),
            "verdict": self.verdict,
            "evidence": " ".join([self.outcome.evidence, *self.alternatives()]),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """The inverse of `vars`, after a passage through JSON."""

        def outcome(items: list[Any]) -> Outcome:
            return Outcome(Standing(items[0]), *items[1:])

        others = {name: outcome(items) for name, items in stored["otherwise"].items()}
        return cls(**{**stored, "outcome": outcome(stored["outcome"]), "otherwise": others})

    def _judged(self, outcome: Outcome) -> Outcome:
        return outcome.as_tendency() if self.hedged else outcome
