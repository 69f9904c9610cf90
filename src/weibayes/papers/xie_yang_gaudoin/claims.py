"""The observations of sections 3 to 5, and the conclusions."""

from collections.abc import Iterator

import pandas as pd

from weibayes.audit.claims import Claim, Examiner, Outcome, fact, untestable
from weibayes.audit.results import Results, where
from weibayes.papers.xie_yang_gaudoin.tables import PAPER
from weibayes.stats.intervals import acceptable_coverage

_TEST = Examiner(["p", "shape", "assumed_shape", "level", "n", "r"], PAPER.symbols)
_COVERS = "coverage is {computed:.3f}"
_EFFECTS = "coverage is off by {first:.3g} against {second:.3g}"
_ACCEPTABLE = "acceptable (read as missing at most 1.5 times as often as stated)"


def _acceptable(cases: pd.DataFrame) -> Outcome:
    return _TEST.every(cases, cases.computed - cases.level.map(acceptable_coverage), _COVERS)


def _larger_effect(first: pd.DataFrame, second: pd.DataFrame, *apart: str) -> Outcome:
    return _TEST.exceeds(_TEST.pair(first, second, *apart, value="effect"), _EFFECTS)


def _mttf(mttf: pd.DataFrame, scale: pd.DataFrame) -> Iterator[Claim]:
    over, under = mttf[mttf.ratio > 1], mttf[mttf.ratio < 1]
    yield Claim(
        "over-specified",
        "Assuming too large a shape lowers the MTTF interval’s coverage.",
        *_TEST.every(over, over.level - over.computed, _COVERS),
    )
    raised = int((under.computed - under.level > 4 * under.computed_se).sum())
    yield Claim(
        "under-specified",
        "Assuming too small a shape can raise it.",
        *(
            fact(raised > 0, f"It does in {raised} of {len(under)} cases.")
            if len(under)
            else untestable()
        ),
    )
    yield Claim(
        "mttf-against-scale",
        "A wrong shape moves the scale interval’s coverage further from nominal than the MTTF "
        "interval’s (read as interval (6) on the same tests; the paper cites other work for it).",
        *_larger_effect(scale, mttf),
    )
    yield Claim(
        "mttf-acceptable",
        f"Unless censoring is heavy (read as r < n/2), the MTTF interval is {_ACCEPTABLE}.",
        *_acceptable(mttf[2 * mttf.r >= mttf.n]),
    )
    yield Claim(
        "mttf-acceptable-nearby",
        "Unless censoring is heavy, the MTTF interval is acceptable when the error in the shape is "
        "not large (read as up to 10%).",
        *_acceptable(mttf[(2 * mttf.r >= mttf.n) & mttf.ratio.between(0.9, 1.1)]),
    )
    yield Claim(
        "mttf-censoring",
        "With more failures observed, the MTTF interval’s coverage is off by less.",
        *_TEST.trend(mttf, "r", -1, "effect"),
    )
    by_ratio = Examiner(["ratio", "level", "n", "r"], {"ratio": "assumed/true shape"})
    yield Claim(
        "shape-half-against-two",
        "The MTTF interval is more affected at true shape 0.5 than at 2 (at an equal ratio of"
        " shapes).",
        *by_ratio.exceeds(
            by_ratio.pair(where(mttf, shape=0.5), where(mttf, shape=2), value="effect"), _EFFECTS
        ),
    )


def _percentiles(lives: pd.DataFrame, scale: pd.DataFrame) -> Iterator[Claim]:
    for suffix, words, cases in (
        ("", "", lives[lives.level != 0.99]),
        ("-99", " (At the 99% level.)", lives[lives.level == 0.99]),
    ):
        yield Claim(
            f"percentile-censoring{suffix}",
            f"With fewer failures, a percentile interval’s coverage is off by less.{words}",
            *_TEST.trend(cases, "r", 1, "effect"),
        )
        yield Claim(
            f"percentile-tail{suffix}",
            f"The lowest percentile is more affected than the highest.{words}",
            *_larger_effect(
                cases[cases.p == cases.p.min()],
                cases[(cases.p == cases.p.max()) & (cases.p > cases.p.min())],
                "p",
            ),
        )
    yield Claim(
        "percentile-acceptable",
        f"Outside the tail (read as p ≥ 0.25), a percentile interval is {_ACCEPTABLE}.",
        *_acceptable(lives[lives.p >= 0.25]),
    )
    yield Claim(
        "percentile-against-scale",
        "A wrong shape affects the scale interval’s coverage more than a percentile interval’s.",
        *_larger_effect(scale.merge(lives[["p"]].drop_duplicates(), how="cross"), lives),
    )


def claims(results: Results) -> Iterator[Claim]:
    grid = results.grids["coverage"]
    ratio = (grid.assumed_shape / grid["shape"]).round(12)
    grid = grid.assign(effect=(grid.computed - grid.level).abs(), ratio=ratio)
    wrong = grid[(grid.ratio != 1) & (grid.tested == 1)]
    scale, mttf = (where(wrong, target=target).drop(columns="p") for target in ("scale", "mttf"))
    lives = where(wrong, target="b_life")

    exact = where(grid, ratio=1, tested=1)
    yield Claim(
        "nominal",
        "At the true shape, every interval has its nominal coverage.",
        *_TEST.every(exact, 1e-9 - exact.effect, _COVERS),
    )
    yield from _mttf(mttf, scale)
    false = where(grid, tested=[0.5, 2], shape=2).drop(columns="p")
    false = false[(2 * false.r >= false.n) | (false.ratio > 0.8)]
    yield Claim(
        "false-mttf",
        "An MTTF that is out by a factor of 2 is seldom covered (read as under half the time), "
        "except under heavy censoring with a shape 20% or more too small.",
        *_TEST.every(
            false,
            0.5 - false.computed,
            "{tested:g} times the MTTF is covered with probability {computed:.3f}",
        ),
    )
    yield from _percentiles(lives, scale)
    pairs = _TEST.pair(lives, where(wrong, target="reliability")).drop(columns="computed_se")
    yield Claim(
        "reliability",
        "Reliability bounds behave as the percentile intervals do. (They are the same events.)",
        *_TEST.every(
            pairs, 1e-9 - (pairs["first"] - pairs["second"]).abs(), "{first} against {second}"
        ),
    )
    yield Claim(
        "shape-bias",
        "In practice a shape estimate is often biased by 10%.",
        *untestable("This rests on other work, and on no quantity that the paper defines."),
    )
