"""What the figures of an analysis share: the cases to overlay, and their limits as curves."""

from typing import NamedTuple

import numpy as np

from weibayes.analysis.case import Case
from weibayes.analysis.quoting import choice
from weibayes.analysis.results import Results
from weibayes.errors import DoesNotExistError
from weibayes.output.sections import label
from weibayes.stats.numerics.arrays import Floats
from weibayes.stats.quantities import Quantity

# As many as there are colours.
_MOST_OVERLAID = 7
# The figures' fonts have the Latin, Greek and Cyrillic letters, and little else.
_LAST_DRAWN = 0x4FF


class Layer(NamedTuple):
    """One case in a figure. Its `name` is safe to draw, and is empty if it is alone."""

    name: str
    case: Case
    colour: int


def layers(results: Results) -> list[Layer]:
    if not results.parts:
        return [Layer("", results.case, 0)]
    shown = list(results.parts.items())[:_MOST_OVERLAID]
    return [Layer(_drawn(name, i), part.case, i) for i, (name, part) in enumerate(shown)]


def _drawn(name: str, place: int) -> str:
    if max(map(ord, name)) > _LAST_DRAWN:
        return f"no. {place + 1}"
    # Matplotlib reads mathematics between $ signs, and hides a label that starts with _.
    text = label(name, 20).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def band_caption(results: Results) -> str:
    """For a caption: what the bands are."""
    case = results.case
    if results.parts:
        shown = (
            f" The first {_MOST_OVERLAID} are shown." if len(results.parts) > _MOST_OVERLAID else ""
        )
        kind = "group" if results.groups else "mode"
        return f"Each {kind} has the {case.confidence} limits that are quoted for it.{shown}"
    if (chosen := choice(case)) is None:
        return ""
    shape = chosen.assumption.phrase(case.options)
    if case.test.failures == 0 and chosen.fit is not case.shape_prior:
        return f"With no failures there is only a one-sided bound, here for a shape of {shape}."
    return f"The band has the {case.confidence} limits at each age, if the shape is {shape}."


class Curves(NamedTuple):
    """NaN where a value does not exist."""

    estimate: Floats
    lower: Floats
    upper: Floats


def curves(case: Case, quantity: Quantity, size: int) -> Curves | None:
    """Under the assumption that is quoted. A range takes its estimate from the assumed shape."""
    if (chosen := choice(case)) is None:
        return None
    try:
        found = chosen.fit.sketch(quantity)
    except DoesNotExistError:
        return None
    best = found.estimate
    if best is None and case.assumed_shape:
        best = case.assumed_shape.estimate(quantity).estimate
    missing = np.full(size, np.nan)
    return Curves(*(missing if each is None else each for each in (best, found.lower, found.upper)))


def time_label(case: Case) -> str:
    return f"Age, in {case.time_unit or 'the data’s unit'}"
