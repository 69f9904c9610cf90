"""What the report says of the paper."""

import pandas as pd

from weibayes.audit.results import About, Exhibit, Finding, Results
from weibayes.papers.shanubhogue_jiheel.simulation import SCHEMES

_DERIVATION = (
    r"Equations (15) and (16) have slips as printed, so the risks here are derived afresh. "
    r"$X = mT/\theta$ is $\text{Gamma}(m)$, and the relative error on each region is $sX/m + e$. "
    r"Write $P_j$ for the mass of $\text{Gamma}(m + j)$ on the region.",
    r"Squared error then contributes $s^2 (1 + 1/m) P_2 + 2 s e P_1 + e^2 P_0$. LINEX contributes "
    r"$\exp(ae) \, c^{-m} Q - a s P_1 - (ae + 1) P_0$, where $c = 1 - as/m$ and $Q$ is the mass of "
    r"$\text{Gamma}(m)$ on the region scaled by $c$.",
)


def _by_scheme(grid: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for scheme in SCHEMES:
        column = f"simulated_{scheme}"
        cases = grid.reindex(columns=["computed", column, f"{column}_se"])
        z = ((cases[column] - cases.computed) / cases[f"{column}_se"]).dropna()
        largest = f"{z.abs().max():.2f}" if len(z) else "none"
        rows.append({"Removals": scheme, "Cells": f"{len(z):,}", "Largest |z|": largest})
    return pd.DataFrame(rows)


def about(results: Results) -> About:
    table = results.tables["2"]
    return About(
        "Shanubhogue and Jiheel",
        "Bayes pre-test estimation of scale parameter of Weibull distribution under different "
        "loss functions using progressive type II censored sample",
        r"Given a guess $\theta_0$ of $\theta = \text{scale}^p$, the paper tests it on $m$ "
        "failures and shrinks towards it unless it is rejected. Otherwise the estimator BS falls "
        "back on D₁, the multiple of the MLE that is best under squared error, and BL on D₂, the "
        "best under LINEX. The tables give a reference’s risk over theirs, against "
        r"$\lambda = \theta_0/\theta$.",
        {
            "MLE (4)": r"T = \frac{1}{m} \sum_{i=1}^{m} (R_i + 1) X_i^p",
            "D₁ (7)": r"D_1 = \frac{m}{m + 1} T",
            "D₂ (9)": r"D_2 = \frac{m}{a} (1 - e^{-a/(m+1)}) T",
            "Shrinkage (12)": r"kT + (1 - k)\theta_0, \quad k = \frac{m}{m + b - 2}",
            "Pre-test (13, 14)": r"\chi^2_{\alpha/2} < 2mT/\theta_0 < \chi^2_{1 - \alpha/2}",
        },
        [
            Finding(
                "Shanubhogue and Jiheel’s Table 2 shows gains of up to "
                f"{table.printed.astype(float).max():.3g} times; the right maximum is "
                f"{table.computed.max():.3g}.",
                "departure-gamma_2",
            )
        ],
        [
            Exhibit("derivation", "The risks, derived afresh", _DERIVATION),
            Exhibit(
                "schemes",
                "Does the removal scheme matter?",
                [
                    "In theory it does not. Each simulated test starts 2m units and removes m: all "
                    "at the first failure, evenly, or all at the last. Here is each scheme’s "
                    "distance from the one formula, in standard errors."
                ],
                _by_scheme(results.grids["relative_risk"]),
            ),
        ],
        simulation=(
            "Progressive tests are run unit by unit under each of three removal schemes, which are"
            " then pooled. The error of a ratio of mean losses is by the delta method."
        ),
        tried=(
            "The cell of Table 6 at α = 0.05, m = 12, b = 8 and λ = 0.75 ends in the same digits "
            "as its replica, but differs by more than the rule for a misprint allows."
        ),
    )
