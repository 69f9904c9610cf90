"""Finds the columns that give the lives: a time, two bounds, or two dates; and the entry."""

import numpy as np

from weibayes.errors import InputError, option
from weibayes.reading import vocabulary as words
from weibayes.reading.ages import ages_from_dates
from weibayes.reading.column import Column, listed
from weibayes.reading.columns import Columns, Use, numeric
from weibayes.reading.vocabulary import Role, names_a_time

PASS_TIME = f"pass {option('time_column')}"
_BOUNDS = f"{option('lower_column')} and {option('upper_column')}"
_DATES = f"{option('start_column')} and {option('end_column')}"
_ENTRY = f"{option('entry_column')} and {option('time_column')}"


def find_times(columns: Columns) -> None:
    used = columns.used
    _find_entry(columns)
    if used.keys() & {Use.START, Use.END}:
        if used.keys() & {Use.TIME, Use.LOWER, Use.UPPER}:
            raise columns.error(f"the ages come from {_DATES}, or from other columns, not both")
        _take_dates(columns)
    elif used.keys() & {Use.LOWER, Use.UPPER}:
        _complete_bounds(columns)
    elif Use.TIME not in used and not _find_bounds(columns):
        _find_time(columns)
    _check_entry(columns)
    if columns.options.as_of is not None and Use.START not in used:
        raise columns.error(f"{option('as_of')} goes with dates; pass {_DATES}")


def rival_times(columns: Columns) -> list[Column]:
    """Unused columns that could be the life, where the chosen one's name leaves doubt."""
    time = columns.used.get(Use.TIME)
    if time is None or Use.TIME in columns.settled or _is_surely_a_life(time):
        return []
    return [
        column
        for column in columns.free(Role.UNKNOWN, Role.TIME, Role.FAILURE)
        if _could_be_lives(column) and not column.called(words.NOT_A_LIFE)
    ]


def _is_surely_a_life(column: Column) -> bool:
    return column.named and words.names_a_life(column.name) and not _has_few_values(column)


def _has_few_values(column: Column) -> bool:
    return len(column.filled) <= 3 and len(column.cells) >= 6


def _could_be_lives(column: Column) -> bool:
    if not column.holds_times or column.has_blanks or column.is_flag:
        return False
    spread_out = len(column.filled) > min(len(column.cells) / 2, 5)
    positive = not (column.values < 0).any()
    return spread_out and positive and not column.is_serial and not column.is_calendar_year


def _find_entry(columns: Columns) -> None:
    if Use.ENTRY not in columns.settled:
        named = [each for each in numeric(columns.free(Role.ENTRY)) if not each.is_serial]
        named = [each for each in named if not each.is_flag]
        columns.take(Use.ENTRY, named, f"pass {option('entry_column')}")


def _check_entry(columns: Columns) -> None:
    """A column called Entry may be something else."""
    entry, time = columns.used.get(Use.ENTRY), columns.used.get(Use.TIME)
    only_by_name = Use.ENTRY not in columns.settled and Use.TIME in columns.settled
    if entry and time and only_by_name and (entry.values > time.values).any():
        del columns.used[Use.ENTRY]
        columns.warn(f"{entry} is unused: it passes the time, so it is no age at entry.")


def _complete_bounds(columns: Columns) -> None:
    used = columns.used
    missing = [use for use in (Use.LOWER, Use.UPPER) if use not in used]
    if not missing and Use.TIME in used:
        raise columns.error(f"the lives come from {_BOUNDS}, or from {option('time_column')}")
    for use in missing:
        pattern = words.LOWER if use is Use.LOWER else words.UPPER
        partners = [used.pop(Use.TIME)] if Use.TIME in used else _called(columns, pattern)
        if not columns.take(use, partners or columns.free(Role.TIME), f"pass {_BOUNDS}"):
            raise columns.error(f"{_BOUNDS} go together: give both")


def _called(columns: Columns, pattern: str) -> list[Column]:
    free = (column for column in columns.free() if column.role is not Role.DATE)
    return [
        c for c in free if c.called(pattern) and (c.has_numbers or c.holds_times or not c.filled)
    ]


