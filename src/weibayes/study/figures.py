"""The study's figures."""

import math
from collections.abc import Iterator

from weibayes.output.plots import Plot, Series
from weibayes.study.cases import StudyMethod
from weibayes.study.findings import NAMES, Findings

_ERROR = "Lower limit too high, %"
# A share below this is drawn here, on the log scale.
_FLOOR = 0.1
_WIDEST = 30


def _percent(share: float) -> float:
    return max(100 * share, _FLOOR)


def _error_against_width(findings: Findings, design: str, *, in_range: bool) -> Plot | None:
    series, counts = [], findings.failures(design)
    for group, method in enumerate(StudyMethod):
        points = []
        for failures in counts:
            rows = findings.rows(design=design, failures=failures, method=method, in_range=in_range)
            standing, width = findings.standing(rows), findings.width(rows)
            if standing and math.isfinite(width):
                points.append((min(width, _WIDEST), _percent(standing.worst)))
        if points:
            widths, errors = zip(*points, strict=True)
            series.append(Series(widths, errors, NAMES[method], group, "marked"))
    if not series:
        return None
    shapes = "in the range" if in_range else "in or out of the range"
    return Plot(
        f"{design}_{'in_range' if in_range else 'any_shape'}",
        f"Error against width: {design} tests, true shape {shapes}",
        f"Each line runs from {counts[-1]} failures, on the left, to {counts[0]}. The error is "
        "that at the worst true shape. Low and to the left is better. "
        f"Widths above {_WIDEST} are drawn at {_WIDEST}.",
        f"{findings.quantity.upper()}: typical upper limit over lower",
        _ERROR,
        series,
        log_x=True,
        log_y=True,
        y_guide=(100 * findings.tail, "stated"),
        leading=True,
    )


def _error_against_shape(findings: Findings, design: str) -> Plot:
    failures = min(findings.failures(design), key=lambda count: abs(count - 10))
    series = []
    for group, method in enumerate(StudyMethod):
        rows = findings.rows(design=design, failures=failures, method=method)
        worst = {row.true_shape: row.too_high for row in sorted(rows, key=lambda r: r.too_high)}
        errors = [_percent(worst[shape]) for shape in sorted(worst)]
        series.append(Series(sorted(worst), errors, NAMES[method], group, "marked"))
    return Plot(
        "error_against_shape",
        f"Error against the true shape: {design} tests with {failures} failures",
        f"The assumed shape is {findings.settings['assumed_shape']:g}. Errors below {_FLOOR:g}% "
        "are drawn at that value.",
        "True shape",
        _ERROR,
        series,
        log_x=True,
        log_y=True,
        y_guide=(100 * findings.tail, "stated"),
        leading=True,
    )


def figures(findings: Findings) -> Iterator[Plot]:
    design = findings.main_design
    plots = [_error_against_width(findings, design, in_range=inside) for inside in (True, False)]
    plots.append(_error_against_shape(findings, design))
    if design != "random" and "random" in findings.designs:
        plots.append(_error_against_width(findings, "random", in_range=True))
    yield from filter(None, plots)
