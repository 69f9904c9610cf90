"""A plan for a precision in words, tables and plots."""

from collections.abc import Iterator

import numpy as np

from weibayes.output.plots import Plot, Series, with_unit
from weibayes.output.sections import MISSING, Section, counted, number, percent, span
from weibayes.planning.precision import PrecisionPlan, Stopping
from weibayes.simulation.precision import MOST_SIMULATED_FAILURES


def opening(plan: PrecisionPlan) -> str:
    request, known = plan.request, plan.assumed_shape.failures
    text = (
        f"To bring the {percent(plan.level)} limits of the {request.quantity.label} within a "
        f"factor of {plan.precision:g}, run {counted(request.units, 'unit')} until {known:,} have "
        f"failed, if the shape is known to be {request.shape:g}."
    )
    if free := plan.free_shape:
        return f"{text} Without that assumption it takes {free.failures:,}, in a typical test."
    most = min(request.units, MOST_SIMULATED_FAILURES)
    return f"{text} Without that assumption, {counted(most, 'failure')} would not be enough."


def _length_label(plan: PrecisionPlan, unit: str | None) -> str:
    return with_unit("Expected length", unit) if plan.request.life else "Length ÷ scale"


def sections(plan: PrecisionPlan, unit: str | None) -> Iterator[Section]:
    request = plan.request
    table = [["Assumption", "Failures", "Upper ÷ lower", _length_label(plan, unit)]]
    rows: dict[str, Stopping | None] = {f"Shape known, {request.shape:g}": plan.assumed_shape}
    note = "At a known shape, the ratio of the limits is exact."
    if request.shapes[0] < request.shape:
        rows[f"Shape known, {number(request.shapes[0], 3)}"] = plan.shape_range
        note += f" It is greatest at the lowest shape in the range {span(*request.shapes, 3)}."
    rows["Shape unknown"] = plan.free_shape
    for name, test in rows.items():
        if test is None:
            table.append([name, "too many", MISSING, MISSING])
        else:
            time = number(test.test_time or test.length_over_scale)
            table.append([name, f"{test.failures:,}", number(test.ratio), time])
    note += (
        f" With the shape unknown it is a simulated median, at a true shape of {request.shape:g}, "
        "so half of all tests do worse."
    )
    if request.life is None:
        note += " For a length in your own unit, give the life you expect with --scale or --mttf."
    yield Section("The plan", table, [note])


def plots(plan: PrecisionPlan, unit: str | None) -> Iterator[Plot]:
    request, known = plan.request, plan.assumed_shape.failures
    reached = plan.free_shape.failures if plan.free_shape else 3 * known
    last = min(request.units, 2 * max(reached, known))
    counts = np.unique(
        np.geomspace(min(max(known // 2, 3), last), last, 12).round().astype(int)
    ).tolist()
    ratios = [request.known_ratio(each, request.shape) for each in counts]
    series = [Series(counts, ratios, "shape known", 0, "marked")]
    if simulated := [each for each in counts if 2 <= each <= MOST_SIMULATED_FAILURES]:
        medians = [request.median_ratio(each) for each in simulated]
        series.append(Series(simulated, medians, "unknown, median", 1, "marked"))
    yield Plot(
        "precision",
        "Precision against failures",
        "The gap between the curves is the price of not assuming the shape.",
        "Failures",
        f"{request.quantity.label}: upper ÷ lower limit",
        series,
        log_x=True,
        log_y=True,
        y_guide=(plan.precision, "required"),
    )
    lengths = [request.stopping(each, 0, request.shape) for each in counts]
    yield Plot(
        "length",
        "The test’s expected length",
        f"The mean age at which {counted(request.units, 'unit')} have had so many failures.",
        "Failures",
        _length_label(plan, unit),
        [
            Series(
                counts,
                [each.test_time or each.length_over_scale for each in lengths],
                style="marked",
            )
        ],
        log_x=True,
    )
