"""A plan for a precision in words, tables and plots."""

from collections.abc import Iterator

import numpy as np

from weibayes.output.plots import Plot, Series
from weibayes.output.sections import Section, counted, number, percent, span
from weibayes.planning.precision import PrecisionPlan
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


def sections(plan: PrecisionPlan) -> Iterator[Section]:
    request = plan.request
    length = "Expected length" if request.life else "Length over scale"
    table = [["If the shape is", "Failures", "Upper over lower", length]]
    for name, test in (
        (f"known, {request.shape:g}", plan.assumed_shape),
        (f"known, {span(*request.shapes, 3)}", plan.shape_range),
        ("unknown", plan.free_shape),
    ):
        if test is None:
            table.append([name, "too many", "–", "–"])
        else:
            time = number(test.test_time or test.length_over_scale)
            table.append([name, f"{test.failures:,}", number(test.ratio), time])
    note = (
        "At a known shape the ratio is exact; the second row is for the lowest in the range. With "
        f"the shape unknown it is a simulated median, at a true shape of {request.shape:g}: half "
        "of all tests do worse."
    )
    if request.life is None:
        note += " For a length in your own unit, give the life you expect with --scale or --mttf."
    yield Section("The plan", table, [note])


def plots(plan: PrecisionPlan) -> Iterator[Plot]:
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
        f"{request.quantity.label}: upper over lower limit",
        series,
        log_x=True,
        log_y=True,
        y_guide=(plan.precision, "wanted"),
    )
    lengths = [request.stopping(each, 0, request.shape) for each in counts]
    yield Plot(
        "length",
        "The test’s expected length",
        f"The mean age at which {counted(request.units, 'unit')} have had so many failures.",
        "Failures",
        "Expected length" if request.life else "Expected length over the scale",
        [
            Series(
                counts,
                [each.test_time or each.length_over_scale for each in lengths],
                style="marked",
            )
        ],
        log_x=True,
    )
