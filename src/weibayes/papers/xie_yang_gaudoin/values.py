"""Coverage has no closed form: the simulation supplies each recomputed value."""

import math

from weibayes.audit.contract import Cell


def right(cell: Cell, life_test: None = None) -> float:
    return math.nan
