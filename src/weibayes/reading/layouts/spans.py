"""From the cells that give the lives to each life's two bounds, before any status is applied."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from weibayes.output.cautions import Concern
from weibayes.reading.columns import vocabulary as words
from weibayes.reading.columns.cells import bounds_of, hours_of, is_blank, split_unit
from weibayes.reading.columns.column import Column, Rows
from weibayes.reading.columns.numbers import Figures, is_plain, read_numbers
from weibayes.reading.columns.sheet import Number, as_cell, quoted
from weibayes.reading.layouts.ages import ages_from_dates
from weibayes.reading.layouts.uses import Columns, Use
from weibayes.stats.numerics.arrays import Floats

_ZERO, _OPEN = Number("0"), Number("inf")
_ENDLESS = ("inf", "+inf", "infinity", "∞")
_COUNTED = (Use.COUNT, Use.FAILURES, Use.REMOVALS)


@dataclass
class Spans:
    """`rows` are the table's. `extras` are the counts and entries, read with the same marks."""

    rows: Rows
    lower: Floats
    upper: Floats
    unit: str | None
    extras: dict[Use, Floats] = field(default_factory=dict)


def read_spans(columns: Columns) -> Spans:
    used, table = columns.used, columns.table
    rows = np.arange(table.lines.size)
    if Use.START in used and any(used[use].holds_dates for use in (Use.START, Use.END)):
        return _from_dates(columns)
    if Use.TIME in used:
        lower, upper = _split(used[Use.TIME].cells)
    elif Use.LOWER in used:
        lower = [_ZERO if is_blank(c) or c.lower() == "-inf" else c for c in used[Use.LOWER].cells]
        upper = _open_where_blank(used[Use.UPPER])
    elif Use.START in used:
        lower, upper = used[Use.START].cells, used[Use.END].cells
    else:
        rows, lower, upper = _stacked(columns)
    sides = [lower] if lower is upper else [lower, upper]
    if entry := used.get(Use.ENTRY):
        sides.append([_ZERO if is_blank(cell) else cell for cell in entry.cells])
    sides, unit = _without_units(columns, sides, rows)
    times, extras = _numbers(columns, sides, rows)
    if entry:
        extras[Use.ENTRY] = times.pop()[rows]
    if Use.START in used:
        times = [times[1] - times[0]]
    return Spans(rows, times[0], times[-1], unit or _unit_in_header(columns), extras)


def _split(cells: Sequence[str]) -> tuple[Sequence[str], Sequence[str]]:
    if is_plain(cells):
        return cells, cells
    bounds = [bounds_of(cell) for cell in cells]
    if all(lower is upper for lower, upper in bounds):
        return cells, cells
    return (
        [_ZERO if lower is None else lower for lower, _ in bounds],
        [_OPEN if upper is None else upper for _, upper in bounds],
    )


def _open_where_blank(column: Column) -> list[str]:
    return [_OPEN if is_blank(c) or c.lower() in _ENDLESS else c for c in column.cells]


def _stacked(columns: Columns) -> tuple[Rows, Sequence[str], Sequence[str]]:
    """A column of failure times and one of suspension times, as one."""
    rows, lower, upper = [], [], []
    for use in (Use.FAILURE_TIMES, Use.SUSPENSION_TIMES):
        cells = list(columns.used[use].cells) if use in columns.used else []
        # R and NumPy fill out the shorter of two columns with NA or nan.
        while cells and cells[-1].lower() in ("", "na", "nan"):
            cells.pop()
        for row, cell in enumerate(cells):
            if cell:
                rows.append(row)
                lower.append(cell)
                upper.append(cell if use is Use.FAILURE_TIMES else _OPEN)
    if not rows:
        raise columns.error("there are no times")
    if blank := sorted(set(range(columns.table.lines.size)) - set(rows)):
        first = columns.table.place(blank[0])
        columns.warn(f"{len(blank):,} row(s) hold no time, the first on {first}.", Concern.ROUTINE)
    return np.array(rows), lower, upper


