"""What the report says of the paper."""

from weibayes.audit.results import About, Finding, Results
from weibayes.papers.khan_pasha_pasha.claims import NORMAL_KURTOSIS


def about(results: Results) -> About:
    return About(
        "Khan, Pasha and Pasha",
        "Reliability and quantile analysis of the Weibull distribution",
        r"The paper tabulates and draws B-lives, the ages by which a given percentage has failed, "
        r"and four measures built from them, for shape $\beta$, scale $\eta$ and location $t_0$.",
        {
            "Reliability (2.3)": r"R(t) = \exp[{-((t - t_0)/\eta)^\beta}]",
            "B-life (3.1)": r"B_{100p} = t_0 + \eta [{-\ln(1 - p)}]^{1/\beta}",
            "Quartile deviation (4.1)": r"\frac{B_{75} - B_{25}}{2}",
            "Its coefficient (4.2)": r"\frac{B_{75} - B_{25}}{B_{75} + B_{25}}",
            "Skewness (4.3)": r"\frac{B_{25} + B_{75} - 2 B_{50}}{B_{75} - B_{25}}",
            "Kurtosis (4.4)": r"\frac{B_{75} - B_{25}}{2 (B_{90} - B_{10})}",
        },
        [
            Finding(
                "Khan, Pasha and Pasha judge percentile kurtosis against 3; the normal "
                f"distribution’s is {NORMAL_KURTOSIS:.4f}.",
                "claim-normal-kurtosis",
            )
        ],
    )
