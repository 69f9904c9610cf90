"""What the report says of the paper."""

import pandas as pd

from weibayes.audit.contract import cross
from weibayes.audit.results import About, Exhibit, Finding, Results, where
from weibayes.errors import DoesNotExistError
from weibayes.papers.prakash_singh.tables import ALPHAS, PRINTED_ASYMMETRIES, STATED, TARGETS
from weibayes.papers.prakash_singh.values import right
from weibayes.stats.life_test import LifeTest

_PROOF = (
    r"A posteriori, $y = 1/\theta$ has a gamma density, proportional to $y^{k-1} e^{-By}$. The "
    r"mean invariant LINEX loss of an estimate $d > 0$ of $g$ is finite only if "
    r"$\text{E}[e^{ad/g}]$ is.",
    r"For the hazard, $g = cy$. As $y \to 0$ the factor $e^{ad/(cy)}$ outgrows every power of "
    r"$1/y$. For the reliability, $1/g = e^{t^v y}$. As $y \to \infty$ the factor "
    r"$\exp(ad \, e^{t^v y})$ outgrows $e^{By}$. So for $a > 0$ both integrals diverge at every "
    r"$d > 0$, and equations (3.5) and (3.6) have no solution. A quadrature routine samples "
    "neither end closely, and returns a number all the same.",
    r"For $a < 0$ the exponential is bounded, and both estimates exist if $k > 1$ and $B > t^v$. "
    r"Plain LINEX, on the error $d - g$, has the estimate $-\ln \, \text{E}[e^{-ag}]/a$ for every "
    r"$a > 0$. Here are both at the stated inputs; the full grid has risks too.",
)
_SLIPS = (
    "Section 1 has the asymmetry backwards: it is a > 0 that penalises overestimation.",
    "Equations (3.5) and (3.6) change the sign of a between their two lines.",
    "Table 3 is headed as limits but holds the widths u − l, which equation (5.6) has reversed.",
)
_OPEN = (
    "No route is known to Table 2’s two risks of Ψ₂, or to its LINEX risk of ρ₂ at a = 2; their "
    "replicas follow the route of the rest of the table. The nearest lead for Ψ₂ is the plain "
    "LINEX estimate $d$. At small α its squared error against θ comes close to the one row, and "
    "the mean of $e^d - d - 1$ to the other. Both drift at large α, as an integral cut short "
    "would, but no Gauss–Legendre, Simpson or trapezoid rule that we tried reproduces the drift. "
    "The row of ρ₂ falls smoothly, where its replica rises steeply."
)


def _existing_estimates(life_test: LifeTest) -> pd.DataFrame:
    rows = []
    estimators = (("invariant_linex", "invariant LINEX", -1), ("plain_linex", "plain LINEX", 1))
    for case in cross(target=TARGETS, estimator=estimators, size=PRINTED_ASYMMETRIES):
        estimator, name, sign = case["estimator"]
        a = sign * case["size"]
        cell = {**STATED, **case, "estimator": estimator, "quantity": "estimate", "a": a}
        row = {"Target": case["target"], "Loss": name, "a": f"{a:g}"}
        for alpha in ALPHAS:
            try:
                row[f"α = {alpha}"] = f"{right({**cell, 'prior_alpha': alpha}, life_test):.4f}"
            except DoesNotExistError:
                row[f"α = {alpha}"] = "none"
        rows.append(row)
    return pd.DataFrame(rows)


def about(results: Results) -> About:
    assert results.life_test is not None
    risks = where(results.tables["1"], target="reliability", quantity="risk_squared")
    excess = risks.printed.astype(float) / risks.computed
    return About(
        "Prakash and Singh",
        "Item failure data of Weibull failure model under Bayesian estimation",
        r"With the shape $v$ known and an inverse gamma prior on $\theta = \text{scale}^v$, the "
        "paper estimates the reliability Ψ and hazard ρ under squared error (Ψ₁, ρ₁) and invariant "
        "LINEX (Ψ₂, ρ₂), gives their risks, and predicts the next unit’s life. Its example is Mann "
        "and Fertig’s 1973 test of aeroplane components.",
        {
            "Posterior (2.2)": r"k = \alpha + r, \quad B = \beta + r T_r",
            "Time on test (2.1)": r"r T_r = \sum_{i=1}^{r} x_i^v + (n - r) x_{(r)}^v",
            "Reliability (3.3)": r"\Psi_1 = (1 + t^v / B)^{-k}",
            "Hazard (3.4)": r"\rho_1 = v t^{v-1} k / B",
            "Invariant LINEX (1.2)": r"e^{a\Delta} - a\Delta - 1, \quad \Delta = d/g - 1",
            "Prediction limits (5.4, 5.5)": (
                r"y = [B (p^{-1/k} - 1)]^{1/v}, \quad p = \text{P}(Y > y)"
            ),
        },
        [
            Finding(
                f"The estimators behind all {len(results.tables['2'])} cells of Prakash and Singh’s"
                " Table 2 do not exist: their posterior loss is infinite.",
                "no-estimator",
            ),
            Finding(
                f"Their squared-error risks of the reliability are {excess.min():,.0f} to "
                f"{excess.max():,.0f} times the right ones.",
                "departure-loss_against_theta",
            ),
        ],
        [
            Exhibit(
                "no-estimator",
                "Why Table 2’s estimators do not exist",
                _PROOF,
                _existing_estimates(results.life_test),
                stubs=2,
            ),
            Exhibit("slips", "Slips in the text", _SLIPS),
        ],
        simulation=(
            "Type II tests are run unit by unit and given to the library’s estimators; the two"
            " LINEX estimates of the reliability are interpolated in the time on test. For the"
            " prediction limits, θ is drawn from the prior before each test."
        ),
        tried=_OPEN,
    )
