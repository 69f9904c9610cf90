"""Ages in days, from start and end dates."""

from collections.abc import Sequence

import numpy as np

from weibayes.errors import InputError
from weibayes.reading.columns.cells import is_blank
from weibayes.reading.columns.column import Column
from weibayes.reading.columns.dates import Order, days_of, days_of_number, possible_orders
from weibayes.reading.columns.sheet import quoted
from weibayes.reading.columns.table import Table
from weibayes.stats.numerics.arrays import Floats


def ages_from_dates(
    table: Table, start: Column, ends: Sequence[Column], as_of: str | None, order: Order | None
) -> Floats:
    """To the first of the `ends` that is filled, else to `as_of`. Without that, NaN."""
    order = order or _settled_order(table, [start, *ends])
    began, ended = _days(table, start, order), _days(table, ends[0], order)
    for other in ends[1:]:
        ended = np.where(np.isnan(ended), _days(table, other, order), ended)
    if np.isnan(began).any():
        raise table.error(f"the date under {start} is blank", int(np.isnan(began).argmax()))
    if as_of is not None:
        today = _as_of(as_of, [start, *ends], order)
        # An end on that very day may have a time of day.
        if (late := (began > today) | (ended >= np.floor(today) + 1)).any():
            raise table.error(f"this date is after --as-of {as_of}", int(late.argmax()))
        ended = np.where(np.isnan(ended), today, ended)
    if (backwards := ended < began).any():
        row = int(backwards.argmax())
        raise table.error(f"the end is before the start, {quoted(start.cells[row])}", row)
    # A day's number is large, so a time of day comes with rounding error.
    return np.round(ended - began, 8)


def _settled_order(table: Table, columns: Sequence[Column]) -> Order:
    cells = [cell for column in columns for cell in column.distinct if not cell[:4].isdigit()]
    first, *others = possible_orders(cells)
    for cell in cells:
        if any(days_of(cell, other) != days_of(cell, first) for other in others):
            row = next(column.cells.index(cell) for column in columns if cell in column.cells)
            choices = " or ".join([first, *others])
            raise table.error(
                f"nothing in the file settles which is the day and which the month in "
                f"{quoted(cell)}; pass --date-order {choices}",
                row,
            )
    return first


def _days(table: Table, column: Column, order: Order) -> Floats:
    days = []
    for cell in column.distinct:
        day = np.nan if is_blank(cell) else days_of(cell, order) or days_of_number(cell)
        if day is None:
            cause = f"{quoted(cell)} under {column} is not a date"
            if any(days_of(cell, other) for other in ("dmy", "mdy")):
                cause += f" in the order {order}, which the file otherwise has"
            raise table.error(cause, column.cells.index(cell))
        days.append(day)
    return np.array(days)[column.mapped({cell: i for i, cell in enumerate(column.distinct)})]


def _as_of(text: str, columns: Sequence[Column], order: Order) -> float:
    readings = {days_of(text, each) or days_of_number(text) for each in ("dmy", "mdy")} - {None}
    # The file's order carries over only if the file has dates that need one.
    in_order = any(days_of(c, "dmy") != days_of(c, "mdy") for each in columns for c in each.filled)
    day = days_of(text, order) if len(readings) > 1 and in_order else None
    if len(readings) == 1:
        day = readings.pop()
    if day is None:
        raise InputError(f"--as-of must be a date such as 2024-03-31, not {quoted(text)}")
    return day
