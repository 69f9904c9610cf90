"""Conclusions (i) to (viii), the summary and the abstract."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from weibayes.audit.claims import Claim, Examiner
from weibayes.audit.results import Results, where
from weibayes.papers.shanubhogue_jiheel.tables import PAPER
from weibayes.papers.shanubhogue_jiheel.values import estimators_of, hashable, risk
from weibayes.stats.shrinkage import ThetaEstimator

_TEST = Examiner(["equation", "a", "significance", "m", "b", "lambda"], PAPER.symbols)


def _versus(grid: pd.DataFrame, *equations: tuple[int, int]) -> pd.DataFrame:
    pairs = [
        _TEST.pair(where(grid, equation=first), where(grid, equation=second), "equation").assign(
            equation=first
        )
        for first, second in equations
    ]
    return pd.concat(pairs, ignore_index=True)


def _highest_at(cases: pd.DataFrame, a: float) -> pd.DataFrame:
    return _TEST.pair(cases[cases.a == a], cases[cases.a != a], "a")


def _against_shrinkage(cases: pd.DataFrame) -> pd.DataFrame:
    risks = []
    for cell in cases.to_dict("records"):
        pretest, _, loss = estimators_of({str(name): value for name, value in cell.items()})
        plain = hashable(ThetaEstimator.shrinkage(cell["m"], b=cell["b"]))
        risks.append([risk(each, cell["lambda"], loss) for each in (plain, pretest)])
    return cases.assign(first=[pair[0] for pair in risks], second=[pair[1] for pair in risks])


def _trends(own: pd.DataFrame, near: pd.DataFrame) -> Iterator[Claim]:
    yield Claim(
        "i-b",
        "For λ from 0.75 to 1.25, both estimators’ relative risks rise with b.",
        *_TEST.trend(near, "b", 1),
    )
    yield Claim(
        "i-m-bs",
        "The relative risk of BS against D₁ falls as m rises.",
        *_TEST.trend(where(own, equation=[17, 20]), "m", -1),
    )
    yield Claim(
        "i-m-bl",
        "The relative risk of BL against D₂ rises with m.",
        *_TEST.trend(where(own, equation=[18, 21]), "m", 1),
    )
    yield Claim(
        "ii",
        "Both relative risks fall as the significance level α rises.",
        *_TEST.trend(own, "significance", -1),
    )


def _rankings(grid: pd.DataFrame) -> Iterator[Claim]:
    for name, text, pairs in (
        (
            "iii",
            "BL gains more over D₂ than BS does over D₁, under either loss.",
            _versus(grid, (18, 17), (21, 20)),
        ),
        (
            "iv",
            "Under squared error, BL gains most over D₂ at a = 0.5.",
            _highest_at(where(grid, equation=18), 0.5),
        ),
        (
            "v",
            "Both estimators gain more under squared error than under LINEX.",
            _versus(grid, (17, 20), (18, 21)),
        ),
        (
            "vi",
            "Under LINEX, both estimators gain most at a = 1.",
            _highest_at(where(grid, equation=[20, 21]), 1),
        ),
    ):
        yield Claim(name, text, *_TEST.exceeds(pairs))

    # Two relative risks with one reference give the ratio of the rivals' risks.
    squared, linex = (
        _versus(grid, pair)
        .assign(ratio=lambda pairs: pairs["first"] / pairs["second"])
        .drop(columns="equation")
        for pair in ((17, 19), (21, 22))
    )
    shown = "the ratio is {ratio:.4g}"
    away, linex = squared[squared["lambda"] != 1], linex[linex["lambda"] >= 1]
    yield Claim(
        "vii-away",
        "Away from λ = 1, BL’s squared-error risk is much greater than BS’s (read as 10% or more).",
        *_TEST.every(away, away.ratio - 1.1, shown),
    )
    at_one = where(squared, a=[0.5, 1], m=[grid.m.min(), grid.m.max()], **{"lambda": 1})
    side = np.where((at_one.a == 1) & (at_one.m < grid.m.max()), -1, 1)
    yield Claim(
        "vii-at-one",
        "At λ = 1, BL’s squared-error risk over BS’s is above 1 for a = 0.5; for a = 1 it crosses "
        "1 from below as m grows.",
        *_TEST.every(at_one, side * (at_one.ratio - 1), shown),
    )
    yield Claim(
        "viii",
        "For λ ≥ 1, BS has a greater LINEX risk than BL.",
        *_TEST.every(linex, linex.ratio - 1, shown),
    )


def claims(results: Results) -> Iterator[Claim]:
    grid = results.grids["relative_risk"]
    # Equation (17) does not involve a: count it once.
    own = grid[
        grid.equation.isin([18, 20, 21]) | ((grid.equation == 17) & (grid.a == grid.a.max()))
    ]
    near = own[own["lambda"].between(0.75, 1.25)]
    yield from _trends(own, near)
    yield from _rankings(grid)
    yield Claim(
        "summary",
        "Near λ = 1 (read as 0.75 to 1.25), BS beats D₁ and BL beats D₂ under both losses.",
        *_TEST.every(near, near.computed - 1, "the relative risk is {computed:.4g}"),
    )
    yield Claim(
        "abstract",
        "The pre-test estimators have less risk than the Bayes shrinkage estimator (12).",
        *_TEST.exceeds(_against_shrinkage(own), "a risk of {second:.4g} against {first:.4g}"),
    )
