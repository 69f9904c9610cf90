"""One row for each group or mode, with the limits to quote for it."""

from weibayes.analysis.findings import estimate_row
from weibayes.analysis.methods.all_modes import AllModes
from weibayes.analysis.methods.answer import Answer
from weibayes.analysis.methods.forecast import Forecast
from weibayes.analysis.methods.life_ratios import LifeRatios
from weibayes.analysis.quoting import assumption_label
from weibayes.analysis.results import Results
from weibayes.output.sections import Section, label, listed, number, span
from weibayes.stats.quantities import Estimate

_NONE = "–"


def part_sections(results: Results) -> list[Section]:
    if not results.parts:
        return []
    return [each for each in (_lives(results), _ratios(results), _forecasts(results)) if each]


def _lives(results: Results) -> Section:
    case, kind = results.case, "Group" if results.groups else "Mode"
    table = [[kind, "Failed", "Shape", "Estimate", "Lower", "Upper", "Limits"]]
    assumed = set()
    for name, part in results.parts.items():
        test, free, answer = part.case.test, part.case.free_shape, part.found(Answer)
        row = [label(name, 16), f"{test.failures:,}/{test.units:,}"]
        row.append(number(free.shape, 3) if free else _NONE)
        if answer is None:
            table.append([*row, _NONE, _NONE, _NONE, "no fit"])
            continue
        found = Estimate(answer.estimate, answer.lower, answer.upper)
        standing = "exact" if answer.exact else "approx."
        if (assumed_text := assumption_label(case, answer.assumption)) != "unknown":
            assumed.add(assumed_text)
            standing += "*"
        table.append([*row, *estimate_row("", found, missing=_NONE)[1:], standing])
    notes = [f"Quote each {kind.lower()}'s own row. Its limits assume nothing of the shape."]
    chosen = None
    if (together := results.found(AllModes)) and not results.groups:
        row = estimate_row("", together.quantities[case.main_quantity], missing=_NONE)[1:]
        counts = f"{case.test.failures:,}/{case.test.units:,}"
        table.append(["All together", counts, _NONE, *row, "approx."])
        notes = [
            "Quote the last row: a unit ends at its first failure, and each mode has its own shape."
        ]
        chosen = len(table) - 1
    if assumed:
        notes.append(f"* Except these, which take the shape to be {' or '.join(sorted(assumed))}.")
    title = f"{case.heading(case.main_quantity)}, by {kind.lower()}, with {case.confidence} limits"
    return Section(title, table, [" ".join(notes)], chosen, verdict=True)


def _ratios(results: Results) -> Section | None:
    if (found := results.found(LifeRatios)) is None:
        return None
    # The last of a group's ratios is the one that assumes least.
    last = {name: list(each.items())[-1] for name, each in found.ratios.items() if each}
    parts = [f"{span(r.lower, r.upper, 3)} for {name[:16]!r}" for name, (_, r) in last.items()]
    assumed_text = assumption_label(results.case, next(iter(last.values()))[0])
    shape = "one shape" if assumed_text == "unknown" else f"one shape, {assumed_text}"
    text = (
        f"If the groups share {shape}, a group's life over that of {found.reference[:16]!r} is "
        f"{listed(parts)}."
    )
    return Section("", notes=[text])


def _forecasts(results: Results) -> Section | None:
    case, whole = results.case, results.found(Forecast)
    table = [["Group" if results.groups else "Mode", "In service", "Expected", "Lower", "Upper"]]
    for name, part in results.parts.items():
        if forecast := part.found(Forecast):
            found = forecast.predictions[forecast.quoted]
            mean = _NONE if found.mean is None else number(found.mean, 3)
            lower = _NONE if found.lower is None else f"{found.lower:,}"
            table.append([label(name, 16), f"{forecast.units:,}", mean, lower, f"{found.upper:,}"])
    if whole is None or len(table) == 1:
        return None
    title = f"Failures in the next {whole.period(case)}, with {case.confidence} limits"
    return Section(title, table, [whole.premise(case)])
