"""The trends stated in sections 4 and 6."""

from collections.abc import Iterator

import pandas as pd

from weibayes.audit.claims import Claim, Outcome, untestable
from weibayes.audit.examiner import Examiner
from weibayes.audit.results import PaperResults, where
from weibayes.papers.prakash_singh.tables import PAPER, STATED

_TEST = Examiner(["target", "quantity", "a", "prior_alpha", *STATED, "level"], PAPER.symbols)


def _risks(results: PaperResults, estimator: str) -> pd.DataFrame:
    quantities = ["risk_squared", "risk_linex"]
    risks = where(results.grids["estimates"], estimator=estimator, quantity=quantities)
    return risks[risks.a > 0]


def _of_risks(results: PaperResults) -> Iterator[Claim]:
    by_a = _risks(results, "posterior_mean")
    # A squared-error risk does not involve a: count it once.
    risks = by_a[(by_a.quantity == "risk_linex") | (by_a.a == by_a.a.min())]
    for name, statement, cases, along, sign in (
        ("beta", "The risks of Ψ₁ and ρ₁ fall as β rises", risks, "prior_beta", -1),
        (
            "alpha-reliability",
            "Both risks of Ψ₁ rise with α",
            where(risks, target="reliability"),
            "prior_alpha",
            1,
        ),
        (
            "alpha-hazard",
            "Both risks of ρ₁ fall as α rises",
            where(risks, target="hazard"),
            "prior_alpha",
            -1,
        ),
    ):
        yield Claim(
            f"4-{name}",
            "Section 4",
            f"{statement}, at all the values considered.",
            _TEST.trend(cases, "the risk", along, sign),
        )

    def rises_with_a(target: str, quantity: str) -> Outcome:
        return _TEST.trend(where(by_a, target=target, quantity=quantity), "the risk", "a", 1)

    yield Claim(
        "4-a-reliability",
        "Section 4",
        "The LINEX risk of Ψ₁ rises with a.",
        rises_with_a("reliability", "risk_linex"),
    )
    yield Claim(
        "4-a-hazard",
        "Section 4",
        "A risk of ρ₁ rises with a.",
        rises_with_a("hazard", "risk_linex"),
        reading="the LINEX risk. The scan has the subscript of the squared-error risk, which does "
        "not involve a and is constant in their own Table 1; that slip may be the scan’s",
        otherwise={"Of the squared-error risk": rises_with_a("hazard", "risk_squared")},
    )
    linex = _risks(results, "invariant_linex")
    yield Claim(
        "4-linex",
        "Section 4",
        "The risks of Ψ₂ and ρ₂ follow stated trends in β, α and a.",
        untestable(
            f"{linex.computed.count()} of the {len(linex):,} risks with a > 0 exist, for want of "
            "the estimators."
        ),
    )


def _of_widths(widths: pd.DataFrame) -> Iterator[Claim]:
    def trend(cases: pd.DataFrame, along: str, sign: int) -> Outcome:
        return _TEST.trend(cases, "the width", along, sign)

    yield Claim(
        "6-level",
        "Section 6",
        "Prediction intervals narrow as ε rises, all else fixed.",
        trend(widths, "level", 1),
        reading="ε is the chance of a miss, as they define it in equation (5.1)",
        otherwise={
            "With ε as the confidence level, as section 6 calls it": trend(widths, "level", -1)
        },
    )
    yield Claim(
        "6-beta",
        "Section 6",
        "Prediction intervals widen as β rises, all else fixed.",
        trend(widths, "prior_beta", 1),
    )
    yield Claim(
        "6-alpha",
        "Section 6",
        "Prediction intervals narrow as α rises, all else fixed.",
        trend(widths, "prior_alpha", -1),
    )
    small = trend(widths[widths.prior_beta <= 2], "r", 1)
    large = trend(widths[widths.prior_beta > 2], "r", 1)
    if large.cases:
        beyond = f" At larger β they widen in {large.true} of {large.cases}."
        small = small._replace(evidence=small.evidence + beyond)
    yield Claim(
        "6-r-small-beta",
        "Section 6",
        "Prediction intervals show a trend to widen with r, but only for β ≤ 2.",
        small,
        hedged=True,
    )


def claims(results: PaperResults) -> Iterator[Claim]:
    yield from _of_risks(results)
    yield from _of_widths(where(results.grids["prediction"], quantity="width"))
