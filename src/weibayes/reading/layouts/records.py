"""The lives that a table's rows stand for, and their division into groups and modes."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from weibayes.output.cautions import Concern
from weibayes.reading.columns import vocabulary as words
from weibayes.reading.columns.column import Rows
from weibayes.reading.layouts.spans import Spans
from weibayes.reading.layouts.status import State
from weibayes.reading.layouts.uses import Columns, Use
from weibayes.stats.data.life_test import LifeTest
from weibayes.stats.data.observations import MAX_UNITS, Observations
from weibayes.stats.numerics.arrays import Floats

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Records:
    """Each record is some units of one of the table's `rows`. A suspension has no finite upper."""

    rows: Rows
    lower: Floats
    upper: Floats
    counts: Floats
    entry: Floats

    @property
    def failed(self) -> Mask:
        return self.upper < np.inf

    @property
    def times(self) -> Floats:
        return np.where(self.failed, self.upper, self.lower)

    def take(self, chosen: Mask | Rows) -> Self:
        return type(self)(*(values[chosen] for values in vars(self).values()))

    def with_suspensions(self, of: Rows, counts: Floats) -> Self:
        """With more units, suspended at the times of the records `of`."""
        more = self.take(of)
        more = replace(more, lower=more.times, upper=np.full(of.size, np.inf), counts=counts)
        pairs = zip(vars(self).values(), vars(more).values(), strict=True)
        return type(self)(*(np.concatenate(pair) for pair in pairs))

    def failing_only(self, chosen: Mask) -> Self:
        """The other failures become suspensions; one found at an inspection, midway to it."""
        others = self.failed & ~chosen
        midway = np.maximum(self.lower, self.entry) / 2 + self.times / 2
        lower = np.where(others & (self.lower < self.upper), midway, self.lower)
        return replace(self, lower=lower, upper=np.where(others, np.inf, self.upper))

    def lives(self) -> Observations:
        times = self.times
        if not self.entry.any() and (self.lower == times).all():
            return LifeTest(times, self.failed, self.counts)
        return Observations(self.lower, self.upper, self.counts, self.entry)


def records_of(columns: Columns, spans: Spans, meanings: dict[str, State]) -> Records:
    extras, size = spans.extras, spans.rows.size
    counts = extras.get(Use.COUNT, extras.get(Use.FAILURES, np.ones(size)))
    records = Records(
        spans.rows, spans.lower, spans.upper, counts, extras.get(Use.ENTRY, np.zeros(size))
    )
    _refuse(columns, records, records.lower > records.upper, "the lower bound is above the upper")
    if Use.STATUS in columns.used:
        records = _with_states(columns, records, columns.used[Use.STATUS].mapped(dict(meanings)))
    removals = extras.get(Use.REMOVALS, np.zeros(size))
    _check_counts(columns, records, counts + removals)
    if removals.any():
        records = records.with_suspensions(np.flatnonzero(removals), removals[removals > 0])
    if not records.counts.all():
        records = records.take(records.counts > 0)
    records = _without_unused_units(columns, records)
    _check_ages(columns, records)
    _say_what_was_assumed(columns, records)
    return records


def _refuse(columns: Columns, records: Records, wrong: Mask, cause: str) -> None:
    if wrong.any():
        raise columns.table.error(cause, int(records.rows[wrong.argmax()]))


def _with_states(columns: Columns, records: Records, states: Rows) -> Records:
    lower, upper, ended = records.lower, records.upper, records.failed
    suspended, left = states == State.SUSPENDED, states == State.LEFT
    _refuse(
        columns,
        records,
        ~ended & ~suspended & ~left,
        "the status is a failure, but the life has no end; give its end, or mend the status",
    )
    _refuse(
        columns,
        records,
        suspended & ended & (lower > 0) & (lower < upper),
        "this suspension has two different ages; leave its upper bound blank",
    )
    _refuse(
        columns,
        records,
        (states == State.INTERVAL) & (lower == upper),
        "an interval needs two different bounds; pass --lower-column and --upper-column",
    )
    times = records.times
    from_new = left & ((lower == upper) | ~ended)
    return replace(
        records,
        lower=np.where(suspended, times, np.where(from_new, 0, lower)),
        upper=np.where(suspended, np.inf, times),
    )


