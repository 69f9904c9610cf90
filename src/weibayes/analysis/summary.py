"""An analysis in words and small tables, for the terminal and the HTML report alike."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from weibayes.analysis.quantities import AT_MISSION, LABELS

Record = Mapping[str, Any]
_SCHEMES = {
    "complete": "a complete sample",
    "type-2": "a Type II test",
    "progressive-type-2": "a progressive Type II test",
    "other": "neither Type II nor progressive",
}
_LOSSES = {"squared_error": "squared error", "linex": "LINEX", "invariant_linex": "invariant LINEX"}
_ESTIMATORS = {"shrinkage": "Shrinkage", "pretest": "Pre-test", "pretest_linex": "Pre-test, LINEX"}


class Section(NamedTuple):
    """The first row of `table` is its header."""

    title: str
    table: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()


def _number(value: float | None) -> str:
    if value is None:
        return "none"
    if 0.999 < value < 1:
        return f"{value:.9g}"
    return f"{value:,.0f}" if 1e4 <= value < 1e7 else f"{value:.4g}"


def _percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def _span(low: float | None, high: float | None) -> str:
    if low is None:
        return "any" if high is None else f"below {_number(high)}"
    return f"above {_number(low)}" if high is None else f"{_number(low)} to {_number(high)}"


def _present(results: Record, part: Record) -> Iterator[tuple[str, Record]]:
    for name, label in LABELS.items():
        if isinstance(part.get(name), dict):
            at_mission = name in AT_MISSION
            yield f"{label} at {results['mission_time']:g}" if at_mission else label, part[name]


def _row(label: str, values: Record) -> list[str]:
    return [label, *(_number(values[name]) for name in ("estimate", "lower", "upper"))]


def _estimates(results: Record, part: Record) -> list[list[str]]:
    return [["", "Estimate", "Lower", "Upper"], *(_row(*each) for each in _present(results, part))]


def _read(results: Record) -> Section:
    units, failures = results["units"], results["failures"]
    notes = [f"Units: {units:,}. Failures: {failures:,}. Scheme: {_SCHEMES[results['scheme']]}."]
    if not (account := results["read"]):
        return Section("The data", notes=notes)
    columns = (f"{use.replace('_', ' ')} = {name!r}" for use, name in account["columns"].items())
    details = [f"Columns: {', '.join(columns)}."]
    for name in ("failed_codes", "suspended_codes", "ignored_columns", "skipped_lines"):
        if listed := account[name]:
            more = f" and {len(listed) - 10:,} more" if len(listed) > 10 else ""
            details.append(
                f"{name.replace('_', ' ').capitalize()}: {', '.join(map(repr, listed[:10]))}{more}."
            )
    return Section(f"Read from {account['source']}", notes=[*notes, " ".join(details)])


def _assumed_shape(results: Record, part: Record) -> Section:
    kind = "exact {} intervals" if part["exact"] else "approximate {} intervals"
    kind = (kind if results["failures"] else "one-sided {} bounds").format(
        _percent(results["level"])
    )
    return Section(f"At the assumed shape {part['shape']:g}: {kind}", _estimates(results, part))


def _free_shape(results: Record, part: Record) -> Section:
    notes = [f"Log-likelihood {part['loglik']:.7g}."]
    if test := results["shape_test"]:
        decision = "reject" if test["rejected"] else "do not reject"
        p_value = "< 0.001" if test["p_value"] < 0.001 else f"= {test['p_value']:.2g}"
        notes[0] += f" The data {decision} the assumed shape (p {p_value}, by {test['method']})."
    title = f"With the shape free: {_percent(results['level'])} likelihood-ratio intervals"
    return Section(title, _estimates(results, part), notes)


def _wrong_shape(results: Record, part: Record) -> Section:
    table = [["", "Lower", "Upper", *(["Worst coverage", "Safe shapes"] if part["method"] else [])]]
    for label, values in _present(results, part):
        table.append([label, _number(values["lower"]), _number(values["upper"])])
        if part["method"]:
            digits = 3 if results["failures"] < 1000 else 6
            safe = " to ".join(f"{end:.{digits}g}" for end in values["safe_shapes"])
            table[-1] += [f"{min(values['coverage']):.1%}", safe]
    note = "These limits hold for every shape in the range. "
    if part["method"]:
        note += (
            "Coverage is that of the intervals at the assumed shape; at a safe true shape it is "
            f"at least {_percent(part['acceptable_coverage'])}."
        )
        note += " It is a large-sample approximation." * (part["method"] == "large-sample")
    else:
        note += f"There is no coverage figure: {part['no_coverage_because']}."
    return Section(
        f"If the true shape is anywhere from {_span(*part['shape_range'])}", table, [note]
    )


def _bayes(results: Record, part: Record) -> Section:
    prior = "a vague prior"
    if part["prior_scale"]:
        prior = (
            f"a prior scale of {part['prior_scale']:g}, worth {part['prior_failures']:g} failures"
        )
    table = [["", "Estimate", "Lower", "Upper"], _row("Scale (median)", part["scale"])]
    table.append(_row("Next unit's life (median)", part["next_life"]))
    for label, values in _present(results, {name: part[name] for name in AT_MISSION}):
        losses = _LOSSES if part["asymmetry"] else ["squared_error"]
        table += [[f"{label}, {_LOSSES[loss]}", _number(values[loss]), "", ""] for loss in losses]
    return Section(f"Bayes, with {prior}: {_percent(results['level'])} limits", table)


def _shrinkage(results: Record, part: Record) -> Section:
    table = [["", "Scale", "Beats the MLE for true scales"]]
    for name, label in _ESTIMATORS.items():
        if values := part[name]:
            spans = "too close to tell"
            if values["beats_mle"] is not None:
                spans = "; ".join(_span(*span) for span in values["beats_mle"]) or "none"
            table.append([label, _number(values["scale"]), spans])
    decision = "rejects" if part["guess_rejected"] else "does not reject"
    note = f"The {_percent(part['significance'])} test {decision} the guess. "
    note += "Risks are for scale^shape."
    note += " Both are approximate for this scheme." * (results["scheme"] == "other")
    title = "With a guessed scale of {guess_scale:g}, worth {guess_failures:g} failures".format(
        **part
    )
    return Section(title, table, [note])


def sections(results: Record) -> list[Section]:
    writers = {
        "assumed_shape": _assumed_shape,
        "wrong_shape": _wrong_shape,
        "free_shape": _free_shape,
        "bayes": _bayes,
        "shrinkage": _shrinkage,
    }
    return [
        _read(results),
        *(write(results, results[name]) for name, write in writers.items() if results[name]),
    ]


def _wrapped(text: str, first: str = "  ") -> str:
    return textwrap.fill(
        text, 80, initial_indent=first, subsequent_indent="  ", break_on_hyphens=False
    )


def as_text(results: Record) -> str:
    blocks = []
    for section in sections(results):
        widths = [max(map(len, column)) for column in zip(*section.table, strict=True)]
        lines = [
            "  ".join(["", row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
            for row in section.table
        ]
        blocks.append("\n".join([section.title, *lines, *map(_wrapped, section.notes)]))
    if results["warnings"]:
        blocks.insert(1, "\n".join(_wrapped(text, "Warning: ") for text in results["warnings"]))
    return "\n\n".join(blocks)
