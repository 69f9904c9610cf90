"""The observations of sections 3 to 5, and the conclusions."""

from collections.abc import Iterator

import pandas as pd
from scipy.special import gamma

from weibayes.audit.claims import Claim, Outcome, fact, untestable
from weibayes.audit.examiner import Examiner
from weibayes.audit.results import PaperResults, where
from weibayes.papers.xie_yang_gaudoin import asides
from weibayes.papers.xie_yang_gaudoin.tables import PAPER

_TEST = Examiner(["p", "shape", "assumed_shape", "level", "n", "r"], PAPER.symbols)
_COVERS = "coverage is {computed:.3f}"
_ACCEPTABLE = "missing at most 1.5 times as often as stated"
_NO_SOURCE = "We do not have that study, and interval (6) is no stand-in for it."


def with_effects(results: PaperResults) -> pd.DataFrame:
    """The grid, with the ratio of shapes, and how far each coverage is from its level."""
    grid = results.grids["coverage"]
    ratio = (grid.assumed_shape / grid["shape"]).round(12)
    return grid.assign(effect=(grid.computed - grid.level).abs(), ratio=ratio)


def misspecified(grid: pd.DataFrame, target: str) -> pd.DataFrame:
    cases = grid[(grid.ratio != 1) & (grid.tested == 1) & (grid.target == target)]
    return cases.drop(columns="p") if target in ("scale", "mttf") else cases


def larger_effect(first: pd.DataFrame, second: pd.DataFrame, *apart: str) -> Outcome:
    shown = "coverage is off by {first:.3g} at the low percentile, and {second:.3g} at the high"
    return _TEST.exceeds(_TEST.pair(first, second, *apart, value="effect"), shown)


def _acceptable(cases: pd.DataFrame, times: float = 1.5) -> Outcome:
    return _TEST.every(cases, times * (1 - cases.level) - (1 - cases.computed), _COVERS)


def _directions(mttf: pd.DataFrame) -> Iterator[Claim]:
    over, under = mttf[mttf.ratio > 1], mttf[mttf.ratio < 1]
    yield Claim(
        "over-specified",
        "Section 3",
        "Assuming too large a shape generally lowers the MTTF interval’s coverage.",
        _TEST.every(over, over.level - over.computed, _COVERS),
        hedged=True,
    )
    raised = under.computed - under.level > 4 * under.computed_se
    best = (under["shape"] > 1) & (under.ratio >= 0.9) & (under.r == under.n)
    evidence = (
        f"It does in {raised.sum()} of {len(under)} cases, and in {raised[best].sum()} of "
        f"{best.sum()} that meet all three conditions (within 10% of the true shape)."
    )
    yield Claim(
        "under-specified",
        "Section 3",
        "Assuming too small a shape may raise it, especially at a true shape above 1, near the "
        "truth, and without censoring.",
        fact(bool(raised.any()), evidence) if len(under) else untestable(),
    )

    def variance_rises(power: "pd.Series[float]", along: str) -> Outcome:
        """That of E^power, for a unit exponential E."""
        cases = mttf.assign(variance=gamma(1 + 2 * power) - gamma(1 + power) ** 2)
        cases = cases[["shape", along, "variance"]].drop_duplicates()
        return _TEST.trend(cases, "the variance", along, 1, "variance")

    yield Claim(
        "smaller-variance",
        "Section 3",
        "That is because a smaller shape goes with a smaller variance.",
        variance_rises(mttf.ratio, "assumed_shape"),
        reading="the variance of the transformed times (t/scale)^shape, which the interval adds up",
        otherwise={
            "Of the lifetime itself": variance_rises(1 / mttf.assumed_shape, "assumed_shape")
        },
    )


def _false_mttf(grid: pd.DataFrame) -> Claim:
    def seldom(below: float, excepted_ratio: float) -> Outcome:
        cases = where(grid, tested=[0.5, 2], shape=2).drop(columns="p")
        cases = cases[(2 * cases.r >= cases.n) | (cases.ratio > excepted_ratio)]
        shown = "{tested:g} times the MTTF is covered with probability {computed:.3f}"
        return _TEST.every(cases, below - cases.computed, shown)

    return Claim(
        "false-mttf",
        "Section 3",
        "An MTTF that is out by a factor of 2 has low coverage, except under heavy censoring "
        "with a large under-specification.",
        seldom(0.5, 0.8),
        reading="low is under 50%, heavy is r < n/2, and large is 20% or more",
        otherwise={
            "With large as 10% or more": seldom(0.5, 0.9),
            "With low as under 25%": seldom(0.25, 0.8),
        },
    )


