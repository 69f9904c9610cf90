"""Chooses what gives the lives: a column of times, two bounds, or two dates."""

from weibayes.reading.columns import vocabulary as words
from weibayes.reading.columns.column import Column, listed
from weibayes.reading.columns.vocabulary import Role, names_a_time
from weibayes.reading.layouts.bound_columns import (
    check_entry,
    complete_bounds,
    find_bounds,
    find_entry,
)
from weibayes.reading.layouts.date_columns import date_candidates, follows_the_dates, take_dates
from weibayes.reading.layouts.uses import (
    BOUNDS_OPTIONS,
    DATES_OPTIONS,
    ENTRY_OPTIONS,
    Columns,
    Use,
    numeric,
)

PASS_TIME = "pass --time-column"


def find_times(columns: Columns) -> None:
    used = columns.used
    find_entry(columns)
    if used.keys() & {Use.START, Use.END}:
        if used.keys() & {Use.TIME, Use.LOWER, Use.UPPER}:
            raise columns.error(
                f"the ages come from {DATES_OPTIONS}, or from other columns, not both"
            )
        take_dates(columns)
    elif used.keys() & {Use.LOWER, Use.UPPER}:
        complete_bounds(columns)
    elif Use.TIME not in used and not find_bounds(columns):
        _find_time(columns)
    check_entry(columns)
    if columns.options.as_of is not None and Use.START not in used:
        raise columns.error(f"--as-of goes with dates; pass {DATES_OPTIONS}")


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
    return all(date_candidates(columns)) and not follows_the_dates(columns, column)


def _take_time(columns: Columns, candidates: list[Column]) -> bool:
    advice = PASS_TIME
    if len(candidates) == 2:
        gaps = candidates[1].values - candidates[0].values
        if not (gaps < 0).any() or not (gaps > 0).any():
            advice += f"; or if they bound each life, {BOUNDS_OPTIONS}"
            advice += f"; or for late entry, {ENTRY_OPTIONS}"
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
    named_dates = all(date_candidates(columns))
    by_name = len(unnamed) == 1 and unnamed[0].called(words.LIKELY_A_LIFE)
    doubtful = len(unnamed) == 1 and unnamed[0].called(words.NOT_A_LIFE) and not by_name
    is_usage = len(unnamed) == 1 and not doubtful
    is_usage = is_usage and named_dates and follows_the_dates(columns, unnamed[0])
    if named_dates and not by_name and not is_usage:
        take_dates(columns)
        rivals = [c for c in unnamed if _could_be_lives(c) and not c.called(words.NOT_A_LIFE)]
        if rivals:
            columns.warn(
                f"The ages come from the dates. If {listed(rivals)} is the life, pass "
                "--time-column."
            )
        return
    if not unnamed or (doubtful and len(dates) > 1):
        advice = f"{PASS_TIME}, or for dates, {DATES_OPTIONS}" if dates else PASS_TIME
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


def _check_suspension_times(columns: Columns) -> None:
    column = columns.used[Use.SUSPENSION_TIMES]
    whole = all(map(str.isdigit, column.sample))
    pair = (columns.used.get(use) for use in (Use.FAILURE_TIMES, Use.SUSPENSION_TIMES))
    named = [names_a_time(each.name) for each in pair if each]
    others = columns.free(Role.STATUS, Role.UNCLEAR_STATUS, Role.REMOVALS)
    if (whole and named == [True, False]) or others:
        raise columns.error(
            f"{column} could hold times, counts or codes; call it 'suspension time' or 'removed', "
            f"or {PASS_TIME} and --status-column"
        )