def _find_bounds(columns: Columns) -> bool:
    """A pair such as Lower and Upper. Start and End may also be an entry, or a clock's readings."""
    starts = numeric(columns.free(Role.START))
    lowers = _called(columns, words.LOWER)
    uppers = [column for column in _called(columns, words.UPPER) if column not in lowers]
    for short in words.SHORT_BOUNDS:
        pair = [_called(columns, f"^{name}$") for name in short]
        if all(pair):
            lowers, uppers = pair
    times = [
        column
        for column in numeric(columns.free(Role.TIME, Role.FAILURE, Role.UNKNOWN))
        if column not in lowers + uppers
        and (names_a_time(column.name) or column.called(words.LIKELY_A_LIFE))
    ]
    if len(lowers) == 1 and not uppers and lowers[0].called("inspect") and len(times) == 1:
        uppers, times = times, []
    if len(lowers) == len(uppers) == 1 and not times and _in_order(lowers[0], uppers[0]):
        (lower,), (upper,) = lowers, uppers
        has_status = columns.free(Role.STATUS, Role.UNCLEAR_STATUS, Role.FAILURE, Role.SUSPENSION)
        by_words = any(column.codes & words.INSPECTION_WORDS for column in has_status)
        open_ended = upper.has_blanks or lower.has_blanks or np.isinf(upper.values).any()
        follows_on = bool(np.isin(lower.values, upper.values).sum() > len(lower.sample) / 2)
        if lower.called("^tstart$") and Use.ENTRY not in columns.used:
            columns.used |= {Use.ENTRY: lower, Use.TIME: upper}
            return True
        unsure = lower.called(r"start|begin|from")
        if not unsure or by_words or (not has_status and (open_ended or follows_on)):
            columns.used |= {Use.LOWER: lower, Use.UPPER: upper}
            return True
    if starts:
        raise columns.error(
            f"the use of the column {starts[0]} is unclear. For the bounds of inspections, pass "
            f"{_BOUNDS}; for an age at entry, {_ENTRY}; for readings whose difference is the age, "
            f"{_DATES}; to leave it out, {option('time_column')} alone"
        )
    return False


def _in_order(lower: Column, upper: Column) -> bool:
    """In nearly every row, so that one slip is refused by its line."""
    return bool((lower.values > upper.values).sum() <= len(lower.sample) / 4)


def _find_time(columns: Columns) -> None:
    named = numeric(columns.free(Role.TIME)) or columns.free(Role.TIME)
    failures, suspensions = (
        [column for column in columns.free(role) if not column.is_flag]
        for role in (Role.FAILURE, Role.SUSPENSION)
    )
    times = [column for column in named if not _is_something_else(column, columns)]
    if times:
        both = times + [c for c in numeric(failures + suspensions) if names_a_time(c.name)]
        _take_time(columns, [column for column in columns.table.columns if column in both])
        _ask_if_implausible(columns)
    elif (
        suspensions
        and Use.STATUS not in columns.used
        and (failures or len(columns.table.columns) == 1)
    ):
        columns.take(Use.FAILURE_TIMES, failures, PASS_TIME)
        columns.take(Use.SUSPENSION_TIMES, suspensions, PASS_TIME)
        _check_suspension_times(columns)
    elif failures:
        _take_time(columns, failures)
    else:
        _choose_between_dates_and_numbers(columns)


def _is_something_else(column: Column, columns: Columns) -> bool:
    """A model year, or a repair time beside a better choice: its name alone is that of a time."""
    if column.is_calendar_year and column.called(r"\byear\b"):
        return True
    if not column.called(words.OTHER_TIME):
        return False
    others = [each for each in columns.free(Role.TIME, Role.UNKNOWN) if each is not column]
    if any(each.holds_times and each.named and words.names_a_life(each.name) for each in others):
        return True
    return all(_date_candidates(columns)) and not _follows_the_dates(columns, column)


def _take_time(columns: Columns, candidates: list[Column]) -> bool:
    advice = PASS_TIME
    if len(candidates) == 2:
        gaps = candidates[1].values - candidates[0].values
        if not (gaps < 0).any() or not (gaps > 0).any():
            advice += f"; or if they bound each life, {_BOUNDS}; or for late entry, {_ENTRY}"
    return columns.take(Use.TIME, candidates, advice)


def _ask_if_implausible(columns: Columns) -> None:
    time, rivals = columns.used[Use.TIME], rival_times(columns)
    odd = _has_few_values(time) or time.is_serial or time.is_calendar_year
    if rivals and odd and not words.names_a_life(time.name):
        _take_time(columns, [time, *rivals])


