"""Conclusions (i) to (viii), their summary, and the abstract."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from weibayes.audit.claims import Claim, Outcome, fact, untestable
from weibayes.audit.examiner import Examiner
from weibayes.audit.results import PaperResults, where
from weibayes.papers.shanubhogue_jiheel.closed_forms import closed_forms
from weibayes.papers.shanubhogue_jiheel.tables import CAPTIONS, PAPER
from weibayes.papers.shanubhogue_jiheel.values import estimators_of, hashable, risk
from weibayes.stats.estimators.shrinkage import ThetaEstimator

_TEST = Examiner(
    ["equation", "a", "significance", "m", "b", "lambda"],
    {**PAPER.symbols, **{f"equation={number}": text for number, text in CAPTIONS.items()}},
)
_RISK = "the relative risk"
_NEAR = (0.75, 1.25)
# From the grid, or the part of it that a reading keeps, to an outcome.
Check = Callable[[pd.DataFrame], Outcome]


def _own(grid: pd.DataFrame) -> pd.DataFrame:
    """Each estimator against its own fallback. Equation (17) does not involve a: count it once."""
    own = where(grid, equation=[17, 18, 20, 21])
    return own.drop(own.index[(own.equation == 17) & (own.a != grid.a.max())])


def _near(grid: pd.DataFrame) -> pd.DataFrame:
    return grid[grid["lambda"].between(*_NEAR)]


def _versus(grid: pd.DataFrame, *equations: tuple[int, int]) -> pd.DataFrame:
    pairs = [
        _TEST.pair(where(grid, equation=first), where(grid, equation=second), "equation").assign(
            equation=first
        )
        for first, second in equations
    ]
    return pd.concat(pairs, ignore_index=True)


def _risk_ratio(grid: pd.DataFrame, first: int, second: int) -> pd.DataFrame:
    """Two relative risks with one reference give the second rival's risk over the first's."""
    pairs = _versus(grid, (first, second)).drop(columns="equation")
    return pairs.assign(ratio=pairs["first"] / pairs["second"])


def _highest_at(cases: pd.DataFrame, a: float) -> Outcome:
    pairs = _TEST.pair(cases[cases.a == a], cases[cases.a != a], "a")
    return _TEST.exceeds(
        pairs, f"{_RISK} is {{first:.4g}} at a = {a:g}, and {{second:.4g}} at another a"
    )


def _bl_gains_more(grid: pd.DataFrame) -> Outcome:
    shown = "BL’s relative risk is {first:.4g}, and BS’s {second:.4g}"
    return _TEST.exceeds(_versus(grid, (18, 17), (21, 20)), shown)


def _squared_gains_more(grid: pd.DataFrame) -> Outcome:
    shown = f"{_RISK} is {{first:.4g}} under squared error, and {{second:.4g}} under LINEX"
    return _TEST.exceeds(_versus(grid, (17, 20), (18, 21)), shown)


def _bl_costs_more(grid: pd.DataFrame, margin: float) -> Outcome:
    away = _risk_ratio(grid[grid["lambda"] != 1], 17, 19)
    return _TEST.every(away, away.ratio - margin, "BL’s risk is {ratio:.4g} times BS’s")


def _at_a_right_guess(grid: pd.DataFrame) -> Outcome:
    ends = [grid.m.min(), grid.m.max()]
    cases = where(_risk_ratio(grid, 17, 19), a=[0.5, 1], m=ends, **{"lambda": 1})
    side = np.where((cases.a == 1) & (cases.m < ends[1]), -1, 1)
    return _TEST.every(cases, side * (cases.ratio - 1), "BL’s risk is {ratio:.4g} times BS’s")


def _bs_costs_more(grid: pd.DataFrame) -> Outcome:
    cases = _risk_ratio(grid[grid["lambda"] >= 1], 21, 22)
    return _TEST.every(cases, cases.ratio - 1, "BS’s risk is {ratio:.4g} times BL’s")


def _neither_dominates(grid: pd.DataFrame) -> Outcome:
    ratios = _risk_ratio(grid[grid["lambda"] < 1], 21, 22).ratio.dropna()
    wins = int((ratios > 1).sum())
    evidence = f"On the right values, BL has the lower risk in {wins} of {len(ratios)} cases."
    if 0 < wins < len(ratios):
        return fact(True, evidence)
    return untestable(f"They say what they could not find, and do not deny it. {evidence}")


def _gains(cases: pd.DataFrame) -> Outcome:
    return _TEST.every(cases, cases.computed - 1, f"{_RISK} is {{computed:.4g}}")


def _beats_shrinkage(grid: pd.DataFrame) -> Outcome:
    cases, risks = _own(grid), []
    for cell in cases.to_dict("records"):
        pretest, _, loss = estimators_of({str(name): value for name, value in cell.items()})
        plain = hashable(ThetaEstimator.shrinkage(cell["m"], b=cell["b"]))
        risks.append([risk(each, cell["lambda"], loss) for each in (plain, pretest)])
    pairs = cases.assign(first=[pair[0] for pair in risks], second=[pair[1] for pair in risks])
    return _TEST.exceeds(
        pairs, "the pre-test estimator’s risk is {second:.4g}, and that of (12) {first:.4g}"
    )


def claims(results: PaperResults) -> Iterator[Claim]:
    grid = results.grids["relative_risk"]
    shrinking = grid[grid.b > 2]

    def claim(name: str, statement: str, check: Check, reading: str = "", **others: Check) -> Claim:
        """Judged where the estimators shrink, as in every printed row; then with b = 2 too."""
        otherwise = {words: other(shrinking) for words, other in others.items()}
        otherwise["Counting b = 2"] = check(grid)
        section = f"Conclusion ({name.partition('-')[0]})"
        reading = f"{reading}; b > 2" if reading else "b > 2"
        return Claim(name, section, statement, check(shrinking), reading, otherwise)

    def in_m(equations: list[int], sign: int) -> Check:
        return lambda cases: _TEST.trend(where(_own(cases), equation=equations), _RISK, "m", sign)

    yield from closed_forms(grid)
    yield Claim(
        "i-b",
        "Conclusion (i)",
        "Provided 0.75 ≤ λ ≤ 1.25, both estimators’ relative risks rise with b.",
        _TEST.trend(_near(_own(grid)), _RISK, "b", 1),
    )
    for name, statement, check in (
        ("i-m-bs", "BS against D₁ falls as m rises", in_m([17, 20], -1)),
        ("i-m-bl", "BL against D₂ rises with m", in_m([18, 21], 1)),
    ):
        yield claim(
            name,
            f"The relative risk of {statement}.",
            lambda cases, check=check: check(_near(cases)),  # type: ignore[misc]
            "their condition 0.75 ≤ λ ≤ 1.25 carries over from the sentence before",
            **{"At every λ": check},
        )
    yield claim(
        "ii",
        "Both relative risks fall as the size α of the test rises.",
        lambda cases: _TEST.trend(_own(cases), _RISK, "significance", -1),
    )
    yield claim(
        "iii", "BL gains more over D₂ than BS does over D₁, under either loss.", _bl_gains_more
    )
    yield claim(
        "iv",
        "Under squared error, BL gains most over D₂ at a = 0.5.",
        lambda cases: _highest_at(where(cases, equation=18), 0.5),
    )
    yield claim(
        "v", "Both estimators gain more under squared error than under LINEX.", _squared_gains_more
    )
    yield claim(
        "vi",
        "Under LINEX, both estimators gain most at a = 1.",
        lambda cases: _highest_at(where(cases, equation=[20, 21]), 1),
    )
    yield claim(
        "vii-away",
        "Except at λ = 1, BL’s squared-error risk is much greater than BS’s.",
        lambda cases: _bl_costs_more(cases, 1.1),
        "greater by 10% or more",
        **{"Greater by any amount": lambda cases: _bl_costs_more(cases, 1)},
    )
    yield claim(
        "vii-at-one",
        "At λ = 1, BL’s squared-error risk over BS’s is above 1 for a = 0.5; for a = 1 it "
        "crosses 1 from below as m grows.",
        _at_a_right_guess,
    )
    yield claim("viii", "For λ ≥ 1, BS has a greater LINEX risk than BL.", _bs_costs_more)
    yield Claim(
        "viii-below-one",
        "Conclusion (viii)",
        "For λ < 1, they could identify no dominance of either under LINEX.",
        _neither_dominates(grid),
    )
    summary = claim(
        "summary",
        "In the neighbourhood of λ = 1, BS beats D₁ and BL beats D₂ under both losses.",
        lambda cases: _gains(_near(_own(cases))),
        "λ from 0.75 to 1.25",
        **{"At λ = 1 alone": lambda cases: _gains(where(_own(cases), **{"lambda": 1}))},
    )
    yield replace(summary, section="Summary of the conclusions")
    yield Claim(
        "abstract",
        "Abstract",
        "The pre-test estimators perform better than the Bayes shrinkage estimators.",
        _beats_shrinkage(shrinking),
        reading="the latter is estimator (12), which none of their tables compares; b > 2",
        otherwise={"As BL against BS, which is conclusion (iii)": _bl_gains_more(shrinking)},
    )
