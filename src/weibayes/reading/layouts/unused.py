"""Asks of each unused column what its values could be, and whether that would change the answer."""

import numpy as np

from weibayes.output.cautions import Concern
from weibayes.reading.columns import vocabulary as words
from weibayes.reading.columns.column import Column, Rows, listed
from weibayes.reading.columns.vocabulary import Role, plain_code, says_failed, says_running
from weibayes.reading.layouts.records import Records
from weibayes.reading.layouts.stresses import looks_like_a_stress
from weibayes.reading.layouts.time_columns import rival_times
from weibayes.reading.layouts.uses import Columns, Use
from weibayes.stats.decisions.screening import Screen, chance_all_below
from weibayes.stats.numerics.arrays import Floats

# Of a long table, so many failures and so many suspensions are looked at.
_SAMPLED = 1000
_MOST_LEVELS = 30
# How unlikely a pattern must be by chance, to be warned of.
_SIZE = 0.005
_PASS_STRESS = "For the life at a use stress, pass --stress-column, --stress-law and --use-stress."


def question_unused_columns(columns: Columns, records: Records) -> None:
    if rivals := rival_times(columns):
        columns.warn(
            f"{columns.used[Use.TIME]} was read as the life, but {listed(rivals)} could be. Pass "
            "--time-column to settle it."
        )
    candidates = [column for column in columns.free() if column.filled]
    # A column of modes may be in use as the status.
    status = columns.used.get(Use.STATUS)
    if status and status.role in (Role.UNKNOWN, Role.LABEL) and len(status.codes) > 2:
        candidates.append(status)
    if not candidates:
        return
    sample, weights = _sampled(records)
    screen = Screen(sample.lower, sample.upper, sample.counts * weights, sample.entry)
    for whole in candidates:
        column = whole.take(sample.rows)
        if whole.called(words.TRUNCATION) and Use.ENTRY not in columns.settled:
            columns.warn(
                f"{whole} is unused. For an age at entry, pass --entry-column. Data that list only "
                "the units that had failed by some age cannot be fitted here."
            )
            continue
        if whole is not status and _could_mark_suspensions(columns, column, sample):
            continue
        if looks_like_a_stress(whole) and _could_accelerate(columns, column, screen):
            continue
        if whole.role is Role.DATE or whole.is_serial:
            continue
        if whole is not status and _could_count(columns, column, sample):
            continue
        if whole in rivals or _could_bound(columns, column, sample):
            continue
        # Lives differ with a stress, and so with any label that goes with it.
        if Use.STRESS not in columns.used:
            _could_split(columns, column, sample, screen)


def _sampled(records: Records) -> tuple[Records, Floats]:
    """With weights that keep the suspensions in proportion to the failures."""
    failures, suspensions = np.flatnonzero(records.failed), np.flatnonzero(~records.failed)
    rng = np.random.default_rng(0)
    picked = [
        rng.choice(each, _SAMPLED, replace=False) if each.size > _SAMPLED else each
        for each in (failures, suspensions)
    ]
    sample = records.take(np.sort(np.concatenate(picked)))
    weight = max(suspensions.size / _SAMPLED, 1) / max(failures.size / _SAMPLED, 1)
    return sample, np.where(sample.failed, 1, weight)


def _could_mark_suspensions(columns: Columns, column: Column, sample: Records) -> bool:
    if Use.STATUS in columns.settled:
        return False
    of_failures = {column.cells[row] for row in np.flatnonzero(sample.failed).tolist()}
    if said := sorted(filter(says_running, of_failures)):
        columns.warn(
            f"{column} says {said[0][:40]!r} of a unit that was read as a failure. If it is the "
            "status, pass --status-column."
        )
        return True
    if not sample.failed.all() or Use.STATUS in columns.used:
        return False
    is_flag = len(column.codes) == 2 and column.codes <= words.TRUE_WORDS | words.FALSE_WORDS
    if is_flag or (column.codes & words.SUSPENDED_WORDS and len(column.codes) <= 3):
        columns.warn(
            f"{column} is unused, and every row was read as a failure. If it is the status, pass "
            "--status-column."
        )
        return True
    marks_failures = column.role is Role.DATE or any(map(says_failed, column.filled))
    if column.has_blanks and (marks_failures or column.holds_times):
        columns.warn(
            f"{column} is blank in some rows, which were read as failures. If those units are "
            "still running, give them a status."
        )
        return True
    return False


def _could_accelerate(columns: Columns, column: Column, screen: Screen) -> bool:
    """Whether it is set at a few levels, as a test's stress is and a measurement is not."""
    labels, levels = column.labelled()
    if len(labels) > max(min(_MOST_LEVELS, levels.size / 2), 3):
        return False
    if len(labels) == 1:
        text = f"{column} looks like a stress and is unused, so the results hold at that stress."
        concern = Concern.ROUTINE
    elif Use.STRESS not in columns.used and screen.groups(levels) < _SIZE:
        text = (
            f"The lives differ by {column}, which looks like a stress and is unused, so the fit "
            "pools unlike units. To fit each level, pass --group-column."
        )
        concern = Concern.DECISIVE
    else:
        text = f"{column} looks like a stress and is unused, so the fit pools its levels."
        concern = Concern.SERIOUS
    columns.warn(f"{text} {_PASS_STRESS}", concern)
    return True