def _check_counts(columns: Columns, records: Records, units: Floats) -> None:
    too_many = np.cumsum(np.minimum(units, 2 * MAX_UNITS)) > MAX_UNITS
    _refuse(columns, records, too_many, f"the counts pass the limit of {MAX_UNITS:,} units")
    empty = np.flatnonzero(units == 0)
    if empty.size == units.size:
        raise columns.table.error("every count is 0", 0)
    if empty.size:
        first = columns.table.place(int(records.rows[empty[0]]))
        text = f"{empty.size:,} row(s) count no units and add nothing, the first on {first}."
        if Use.FAILURES in columns.used and Use.REMOVALS not in columns.used:
            text += f" If a 0 under {columns.used[Use.FAILURES]} is a survivor, give a status."
            columns.warn(text)
        else:
            columns.warn(text, Concern.ROUTINE)


def _without_unused_units(columns: Columns, records: Records) -> Records:
    unused = ~records.failed & (records.lower == 0)
    if unused.all():
        raise columns.table.error("every unit is suspended at time 0, so none has run", 0)
    if not unused.any():
        return records
    first = columns.table.place(int(records.rows[unused.argmax()]))
    columns.warn(
        f"Left out {records.counts[unused].sum():,.0f} unit(s) suspended at time 0, which never "
        f"ran and tell nothing; the first is on {first}.",
        Concern.ROUTINE,
    )
    return records.take(~unused)


def _check_ages(columns: Columns, records: Records) -> None:
    cause = "this is a failure at time 0, which a Weibull life cannot have"
    _refuse(columns, records, records.upper == 0, cause)
    if entry := columns.used.get(Use.ENTRY):
        late = np.where(
            records.failed, records.entry >= records.upper, records.entry > records.lower
        )
        _refuse(
            columns,
            records,
            late,
            f"the age under {entry} is not before the end of the life; if it is no age at entry, "
            f"pass --entry-column none",
        )


def _say_what_was_assumed(columns: Columns, records: Records) -> None:
    used = columns.used
    if Use.UPPER in used and records.failed.any():
        top = records.upper[records.failed].max()
        if top >= 1e30 or (set(f"{top:.0f}") == {"9"} and top > 5 * records.lower.max() > 0):
            columns.warn(f"If {top:g} under {used[Use.UPPER]} means no failure, leave it blank.")
    if Use.STATUS in used:
        _question_timed_codes(columns, records)
        return
    at_the_end = records.counts[records.times == records.times.max()].sum()
    if Use.TIME in used and records.failed.all() and at_the_end >= 3:
        columns.warn(
            f"{at_the_end:,.0f} units share the longest time under {used[Use.TIME]}, and were read "
            "as failures. If they are run-outs, mark them with a status or a +.",
            Concern.ROUTINE if Use.STATUS in columns.settled else Concern.SERIOUS,
        )
    if Use.END in used and not used[Use.END].called(words.FAILURE_DATE):
        columns.warn(f"Every unit with an end under {used[Use.END]} was read as a failure.")
    elif records.failed.all() and columns.options.units is None:
        columns.warn(
            "Nothing marks a suspension, so every unit was read as a failure. If more were on "
            "test, pass --units.",
            Concern.ROUTINE if Use.STATUS in columns.settled else Concern.SERIOUS,
        )


def _question_timed_codes(columns: Columns, records: Records) -> None:
    """Some programs write a failure found at the first look as t, t, with a code of its own."""
    status, timed = columns.used[Use.STATUS], records.lower == records.upper
    if not (status.has_numbers and timed.any() and (records.lower < records.times).any()):
        return
    _, codes = status.labelled()
    if set(codes[records.rows[timed]]).isdisjoint(codes[records.rows[~timed]]):
        first = columns.table.place(int(records.rows[timed.argmax()]))
        columns.warn(
            f"A failure with equal bounds, as on {first}, was read as timed. If its code under "
            f"{status} means that it was found at the first inspection, make its lower bound 0."
        )
