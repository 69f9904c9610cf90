"""The right value of each cell."""

import math
from functools import cache

from weibayes.audit.contract import Cell
from weibayes.errors import DoesNotExistError
from weibayes.stats.losses import InvariantLinex, SquaredError
from weibayes.stats.shrinkage import ThetaEstimator, comparison

_comparison = cache(comparison)


def estimators_of(
    cell: Cell,
) -> tuple[ThetaEstimator, ThetaEstimator, SquaredError | InvariantLinex]:
    """The cell's pre-test estimator, its reference, and the loss."""
    design = {name: cell[name] for name in ("m", "b", "significance")}
    return _comparison(cell["equation"], asymmetry=cell["a"], **design)


def right(cell: Cell, life_test: None = None) -> float:
    pretest, reference, loss = estimators_of(cell)
    top, bottom = (float(each.risk(cell["lambda"], loss)) for each in (reference, pretest))
    if math.isinf(top) or math.isinf(bottom):
        raise DoesNotExistError("a risk in this ratio is infinite, or exceeds 1e308")
    return top / bottom
