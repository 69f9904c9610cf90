"""The observations of sections 3 to 5, and the conclusions."""

from collections.abc import Iterator
from functools import cache

import pandas as pd
from scipy.special import gamma

from weibayes.audit.claims import OUR_THRESHOLD, Claim, Outcome, fact, untestable
from weibayes.audit.examiner import Examiner
from weibayes.audit.results import PaperResults, where
from weibayes.papers.xie_yang_gaudoin import asides
from weibayes.papers.xie_yang_gaudoin.simulation import Simulation
from weibayes.papers.xie_yang_gaudoin.tables import PAPER, THEIR_GRID
from weibayes.simulation.tally import block_streams

_TEST = Examiner(["p", "shape", "assumed_shape", "level", "r"], PAPER.symbols)
_COVERS = "coverage is {computed:.3f}"
_ACCEPTABLE = "an “acceptable” interval misses at most 1.5 times as often as its level says"
_HEAVY = "heavy censoring means that fewer than half of the units fail"
_NO_SOURCE = "We do not have that study, so we do not know its design or its results."


@cache
def their_grid() -> pd.DataFrame:
    """Each coverage, its ratio of shapes, and its distance from the stated level.

    The simulation is its own, since the config's may lack some of these cells.
    """
    cells = PAPER.cells(THEIR_GRID)
    simulation = Simulation(cells)
    sums = simulation.simulate(block_streams(0, 0), asides.RUNS)
    grid = pd.DataFrame(cells).join(pd.DataFrame(simulation.summarise(sums, asides.RUNS)))
    ratio = (grid.assumed_shape / grid["shape"]).round(12)
    return grid.assign(effect=(grid.computed - grid.level).abs(), ratio=ratio)


def misspecified(grid: pd.DataFrame, target: str) -> pd.DataFrame:
    cases = grid[(grid.ratio != 1) & (grid.tested == 1) & (grid.target == target)]
    return cases.drop(columns="p") if target in ("scale", "mttf") else cases


def larger_effect(first: pd.DataFrame, second: pd.DataFrame, *apart: str) -> Outcome:
    shown = "coverage is off by {first:.3g} at the low percentile, and {second:.3g} at the high"
    return _TEST.exceeds(_TEST.pair(first, second, *apart, value="effect"), shown)


def _acceptable(cases: pd.DataFrame, times: float = 1.5) -> Outcome:
    outcome = _TEST.every(cases, times * (1 - cases.level) - (1 - cases.computed), _COVERS)
    # These figures need no threshold, so a reader can apply their own.
    covers = where(cases, level=0.95).computed
    spread = (
        f" The 95% interval has a median coverage of {covers.median():.1%}, and a lowest of "
        f"{covers.min():.1%}."
    )
    return outcome._replace(evidence=outcome.evidence + spread)