def _unnamed_times(columns: Columns) -> list[Column]:
    if len(columns.table.columns) == 1:
        return columns.free(Role.UNKNOWN, Role.FAILURE)
    free = columns.free(Role.UNKNOWN)
    found = [column for column in numeric(free) if not column.is_flag]
    typed = [column for column in free if column.holds_times and not column.has_numbers]
    if likely := [column for column in found + typed if column.called(words.LIKELY_A_LIFE)]:
        return likely
    plausible = [
        column
        for column in found
        if not (column.is_serial or column.is_calendar_year or column.called(words.NOT_A_LIFE))
    ]
    return plausible or typed or found


def _choose_between_dates_and_numbers(columns: Columns) -> None:
    unnamed, dates = _unnamed_times(columns), columns.free(Role.DATE)
    named_dates = all(_date_candidates(columns))
    by_name = len(unnamed) == 1 and unnamed[0].called(words.LIKELY_A_LIFE)
    doubtful = len(unnamed) == 1 and unnamed[0].called(words.NOT_A_LIFE) and not by_name
    is_usage = len(unnamed) == 1 and not doubtful
    is_usage = is_usage and named_dates and _follows_the_dates(columns, unnamed[0])
    if named_dates and not by_name and not is_usage:
        _take_dates(columns)
        rivals = [c for c in unnamed if _could_be_lives(c) and not c.called(words.NOT_A_LIFE)]
        if rivals:
            columns.warn(
                f"The ages come from the dates. If {listed(rivals)} is the life, pass "
                "--time-column."
            )
        return
    if not unnamed or (doubtful and len(dates) > 1):
        advice = f"{PASS_TIME}, or for dates, {_DATES}" if dates else PASS_TIME
        found = listed(columns.table.columns)
        raise columns.error(f"no column of times was found among {found}; {advice}")
    _take_time(columns, unnamed)
    if len(dates) > 1 and not by_name and not named_dates:
        columns.warn(
            f"{unnamed[0]} was read as the life. If the ages lie between the dates in "
            f"{listed(dates)}, pass --start-column and --end-column."
        )
    elif doubtful and len(columns.table.columns) > 1:
        columns.warn(f"{unnamed[0]} was read as the life. If it is not, pass --time-column.")


def _follows_the_dates(columns: Columns, column: Column) -> bool:
    """Whether a column of numbers grows with the span of the dates, as a usage would."""
    starts, ends = _date_candidates(columns)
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


def _date_candidates(columns: Columns) -> tuple[list[Column], list[Column]]:
    dated = [
        c for c in columns.free() if c.role is Role.DATE or (not c.filled and c.called("date"))
    ]
    ends = [column for column in dated if column.called(words.END_DATE)]
    starts = [c for c in dated if c not in ends and c.filled and c.called(words.START_DATE)]
    return starts, ends


def _take_dates(columns: Columns) -> None:
    used, (starts, ends) = columns.used, _date_candidates(columns)
    if Use.START not in used:
        columns.take(Use.START, starts, f"pass {option('start_column')}")
    failures = [column for column in ends if column.called(words.FAILURE_DATE)]
    if Use.END not in used and len(ends) == 2 and len(failures) == 1:
        (other,) = (column for column in ends if column not in failures)
        if other.called(words.SUSPENSION_DATE):
            used |= {Use.END: failures[0], Use.OTHER_END: other}
    if Use.END not in used:
        columns.take(Use.END, ends, f"pass {option('end_column')}")
    if Use.START not in used or Use.END not in used:
        raise columns.error(f"{_DATES} go together: give both")
    if Use.END not in columns.settled and used[Use.END].called(words.NOT_A_LIFE):
        columns.warn(f"The ages end at {used[Use.END]}. If not, pass --end-column.")


def _check_suspension_times(columns: Columns) -> None:
    column = columns.used[Use.SUSPENSION_TIMES]
    whole = all(map(str.isdigit, column.sample))
    pair = (columns.used.get(use) for use in (Use.FAILURE_TIMES, Use.SUSPENSION_TIMES))
    named = [names_a_time(each.name) for each in pair if each]
    others = columns.free(Role.STATUS, Role.UNCLEAR_STATUS, Role.REMOVALS)
    if (whole and named == [True, False]) or others:
        raise columns.error(
            f"{column} could hold times, counts or codes; call it 'suspension time' or 'removed', "
            f"or {PASS_TIME} and {option('status_column')}"
        )
