"""Finds the columns that say whether units failed, and how many a row stands for."""

import numpy as np

from weibayes.output.cautions import Concern
from weibayes.reading.columns import vocabulary as words
from weibayes.reading.columns.column import Column, listed
from weibayes.reading.columns.vocabulary import Role, plain_code, plain_name, says_running
from weibayes.reading.layouts.stresses import looks_like_a_stress
from weibayes.reading.layouts.uses import Columns, Use, numeric

_PASS_STATUS = "pass --status-column"
_PASS_COUNT = "pass --count-column with its name, or with 'none'"


def find_status(columns: Columns) -> None:
    if Use.SUSPENSION_TIMES in columns.used:
        return
    if Use.STATUS not in columns.settled:
        _find_status(columns)
    if Use.REMOVALS not in columns.used and Use.TIME in columns.used:
        removals = columns.free(Role.REMOVALS)
        # Beside a status, words under Removed are a note, not a number of units.
        if Use.STATUS in columns.used:
            removals = numeric(removals)
        columns.take(Use.REMOVALS, removals, "keep only one")


def _find_status(columns: Columns) -> None:
    statuses = columns.free(Role.STATUS, Role.UNCLEAR_STATUS)
    failures, suspensions = columns.free(Role.FAILURE), columns.free(Role.SUSPENSION)
    if statuses and Use.COUNT not in columns.settled and not columns.free(Role.COUNT):
        # Beside a status, `n_events` with no zeros is the number of units in the row.
        counts = [c for c in failures if c.is_whole and c.values.min() >= 1 and _is_plural(c)]
        columns.take(Use.COUNT, counts, "pass --count-column")
        failures = columns.free(Role.FAILURE)
    if not statuses and _take_numbers_of_failures(columns, failures, suspensions):
        return
    unknown = [c for c in columns.free(Role.UNKNOWN) if c.codes and not c.called(words.TRUNCATION)]
    named = [each for each in columns.table.columns if each in statuses + failures + suspensions]
    worded = [column for column in unknown if column.codes <= words.STATUS_WORDS]
    if columns.take(Use.STATUS, named or worded, _PASS_STATUS):
        if not named and len(worded[0].kinds) == 1 and worded[0].codes <= words.SUSPENDED_WORDS:
            columns.warn(
                f"By {worded[0]}, no unit failed. If it is no status, pass --status-column."
            )
        return
    if Use.MODE in columns.used:
        columns.used[Use.STATUS] = columns.used[Use.MODE]
    elif columns.options.failed is not None:
        flags = unknown if len(unknown) == 1 else list(filter(_could_be_status, unknown))
        columns.take(Use.STATUS, flags, _PASS_STATUS)
    elif not (_take_notes(columns) or _take_failure_dates(columns)):
        _ask_about(columns, list(filter(_could_be_status, unknown)))


def _take_numbers_of_failures(
    columns: Columns, failures: list[Column], suspensions: list[Column]
) -> bool:
    removals = columns.free(Role.REMOVALS)
    if not numeric(failures) or columns.options.failed is not None:
        return False
    if not (numeric(suspensions) or removals):
        if not _is_plural(failures[0]):
            return False
        if failures[0].codes == {"0", "1"} and columns.options.units is None:
            columns.warn(
                f"A 0 under {failures[0]} was read as a unit still running.", Concern.ROUTINE
            )
            return False
    columns.take(Use.FAILURES, failures, _PASS_STATUS)
    columns.take(Use.REMOVALS, suspensions + removals, _PASS_STATUS)
    return True


def _is_plural(column: Column) -> bool:
    name = plain_name(column.name)
    return name.endswith("s") or name.split()[0] in words.COUNT_WORDS


def _take_notes(columns: Columns) -> bool:
    """Remarks, or failure modes, among which some say that the unit ran on."""
    notes = [
        column
        for column in columns.free(Role.LABEL, Role.UNKNOWN)
        if (any(map(says_running, column.kinds)) or _has_both_status_words(column))
        and not (column.role is Role.UNKNOWN and _mixes_failures_with_others(column))
    ]
    if not columns.take(Use.STATUS, notes, _PASS_STATUS):
        return False
    if not _has_both_status_words(notes[0]):
        said = ", ".join(repr(cell[:30]) for cell in list(filter(says_running, notes[0].kinds))[:3])
        columns.warn(
            f"Rows with {said} under {notes[0]} were read as suspensions, and all others as "
            "failures. If that is wrong, pass --status-column."
        )
    return True


