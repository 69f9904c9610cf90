"""The four risks that section 2 gives in closed form, against the risks themselves."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from weibayes.audit.claims import Claim, Outcome
from weibayes.audit.examiner import Examiner
from weibayes.stats.estimators.losses import SQUARED_ERROR, InvariantLinex
from weibayes.stats.estimators.shrinkage import ThetaEstimator

# The risk at θ = 1, from m, a and the estimator's multiplier γ.
Formula = Callable[[float, float, float], float]


def _check(grid: pd.DataFrame, formula: Formula, *, d2: bool, linex: bool) -> Outcome:
    rows = []
    for m, a in grid[["m", "a"]].drop_duplicates().to_numpy():
        estimator = ThetaEstimator.d2(m, asymmetry=a) if d2 else ThetaEstimator.d1(m)
        right = float(estimator.risk(1, InvariantLinex(a) if linex else SQUARED_ERROR))
        if np.isfinite(right):
            rows.append((m, a, formula(m, a, float(estimator.gamma)), right))
    cases = pd.DataFrame(rows, columns=["m", "a", "stated", "right"], dtype=float)
    margin = 1e-6 - (cases.stated / cases.right - 1).abs()
    shown = "the formula gives {stated:.4g}, and the risk is {right:.4g}"
    return Examiner(["m", "a"], {}).every(cases, margin, shown)


def closed_forms(grid: pd.DataFrame) -> Iterator[Claim]:
    def linex_of_d1(sign: int) -> Outcome:
        return _check(
            grid,
            lambda m, a, g: np.exp(-a) * (1 - a * g / m) ** -m + sign * a * (1 - g) - 1,
            d2=False,
            linex=True,
        )

    def squared_of_d2(power: int) -> Outcome:
        return _check(
            grid, lambda m, a, g: g**power * (m + 1) / m - 2 * g + 1, d2=True, linex=False
        )

    yield Claim(
        "2-squared-d1",
        "Section 2",
        "The squared-error risk of D₁ is θ²/(m + 1).",
        _check(grid, lambda m, a, g: 1 / (m + 1), d2=False, linex=False),
    )
    yield Claim(
        "2-linex-d1",
        "Section 2",
        "The LINEX risk of D₁ is exp(−a)·(1 − aγ₁/m)^(−m) + a(1 − γ₁) − 1.",
        linex_of_d1(1),
        typo="our one scan has a minus sign before a(1 − γ₁), where their own equation (9) has a "
        "plus",
        literally=linex_of_d1(-1),
    )
    yield Claim(
        "2-squared-d2",
        "Section 2",
        "The squared-error risk of D₂ is θ²·(γ₂²(m + 1)/m − 2γ₂ + 1).",
        squared_of_d2(2),
        typo="our one scan lacks the square on the first γ₂, which their own equation (7) has",
        literally=squared_of_d2(1),
    )
    yield Claim(
        "2-linex-d2",
        "Section 2",
        "The LINEX risk of D₂ is (m + 1)·(exp(−a/(m + 1)) − 1) + a.",
        _check(grid, lambda m, a, g: (m + 1) * np.expm1(-a / (m + 1)) + a, d2=True, linex=True),
    )
