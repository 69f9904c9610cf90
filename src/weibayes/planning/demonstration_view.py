"""A demonstration plan in words, tables and plots."""

import math
from collections.abc import Iterator

import numpy as np

from weibayes.errors import DoesNotExistError
from weibayes.options.goals import goal_text
from weibayes.output.plots import Plot, Series
from weibayes.output.sections import Section, counted, number, percent, span
from weibayes.planning.demonstration import (
    LIFE_RATIOS,
    LIKELY_PASS,
    Demonstration,
    DemonstrationPlan,
    confidences,
    pass_chances,
)
from weibayes.stats.decisions.demonstration import shortest_time


def _time(time: float) -> str:
    """Rounded up to six digits, so that the time as printed is enough."""
    step = 10.0 ** (math.floor(math.log10(time)) - 5)
    return f"{math.ceil(time / step - 1e-6) * step:,.12g}"


def _share(share: float) -> str:
    """Rounded down, so that a confidence is never overstated."""
    places = 1 if share < 0.999 else 4
    shown = math.floor(share * 10 ** (places + 2) + 1e-6) / 10**places
    return "over 99.9999%" if shown >= 100 else f"{shown:.{places}f}%"


def opening(plan: DemonstrationPlan) -> str:
    test = plan.shape_range
    allowed = {0: "none fails", 1: "at most one fails"}.get(
        test.failures, f"at most {test.failures:,} fail"
    )
    shapes = f"for any shape from {span(*test.shapes, 3)}"
    if plan.shape_is_irrelevant:
        shapes = "whatever the shape"
    elif plan.options.shape_range is None:
        shapes += " (our range; set yours with --shape-range)"
    text = (
        f"Run {counted(test.units, 'unit')} for {_time(test.test_time)} each. If {allowed}, that "
        f"shows {goal_text(plan.goal, None)} with {_share(test.confidence)} confidence, {shapes}."
    )
    if test.confidence < plan.level - 1e-9:
        text += f" That is short of {percent(plan.level)}."
    return text


def _named(plan: DemonstrationPlan) -> dict[str, Demonstration]:
    shapes = span(*plan.shape_range.shapes, 3) if plan.options.plausible_shapes else "anything"
    plain = {f"{plan.options.shape:g}": plan.assumed_shape} if plan.assumed_shape else {}
    return plain | {shapes: plan.shape_range}


def sections(plan: DemonstrationPlan) -> Iterator[Section]:
    table = [["If the shape is", "Units", "Test time", "Confidence"]]
    for name, test in _named(plan).items():
        table.append([name, f"{test.units:,}", _time(test.test_time), _share(test.confidence)])
    yield Section("The plan", table, [" ".join(_notes_on_the_shape(plan))], len(table) - 1)
    if plan.passing:
        yield _passing(plan)
    yield _trade(plan)


def _notes_on_the_shape(plan: DemonstrationPlan) -> Iterator[str]:
    if plan.shape_is_irrelevant:
        yield "The test time is the goal's own, so the shape is irrelevant."
        return
    if exposure := plan.wrong_shape:
        spans = " or ".join(span(*each) for each in exposure.holds_for_shapes)
        holds = {"": "at no true shape", "any": "at any true shape"}.get(spans)
        yield (
            f"The plan for shape {plan.options.shape:g} reaches {percent(plan.level)} "
            f"{holds or f'if the true shape is {spans}'}. At {number(exposure.worst_shape, 3)}, "
            f"the worst in the range, it gives {_share(exposure.worst_confidence)}."
        )
    if (free := plan.shape_free_test) and free.units:
        yield (
            f"A test time of {_time(free.test_time)} makes the shape irrelevant, and takes "
            f"{counted(free.units, 'unit')}."
        )


