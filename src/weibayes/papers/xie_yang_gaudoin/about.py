"""What the report says of the paper."""

from weibayes.audit.results import About, Exhibit, Finding, Results, where

_ESTIMATOR = (
    r"Coverage depends on the shapes only through $q$ = assumed/true, and on one constant for each "
    r"target; Tables 5 and 6 therefore estimate the same events as Tables 3 and 4, with "
    "$R = 1 - p$.",
    r"The time on test is $S^q A$, where $S$ is $\text{Gamma}(r)$ and independent of $A$. Given "
    r"$A$, coverage is a difference of two gamma distribution functions. The right values average "
    r"that difference, with the exactly known mean of $A$ as a control variate. The simulated "
    "values count hits in the same draws, as the paper does.",
)


def about(results: Results) -> About:
    b10 = where(results.tables["3"], p=0.1, r=20, level=0.95, assumed_shape=2.5).computed.iloc[0]
    return About(
        "Xie, Yang and Gaudoin",
        "More on the mis-specification of the shape parameter with Weibull-to-exponential "
        "transformation",
        "With the shape known, chi-square intervals for life and reliability are exact. The paper "
        r"simulates how often they cover when an assumed shape $\tilde{\beta}$ is used in place of "
        r"the true $\beta$, in Type II tests of $n = 20$ units stopped at failure $r$.",
        {
            "Time on test (2)": r"T = \sum_{i=1}^{r} t_i^\beta + (n - r) t_r^\beta",
            "Scale (6)": r"\alpha = (2T / \chi^2_{2r})^{1/\beta}",
            "MTTF (7)": r"\mu = \alpha \, \Gamma(1 + 1/\beta)",
            "Percentile life (10)": r"t_p = \alpha [{-\ln(1 - p)}]^{1/\beta}",
            "Reliability (12)": r"R(t) = \exp({-t^\beta} \chi^2_{2r} / 2T)",
        },
        [
            Finding(
                "A wrong shape is costly in the tail: assume 2.5 for a true 2, and a 95% interval "
                f"for B10 from 20 failures covers {b10:.0%} of the time.",
                "figure-safe_region",
            )
        ],
        [Exhibit("estimator", "How the right coverage is found", _ESTIMATOR)],
        simulation=(
            "Exponential spacings give the failure times of Type II tests. One set of draws "
            "for each sample size serves every shape, level and target, by both estimators."
        ),
    )
