"""Finds the columns of start and end dates."""

import numpy as np

from weibayes.errors import InputError
from weibayes.reading.columns import vocabulary as words
from weibayes.reading.columns.column import Column
from weibayes.reading.columns.vocabulary import Role
from weibayes.reading.layouts.ages import ages_from_dates
from weibayes.reading.layouts.uses import (
    DATES_OPTIONS,
    Columns,
    Use,
)


def date_candidates(columns: Columns) -> tuple[list[Column], list[Column]]:
    dated = [
        c for c in columns.free() if c.role is Role.DATE or (not c.filled and c.called("date"))
    ]
    ends = [column for column in dated if column.called(words.END_DATE)]
    starts = [c for c in dated if c not in ends and c.filled and c.called(words.START_DATE)]
    return starts, ends


def take_dates(columns: Columns) -> None:
    used, (starts, ends) = columns.used, date_candidates(columns)
    if Use.START not in used:
        columns.take(Use.START, starts, "pass --start-column")
    failures = [column for column in ends if column.called(words.FAILURE_DATE)]
    if Use.END not in used and len(ends) == 2 and len(failures) == 1:
        (other,) = (column for column in ends if column not in failures)
        if other.called(words.SUSPENSION_DATE):
            used |= {Use.END: failures[0], Use.OTHER_END: other}
    if Use.END not in used:
        columns.take(Use.END, ends, "pass --end-column")
    if Use.START not in used or Use.END not in used:
        raise columns.error(f"{DATES_OPTIONS} go together: give both")
    if Use.END not in columns.settled and used[Use.END].called(words.NOT_A_LIFE):
        columns.warn(f"The ages end at {used[Use.END]}. If not, pass --end-column.")


def follows_the_dates(columns: Columns, column: Column) -> bool:
    """Whether a column of numbers grows with the span of the dates, as a usage would."""
    starts, ends = date_candidates(columns)
    first = columns.table.take(np.arange(min(columns.table.lines.size, 500)))
    start, end, usage = (
        first.columns[columns.table.columns.index(each)] for each in (starts[0], ends[0], column)
    )
    for order in ("dmy", "mdy"):
        try:
            ages = ages_from_dates(first, start, [end], None, order)
        except InputError:
            continue
        known = np.isfinite(ages + usage.values)
        pair = ages[known], usage.values[known]
        if known.sum() > 2 and all(map(np.ptp, pair)) and np.corrcoef(*pair)[0, 1] > 0.9:
            return True
    return False