def _within(cases: pd.DataFrame, error: float) -> pd.DataFrame:
    return cases[(cases.ratio - 1).abs().round(9) <= error]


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
        f"Coverage rises in {raised.sum()} of {len(under)} cases, and in {raised[best].sum()} of "
        f"{best.sum()} that meet all three conditions (within 10% of the true shape)."
    )
    yield Claim(
        "under-specified",
        "Section 3",
        "Assuming too small a shape may raise that coverage, especially at a true shape above 1, "
        "near the truth, and without censoring.",
        fact(bool(raised.any()), evidence),
    )

    def variance_rises(power: "pd.Series[float]", along: str) -> Outcome:
        """That of E^power, for a unit exponential E."""
        cases = mttf.assign(variance=gamma(1 + 2 * power) - gamma(1 + power) ** 2)
        cases = cases[["shape", along, "variance"]].drop_duplicates()
        return _TEST.trend(cases, "the variance", along, 1, "variance")

    yield Claim(
        "smaller-variance",
        "Section 3",
        "Their explanation of that rise is that the variance is smaller when the shape is smaller.",
        variance_rises(mttf.ratio, "assumed_shape"),
        reading="they do not say which shape or which variance; we take the assumed shape, and "
        "the variance of the transformed times (t/scale)^shape that the interval adds up",
        otherwise={
            "If it means the variance of a Weibull life with that shape": variance_rises(
                1 / mttf.assumed_shape, "assumed_shape"
            )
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
        "The chance of covering an MTTF that is wrong by a factor of 2 is low, except under heavy "
        "censoring with a large under-specification of the shape.",
        seldom(0.5, 0.8),
        reading=f"“low” means under 50%, “large” means 20% or more, and {_HEAVY}",
        otherwise={
            "If “large” means 10% or more": seldom(0.5, 0.9),
            "If “low” means under 25%": seldom(0.25, 0.8),
        },
        basis=OUR_THRESHOLD,
    )


def _half_against_two(mttf: pd.DataFrame) -> Claim:
    def at_equal(measure: str, name: str) -> Outcome:
        examiner = Examiner([measure, "level", "r"], {measure: name})
        cases = mttf.assign(error=(mttf.assumed_shape - mttf["shape"]).round(9))
        pairs = examiner.pair(where(cases, shape=0.5), where(cases, shape=2), value="effect")
        return examiner.exceeds(
            pairs, "coverage is off by {first:.3g} at shape 0.5, and {second:.3g} at shape 2"
        )

    return Claim(
        "shape-half-against-two",
        "Section 3",
        "A wrong shape seems to affect the MTTF interval more at true shape 0.5 than at 2.",
        at_equal("error", "error in the shape"),
        reading="we compare at the same absolute error in the shape, which is how they measure it",
        otherwise={"At the same ratio of assumed to true shape": at_equal("ratio", "ratio")},
        hedged=True,
    )


def _percentiles(lives: pd.DataFrame) -> Iterator[Claim]:
    for suffix, section, cases in (
        ("", "Section 4", lives[lives.level != 0.99]),
        ("-99", "Section 4, on the 99% level", lives[lives.level == 0.99]),
    ):
        yield Claim(
            f"percentile-censoring{suffix}",
            section,
            "Generally, the fewer the failures, the less a wrong shape affects the interval for a "
            "percentile.",
            _TEST.trend(cases, "the distance from the stated level", "r", 1, "effect"),
            hedged=True,
        )
        lowest, highest = (where(cases, p=p) for p in (cases.p.min(), cases.p.max()))
        yield Claim(
            f"percentile-tail{suffix}",
            section,
            "A wrong shape seems to affect a low percentile more than a high one.",
            larger_effect(lowest, highest, "p"),
            reading="we compare their lowest percentile with their highest",
            hedged=True,
        )


def _conclusions(mttf: pd.DataFrame, lives: pd.DataFrame) -> Iterator[Claim]:
    light = mttf[2 * mttf.r >= mttf.n]
    yield Claim(
        "mttf-acceptable",
        "Summary, and sections 1, 3 and 6",
        "Unless censoring is heavy, an interval for the mean life from an assumed shape is "
        "generally acceptable, especially when the error in that shape is not large.",
        _acceptable(_within(light, 0.1)),
        reading=f"{_ACCEPTABLE}, an error that is “not large” is at most 10%, and {_HEAVY}",
        otherwise={
            "With errors of up to 20%": _acceptable(_within(light, 0.2)),
            "With all their errors at true shape 2 (up to 25%)": _acceptable(where(light, shape=2)),
            "With all those at true shape 0.5 (up to 60%), which they flag as worse": _acceptable(
                where(light, shape=0.5)
            ),
            "If it may miss twice as often as its level says": _acceptable(_within(light, 0.1), 2),
        },
        hedged=True,
        basis=OUR_THRESHOLD,
        main=True,
    )
    body, tail = lives[(lives.p >= 0.25) & (2 * lives.r >= lives.n)], lives[lives.p < 0.25]
    yield Claim(
        "percentile-acceptable",
        "Summary, and sections 1 and 6",
        "Except under heavy censoring or in the tail (below B25), such intervals for a percentile "
        "or a reliability are generally acceptable.",
        _acceptable(body),
        reading=f"{_ACCEPTABLE}, and {_HEAVY}; here they set no condition on the error in the "
        "shape, so all their errors count (up to 60%)",
        otherwise={
            "With errors of up to 10%": _acceptable(_within(body, 0.1)),
            "At true shape 2 alone": _acceptable(where(body, shape=2)),
            "If it may miss twice as often as its level says": _acceptable(body, 2),
        },
        hedged=True,
        basis=OUR_THRESHOLD,
        main=True,
    )
    halved = int((tail.computed < tail.level / 2).sum())
    yield Claim(
        "tail-warning",
        "Summary, and sections 1, 4 and 6",
        "In the tail (B1 to B10) a wrong shape could have a large effect, so they exclude the "
        "tail from their advice.",
        fact(halved > 0, f"Coverage is under half of its level in {halved} of {len(tail)} cases."),
    )
    for name, subject in (("mttf", "the MTTF"), ("percentile", "percentiles and reliability")):
        yield Claim(
            f"{name}-against-scale",
            "Section 6",
            f"For {subject}, a wrong shape seems to matter much less than Keats et al. found "
            "for the scale.",
            untestable(_NO_SOURCE),
        )


def claims(results: PaperResults) -> Iterator[Claim]:
    grid = their_grid()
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
