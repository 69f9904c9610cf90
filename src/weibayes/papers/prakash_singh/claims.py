"""The trends stated in sections 4 and 6."""

from collections.abc import Iterator

import pandas as pd

from weibayes.audit.claims import Claim, Examiner, fact, untestable
from weibayes.audit.results import Results, where
from weibayes.papers.prakash_singh.tables import PAPER, STATED

_KEYS = ["target", "quantity", "a", "prior_alpha", *STATED, "level"]
_RISKS = ["risk_squared", "risk_linex"]


def _risks(results: Results, estimator: str) -> pd.DataFrame:
    risks = where(results.grids["estimates"], estimator=estimator, quantity=_RISKS)
    return risks[risks.a > 0]


def claims(results: Results) -> Iterator[Claim]:
    trend = Examiner(_KEYS, PAPER.symbols).trend
    by_a = _risks(results, "posterior_mean")
    # A squared-error risk does not involve a: count it once.
    risks = by_a[(by_a.quantity == "risk_linex") | (by_a.a == by_a.a.min())]
    yield Claim(
        "4-beta", "The risks of Ψ₁ and ρ₁ fall as β rises.", *trend(risks, "prior_beta", -1)
    )
    yield Claim(
        "4-alpha-reliability",
        "Both risks of Ψ₁ rise with α.",
        *trend(where(risks, target="reliability"), "prior_alpha", 1),
    )
    yield Claim(
        "4-alpha-hazard",
        "Both risks of ρ₁ fall as α rises.",
        *trend(where(risks, target="hazard"), "prior_alpha", -1),
    )
    yield Claim(
        "4-a-reliability",
        "The LINEX risk of Ψ₁ rises with a.",
        *trend(where(by_a, target="reliability", quantity="risk_linex"), "a", 1),
    )
    yield Claim(
        "4-a-hazard",
        "The squared-error risk of ρ₁ rises with a.",
        *trend(where(by_a, target="hazard", quantity="risk_squared"), "a", 1),
    )
    linex = _risks(results, "invariant_linex")
    yield Claim(
        "4-linex",
        "The risks of Ψ₂ and ρ₂ follow the stated trends in β, α and a.",
        *untestable(
            f"{linex.computed.count()} of the {len(linex):,} risks with a > 0 exist: "
            "the estimators themselves do not."
        ),
    )

    widths = where(results.grids["prediction"], quantity="width")
    for name, along, sign, text, cases in (
        ("level", "level", -1, "narrow as the confidence level rises", widths),
        ("beta", "prior_beta", 1, "widen as β rises", widths),
        ("alpha", "prior_alpha", -1, "narrow as α rises", widths),
        ("r-small-beta", "r", 1, "widen with r when β ≤ 2", widths[widths.prior_beta <= 2]),
    ):
        yield Claim(f"6-{name}", f"Prediction intervals {text}.", *trend(cases, along, sign))
    large = widths.prior_beta[widths.prior_beta > 2].unique()
    verdicts = {beta: trend(where(widths, prior_beta=beta), "r", 1).verdict for beta in large}
    always = [f"{beta:g}" for beta in verdicts if verdicts[beta] == "holds"]
    evidence = (
        f"They do so throughout at β = {', '.join(always)}."
        if always
        else "At each larger β, some narrow."
    )
    testable = set(verdicts.values()) - {"cannot be tested"}
    yield Claim(
        "6-r-large-beta",
        "Prediction intervals do not always widen with r when β > 2.",
        *(fact(not always, evidence) if testable else untestable()),
    )