def _without_units(
    columns: Columns, sides: list[Sequence[str]], rows: Rows
) -> tuple[list[Sequence[str]], str | None]:
    """Bare numbers, and the unit that every one of them had."""
    if all(map(is_plain, sides)):
        return sides, None
    bare: list[Sequence[str]] = []
    # Each unit, with the first cell that has it and its row.
    units: dict[str, tuple[str, int]] = {}
    for side in sides:
        numbers = {}
        for place, cell in enumerate(side):
            if cell in numbers or cell is _ZERO or cell is _OPEN:
                continue
            numbers[cell], unit = _number_and_unit(cell)
            if cell not in ("", "0"):
                units.setdefault(unit, (cell, int(rows[place]) if place < rows.size else place))
        bare.append([cell if type(cell) is Number else numbers[cell] for cell in side])
    if set(units) <= {""} or ("" in units and not any(map(words.unit_named, units))):
        return sides, None
    if len(units) > 1:
        (first, _), (second, row) = list(units.values())[:2]
        cause = f"the times {quoted(first)} and {quoted(second)} are not in one unit"
        raise columns.table.error(cause, row)
    ((unit, (example, _)),) = units.items()
    if example.count(":") == 1:
        columns.warn(f"{quoted(example)} was read as hours and minutes.", Concern.ROUTINE)
    return bare, unit


def _number_and_unit(cell: str) -> tuple[str, str]:
    if (hours := hours_of(cell)) is not None:
        return Number(hours), "hours"
    number, unit = split_unit(cell)
    if unit != "s" and unit.lower() in words.STATUS_WORDS:
        return cell, ""
    return number, words.unit_named(unit) or unit


def _numbers(
    columns: Columns, sides: list[Sequence[str]], rows: Rows
) -> tuple[list[Floats], dict[Use, Floats]]:
    """The times in each of `sides`, and the counts."""
    lines, used = columns.table.lines, columns.used
    wanted = [
        Figures("time", side, lines[rows] if len(side) == rows.size else lines) for side in sides
    ]
    counted = [use for use in _COUNTED if use in used]
    for use in counted:
        cells = used[use].cells if use is Use.COUNT else [c or "0" for c in used[use].cells]
        wanted.append(Figures("count", cells, lines))
    sheet, decimal = columns.table.sheet, columns.options.decimal
    values = read_numbers(sheet, wanted, decimal, columns.cautions)
    for figures, times in zip(wanted, values[: len(sides)], strict=False):
        for index in np.flatnonzero(~((times >= 0) & (times < np.inf))).tolist():
            if (cell := figures.cells[index]) is not _OPEN:
                fault = "negative" if times[index] < 0 else "infinite"
                raise sheet.error(f"the time {quoted(cell)} is {fault}", int(figures.lines[index]))
    return values[: len(sides)], dict(zip(counted, values[len(sides) :], strict=True))


def _from_dates(columns: Columns) -> Spans:
    used, table, options = columns.used, columns.table, columns.options
    ends = [used[use] for use in (Use.END, Use.OTHER_END) if use in used]
    as_of = None if options.as_of is None else as_cell(options.as_of)
    ages = ages_from_dates(table, used[Use.START], ends, as_of, options.date_order)
    if np.isnan(ages).any():
        raise table.error(
            f"the date under {ends[0]} is blank. If the unit is still running, pass "
            f"--as-of with the date of the data",
            int(np.isnan(ages).argmax()),
        )
    running = ends[0].mapped({cell: is_blank(cell) for cell in ends[0].distinct}) == 1
    rows, sides = np.arange(ages.size), list[Sequence[str]]()
    if entry := used.get(Use.ENTRY):
        if entry.holds_dates:
            raise columns.error(f"give the entry under {entry} as an age in days, not as a date")
        sides.append([_ZERO if is_blank(cell) else cell for cell in entry.cells])
    entries, extras = _numbers(columns, sides, rows)
    if entry:
        extras[Use.ENTRY] = entries[0]
    return Spans(rows, ages, np.where(running, np.inf, ages), "days", extras)


def _unit_in_header(columns: Columns) -> str | None:
    uses = (Use.TIME, Use.UPPER, Use.LOWER, Use.END, Use.FAILURE_TIMES, Use.SUSPENSION_TIMES)
    named = [columns.used[use].name for use in uses if use in columns.used]
    beneath = dict(columns.table.units)
    units = (words.unit_in(f"{name} {beneath.get(name, '')}") for name in named)
    return next(filter(None, units), None)