def _passing(plan: DemonstrationPlan) -> Section:
    table = [["True life over the goal's", *(f"{each.life_ratio:g}×" for each in plan.passing)]]
    columns = ["assumed_shape", "shape_range"] if plan.assumed_shape else ["shape_range"]
    for name, column in zip(_named(plan), columns, strict=True):
        chances = (f"{getattr(each, column):.0%}" for each in plan.passing)
        table.append([f"Plan for {name}", *chances])
    note = (
        f"A good design can fail: to pass the last plan {LIKELY_PASS:.0%} of the time, it needs "
        f"{number(plan.ratio_for_likely_pass, 3)} times the life at the goal. Allowing more "
        "failures lowers that."
    )
    title = f"The chance of passing, if the true shape is {number(plan.typical_shape, 3)}"
    return Section(title, table, [note])


def _trade(plan: DemonstrationPlan) -> Section:
    def units(count: int | None) -> str:
        return "too many" if count is None else f"{count:,}"

    allowances = sorted({each.failures for each in plan.trade})
    table = [["Test time", *(counted(each, "failure") for each in allowances)]]
    for time in sorted({each.test_time for each in plan.trade}):
        row = [each for each in plan.trade if each.test_time == time]
        cells = [units(each.units_over_range) for each in row]
        if plan.assumed_shape:
            plain = (units(each.units_at_assumed_shape) for each in row)
            cells = [f"{safe} ({other})" for safe, other in zip(cells, plain, strict=True)]
        table.append([_time(time), *cells])
    title = f"Units for {percent(plan.level)}, by the failures allowed"
    if plan.assumed_shape:
        title += f": over the range (and at shape {plan.options.shape:g})"
    return Section(title, table)


def plots(plan: DemonstrationPlan) -> Iterator[Plot]:
    if (shape := plan.typical_shape) is None:
        return
    goal, safe, named = plan.goal, plan.shape_range, _named(plan).items()
    shapes = np.geomspace(safe.shapes[0] / 1.3, safe.shapes[1] * 1.3, 101)
    yield Plot(
        "confidence",
        "What a pass shows if the shape is wrong",
        f"The range of shapes is {span(*safe.shapes, 3)}.",
        "True shape",
        "Confidence, %",
        [
            Series(shapes, 100 * confidences(goal, test, shapes), f"plan for {name}", colour)
            for colour, (name, test) in enumerate(named)
        ],
        log_x=True,
        y_guide=(100 * plan.level, "wanted"),
    )
    ratios = np.geomspace(
        0.7, min(max(1.5 * (plan.ratio_for_likely_pass or 1), 2), 10 * LIFE_RATIOS[-1]), 101
    )
    yield Plot(
        "passing",
        "The chance of passing",
        f"If the true shape is {shape:.3g}. A product that only just meets the goal seldom passes.",
        "True life over the life at the goal",
        "Chance of passing, %",
        [
            Series(
                ratios, 100 * pass_chances(goal, test, shape, ratios), f"plan for {name}", colour
            )
            for colour, (name, test) in enumerate(named)
        ],
        log_x=True,
        y_limits=(0, 100),
    )
    yield _trade_plot(plan)


def _trade_plot(plan: DemonstrationPlan) -> Plot:
    safe, series = plan.shape_range, []
    for colour, failures in enumerate(sorted({each.failures for each in plan.trade})):
        fewest = max(failures + 1, safe.units / 5)
        units = np.unique(np.geomspace(fewest, 5 * max(safe.units, fewest), 30).round())
        times = [_time_or_nan(plan, int(count), failures) for count in units]
        series.append(Series(units, times, counted(failures, "failure"), colour))
    series.append(Series([safe.units], [safe.test_time], "this plan", 6, "points"))
    caption = (
        f"Each curve shows the goal with {percent(plan.level)} confidence over the whole range."
    )
    return Plot(
        "trade", "Units against time", caption, "Units", "Test time", series, log_x=True, log_y=True
    )


def _time_or_nan(plan: DemonstrationPlan, units: int, failures: int) -> float:
    try:
        return shortest_time(plan.goal, units, failures, plan.level, plan.shape_range.shapes)
    except DoesNotExistError:
        return math.nan
