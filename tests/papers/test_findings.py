"""The verdicts, departures and conclusions of the default build."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import PAPERS, ROOT

from weibayes import relative_risk
from weibayes.papers.xie_yang_gaudoin import asides

ADDED = ["computed", "computed_se", "simulated", "simulated_se", "replica", "verdict", "cause"]


def test_all_tables_follow_the_contract(build):
    printed = sorted((ROOT / "data" / "printed").glob("*/*.csv"))
    assert len(printed) == 17
    for path in printed:
        ours = build.results / "tables" / path.parent.name / path.name
        theirs, ours = (pd.read_csv(each, dtype=str) for each in (path, ours))
        assert list(ours) == [*theirs, *ADDED]
        assert ours[list(theirs)].equals(theirs)
        assert ours.replica.isna().equals(ours.cause.isna())


def test_verdict_counts(build):
    assert [build.verdicts(paper) for paper in PAPERS] == [
        {"explained": 436, "misprint": 4, "unexplained": 10},
        {"agrees": 42, "explained": 708, "misprint": 5, "unexplained": 1},
        {"agrees": 1845, "explained": 135},
        {"agrees": 900},
    ]


@pytest.mark.parametrize("paper", PAPERS[:3])
def test_every_departure_is_needed(build, paper):
    departures, causes = build.table(paper, "departures"), build.cells(paper).cause.dropna()
    assert (departures.matching > 3 * departures.matching_without).all()
    counted = causes.str.split(";").explode().value_counts()
    assert counted.to_dict() == dict(zip(departures.id, departures.cells, strict=True))


def test_the_grids_hold_what_the_papers_describe_but_do_not_print(build):
    assert set(build.table(PAPERS[0], "grid_estimates").prior_beta) == {0.5, 2, 5, 10, 20}
    at_99 = build.table(PAPERS[2], "grid_coverage").query("level == 0.99")
    assert set(at_99.target) == {"scale", "mttf", "b_life", "reliability"}


def test_conclusions(build):
    claims = pd.read_csv(build.results / "claims.csv")
    assert list(claims) == ["paper", "id", "claim", "verdict", "evidence"]
    assert not claims.duplicated(["paper", "id"]).any()
    assert claims.evidence[claims.verdict == "holds in part"].str.contains("Counterexample").all()
    verdicts = dict(zip(claims.id, claims.verdict, strict=True))
    # Each of these can be settled without a computer.
    assert verdicts["6-level"] == "holds"
    assert verdicts["6-beta"] == "holds"
    assert verdicts["4-a-hazard"] == "holds"
    assert verdicts["4-linex"] == "cannot be tested"
    assert verdicts["nominal"] == "holds"
    assert verdicts["early-lives-rise"] == "holds"
    assert verdicts["normal-kurtosis"] == "fails"
    assert verdicts["hazard-falls"] == verdicts["2-squared-d1"] == "holds"


def test_statements_are_judged_fairly(build):
    claims = pd.read_csv(build.results / "claims.csv", index_col="id")
    assert claims.claim.str.match("Section|Conclusion|Summary|Abstract").all()
    assert not claims.claim.duplicated().any()
    assert set(claims.verdict.filter(like="against-scale")) == {"cannot be tested"}
    hedged = claims.claim[claims.claim.str.contains("enerally")]
    assert hedged.str.contains("Judged as a tendency").all()
    for name, text in {
        "mttf-acceptable": "At 2 times, it holds in part (61 of 120 cases)",
        "percentile-acceptable": "At 2 times, it holds in part (312 of 540 cases)",
        "i-m-bs": "True in 72 of 72 cases",
        "6-level": "as section 6 calls it, it fails",
        "2-linex-d1": "their own equation (9), it holds",
        "factors-as-steps": "With a factor as a ratio, it fails",
    }.items():
        assert text in claims.evidence[name]


def test_the_summary_at_the_values_of_b_behind_their_tables():
    m, b, ratio, size = np.meshgrid([6, 9, 12], [4, 6, 8], [0.75, 1, 1.25], [0.01, 0.05])
    gains = [
        relative_risk(equation, m=m, b=b, ratio=ratio, significance=size, asymmetry=a) > 1
        for equation, a in [(17, 1), *((each, a) for each in (18, 20, 21) for a in (0.5, 1))]
    ]
    assert (np.sum(gains), np.size(gains)) == (374, 378)


def test_the_asides_against_direct_calculation():
    rng = np.random.default_rng(5)
    lives = np.sort(7 * rng.weibull(3, (4000, 20)), axis=1)
    ranks = stats.gumbel_l.ppf(np.arange(1, 21) / 21)
    slopes = [np.polyfit(np.log(each), ranks, 1)[0] for each in lives]
    assert asides.mean_rank_bias(20)[0] == pytest.approx(np.mean(slopes) / 3 - 1, abs=0.01)

    stop = stats.weibull_min.ppf(0.25, 3, scale=7)
    failures, pivot = (
        (lives < stop).sum(axis=1),
        2 * ((np.minimum(lives, stop) / 7) ** 3).sum(axis=1),
    )
    covered = abs(stats.chi2.cdf(pivot, 2 * failures) - 0.5) < 0.45
    ours = asides.time_stopped_coverage().query("share == 0.25 and level == 0.9").computed
    assert ours.item() == pytest.approx(covered.mean(), abs=0.015)
