"""The numbers that the chapter's prose quotes."""

from weibayes.audit.contract import cross
from weibayes.audit.records import Facts
from weibayes.audit.results import PaperResults, where
from weibayes.errors import DoesNotExistError
from weibayes.papers.prakash_singh.tables import ALPHAS, PRINTED_ASYMMETRIES, STATED, TARGETS
from weibayes.papers.prakash_singh.values import right
from weibayes.stats.data.life_test import LifeTest


def _existing_estimates(life_test: LifeTest) -> list[dict[str, str]]:
    rows = []
    for case in cross(target=TARGETS, a=[-a for a in PRINTED_ASYMMETRIES]):
        cell = {**STATED, **case, "estimator": "invariant_linex", "quantity": "estimate"}
        row = {"Estimate of": case["target"], "a": f"{case['a']:g}"}
        for alpha in ALPHAS:
            try:
                row[f"α = {alpha}"] = f"{right({**cell, 'prior_alpha': alpha}, life_test):.4f}"
            except DoesNotExistError:
                row[f"α = {alpha}"] = "none"
        rows.append(row)
    return rows


def facts(results: PaperResults) -> Facts:
    assert results.life_test is not None
    risks = where(results.tables["1"], target="reliability", quantity="risk_squared")
    excess = risks.printed.astype(float) / risks.computed
    return {
        "excess": [excess.min(), excess.max()],
        "existing": _existing_estimates(results.life_test),
    }
