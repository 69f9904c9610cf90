"""From a file or a table to lives, with an account of how they were read."""

import hashlib
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from weibayes.errors import InputError, flag_of
from weibayes.options.reading import ReadOptions
from weibayes.output.cautions import Concern
from weibayes.reading.account import Account, Reading, Stress
from weibayes.reading.columns.column import listed
from weibayes.reading.columns.selection import conditions, selected, visible
from weibayes.reading.columns.sheet import MAX_FILE_BYTES
from weibayes.reading.columns.table import Table, table_of
from weibayes.reading.columns.totals import doubtful_total, without_totals
from weibayes.reading.layouts.records import Records, records_of
from weibayes.reading.layouts.spans import read_spans
from weibayes.reading.layouts.status import State, status_meanings
from weibayes.reading.layouts.status_columns import find_count, find_status
from weibayes.reading.layouts.stresses import read_stresses
from weibayes.reading.layouts.time_columns import PASS_TIME, find_times, rival_times
from weibayes.reading.layouts.unused import question_unused_columns
from weibayes.reading.layouts.uses import Columns, Use
from weibayes.reading.sources.header import find_header
from weibayes.reading.sources.text import text_sheet
from weibayes.reading.sources.workbook import is_workbook, workbook_sheet
from weibayes.stats.numerics.checks import whole

STANDARD_INPUT = Path("-")
MOST_LABELS = 100
_MOST_CODES_LISTED = 20


def read_file(path: Path, options: ReadOptions) -> Reading:
    source = "standard input" if path == STANDARD_INPUT else str(path)
    try:
        if path == STANDARD_INPUT:
            content = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with path.open("rb") as file:
                content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}") from None
    if len(content) > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 10**6
        raise InputError(f"{source}: the file is larger than the limit of {limit} MB")
    if is_workbook(content):
        sheet = workbook_sheet(
            content, source, None if options.sheet is None else str(options.sheet)
        )
    else:
        sheet = text_sheet(content, source, options)
    table = table_of(sheet, find_header(sheet.rows))
    return read_table(table, options, Path(source).name, hashlib.sha256(content).hexdigest())


def read_table(
    table: Table, options: ReadOptions, source: str, sha256: str | None = None
) -> Reading:
    table, totals = without_totals(table)
    table, hidden = visible(selected(table, options), options)
    columns = Columns(table, options)
    columns.cautions += hidden + totals
    find_times(columns)
    meanings = _settle_status(columns)
    find_count(columns)
    spans = read_spans(columns)
    records = records_of(columns, spans, meanings)
    columns.cautions += doubtful_total(table, records.times)
    question_unused_columns(columns, records)
    stresses = read_stresses(columns)
    try:
        records = with_units(records, options, stresses)
    except InputError as error:
        raise table.sheet.error(error.message) from None
    codes = {} if len(meanings) > _MOST_CODES_LISTED else meanings
    account = Account(
        source=source,
        columns={str(use): column.name for use, column in columns.used.items()},
        failed_codes=[str(code) for code, state in codes.items() if state],
        suspended_codes=[str(code) for code, state in codes.items() if not state],
        ignored_columns=[column.name for column in columns.free()],
        skipped_lines=table.skipped,
        where=[f"{name}={value}" for name, value in conditions(options)],
        time_unit=spans.unit,
        sha256=sha256,
    )
    reading = _divided(columns, records, stresses)
    return replace(reading, account=account, cautions=tuple(dict.fromkeys(columns.cautions)))


def _settle_status(columns: Columns) -> dict[str, State]:
    """A refusal also names any doubt about the time, so that following it mends both."""
    try:
        find_status(columns)
        if Use.STATUS in columns.used:
            return status_meanings(columns)
        if columns.options.failed is not None:
            raise columns.error(
                "--failed was given, but there is no status column; pass --status-column"
            )
    except InputError as error:
        if rivals := rival_times(columns):
            times = listed([columns.used[Use.TIME], *rivals])
            raise InputError(
                f"{error.message}. Also {PASS_TIME}: each of {times} could be the life"
            ) from None
        raise
    return {}


def with_units(records: Records, options: ReadOptions, stresses: Sequence[Stress] = ()) -> Records:
    """With the units that are not listed suspended at the last failure."""
    units, name, listed_units = options.units, "--units", int(records.counts.sum())
    if units is None or whole(name, units, 1) == listed_units:
        return records
    why = "" if records.failed.all() else ", with suspensions among them"
    if options.group_column is not None or records.entry.any():
        why = ", and the others' groups or entries are unknown"
    if any(np.ptp(stress.values[records.rows]) for stress in stresses):
        why = ", and the others' stresses are unknown"
    if units < listed_units or why:
        why = "" if units < listed_units else why
        raise InputError(f"{name} is {units:,}, but the data list {listed_units:,} units{why}")
    last = np.array([records.times.argmax()])
    return records.with_suspensions(last, np.array([float(units - listed_units)]))


def _divided(columns: Columns, records: Records, stresses: Sequence[Stress]) -> Reading:
    groups = _labels(columns, Use.GROUP, records)
    modes = _labels(columns, Use.MODE, records)
    if modes and (records.lower < records.times).any():
        columns.warn(
            "In each mode's fit, a failure of another mode found at an inspection is a suspension "
            "midway between the inspections. That is approximate.",
            Concern.ROUTINE,
        )

    def part(members: np.ndarray | slice) -> Reading:
        some = records.take(members) if isinstance(members, np.ndarray) else records
        by_mode = {
            label: some.failing_only(chosen[members]).lives()
            for label, chosen in modes.items()
            if chosen[members].any()
        }
        own = tuple(replace(each, values=each.values[some.rows]) for each in stresses)
        return Reading(some.lives(), modes=by_mode, stresses=own)

    return replace(part(slice(None)), groups={name: part(rows) for name, rows in groups.items()})


def _labels(columns: Columns, use: Use, records: Records) -> dict[str, np.ndarray]:
    """Each label, and its records. A mode has only its failures."""
    if (column := columns.used.get(use)) is None:
        return {}
    labels, levels = column.labelled()
    levels = np.where(records.failed | (use is Use.GROUP), levels[records.rows], -1)
    present = np.unique(levels[levels >= 0])
    if present.size > MOST_LABELS:
        raise columns.error(
            f"{column} has {present.size:,} values, and {flag_of(f'{use}_column')} takes at most "
            f"{MOST_LABELS}; select some with --where"
        )
    return {labels[level]: levels == level for level in present}
