import json

import pandas as pd
import pytest

from weibayes.audit.claims import OUR_THRESHOLD, Claim, fact
from weibayes.audit.examiner import Examiner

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
    assert EXAMINER.trend(frame(*rows), "the risk", "x", 1).verdict == verdict


def test_the_evidence_gives_a_counterexample():
    assert EXAMINER.trend(frame([1, 2, 3], [0, 6, 5]), "the risk", "x", 1).evidence == (
        "It is true in 3 of 4 cases. Counterexample: the risk goes from 6 to 5 as λ goes from 1 "
        "to 2 (group = 1)."
    )


def test_noise_decides_nothing():
    outcome = EXAMINER.trend(frame([1, 2, 3, 2.99], error=0.01), "the risk", "x", 1)
    evidence = "It is true in 2 of 2 cases; simulation error leaves 1 more undecided."
    assert outcome == ("holds", evidence, 2, 2)
    assert (
        EXAMINER.trend(frame([1, 2, 3], error=1), "the risk", "x", 1).verdict == "cannot be tested"
    )


@pytest.mark.parametrize(
    ("values", "plain", "hedged"),
    [
        ([1, 2, 3, 4, 0], "holds in part", "holds"),
        ([1, 2, 3, 0], "holds in part", "holds in part"),
        ([1, 2, 0], "fails", "fails"),
    ],
)
def test_a_hedged_statement_is_a_tendency(values, plain, hedged):
    outcome = EXAMINER.trend(frame(values), "the risk", "x", 1)
    assert Claim("id", "Section 1", "It rises.", outcome).verdict == plain
    row = Claim("id", "Section 1", "It generally rises.", outcome, hedged=True).to_row()
    assert row["verdict"] == hedged
    assert ("as a tendency" in row["qualifier"]) == (plain != hedged)


HOLDS, FAILS = fact(True, "Yes."), fact(False, "No.")


@pytest.mark.parametrize(
    ("fields", "qualifier"),
    [
        ({}, ""),
        ({"otherwise": {"If so": HOLDS}}, ""),
        ({"otherwise": {"If so": FAILS}}, "on our reading"),
        ({"otherwise": {"If so": FAILS}, "basis": OUR_THRESHOLD}, "by our threshold"),
        ({"typo": "a sign", "literally": FAILS}, "with a probable typo corrected"),
    ],
)
def test_a_verdict_says_what_it_owes_to_us(fields, qualifier):
    claim = Claim("id", "Section 1", "It is so.", HOLDS, **fields)
    assert claim.to_row()["qualifier"] == qualifier
    assert Claim.from_json(json.loads(json.dumps(vars(claim)))) == claim
