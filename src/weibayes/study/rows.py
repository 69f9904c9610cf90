"""One line of `interval_methods.csv`."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class StudyRow:
    """The errors are fractions of the samples that gave an interval. A width is upper ÷ lower."""

    design: str
    units: int
    failures: int
    true_shape: float
    quantity: str
    method: str
    level: float
    replicates: int
    no_fit: int
    too_high: float
    too_high_se: float
    too_low: float
    too_low_se: float
    median_width: float
    width_samples: int
    removals: str
    truth: str
    weibull_rejected: float
