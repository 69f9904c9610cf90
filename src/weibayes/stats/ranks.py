"""Plotting positions for probability paper."""

import numpy as np

from weibayes.stats.arrays import Floats
from weibayes.stats.life_test import LifeTest


def plotting_positions(test: LifeTest) -> tuple[Floats, Floats]:
    """Each failure row's time, and Benard's (rank − 0.3)/(n + 0.4) at Johnson's adjusted rank.

    A row of several failures is placed at the last of its ranks.
    """
    times, counts, at_risk = test.failure_rows()
    ranks = -(test.units + 1) * np.expm1(np.cumsum(np.log1p(-counts / (at_risk + 1))))
    return times, (ranks - 0.3) / (test.units + 0.4)
