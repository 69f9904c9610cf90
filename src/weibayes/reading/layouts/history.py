"""The layout in which a row is an event of a unit: a maintenance log, or a row for each cycle."""

from dataclasses import replace

import numpy as np

from weibayes.output.cautions import Concern
from weibayes.output.sections import counted, p_value
from weibayes.reading.account import Layout
from weibayes.reading.columns import vocabulary as words
from weibayes.reading.columns.cells import is_blank
from weibayes.reading.columns.column import listed
from weibayes.reading.columns.storage import Mask, Rows
from weibayes.reading.columns.table import BadRowsError
from weibayes.reading.columns.vocabulary import Role
from weibayes.reading.layouts.ages import elapsed
from weibayes.reading.layouts.events import Events, choose_clock, read_events
from weibayes.reading.layouts.questions import QuestionError
from weibayes.reading.layouts.records import Lives, Records, checked
from weibayes.reading.layouts.renewals import trend_of
from weibayes.reading.layouts.repeats import history_offers, repeating_labels
from weibayes.reading.layouts.status import State, Statuses
from weibayes.reading.layouts.status_columns import read_statuses
from weibayes.reading.layouts.unused import question_unused_columns
from weibayes.reading.layouts.uses import Columns, Use

_TREND_SIZE = 0.05


def read_history(columns: Columns) -> Lives | None:
    options, table = columns.options, columns.table
    if options.history is None and Use.UNIT not in columns.used:
        columns.refuse_options("the rows are not read as a history", Use.DOWNTIME)
        return None
    _check_options(columns)
    units = np.zeros(table.size, dtype=np.intp)
    if label := columns.used.get(Use.UNIT):
        names, units = label.labelled()
        if "(blank)" in names:
            table.refuse(label.each(is_blank), f"the unit under {label} is blank")
    try:
        choose_clock(columns)
        statuses = _statuses(columns)
        history = _History(columns, units, read_events(columns), statuses)
    except BadRowsError as bad:
        # Without one of its events, two of a unit's gaps would run together.
        bad.companions = np.isin(units, units[bad.rows])
        raise
    records = history.first_failures() if options.history == "first" else history.gaps()
    question_unused_columns(columns, records, rows_are_units=False)
    return Lives(records, Layout.UNIT_HISTORY, history.time_unit, statuses)


def _check_options(columns: Columns) -> None:
    others = (Use.LOWER, Use.UPPER, Use.COUNT, Use.SHIPPED, Use.RETURNS, Use.CURVE)
    columns.refuse_options("the rows are read as a history", *others)
    if columns.options.history is None:
        doubt = columns.error("a history can give two kinds of life")
        raise QuestionError(doubt, history_offers(columns, columns.used[Use.UNIT]))
    if Use.UNIT not in columns.settled and (labels := repeating_labels(columns)):
        raise columns.error(
            f"the unit of each row may be named under {listed(labels)}; pass --unit-column with "
            "its column, or with 'none' if all rows are of one unit"
        )


def _statuses(columns: Columns) -> Statuses | None:
    columns.settled.add(Use.COUNT)
    if Use.STATUS not in columns.settled and not columns.free(Role.STATUS, Role.UNCLEAR_STATUS):
        # Here, `failures` is each event's flag, and not a number of units.
        flags = [each for each in columns.free(Role.FAILURE) if each.is_flag]
        if columns.take(Use.STATUS, flags, "pass --status-column"):
            columns.settled.add(Use.STATUS)
    statuses = read_statuses(columns)
    if tally := columns.used.get(Use.FAILURES):
        raise columns.error(
            f"a history needs a row for each failure, but {tally} holds other numbers than 0 and "
            "1; if every row is one failure, pass --status-column none"
        )
    if statuses and (statuses.of_rows > State.FAILED).any():
        raise columns.error("a history needs the time of each failure, and not an inspection's")
    return statuses


