"""The p-value of a statistic among simulated repeats."""

from weibayes.stats.numerics.arrays import Floats

# One less than a round number, so that the usual sizes are met exactly.
REPLICATES = 1999


def simulated_p_value(observed: float, simulated: Floats) -> float:
    """Counts the data as one more repeat, so that the test never rejects too often."""
    return float((1 + (simulated >= observed * (1 - 1e-9)).sum()) / (1 + simulated.size))