def _half_against_two(mttf: pd.DataFrame) -> Claim:
    def at_equal(measure: str, name: str) -> Outcome:
        examiner = Examiner([measure, "level", "n", "r"], {measure: name})
        cases = mttf.assign(error=(mttf.assumed_shape - mttf["shape"]).round(9))
        pairs = examiner.pair(where(cases, shape=0.5), where(cases, shape=2), value="effect")
        return examiner.exceeds(
            pairs, "coverage is off by {first:.3g} at 0.5, and {second:.3g} at 2"
        )

    return Claim(
        "shape-half-against-two",
        "Section 3",
        "A wrong shape seems to affect the MTTF interval more at true shape 0.5 than at 2.",
        at_equal("error", "error in the shape"),
        reading="at the same error in the shape, as they measure it",
        otherwise={"At the same ratio of assumed to true shape": at_equal("ratio", "ratio")},
        hedged=True,
    )


def _percentiles(lives: pd.DataFrame) -> Iterator[Claim]:
    for suffix, section, cases in (
        ("", "Section 4", lives[lives.level != 0.99]),
        ("-99", "Section 4, of the 99% level", lives[lives.level == 0.99]),
    ):
        yield Claim(
            f"percentile-censoring{suffix}",
            section,
            "Generally, the fewer the failures, the less a percentile interval is affected.",
            _TEST.trend(cases, "the distance from the stated level", "r", 1, "effect"),
            hedged=True,
        )
        lowest = cases[cases.p == cases.p.min()]
        highest = cases[(cases.p == cases.p.max()) & (cases.p > cases.p.min())]
        yield Claim(
            f"percentile-tail{suffix}",
            section,
            "The effect seems larger at a low percentile than at a high one.",
            larger_effect(lowest, highest, "p"),
            reading="the lowest percentile against the highest",
            hedged=True,
        )


def _conclusions(mttf: pd.DataFrame, lives: pd.DataFrame) -> Iterator[Claim]:
    light = mttf[2 * mttf.r >= mttf.n]
    yield Claim(
        "mttf-acceptable",
        "Summary, and sections 1, 3 and 6",
        "Unless censoring is heavy, the MTTF interval is generally acceptable, especially "
        "where the error in the shape is not large.",
        _acceptable(light),
        reading=f"{_ACCEPTABLE}, over all their assumed shapes; heavy is r < n/2",
        otherwise={
            "At 2 times": _acceptable(light, 2),
            "With the shape within 10%": _acceptable(light[light.ratio.between(0.9, 1.1)]),
        },
        hedged=True,
    )
    body, tail = lives[lives.p >= 0.25], lives[lives.p < 0.25]
    yield Claim(
        "percentile-acceptable",
        "Summary, and sections 1 and 6",
        "Outside the tail (their p ≥ 0.25), percentile and reliability intervals are generally "
        "acceptable.",
        _acceptable(body),
        reading=f"{_ACCEPTABLE}, over all their assumed shapes",
        otherwise={
            "At 2 times": _acceptable(body, 2),
            "Leaving out heavy censoring": _acceptable(body[2 * body.r >= body.n]),
            "With the shape within 10%": _acceptable(body[body.ratio.between(0.9, 1.1)]),
        },
        hedged=True,
    )
    halved = int((tail.computed < tail.level / 2).sum())
    yield Claim(
        "tail-warning",
        "Summary, and sections 1, 4 and 6",
        "In the tail the effect could be large, and they exclude it from their advice.",
        fact(halved > 0, f"Coverage is under half its level in {halved} of {len(tail)} cases.")
        if len(tail)
        else untestable(),
    )
    for name, subject in (("mttf", "the MTTF"), ("percentile", "percentiles and reliability")):
        yield Claim(
            f"{name}-against-scale",
            "Section 6",
            f"For {subject}, the effect seems much less than Keats et al. found for the scale.",
            untestable(_NO_SOURCE),
        )


def claims(results: PaperResults) -> Iterator[Claim]:
    grid = with_effects(results)
    mttf, lives = misspecified(grid, "mttf"), misspecified(grid, "b_life")
    exact = where(grid, ratio=1, tested=1)
    yield asides.time_stopped()
    yield Claim(
        "nominal",
        "Section 3",
        "At the true shape, the intervals have their stated coverage.",
        _TEST.every(exact, 1e-9 - exact.effect, _COVERS),
    )
    yield from _directions(mttf)
    yield _false_mttf(grid)
    yield _half_against_two(mttf)
    yield from _percentiles(lives)
    pairs = _TEST.pair(lives, misspecified(grid, "reliability")).drop(columns="computed_se")
    shown = "coverage is {first:.4f} for the percentile, and {second:.4f} for the reliability"
    yield Claim(
        "reliability",
        "Section 5",
        "Bounds on reliability behave much as the percentile intervals do.",
        _TEST.every(pairs, 1e-9 - (pairs["first"] - pairs["second"]).abs(), shown),
    )
    yield from _conclusions(mttf, lives)
    yield from asides.biases()
