"""The numbers that the chapter's prose quotes."""

from typing import Any

from weibayes.audit.results import Results
from weibayes.papers.khan_pasha_pasha.claims import NORMAL_KURTOSIS


def facts(results: Results) -> dict[str, Any]:
    return {"normal_kurtosis": NORMAL_KURTOSIS}
