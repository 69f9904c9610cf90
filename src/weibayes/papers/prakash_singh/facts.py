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
    return rows


def facts(results: PaperResults) -> Facts:
    assert results.life_test is not None
    risks = where(results.tables["1"], target="reliability", quantity="risk_squared")
    excess, second = risks.printed.astype(float) / risks.computed, results.tables["2"]
    return {
        "excess": [excess.min(), excess.max()],
        "table_2": {"cells": len(second), "undefined": int(second.computed.isna().sum())},
        "existing": _existing_estimates(results.life_test),
    }
