"""The data rows of a sheet, by column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from weibayes.errors import InputError, flag_of
from weibayes.reading.columns.column import Column, Rows, listed
from weibayes.reading.columns.numbers import is_number
from weibayes.reading.columns.sheet import Sheet, quoted
from weibayes.reading.columns.vocabulary import plain_name
from weibayes.reading.sources.header import Row, is_comment, is_unit_row


@dataclass(frozen=True)
class Table:
    """`skipped` are the lines that hold something but were not read."""

    sheet: Sheet
    columns: list[Column]
    lines: Rows
    header_line: int | None = None
    skipped: tuple[int, ...] = ()
    # From a row of units under the header: each column's, by its name.
    units: tuple[tuple[str, str], ...] = ()

    def error(self, cause: str, row: int | None = None) -> InputError:
        """At a data row, or else at the header."""
        return self.sheet.error(cause, self.header_line if row is None else int(self.lines[row]))

    def place(self, row: int) -> str:
        return f"{self.sheet.place} {self.lines[row]}"

    def take(self, rows: Rows) -> "Table":
        columns = [column.take(rows) for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[rows])

    def without(self, dropped: NDArray[np.bool_]) -> "Table":
        if not dropped.any():
            return self
        if dropped.all():
            raise self.error("there are no data rows", -1)
        skipped = tuple(sorted({*self.skipped, *self.lines[dropped].tolist()}))
        return replace(self.take(np.flatnonzero(~dropped)), skipped=skipped)

    def column(self, wanted: str, option_name: str) -> Column:
        """By its name or its number."""
        found = (
            [each for each in self.columns if each.name.casefold() == wanted.casefold()]
            or [each for number, each in enumerate(self.columns, 1) if wanted == str(number)]
            or [each for each in self.columns if plain_name(each.name) == plain_name(wanted)]
        )
        if len(found) != 1:
            raise self.error(
                f"{flag_of(option_name)} {quoted(wanted)} must name or number one column of "
                f"{listed(self.columns)}"
            )
        return found[0]


def table_of(sheet: Sheet, header: int | None) -> Table:
    if not sheet.rows:
        raise sheet.error("the file is empty")
    start = 0 if header is None else header + 1
    names: Row = () if header is None else sheet.rows[header]
    units: tuple[tuple[str, str], ...] = ()
    if names and start < len(sheet.rows) and is_unit_row(sheet.rows[start]):
        units, start = tuple(zip(names, sheet.rows[start], strict=False)), start + 1
    header_line = sheet.lines[header or 0]
    skipped = [line for line in sheet.lines[:start] if line != header_line]
    # Units numbered #1, #2, … are not comments.
    numbered = len(names) > 1 and all(re.fullmatch(r"#\s?\d+", r[0]) for r in sheet.rows[start:])
    rows: list[Row] = []
    lines = []
    for line, row in zip(sheet.lines[start:], sheet.rows[start:], strict=True):
        if row == names or (row[0][:1] in "#/`" and not numbered and is_comment(row)):
            skipped.append(line)
        else:
            rows.append(row)
            lines.append(line)
    if not rows:
        raise sheet.error("there are no data rows", sheet.lines[-1])
    if header is None and len(rows) == 1 and len(rows[0]) > 3 and all(map(is_number, rows[0])):
        # More cells than a time, a status and a count: a list of times on one line.
        rows, lines = [(cell,) for cell in rows[0]], lines * len(rows[0])
    if sheet.delimiter == "\t" and _has_uneven_tabs([names, *rows] if names else rows):
        names = list(filter(None, names))
        rows = [list(filter(None, row)) for row in rows]
    if header is None:
        names = [str(number + 1) for number in range(len(rows[0]))]
    names = _aligned_names(sheet, names, rows, lines)
    cells = [list(column) for column in zip_longest(*rows, fillvalue="")][: len(names)]
    cells += [[""] * len(rows) for _ in names[len(cells) :]]
    all_lines = np.array(lines)
    if sheet.tail:
        cells = [head + tail for head, tail in zip(cells, sheet.tail, strict=True)]
        all_lines = np.append(all_lines, sheet.tail_line + np.arange(len(sheet.tail[0])))
    columns = [Column(*each, header is not None) for each in zip(names, cells, strict=True)]
    return Table(sheet, columns, all_lines, header_line, tuple(skipped), units)


def _has_uneven_tabs(rows: Sequence[Row]) -> bool:
    """Whether tabs were doubled to line the cells up, so that every row fills as many."""
    if len(set(map(len, rows))) == 1:
        return False
    filled = [[place for place, cell in enumerate(row) if cell] for row in rows]
    has_gap = any(places[-1] - places[0] >= len(places) for places in filled)
    return has_gap and len({(places[0], len(places)) for places in filled}) == 1


def _aligned_names(sheet: Sheet, names: Row, rows: Sequence[Row], lines: list[int]) -> list[str]:
    """A name for each column. Refuses a row whose cells may have slipped into the wrong ones."""
    delimiter, width = sheet.delimiter, len(names)
    if delimiter is None:
        return [*names, *[""] * (max(map(len, rows)) - width)]
    if delimiter.isspace() and all(
        len(row) == width + 1 and row[0] == str(number) for number, row in enumerate(rows, 1)
    ):
        # R's write.table gives its row names no heading.
        return ["", *names]
    for line, row in zip(lines, rows, strict=True):
        if len(row) > width and any(row[width:]):
            hint = "; quote any number that holds a comma" if delimiter == "," else ""
            raise sheet.error(f"there are {len(row)} cells for {width} columns{hint}", line)
        if len(row) < width and delimiter.startswith(" "):
            raise sheet.error(
                f"there are {len(row)} cells for {width} columns, and spaces do not show which is "
                "blank; separate the cells with tabs or commas",
                line,
            )
    return list(names)
