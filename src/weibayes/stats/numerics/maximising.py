"""Many local maxima at once, of a smooth function of a few well-scaled parameters."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from weibayes.stats.numerics.arrays import Flags, Floats

# From points on the last two axes, a row for each, to their values.
Objective = Callable[[Floats], Floats]
_STEP, _LONGEST_MOVE, _FLATTEST = 1e-4, 2.0, 1e-4
_FRACTIONS = np.array([2, 1, 0.4, 0.1, 0.01])


class Maximum(NamedTuple):
    point: Floats
    value: Floats
    # Whether the search came to rest at a strict maximum, and did not run off towards an edge.
    found: Flags
    # Minus the matrix of second derivatives.
    curvature: Floats


def maximise(function: Objective, start: Floats, rounds: int = 60) -> Maximum:
    """Newton's method from each `start`, with derivatives by differences and a line search."""
    point = np.array(start, dtype=np.float64)
    for _ in range(rounds):
        value, slope, curvature = _derivatives(function, point)
        bends, axes = np.linalg.eigh(curvature)
        # Along an axis that bends the wrong way, the step still goes uphill.
        along = np.einsum("...ij,...i->...j", axes, slope) / np.maximum(abs(bends), _FLATTEST / 100)
        move = np.einsum("...ij,...j->...i", axes, np.clip(along, -_LONGEST_MOVE, _LONGEST_MOVE))
        tried = point[..., None, :] + _FRACTIONS[:, None] * move[..., None, :]
        values = _finite(function, tried)
        best = np.take_along_axis(tried, values.argmax(axis=-1)[..., None, None], axis=-2)[
            ..., 0, :
        ]
        gained = values.max(axis=-1) - value > 1e-10 + 1e-14 * abs(value)
        at_rest = abs(move).max(axis=-1) < 1e-3
        # So near the top, the values differ only by rounding, and the whole step is the best.
        point = np.where(at_rest[..., None], point + move, np.where(gained[..., None], best, point))
        if not (gained & (abs(move).max(axis=-1) > 1e-5)).any():
            break
    value = _finite(function, point[..., None, :])[..., 0]
    return Maximum(point, value, at_rest & (bends[..., 0] > _FLATTEST), curvature)


def _finite(function: Objective, points: Floats) -> Floats:
    with np.errstate(all="ignore"):
        values = function(points)
    return np.where(np.isfinite(values), values, -1e100)


@cache
def _stencil(size: int) -> Floats:
    """The centre; a step forward along each axis and each pair of axes; and the same back."""
    first, second = np.triu_indices(size, 1)
    axes = np.eye(size)
    forward = np.vstack([axes, axes[first] + axes[second]])
    return np.asarray(_STEP * np.vstack([np.zeros(size), forward, -forward]))


def _derivatives(function: Objective, point: Floats) -> tuple[Floats, Floats, Floats]:
    size = point.shape[-1]
    values = _finite(function, point[..., None, :] + _stencil(size))
    forward, back = np.split(values[..., 1:], 2, axis=-1)
    bends = (2 * values[..., :1] - forward - back) / _STEP**2
    first, second = np.triu_indices(size, 1)
    curvature = bends[..., :size, None] * np.eye(size)
    mixed = (bends[..., size:] - bends[..., first] - bends[..., second]) / 2
    curvature[..., first, second] = curvature[..., second, first] = mixed
    return values[..., 0], (forward - back)[..., :size] / (2 * _STEP), curvature