def _could_count(columns: Columns, column: Column, sample: Records) -> bool:
    counted = columns.used.keys() & {Use.COUNT, Use.FAILURES, Use.SUSPENSION_TIMES}
    if counted or Use.COUNT in columns.settled or not column.is_whole:
        return False
    values = column.values
    if values.max() <= 1 or column.is_calendar_year:
        return False
    failed, running = values[sample.failed], values[~sample.failed]
    by_name = column.called(words.MAY_COUNT)
    # Field data list each failure, and the survivors in batches.
    singly = failed.size > 1 and values.min() >= 1 and np.median(failed) <= 2
    in_batches = singly and running.size > 0 and running.mean() >= 5 * failed.mean()
    if in_batches and not column.called(words.NOT_A_COUNT):
        raise columns.error(
            f"the column {column} may hold counts of units; pass --count-column with "
            "its name, or with 'none'"
        )
    # Counts stand for repeats, so a table that has them seldom repeats a row.
    repeats = 1 - np.unique(sample.lower + 1j * sample.failed).size / values.size
    numbered = np.unique(values).size == values.size > 4 and np.ptp(values) < 1.5 * values.size
    small = values.min() <= 9 or (running.size and failed.size and running.min() > 3 * failed.max())
    known = column.role in (Role.LABEL, Role.TIME) or column.called(words.NOT_A_COUNT)
    varied = np.ptp(values) > 0 and (values == 0).mean() < 0.1
    by_value = small and varied and not numbered and not known and repeats < 0.5
    if by_name or by_value:
        columns.warn(
            f"{column} is unused, and each row was read as one unit. If it counts units, pass "
            "--count-column; if it names groups, --group-column."
        )
    return bool(by_name or by_value)


def _could_bound(columns: Columns, column: Column, sample: Records) -> bool:
    """Whether it keeps below every time, or above, where chance would not have kept it there."""
    values, times = column.values, sample.times
    if Use.TIME not in columns.used or Use.ENTRY in columns.used or Use.ENTRY in columns.settled:
        return False
    if not column.has_numbers or (values < 0).any() or (values == times).all():
        return False
    below, above = np.nan_to_num(values, nan=0), np.nan_to_num(values, nan=np.inf)
    from_new = (below == 0).any() and np.unique(below).size > 3
    matters = (below <= times).all() and np.median((below / times)[below > 0].tolist() or 0) > 0.1
    if matters and (from_new or chance_all_below(below, times) < 10 * _SIZE):
        columns.warn(
            f"{column} is unused, and never passes the time. If it is the age at entry, pass "
            "--entry-column; if the last inspection, --lower-column."
        )
        return True
    if (times <= above).all() and chance_all_below(times, above) < _SIZE:
        columns.warn(
            f"{column} is unused, and never below the time. If the failure lies between the two, "
            "pass --upper-column."
        )
        return True
    return False


def _could_split(columns: Columns, column: Column, sample: Records, screen: Screen) -> None:
    labels, levels = column.labelled()
    if len(labels) > min(_MOST_LEVELS, levels.size / 2):
        is_stress = looks_like_a_stress(column)
        if (halves := _halves(column, sample)) is not None and screen.groups(halves) < _SIZE / 5:
            columns.warn(
                f"The lives differ with {column}, which is unused, so the fit may pool unlike "
                f"units. {_PASS_STRESS if is_stress else 'Select like ones with --where.'}"
            )
        return
    of_failures, of_running = set(levels[sample.failed]), set(levels[~sample.failed])
    named_modes = column.called(words.MODE)
    no_mode = all(_is_no_mode(labels[level]) for level in of_running)
    if (of_running and no_mode) or named_modes:
        if len(of_failures) < 2 or Use.MODE in columns.settled:
            return
        differ = screen.modes(levels) < _SIZE
        if differ or named_modes:
            columns.warn(
                f"{column} seems to hold {len(of_failures)} failure modes, which were pooled"
                f"{', though they strike at different ages' if differ else ''}. To fit each, pass "
                "--mode-column.",
                Concern.DECISIVE if differ else Concern.ROUTINE,
            )
    elif not _repeats_the_status(of_failures, of_running) and screen.groups(levels) < _SIZE:
        columns.warn(
            f"The lives differ by {column}, which is unused, so the fit pools unlike units. To fit "
            "each group, pass --group-column; for one, --where.",
            Concern.DECISIVE,
        )


def _is_no_mode(label: str) -> bool:
    code = plain_code(label)
    return code in {
        "(blank)",
        "0",
        "-",
        "na",
        "n/a",
        "none",
        *words.SUSPENDED_WORDS,
    } or says_running(label)


def _repeats_the_status(of_failures: set[int], of_running: set[int]) -> bool:
    return bool(of_running) and of_failures.isdisjoint(of_running) and len(of_failures) == 1


def _halves(column: Column, sample: Records) -> Rows | None:
    """Below and above the median of a measurement, unless it only restates the time."""
    values = column.values
    if column.role is not Role.UNKNOWN or np.isnan(values).any() or values.size < 10:
        return None
    if column.called(words.LIKELY_A_LIFE) or (np.diff(values) > 0).all():
        return None
    steps = np.diff(values[np.lexsort((values, sample.times))])
    restates = (steps >= 0).all() or (steps <= 0).all()
    return None if restates else (values > np.median(values)).astype(np.intp)
