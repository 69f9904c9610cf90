"""The numbers that the chapter's prose quotes."""

from weibayes.audit.records import Facts
from weibayes.audit.results import PaperResults
from weibayes.papers.khan_pasha_pasha.claims import NORMAL_KURTOSIS


def facts(results: PaperResults) -> Facts:
    return {"normal_kurtosis": NORMAL_KURTOSIS}
