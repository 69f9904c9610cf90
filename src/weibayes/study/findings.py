"""What the study's rows say: which methods hold their level, and which of those is narrowest."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

from weibayes.stats.data.design import Design, Kind
from weibayes.study.cases import StudyMethod, StudySettings
from weibayes.study.rows import StudyRow

# A lower limit holds while it is too high at most this many times as often as it states.
ALLOWANCE = 1.5
# The chance that simulation error alone makes any one method seem to fail.
FAMILY_ERROR = 0.01
NAMES = {
    StudyMethod.ASSUMED_SHAPE: "Assumed shape",
    StudyMethod.SHAPE_RANGE: "Range of shapes",
    StudyMethod.SHAPE_PRIOR: "Prior on the shape",
    StudyMethod.UNKNOWN_SHAPE: "Unknown shape",
    StudyMethod.LIKELIHOOD_RATIO: "Likelihood ratio",
    StudyMethod.WALD: "Wald",
    StudyMethod.PRETEST: "Pre-test",
}


class Standing(NamedTuple):
    """A method's lower limit in some rows: how often it is too high at worst, and if that holds."""

    worst: float
    holds: bool


class Choice(NamedTuple):
    """The narrowest method that holds, and its width where the assumed shape is nearest right."""

    method: str
    width: float


@dataclass(frozen=True)
class Findings:
    """About one quantity: B10, if the study has it. `settings` is the `study:` block."""

    all_rows: Sequence[StudyRow]
    settings: StudySettings

    @property
    def quantity(self) -> str:
        return "b10" if 10 in self.settings["b_lives"] else self.all_rows[0].quantity

    @property
    def tail(self) -> float:
        return float(1 - self.settings["level"]) / 2

    @property
    def designs(self) -> list[str]:
        return list(dict.fromkeys(row.design for row in self.all_rows))

    @property
    def main_design(self) -> str:
        return "type-2" if "type-2" in self.designs else self.designs[0]

    def failures(self, design: str) -> list[int]:
        return sorted({row.failures for row in self.rows(design=design)})

    def rows(self, *, in_range: bool = False, **wanted: object) -> list[StudyRow]:
        low, high = self.settings["shape_range"] if in_range else (0, math.inf)
        wanted["quantity"] = self.quantity
        return [
            row
            for row in self.all_rows
            if all(getattr(row, name) == value for name, value in wanted.items())
            and low <= row.true_shape <= high
            and row.no_fit < row.replicates
        ]

    def standing(self, rows: Sequence[StudyRow]) -> Standing | None:
        if not rows:
            return None
        z = NormalDist().inv_cdf(1 - FAMILY_ERROR / len(rows))

        def holds(row: StudyRow) -> bool:
            error = math.sqrt(self.tail * (1 - self.tail) / (row.replicates - row.no_fit))
            return row.too_high <= max(ALLOWANCE * self.tail, self.tail + z * error)

        return Standing(max(row.too_high for row in rows), all(map(holds, rows)))

    @property
    def families(self) -> dict[str, list[str]]:
        """The designs in which limits can be exact, and the rest."""
        exact = [name for name in self.designs if Design(Kind(name), 0, 0).exact]
        rest = [name for name in self.designs if name not in exact]
        named = {"Tests that stop at a failure": exact, "Time-stopped tests and field data": rest}
        return {name: designs for name, designs in named.items() if designs}

    def standings(self, designs: Collection[str], *, in_range: bool) -> dict[str, Standing]:
        """Of each method, over these designs. The one that errs least comes first."""
        found: dict[str, Standing] = {}
        for method in StudyMethod:
            rows = self.rows(method=method, in_range=in_range)
            if standing := self.standing([row for row in rows if row.design in designs]):
                found[method] = standing
        return dict(sorted(found.items(), key=lambda entry: entry[1].worst))

    def holding(self, designs: Collection[str], *, in_range: bool) -> list[str]:
        standings = self.standings(designs, in_range=in_range)
        return [method for method in StudyMethod if method in standings and standings[method].holds]

    def width(self, rows: Iterable[StudyRow]) -> float:
        assumed = self.settings["assumed_shape"]
        nearest = min(rows, key=lambda row: abs(math.log(row.true_shape / assumed)), default=None)
        return nearest.median_width if nearest else math.nan

    def choice(self, design: str, failures: int, *, in_range: bool) -> Choice | None:
        choices = []
        for method in self.holding([design], in_range=in_range):
            width = self.width(self.rows(design=design, failures=failures, method=method))
            if not math.isnan(width):
                choices.append(Choice(method, width))
        return min(choices, key=lambda choice: choice.width, default=None)

    @property
    def most_without_fit(self) -> float:
        return max(row.no_fit / row.replicates for row in self.all_rows)
