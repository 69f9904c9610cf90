"""The question that every fit answers: a quantity's estimate and limits, and are they exact?"""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from weibayes.errors import InputError
from weibayes.stats.data.observations import Observations
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import (
    BLife,
    Confidence,
    Estimate,
    Hazard,
    Mttf,
    Quantity,
    Reliability,
    quantity_named,
)


class Fit(ABC):
    """A fit of `test`, under one assumption about the shape. Fractions and times may be arrays."""

    def __init__(self, test: Observations, level: float, one_sided: bool):
        if not isinstance(test, Observations):
            raise InputError(f"test must be a LifeTest or Observations, not {type(test).__name__}")
        self.test, self.confidence = test, Confidence(level, one_sided)
        self.level = float(level)
        self.likelihood = test.likelihood

    @abstractmethod
    def estimate(self, quantity: Quantity) -> Estimate[Floats]:
        """The one question behind each named method below."""

    @abstractmethod
    def is_exact(self, quantity: Quantity) -> bool:
        """Whether the limits hold their level in every repeat of the design, as assumed."""

    @property
    @abstractmethod
    def assumption(self) -> str:
        """What it takes the shape to be, in a few words."""

    def __repr__(self) -> str:
        data = f"{self.test.failures:,} failures of {self.test.units:,}"
        return f"<{type(self).__name__}: {self.assumption}; {data}; {self.confidence} limits>"

    def sketch(self, quantity: Quantity) -> Estimate[Floats]:
        """As `estimate`, but only as accurate as a drawing needs, however far from the data."""
        return self.estimate(quantity)

    def typical(self, quantity: Quantity) -> float:
        """The estimate, or where there is none, the lower limit."""
        found = self.sketch(quantity)
        value = found.lower if found.estimate is None else found.estimate
        return np.nan if value is None else float(value)

    def mttf(self) -> Estimate[Floats]:
        """The mean life, scale·Γ(1 + 1/shape), with its limits."""
        return self.estimate(Mttf())

    def b_life(self, fraction: ArrayLike) -> Estimate[Floats]:
        """The age scale·(−ln(1 − p))^(1/shape) by which a `fraction` p has failed, with limits."""
        return self.estimate(BLife(fraction))

    def reliability(self, time: ArrayLike) -> Estimate[Floats]:
        """The share exp(−(t/scale)^shape) that survives to `time` t, with its limits."""
        return self.estimate(Reliability(time))

    def hazard(self, time: ArrayLike) -> Estimate[Floats]:
        """The failure rate (shape/t)·(t/scale)^shape at `time` t, with its limits."""
        return self.estimate(Hazard(time))

    def interval(self, quantity: str, at: ArrayLike = np.nan) -> Estimate[Floats]:
        """A `quantity` by name: "scale", or one of the methods above, `at` its argument."""
        return self.estimate(quantity_named(quantity, at))
