"""The quantities that the study asks of each method, and the verdict on each sample's limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from weibayes.stats.numerics.arrays import Flags, Floats
from weibayes.stats.quantities import BLife, Confidence, Quantity, Reliability
from weibayes.study.cases import WIDTH_FROM_ONE_IN, StudyCase
from weibayes.study.truths import AGE_AT


@dataclass(frozen=True)
class Targets(Quantity):
    """Several quantities at once, on a first axis, with their true working values."""

    key = label = "targets"
    quantities: Sequence[BLife | Reliability]
    truth: Floats

    @classmethod
    def of(cls, case: StudyCase) -> Self:
        age_at = AGE_AT[case.truth]
        fractions = np.array(case.b_lives) / 100
        quantities: list[BLife | Reliability] = [BLife(each) for each in fractions]
        truth = np.log(age_at(-np.log1p(-fractions)))
        if case.mission_reliability is not None:
            hazard = -np.log(np.array(case.mission_reliability))
            quantities.append(Reliability(age_at(hazard)))
            truth = np.append(truth, -np.log(hazard))
        return cls(quantities, truth[:, None])

    def line(self, shapes: Floats) -> tuple[Floats, Floats]:
        lines = [each.line(np.atleast_2d(shapes)) for each in self.quantities]
        offsets, slopes = np.moveaxis(np.array(lines), 1, 0)
        return offsets, slopes


def each_tail_alone(case: StudyCase) -> Confidence:
    """Each limit as a one-sided bound at its own level, so that a lone bound counts fairly."""
    return Confidence((1 + case.level) / 2, one_sided=True)


@dataclass(frozen=True)
class Judged:
    """Rows are quantities, and columns samples. `widths` are of the working value, or NaN."""

    fitted: Flags
    too_high: Flags
    too_low: Flags
    widths: Floats

    @classmethod
    def of_some(cls, fitted: Flags, too_high: Flags, too_low: Flags, widths: Floats) -> Self:
        """From the `fitted` samples to all of them."""
        size = (len(widths), fitted.size)
        found = cls(
            np.tile(fitted, (size[0], 1)),
            np.zeros(size, bool),
            np.zeros(size, bool),
            np.full(size, np.nan),
        )
        found.too_high[:, fitted], found.too_low[:, fitted] = too_high, too_low
        found.widths[:, fitted] = widths
        return found

    def otherwise(self, chosen: Flags, other: "Judged") -> "Judged":
        """`other` in the `chosen` samples."""
        pairs = zip(vars(other).values(), vars(self).values(), strict=True)
        return Judged(*(np.where(chosen, theirs, ours) for theirs, ours in pairs))


@dataclass(frozen=True)
class Limits:
    """Working values for every sample. An open end is infinite, and NaN means no interval."""

    lower: Floats
    upper: Floats

    @classmethod
    def of_some(cls, fitted: Flags, lower: Floats, upper: Floats) -> Self:
        found = cls(*np.full((2, len(lower), fitted.size), np.nan))
        found.lower[:, fitted] = np.where(np.isnan(lower), -np.inf, lower)
        found.upper[:, fitted] = np.where(np.isnan(upper), np.inf, upper)
        return found

    @cached_property
    def fitted(self) -> Flags:
        return ~np.isnan(self.lower)

    def spanning(self, other: "Limits") -> "Limits":
        """Where only one of the two has an interval, it is that one."""
        return Limits(np.fmin(self.lower, other.lower), np.fmax(self.upper, other.upper))

    def judged(self, truth: Floats) -> Judged:
        widths = self.upper - self.lower
        return Judged(self.fitted, self.lower > truth, self.upper < truth, widths)


def for_widths(fitted: Flags) -> Flags:
    """Which of the `fitted` samples are those whose widths are counted."""
    return np.asarray(np.flatnonzero(fitted) % WIDTH_FROM_ONE_IN == 0)