class _History:
    """The events of each unit in turn, in order of time."""

    def __init__(self, columns: Columns, units: Rows, events: Events, statuses: Statuses | None):
        self._columns, self._events, self.time_unit = columns, events, events.time_unit
        size = units.size
        keys = events.origin if events.are_spells else events.at
        by_time = np.argsort(keys, kind="stable")
        self._rows = rows = by_time[
            np.sort(units[by_time] * np.int64(size) + np.arange(size)) % size
        ]
        self._units, self._at = units[rows], events.at[rows]
        self._first = np.diff(self._units, prepend=-1) != 0
        self._last = np.append(self._first[1:], True)
        self._failed = ~events.running[rows]
        if statuses:
            self._failed &= statuses.of_rows[rows] == State.FAILED
        self._entry = None if events.entry is None else events.entry[rows]
        if not events.are_spells:
            self._read_as_running_log(has_status=statuses is not None)
        unrepaired = np.isnan(events.restored[rows]) & self._failed & ~self._last
        if unrepaired.any():
            cause = f"the date under {columns.used[Use.RESTORED]} is blank"
            columns.table.refuse(columns.table.mask(rows[unrepaired]), cause)

    def _read_as_running_log(self, *, has_status: bool) -> None:
        """Rows at even steps are readings of a unit that runs, and not a failure each."""
        steps = np.round(np.diff(self._at)[~self._first[1:]][:10_000], 6)
        if steps.size < 6 or (step := np.median(steps)) == 0 or (steps == step).mean() < 0.9:
            return
        before = np.roll(self._failed, 1) & ~self._first
        if (self._failed == before)[~self._first].all():
            self._failed &= self._last
        else:
            self._failed &= ~before
        if not has_status:
            self._columns.warn(
                "The rows come at even steps, so each unit's last row was read as its failure. If "
                "some units were still running, give them a status."
            )
        late = np.median((self._at - self._events.origin[self._rows])[self._first]) > 3 * step
        if late and self._entry is None and Use.ENTRY not in self._columns.settled:
            self._entry = self._at - self._events.origin[self._rows]
            text = "Each unit was taken to enter the study at the age in its first row."
            self._columns.warn(text, Concern.ROUTINE)

    def first_failures(self) -> Records:
        runs, units, opening = self._runs()
        undated = np.isnan(runs.lower) & opening
        if undated.any():
            raise self._columns.table.error(
                "this unit's first row is a failure, and no date says when it entered service; "
                "add a column of install dates, or pass --history gaps",
                int(runs.rows[undated.argmax()]),
            )
        try:
            return checked(self._columns, runs.take(opening))
        except BadRowsError as bad:
            dead = np.isin(self._units, units[bad.rows[runs.rows]])
            bad.companions = self._columns.table.mask(self._rows[dead])
            raise

    def gaps(self) -> Records:
        columns, (runs, units, opening) = self._columns, self._runs()
        # A run that began before the records did has no known length.
        known = np.isfinite(runs.lower) & (runs.entry == 0)
        known &= runs.failed | (runs.lower > 0)
        if not known.any():
            raise columns.error("no unit has two events, so there are no times between failures")
        if not known.all():
            runs, units, opening = runs.take(known), units[known], opening[known]
        repeated = runs.failed & (runs.upper <= 0) & ~opening
        if repeated.any():
            cause = "this failure is no later than the unit's last failure or repair"
            columns.table.refuse(columns.table.mask(runs.rows[repeated]), cause)
        records, failed = checked(columns, runs), runs.failed
        text = (
            f"The lives are the {counted(records.rows.size, 'run')} between the failures of "
            f"{counted(int(self._first.sum()), 'unit')}, with each repair taken as good as new."
        )
        if failed.all():
            text += (
                " No time after a unit's last failure is counted, which can understate the life."
            )
            dated = Use.TIME not in columns.used
            text += (
                " To count it, pass --as-of."
                if dated
                else " To count it, add a row for each unit's age now."
            )
        columns.warn(text, Concern.ROUTINE)
        self._warn_of_trend(units[failed], runs.upper[failed])
        return records

    def _runs(self) -> tuple[Records, Rows, Mask]:
        """Each run to a failure or to the end of the records, its unit, and whether it is first."""
        events, rows = self._events, self._rows
        origin = events.origin[rows]
        if events.are_spells:
            lengths = elapsed(origin, self._at)
            upper = np.where(self._failed, lengths, np.inf)
            return (
                Records.found_between(rows, lengths, upper, np.ones(rows.size)),
                self._units,
                self._first,
            )
        starts = np.flatnonzero(self._first)
        opened = np.isnan(origin[starts]) & ~self._failed[starts]
        if opened.any():
            text = (
                "No date says when the units were new, so their ages count from their first rows."
            )
            self._columns.warn(text)
        origins = np.where(opened, self._at[starts], origin[starts])
        ends = np.flatnonzero(self._failed | self._last)
        units, failed, rows = self._units[ends], self._failed[ends], rows[ends]
        opening = np.diff(units, prepend=-1) != 0
        began, ended = np.roll(events.restored[rows], 1), self._at[ends]
        began[opening] = origins
        entry = np.zeros(ends.size)
        if self._entry is not None:
            entry[opening] = self._entry[starts]
        if events.today is not None:
            ended = np.where(failed | self._retired(rows), ended, events.today)
        lengths = elapsed(began, ended) if Use.TIME not in self._columns.used else ended - began
        runs = Records(rows, lengths, np.where(failed, lengths, np.inf), np.ones(ends.size), entry)
        if events.today is None:
            return runs, units, opening
        latest = failed & self._last[ends]
        since = runs.take(latest)
        lengths = elapsed(events.restored[since.rows], np.full(since.rows.size, events.today))
        since = replace(since, lower=lengths, upper=np.full(lengths.size, np.inf))
        return (
            runs.joined(since),
            np.append(units, units[latest]),
            np.append(opening, ~latest[latest]),
        )

    def _retired(self, rows: Rows) -> Mask:
        """Whether each row's status ends the unit's records before the day of the data."""
        if (status := self._columns.used.get(Use.STATUS)) is None:
            return np.zeros(rows.size, dtype=bool)
        return status.each(words.says_retired)[rows]

    def _warn_of_trend(self, units: Rows, gaps: np.ndarray) -> None:
        trend = trend_of(units, gaps) if gaps.size > 2 else None
        if trend and trend.p_value < _TREND_SIZE:
            self._columns.warn(
                f"The times between a unit's failures {'grow' if trend.growing else 'shrink'} "
                f"({p_value(trend.p_value)}), so repairs are not as good as new, and one Weibull "
                "does not describe them. For the first failures alone, pass --history first.",
                Concern.DECISIVE if trend.p_value < _TREND_SIZE / 10 else Concern.SERIOUS,
            )
