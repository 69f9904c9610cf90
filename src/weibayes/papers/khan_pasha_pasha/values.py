"""Each cell, recomputed from the paper's own definitions."""

from weibayes.audit.contract import Cell
from weibayes.stats.distribution import Weibull

MEASURE_FUNCTIONS = {
    "quartile_deviation": Weibull.quartile_deviation,
    "quartile_coefficient": Weibull.quartile_coefficient,
    "skewness": Weibull.quartile_skewness,
    "kurtosis": Weibull.percentile_kurtosis,
}


def right(cell: Cell, life_test: None = None) -> float:
    life = Weibull(cell["shape"], cell["scale"], cell["location"])
    if cell["grid"] == "b_lives":
        return float(life.b_life(cell["percent"] / 100))
    return float(MEASURE_FUNCTIONS[cell["quantity"]](life))