def _has_both_status_words(column: Column) -> bool:
    """Lots called C and F are not a status."""
    failed, running = column.codes & words.FAILED_WORDS, column.codes & words.SUSPENDED_WORDS
    return bool(failed and running - {"c"}) and column.codes == failed | running


def _mixes_failures_with_others(column: Column) -> bool:
    """As in Failed, Running, Sold: the last is probably no failure."""
    rest = [cell for cell in column.filled if not says_running(cell)]
    return 0 < sum(plain_code(cell) in words.FAILED_WORDS for cell in rest) < len(rest)


def _take_failure_dates(columns: Columns) -> bool:
    """A date that some rows lack may be the date of failure."""
    if Use.END in columns.used:
        return False
    gapped = [column for column in columns.free(Role.DATE) if column.has_blanks]
    failures = [column for column in gapped if column.called(words.FAILURE_DATE)]
    if columns.take(Use.STATUS, failures, _PASS_STATUS):
        columns.warn(
            f"Rows with no date under {failures[0]} were read as still running.", Concern.ROUTINE
        )
        return True
    if ends := [column for column in gapped if column.called(words.END_DATE)]:
        raise columns.error(
            f"some rows have no date under {ends[0]}. If those units are still running, "
            f"{_PASS_STATUS} with its name; if every row is a failure, with 'none'"
        )
    return False


def _could_be_status(column: Column) -> bool:
    if column.has_numbers:
        return bool((abs(np.nan_to_num(column.values)) < 10).all()) and all(
            code.lstrip("-").isdigit() for code in column.codes
        )
    repeats = len(column.kinds) < len(column.cells) or len(column.cells) <= 3
    return repeats and len(column.kinds) <= 12 and not column.holds_times


def _ask_about(columns: Columns, unknown: list[Column]) -> None:
    """Reading every row as a failure is safe only if no other column could say otherwise."""
    if (upper := columns.used.get(Use.UPPER)) and not np.isfinite(upper.values).all():
        return
    unknown = [c for c in unknown if not c.is_serial and not looks_like_a_stress(c)]
    if not unknown or columns.free(Role.REMOVALS):
        return
    only = unknown[0]
    if (
        len(unknown) == 1
        and only.codes <= words.TRUE_WORDS | words.FALSE_WORDS | words.STATUS_WORDS
    ):
        columns.used[Use.STATUS] = only
        return
    raise columns.error(
        f"no status column was found, and {listed(unknown)} may be one. If so, {_PASS_STATUS} and "
        f"--failed; if every row is a failure, --status-column none. For "
        "groups "
        f"or failure modes, --group-column or --mode-column"
    )


def find_count(columns: Columns) -> None:
    used, advice = columns.used, "pass --count-column"
    if Use.COUNT not in columns.settled and Use.COUNT not in used:
        columns.take(Use.COUNT, columns.free(Role.COUNT), advice)
    if Use.COUNT not in columns.settled and Use.COUNT not in used:
        role = Role.UNCLEAR_COUNT if columns.table.columns[0].named else Role.UNKNOWN
        for column in columns.free(role):
            codes = [plain_code(cell) for cell in column.sample]
            numbered = len(codes) > 4 and column.is_serial and codes[0] == "1"
            if all(map(str.isdecimal, codes)) and not numbered and set(codes) != {"1"}:
                raise columns.error(f"the column {column} may hold counts of units; {_PASS_COUNT}")
    if Use.COUNT in used and used.keys() & {Use.FAILURES, Use.SUSPENSION_TIMES}:
        raise columns.error(
            f"the counts in {used[Use.COUNT]} could belong to the failures or the suspensions; use "
            f"time, status and count columns, or {advice} none"
        )
