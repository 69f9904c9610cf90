"""The verdicts, departures and conclusions of the default build."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import MANN_FERTIG, MANN_FERTIG_TIMES, PAPERS, ROOT

from weibayes import LifeTest, papers, relative_risk
from weibayes.audit.contract import key
from weibayes.audit.results import PaperResults
from weibayes.papers.prakash_singh.derivations import derivations
from weibayes.papers.xie_yang_gaudoin import asides
from weibayes.stats.estimators.bayes import Posterior

ADDED = ["computed", "computed_se", "simulated", "simulated_se", "replica", "verdict", "cause"]
COUNTS = ["qualifier", "cases_true", "cases"]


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
    assert list(claims) == ["paper", "id", "claim", "verdict", "evidence", *COUNTS]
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
    assert claims.verdict["mean-rank-bias"] == "cannot be tested"
    for name in ("mttf-acceptable", "percentile-acceptable", "vii-away", "time-stopped"):
        assert claims.qualifier[name].startswith("by our threshold")
    typos = claims[claims.qualifier == "with a probable typo corrected"]
    assert set(typos.index) == {
        "4-a-hazard",
        "6-level",
        "2-linex-d1",
        "2-squared-d2",
        "constant-at-shape-one",
    }
    assert set(typos.verdict) == {"holds"}
    assert typos.evidence.str.contains("Taken literally, the statement fails").all()
    for name, text in {
        "summary": "For guesses within 25%, the statement holds in part (248 of 252 cases)",
        "4-alpha-hazard": "In the paper’s printed tables it is true in 25 of 25 cases",
        "factors-as-steps": "If a factor is a ratio, the statement fails",
    }.items():
        assert text in claims.evidence[name]


@pytest.mark.parametrize("paper", PAPERS)
def test_statements_do_not_read_the_configs_grid(build, paper):
    tables = papers.load(paper, "tables")
    printed = {key(each.inputs(label)) for each in tables.PAPER.tables for label in each.labels}
    assert printed <= set(map(key, tables.PAPER.cells(tables.THEIR_GRID)))
    record = json.loads((build.results / "work" / paper / "compared.json").read_bytes())
    found = papers.load(paper, "claims").claims(PaperResults.from_record(record | {"grids": {}}))
    built = pd.read_csv(build.results / "claims.csv").query("paper == @paper")
    assert [claim.to_row()["evidence"] for claim in found] == list(built.evidence)


def test_the_acceptable_cases_are_those_of_the_large_simulation(build):
    """The claims have a small simulation of their own, which is independent of this one."""
    grid = build.table(PAPERS[2], "grid_coverage").query("tested == 1 and r >= 10")
    grid = grid.assign(
        error=(grid.assumed_shape / grid["shape"] - 1).abs(),
        acceptable=1 - grid.computed < 1.5 * (1 - grid.level),
    ).query("error > 0")
    mean, lives = grid.query("target == 'mttf'"), grid.query("target == 'b_life' and p >= 0.25")
    evidence = pd.read_csv(build.results / "claims.csv", index_col="id").evidence
    findings = (ROOT / "docs/findings.md").read_text("utf-8")
    for name, cases in (
        ("mttf", mean.query("error < 0.101")),
        ("mttf", mean[mean["shape"] == 2]),
        ("mttf", mean[mean["shape"] == 0.5]),
        ("percentile", lives.query("error < 0.101")),
        ("percentile", lives),
    ):
        count = f"{cases.acceptable.sum()} of {len(cases)}"
        assert f"{count} cases" in evidence[f"{name}-acceptable"]
        assert f"| {count} |" in findings


def test_the_widths_at_a_large_prior_beta(build):
    alpha, beta, level = np.meshgrid([1.25, 1.5, 2.5, 5, 10, 20], [5, 10, 20], [0.9, 0.95, 0.99])
    squares, widths = np.square(MANN_FERTIG_TIMES), []
    for r in (3, 5, 10):
        # The next life, squared, has a Lomax distribution.
        total = beta + squares[:r].sum() + (13 - r) * squares[r - 1]
        lower, upper = np.sqrt(stats.lomax(alpha + r, scale=total).interval(level))
        widths.append(upper - lower)
    steady = (np.diff(widths, axis=0) > 0).all(axis=0)
    row = pd.read_csv(build.results / "claims.csv", index_col="id").loc["6-r-large-beta"]
    assert (row.cases_true, row.cases) == ((~steady).sum(), steady.size)


def test_a_wrong_closed_form_would_fail_its_check(monkeypatch):
    def verdicts():
        return {claim.id: claim.verdict for claim in derivations(MANN_FERTIG)}

    assert set(verdicts().values()) == {"holds"}
    # The total time on test, without the units that survived.
    total = LifeTest.log_total_time
    monkeypatch.setattr(
        LifeTest, "log_total_time", lambda _, shape: total(LifeTest(MANN_FERTIG_TIMES), shape)
    )
    failing = {name for name, verdict in verdicts().items() if verdict == "fails"}
    assert failing == {"3-squared-error", "4-remark-1", "5-limits"}
    monkeypatch.setattr(Posterior, "hazard", lambda self, time: 1)
    assert verdicts()["4-remark-2"] == "fails"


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
    ours = asides.time_stopped_coverage().query("fraction == 0.25 and level == 0.9").computed
    assert ours.item() == pytest.approx(covered.mean(), abs=0.015)
