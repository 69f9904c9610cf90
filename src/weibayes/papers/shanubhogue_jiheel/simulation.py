"""Progressive Type II life tests under three removal schemes, to check every relative risk."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from operator import itemgetter

import numpy as np

from weibayes.audit.contract import Cell
from weibayes.papers.shanubhogue_jiheel.values import estimators_of, risk
from weibayes.simulation.life_tests import log_totals, type_2_removals
from weibayes.simulation.means import NO_VARIANCE, power_sums, product_sum, ratio_and_error
from weibayes.simulation.tally import Streams, Sums
from weibayes.stats.estimators.losses import InvariantLinex, Loss, SquaredError
from weibayes.stats.estimators.shrinkage import ThetaEstimator
from weibayes.stats.numerics.arrays import Floats

# A pre-test estimator, its reference, the loss, and λ.
Case = tuple[ThetaEstimator, ThetaEstimator, SquaredError | InvariantLinex, float]
SCHEMES = ("first", "even", "last")
# Any shape gives the same risks; one other than 1 makes the estimators take the power.
_SHAPE = 1.5
# With fewer tests than this on the rare side of the pre-test, the sample variance is no guide.
_FEWEST_EVENTS = 30
_TOO_RARE = "the guess is accepted too seldom in this simulation to give an error bar"


def removals(scheme: str, m: int) -> list[int]:
    """Half of 2m units are removed: at the first failure, one at each, or at the last."""
    last = type_2_removals(2 * m, m)
    return {"first": last[::-1], "even": [1] * m, "last": last}[scheme]


def _loss_sums(mle: Floats, cases: Sequence[Case]) -> list[tuple[float, ...]]:
    """Σx, Σx², Σy, Σy² and Σxy of each reference's and rival's losses. Neighbours share work."""

    @lru_cache(maxsize=32)
    def estimates(estimator: ThetaEstimator, guess: float) -> Floats:
        return estimator.estimate(mle, guess=guess)

    @lru_cache(maxsize=32)
    def losses(estimator: ThetaEstimator, guess: float, loss: Loss) -> tuple[Floats, float, float]:
        values = loss(estimates(estimator, guess), 1.0)
        return values, *power_sums(values)

    sums = []
    for pretest, reference, loss, guess in cases:
        # A reference ignores the guess.
        theirs, *their_sums = losses(reference, 1.0, loss)
        ours, *our_sums = losses(pretest, guess, loss)
        sums.append((*their_sums, *our_sums, product_sum(theirs, ours)))
    return sums


class Simulation:
    def __init__(self, cells: Sequence[Cell]):
        self._cases: list[Case] = [(*estimators_of(cell), cell["lambda"]) for cell in cells]
        self._by_size = defaultdict(list)
        shared = itemgetter("b", "significance", "lambda")
        for row in sorted(range(len(cells)), key=lambda row: shared(cells[row])):
            self._by_size[int(cells[row]["m"])].append(row)

    def simulate(self, streams: Streams, size: int) -> Sums:
        sums = np.empty((len(SCHEMES), len(self._cases), 5))
        for index, scheme in enumerate(SCHEMES):
            for m, rows in self._by_size.items():
                mle = np.exp(log_totals(streams(index, m), size, removals(scheme, m), _SHAPE)) / m
                sums[index, rows] = _loss_sums(mle, [self._cases[row] for row in rows])
        return {"losses": sums}

    def summarise(self, sums: Sums, replicates: int) -> list[Cell]:
        """`simulated` pools the schemes; each also has columns of its own."""
        return [
            self._summarise(row, sums["losses"][:, row], replicates)
            for row in range(len(self._cases))
        ]

    def _summarise(self, row: int, sums: Floats, replicates: int) -> Cell:
        pretest, reference, loss, guess = self._cases[row]
        if not np.isfinite([risk(pretest, guess, loss), risk(reference, guess, loss)]).all():
            return {}
        note = ""
        if replicates * pretest.acceptance(guess) < _FEWEST_EVENTS:
            note = _TOO_RARE
        steepest = max(pretest.gamma, reference.gamma) / pretest.m
        if isinstance(loss, InvariantLinex) and 2 * loss.asymmetry * steepest >= 1:
            note = NO_VARIANCE
        found: dict[str, object] = {"note": note}
        parts = [("simulated", sums.sum(axis=0), len(SCHEMES) * replicates)]
        parts += [(f"simulated_{name}", sums[i], replicates) for i, name in enumerate(SCHEMES)]
        for name, totals, n in parts:
            found[name], error = ratio_and_error(totals[:2], totals[2:4], totals[4], n)
            found[f"{name}_se"] = np.nan if note else error
        return found
