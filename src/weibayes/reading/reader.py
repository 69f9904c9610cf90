"""From a file or a DataFrame to a life test, with an account of how it was read."""

from pathlib import Path
from typing import Any

import numpy as np

from weibayes.cautions import Caution
from weibayes.errors import InputError
from weibayes.options import ReadOptions
from weibayes.reading.account import Account, Reading
from weibayes.reading.columns import Columns
from weibayes.reading.header import Frame, find_header, frame_of
from weibayes.reading.numbers import Column, read_numbers
from weibayes.reading.sheet import MAX_FILE_BYTES, Sheet, as_cell, quoted
from weibayes.reading.status import read_status
from weibayes.reading.text import text_sheet
from weibayes.reading.workbook import workbook_sheet
from weibayes.stats.arrays import Floats
from weibayes.stats.checks import whole
from weibayes.stats.life_test import LifeTest
from weibayes.stats.observations import MAX_UNITS


def read_file(path: Path, options: ReadOptions) -> Reading:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(
            f"{path}: the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB"
        )
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old or encrypted workbook; save it as xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        sheet = workbook_sheet(content, str(path), options.sheet)
    else:
        sheet = text_sheet(content, str(path), options)
    return _read(frame_of(sheet, find_header(sheet.rows)), options, path.name)


def read_data_frame(data: Any, options: ReadOptions) -> Reading:
    """Rows are counted from 0 in messages, as by `iloc`."""
    sheet = Sheet("the DataFrame", place="row")
    for line, row in enumerate(data.astype(object).where(data.notna(), None).to_numpy().tolist()):
        sheet.append(line, tuple(map(as_cell, row)))
    if not sheet.rows:
        raise sheet.error("there are no data rows")
    frame = Frame(sheet, list(map(str, data.columns)), True, None, sheet.rows, sheet.lines, [])
    return _read(frame, options, "DataFrame")


def with_units(test: LifeTest, units: int | None) -> LifeTest:
    """`test` with the units that it does not list suspended at its last failure."""
    if units is None or whole("--units", units, 1) == test.units:
        return test
    if units < test.units or test.failures < test.units:
        why = "" if units < test.units else ", with suspensions among them"
        raise InputError(f"--units is {units:,}, but the data list {test.units:,} units{why}")
    return LifeTest(
        np.append(test.times, test.times.max()),
        np.append(test.failed, False),
        np.append(test.counts, units - test.units),
    )


def _read(frame: Frame, options: ReadOptions, source: str) -> Reading:
    columns, warnings = Columns(frame, options), list[str]()
    used, codes = columns.used, dict[str, bool]()
    if options.failed is not None and "status" not in used:
        raise frame.error("--failed was given, but there is no status column; pass --status-column")
    if "time" in used:
        cells = frame.cells(used["time"])
        if "status" not in used:
            failed = [not cell.endswith("+") for cell in cells]
            cells = [cell[:-1] if cell.endswith("+") else cell for cell in cells]
        time_column = Column("time", cells, frame.lines)
    else:
        time_column, failed = _stacked(frame, used, warnings)

    counted = [use for use in ("count", "failures", "removals") if use in used]
    wanted = [
        time_column,
        *(_counts(frame, used[use], blank_is_zero=use != "count") for use in counted),
    ]
    times, *others = read_numbers(frame.sheet, wanted, options.decimal, warnings)
    if "status" in used:
        failed, codes = read_status(frame, used["status"], options.failed)
    _check_times(frame.sheet, time_column, times, failed)
    numbers = dict(zip(counted, others, strict=True))
    counts = numbers.get("count", numbers.get("failures", np.ones(times.size)))
    removals = numbers.get("removals", np.zeros(times.size))
    _check_counts(frame.sheet, time_column, counts + removals, warnings)

    removed = removals > 0
    test = LifeTest(
        np.append(times, times[removed]),
        np.append(failed, np.zeros(removed.sum(), dtype=bool)),
        np.append(counts, removals[removed]),
    )
    if "status" not in used and test.failures == test.units and options.units is None:
        warnings.append(
            "Nothing marks a suspension, so every unit was read as a failure. If more were on "
            "test, pass --units."
        )
    account = {
        "source": source,
        "columns": {use.replace(" ", "_"): frame.names[column] for use, column in used.items()},
        "failed_codes": [str(code) for code in codes if codes[code]],
        "suspended_codes": [str(code) for code in codes if not codes[code]],
        "ignored_columns": [frame.names[column] for column in columns.ignored()],
        "skipped_lines": frame.skipped,
    }
    try:
        return Reading(
            with_units(test, options.units), Account(**account), tuple(map(Caution, warnings))
        )
    except InputError as error:
        raise frame.sheet.error(str(error)) from None


def _stacked(frame: Frame, used: dict[str, int], warnings: list[str]) -> tuple[Column, list[bool]]:
    """A column of failure times and one of suspension times, as one."""
    found = [
        (cell, line, use == "failure times")
        for use in ("failure times", "suspension times")
        if use in used
        for cell, line in zip(_without_padding(frame.cells(used[use])), frame.lines, strict=False)
        if cell
    ]
    if not found:
        raise frame.error("there are no times")
    cells, lines, failed = zip(*found, strict=True)
    if blank := sorted(set(frame.lines) - set(lines)):
        warnings.append(
            f"{len(blank):,} row(s) hold no time, the first on {frame.sheet.place} {blank[0]}."
        )
    return Column("time", cells, lines), list(failed)


def _without_padding(cells: list[str]) -> list[str]:
    """R and NumPy fill out the shorter of two columns with NA or nan."""
    while cells and cells[-1].lower() in ("", "na", "nan"):
        cells.pop()
    return cells


def _counts(frame: Frame, column: int, *, blank_is_zero: bool) -> Column:
    cells = frame.cells(column)
    return Column("count", [cell or "0" for cell in cells] if blank_is_zero else cells, frame.lines)


def _check_times(sheet: Sheet, column: Column, times: Floats, failed: list[bool]) -> None:
    for index in np.flatnonzero(~((times > 0) & (times < np.inf)))[:1]:
        if times[index] != 0:
            fault = "negative" if times[index] < 0 else "not finite"
            cause = f"the time {quoted(column.cells[index])} is {fault}"
        elif failed[index]:
            cause = "this is a failure at time 0, which a Weibull life cannot have"
        else:
            cause = "this is a suspension at time 0, a unit that never ran; remove the row"
        raise sheet.error(cause, column.lines[index])


def _check_counts(sheet: Sheet, column: Column, units: Floats, warnings: list[str]) -> None:
    for index in np.flatnonzero(np.cumsum(np.minimum(units, 2 * MAX_UNITS)) > MAX_UNITS)[:1]:
        raise sheet.error(f"the counts pass the limit of {MAX_UNITS:,} units", column.lines[index])
    empty = np.flatnonzero(units == 0)
    if empty.size == units.size:
        raise sheet.error("every count is 0", column.lines[0])
    if empty.size:
        first = f"{sheet.place} {column.lines[empty[0]]}"
        warnings.append(
            f"{empty.size:,} row(s) count no units and add nothing, the first on {first}."
        )
