import numpy as np
from numpy.testing import assert_allclose
from scipy import stats
from support import MANN_FERTIG, MANN_FERTIG_TIMES

from weibayes import analyze
from weibayes.analysis.figures import figures


def test_probability_paper_has_the_points_and_the_fitted_lines():
    paper = next(figures(analyze(MANN_FERTIG, shape=2)._results))
    series = {each.label: each for each in paper.series}
    assert_allclose(series["failures"].x, MANN_FERTIG_TIMES)
    benard = (np.arange(1, 11) - 0.3) / 13.4
    assert_allclose(stats.gumbel_l.cdf(series["failures"].y), benard)
    for label, life in {
        "assumed shape 2": stats.weibull_min(2, scale=np.sqrt(5.33033)),
        "shape 1.42": stats.weibull_min(1.4174571, scale=2.2731513),
    }.items():
        assert_allclose(stats.gumbel_l.cdf(series[label].y), life.cdf(series[label].x), rtol=1e-6)
    for height, label in paper.y_ticks.items():
        assert_allclose(100 * stats.gumbel_l.cdf(height), float(label.rstrip("%")))
