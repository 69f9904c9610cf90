"""What every method is given: the lives, the options, and the fits, each made once."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

from weibayes.errors import DoesNotExistError
from weibayes.options.analysis import AnalysisOptions
from weibayes.reading.account import Reading
from weibayes.stats.data.observations import Observations
from weibayes.stats.fits.fit import Fit
from weibayes.stats.fits.free_shape import FreeShapeFit
from weibayes.stats.fits.known_shape import KnownShapeFit, ShapeRangeFit
from weibayes.stats.fits.shape_prior import ShapePriorFit
from weibayes.stats.quantities import (
    BLife,
    Confidence,
    Hazard,
    Mttf,
    Quantity,
    Reliability,
    Scale,
)

_USUAL_PERCENTS = (1.0, 10.0, 50.0)


class Assumption(StrEnum):
    """What one may take the shape to be."""

    ASSUMED_SHAPE = "assumed_shape"
    SHAPE_RANGE = "shape_range"
    SHAPE_PRIOR = "shape_prior"
    FREE_SHAPE = "free_shape"


@dataclass(frozen=True, eq=False)
class Case:
    """`groups` and `modes` are the cases of its parts. `whole` is what a mode's case is part of."""

    test: Observations
    options: AnalysisOptions
    groups: Mapping[str, "Case"] = field(default_factory=dict)
    modes: Mapping[str, "Case"] = field(default_factory=dict)
    whole: Observations | None = None
    time_unit: str | None = None

    @classmethod
    def of(cls, reading: Reading, options: AnalysisOptions) -> "Case":
        unit = reading.time_unit
        groups = {
            name: cls.of(replace(part, account=reading.account), options)
            for name, part in reading.groups.items()
        }
        modes = {
            name: cls(part, options, whole=reading.test, time_unit=unit)
            for name, part in reading.modes.items()
        }
        return cls(reading.test, options, groups, modes, time_unit=unit)

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.options.level, self.options.one_sided)

    @cached_property
    def quantities(self) -> tuple[Quantity, ...]:
        percents = sorted({*_USUAL_PERCENTS, *self.options.percents})
        lives = (Scale(), Mttf(), *(BLife(percent / 100) for percent in percents))
        time = self.options.mission_time
        return lives if time is None else (*lives, Reliability(time), Hazard(time))

    @property
    def main_quantity(self) -> Quantity:
        time = self.options.mission_time
        return BLife(0.1) if time is None else Reliability(time)

    def heading(self, quantity: Quantity) -> str:
        """Its label, with the unit of time if the data state one."""
        if self.time_unit is None:
            return quantity.label
        at_time = isinstance(quantity, Reliability | Hazard)
        return f"{quantity.label}{'' if at_time else ' in'} {self.time_unit}"

    def fit(self, assumption: Assumption) -> Fit | None:
        """None if it was not asked for, or does not exist."""
        found = self._outcomes.get(assumption)
        return found if isinstance(found, Fit) else None

    @property
    def fits(self) -> dict[Assumption, Fit]:
        return {name: fit for name, fit in self._outcomes.items() if isinstance(fit, Fit)}

    def why_no_fit(self, assumption: Assumption) -> str | None:
        found = self._outcomes.get(assumption)
        return found if isinstance(found, str) else None

    @property
    def assumed_shape(self) -> KnownShapeFit | None:
        fit = self.fit(Assumption.ASSUMED_SHAPE)
        return fit if isinstance(fit, KnownShapeFit) else None

    @property
    def shape_range(self) -> ShapeRangeFit | None:
        fit = self.fit(Assumption.SHAPE_RANGE)
        return fit if isinstance(fit, ShapeRangeFit) else None

    @property
    def shape_prior(self) -> ShapePriorFit | None:
        fit = self.fit(Assumption.SHAPE_PRIOR)
        return fit if isinstance(fit, ShapePriorFit) else None

    @property
    def free_shape(self) -> FreeShapeFit | None:
        fit = self.fit(Assumption.FREE_SHAPE)
        return fit if isinstance(fit, FreeShapeFit) else None

    @cached_property
    def _outcomes(self) -> dict[Assumption, Fit | str | None]:
        """Each fit, or the reason that there is none."""
        outcomes: dict[Assumption, Fit | str | None] = {}
        for assumption in Assumption:
            try:
                outcomes[assumption] = self._fitted(assumption)
            except DoesNotExistError as error:
                outcomes[assumption] = str(error)
        return outcomes

    def _fitted(self, assumption: Assumption) -> Fit | None:
        test, options = self.test, self.options
        level, one_sided = options.level, options.one_sided
        if assumption is Assumption.ASSUMED_SHAPE and options.shape is not None:
            return KnownShapeFit(
                test, shape=options.shape, level=level, one_sided=one_sided, method=options.interval
            )
        if assumption is Assumption.SHAPE_RANGE and (shapes := options.plausible_shapes):
            return ShapeRangeFit(
                test, shape_range=shapes, level=level, one_sided=one_sided, method=options.interval
            )
        if assumption is Assumption.SHAPE_PRIOR and options.shape_prior is not None:
            return ShapePriorFit(
                test,
                shape_prior=options.shape_prior,
                prior_scale=options.prior_scale,
                prior_failures=options.prior_failures,
                level=level,
                one_sided=one_sided,
            )
        if assumption is Assumption.FREE_SHAPE:
            return FreeShapeFit(test, level=level, one_sided=one_sided, method=options.interval)
        return None
