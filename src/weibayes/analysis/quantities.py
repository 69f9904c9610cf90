"""The quantities that an analysis reports, and their form in its results."""

import math
from typing import Any

from weibayes.stats.intervals import Quantity

Targets = dict[str, tuple[Quantity, float]]
LABELS = {
    "shape": "Shape",
    "scale": "Scale",
    "mttf": "MTTF",
    "b1": "B1 life",
    "b10": "B10 life",
    "b50": "B50 life",
    "reliability": "Reliability",
    "hazard": "Hazard",
}
AT_MISSION = {"reliability": None, "hazard": None}


def targets(mission_time: float | None) -> Targets:
    """Each result's name, with its quantity and the fraction or time that it is taken at."""
    found: Targets = {"scale": ("scale", math.nan), "mttf": ("mttf", math.nan)}
    found |= {f"b{percent}": ("b_life", percent / 100) for percent in (1, 10, 50)}
    if mission_time is not None:
        found |= {"reliability": ("reliability", mission_time), "hazard": ("hazard", mission_time)}
    return found


def estimated(estimate: Any, lower: Any = None, upper: Any = None) -> dict[str, float | None]:
    values = {"estimate": estimate, "lower": lower, "upper": upper}
    return {name: None if value is None else float(value) for name, value in values.items()}
