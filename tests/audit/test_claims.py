import pandas as pd
import pytest

from weibayes.audit.claims import Examiner

EXAMINER = Examiner(["group", "x"], {"x": "λ"})


def frame(*rows, error=None):
    cells = [
        {"group": group, "x": x, "computed": value, "computed_se": error}
        for group, row in enumerate(rows)
        for x, value in enumerate(row)
    ]
    return pd.DataFrame(cells, dtype=float)


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([[1, 2, 3], [0, 1, 5]], "holds"),
        ([[1, 2, 3], [0, 6, 5]], "holds in part"),
        ([[1, 2, 2], [0, 6, 5]], "fails"),
        ([[1], [2]], "cannot be tested"),
    ],
)
def test_a_trend_is_judged_step_by_step(rows, verdict):
    assert EXAMINER.trend(frame(*rows), "x", 1).verdict == verdict


def test_the_evidence_gives_a_counterexample():
    assert EXAMINER.trend(frame([1, 2, 3], [0, 6, 5]), "x", 1).evidence == (
        "True in 3 of 4 cases. Counterexample: 6 at λ = 1, then 5 at 2 (group = 1)."
    )


def test_noise_decides_nothing():
    outcome = EXAMINER.trend(frame([1, 2, 3, 2.99], error=0.01), "x", 1)
    assert outcome == ("holds", "True in 2 of 2 cases (1 more are too close to call).")
    assert EXAMINER.trend(frame([1, 2, 3], error=1), "x", 1).verdict == "cannot be tested"
