"""The study as sums over blocks, and the rows that follow from the sums."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
from numpy.typing import NDArray

from weibayes.output.serialising import Json
from weibayes.simulation.samples import samples
from weibayes.simulation.tally import Streams, Sums
from weibayes.stats.data.design import Kind
from weibayes.stats.numerics.arrays import log
from weibayes.stats.quantities import BLife
from weibayes.study.cases import WIDTH_FROM_ONE_IN, StudyCase, StudyMethod
from weibayes.study.methods import Judged, Trial
from weibayes.study.rows import StudyRow

# Widths are counted in bins of ln ln(upper/lower). The last bin is open.
_EDGES = np.linspace(-6, 6, 241)


class Simulation:
    def __init__(self, cases: Sequence[StudyCase]):
        self.cases = cases

    def simulate(self, streams: Streams, size: int) -> Sums:
        """Each array runs over cases, true shapes, methods and quantities."""
        counts, widths = [], []
        for case in self.cases:
            labels = list(Kind).index(Kind(case.kind)), case.units, case.failures
            drawn = samples(case.design, streams(*labels), size, case.removals)
            trial = Trial(case, drawn.likelihood)
            judged = [trial.judged(shape, drawn.ran_on) for shape in case.true_shapes]
            counts.append([[_counts(each[method]) for method in StudyMethod] for each in judged])
            widths.append(
                [
                    [_histogram(each[method], shape) for method in StudyMethod]
                    for each, shape in zip(judged, case.true_shapes, strict=True)
                ]
            )
        return {"counts": np.array(counts), "widths": np.array(widths)}

    def summarise(self, sums: Sums, replicates: int) -> Json:
        rows = []
        for place in np.ndindex(sums["counts"].shape[:-1]):
            case = self.cases[place[0]]
            intervals, too_high, too_low = map(int, sums["counts"][place])
            high, high_se = _share(too_high, intervals)
            low, low_se = _share(too_low, intervals)
            rows.append(
                StudyRow(
                    design=case.kind,
                    units=case.units,
                    failures=case.failures,
                    true_shape=case.true_shapes[place[1]],
                    quantity=BLife(case.b_lives[place[3]] / 100).key,
                    method=list(StudyMethod)[place[2]],
                    level=case.level,
                    replicates=replicates,
                    no_fit=replicates - intervals,
                    too_high=high,
                    too_high_se=high_se,
                    too_low=low,
                    too_low_se=low_se,
                    median_width=_median(sums["widths"][place]),
                    width_samples=int(sums["widths"][place].sum()),
                    removals=" ".join(map(str, case.removals or ())),
                )
            )
        return [asdict(row) for row in rows]


def _counts(judged: Judged) -> NDArray[np.int64]:
    intervals = np.full(len(judged.widths), judged.fitted.sum())
    return np.column_stack([intervals, judged.too_high.sum(axis=1), judged.too_low.sum(axis=1)])


def _histogram(judged: Judged, true_shape: float) -> list[NDArray[np.int64]]:
    """Every method's widths come from the same samples, so that they compare closely."""
    found = []
    for widths in judged.widths[:, ::WIDTH_FROM_ONE_IN] / true_shape:
        bins = _EDGES.searchsorted(log(widths[~np.isnan(widths)]))
        found.append(np.bincount(np.maximum(bins, 1) - 1, minlength=_EDGES.size))
    return found


def _share(count: int, intervals: int) -> tuple[float, float]:
    if intervals == 0:
        return np.nan, np.nan
    share = count / intervals
    return share, float(np.sqrt(share * (1 - share) / intervals))


def _median(histogram: NDArray[np.int64]) -> float:
    """Of upper/lower. NaN if there is no width, and infinite if half are beyond the bins."""
    if not histogram.any():
        return np.nan
    below = np.append(0, np.cumsum(histogram))
    half = below[-1] / 2
    index = int(below.searchsorted(half)) - 1
    if index == _EDGES.size - 1:
        return np.inf
    inside = (half - below[index]) / histogram[index]
    return float(np.exp(np.exp(_EDGES[index] + inside * (_EDGES[1] - _EDGES[0]))))
