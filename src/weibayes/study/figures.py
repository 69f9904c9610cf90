"""The study's figures."""

from collections.abc import Iterator

from weibayes.output.plots import Plot, Series
from weibayes.study.cases import ACCELERATED, StudyMethod
from weibayes.study.findings import NAMES, Findings, kind_of_test

_SHOWN = (
    StudyMethod.UNKNOWN_SHAPE,
    StudyMethod.QUOTED,
    StudyMethod.SHAPE_RANGE,
    StudyMethod.SHAPE_PRIOR,
    StudyMethod.PRETEST,
    StudyMethod.ASSUMED_SHAPE,
)


def figures(findings: Findings) -> Iterator[Plot]:
    """Each side's error against the true shape, in one typical test."""
    rows = [row for row in findings.weibull_rows if row.design != ACCELERATED]
    if not rows:
        return
    typical = min(rows, key=lambda row: (row.design != "type-2", abs(row.failures - 10)))
    case = typical.design, typical.units, typical.failures, typical.removals
    rows = [r for r in rows if (r.design, r.units, r.failures, r.removals) == case]
    rows.sort(key=lambda row: row.true_shape)
    for name, side, error in (
        ("error_against_shape", "Lower limit too high", "too_high"),
        ("upper_error_against_shape", "Upper limit too low", "too_low"),
    ):
        series = []
        for colour, method in enumerate(_SHOWN):
            own = [row for row in rows if row.method == method]
            errors = [100 * getattr(row, error) for row in own]
            series.append(
                Series([row.true_shape for row in own], errors, NAMES[method], colour, "marked")
            )
        yield Plot(
            name,
            f"{side}, against the true shape",
            f"{kind_of_test(typical)}, with {typical.failures} failures among {typical.units} "
            f"units. The assumed shape is {findings.settings['assumed_shape']:g}. A method holds "
            "its level where it stays down at the dotted line.",
            "True shape β",
            f"{side} (% of tests)",
            series,
            log_x=True,
            y_guide=(100 * findings.tail, f"stated {100 * findings.tail:g}%"),
            leading=True,
        )
