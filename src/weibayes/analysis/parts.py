"""What the summary says of the groups or modes, beyond the limits of each."""

from weibayes.analysis.answer_view import LABEL_WIDTH
from weibayes.analysis.methods.forecast import Forecast
from weibayes.analysis.methods.group_tests import GroupTests
from weibayes.analysis.methods.life_ratios import LifeRatios
from weibayes.analysis.results import Results
from weibayes.output.sections import Section, limits, listed, p_value, short_labels


def part_sections(results: Results) -> list[Section]:
    if not results.parts:
        return []
    return [each for each in (_comparison(results), _forecasts(results)) if each]


def _comparison(results: Results) -> Section | None:
    """The test of equal lives and the ratios are worded together, since they can disagree."""
    tests, found = results.found(GroupTests), results.found(LifeRatios)
    said, apart = [], False
    if found:
        labels = short_labels(results.parts, LABEL_WIDTH)
        quoted = found.quoted(results.case)
        apart = any((each.lower or 0) > 1 or (each.upper or 1) < 1 for _, each in quoted.values())
        ratios = [
            f"{limits(each.lower, each.upper, 3)} for {labels[name]!r}"
            for name, (_, each) in quoted.items()
        ]
        assumption = next(iter(quoted.values()))[0].phrase(results.case.options)
        said.append(
            f"If the groups have a common shape ({assumption}), a group's life divided by that of "
            f"{labels[found.reference]!r} is {listed(ratios)}."
        )
        if left_out := [
            repr(labels[name]) for name in labels if name not in (found.reference, *quoted)
        ]:
            said.append(f"There is no ratio for {listed(left_out)}, which had too few failures.")
    if tests and (test := tests.of_lives(results.case)):
        p = p_value(test.p_value)
        if found and apart != test.rejected:
            verdict = "rejects" if test.rejected else "does not quite reject"
            said.append(
                f"The evidence of a difference is borderline: the test of all the groups together "
                f"{verdict} equal lives ({p}), while {'a' if apart else 'no'} ratio's limits "
                "exclude 1."
            )
        elif test.rejected:
            said.append(f"The groups' lives differ significantly ({p}).")
        else:
            said.append(f"The groups' lives do not differ significantly ({p}).")
    return Section("", notes=[" ".join(said)]) if said else None


def _forecasts(results: Results) -> Section | None:
    case, whole = results.case, results.found(Forecast)
    table = [["Group" if results.groups else "Mode", "In service", "Expected", "Lower", "Upper"]]
    labels = short_labels(results.parts, LABEL_WIDTH)
    for name, part in results.parts.items():
        if forecast := part.found(Forecast):
            table.append([labels[name], f"{forecast.units:,}", *forecast.cells(forecast.quoted)])
    if whole is None or len(table) == 1:
        return None
    title = f"Failures in the next {whole.period(case)}, with {case.confidence} limits"
    return Section(title, table, [whole.premise(case)])
