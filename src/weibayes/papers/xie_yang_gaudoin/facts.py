"""The numbers that the chapter's prose quotes."""

from weibayes.audit.records import Facts
from weibayes.audit.results import PaperResults, where
from weibayes.papers.xie_yang_gaudoin.asides import RUNS
from weibayes.papers.xie_yang_gaudoin.claims import larger_effect, misspecified, their_grid


def facts(results: PaperResults) -> Facts:
    b10 = where(results.tables["3"], p=0.1, r=20, level=0.95, assumed_shape=2.5).iloc[0]
    grid = their_grid()
    scale = misspecified(grid, "scale")
    safer = larger_effect(scale, misspecified(grid, "mttf"))
    exact = where(results.tables["6"], assumed_shape=0.5)
    early, late = (
        exact[side].printed.to_numpy()
        for side in (exact.reliability > 0.8, exact.reliability < 0.8)
    )
    return {
        "b10": {"recomputed": b10.computed, "printed": b10.printed},
        "mttf_safer": {"true": safer.true, "cases": safer.cases},
        "claim_runs": RUNS,
        "repeated": int((early == late).sum()),
    }
