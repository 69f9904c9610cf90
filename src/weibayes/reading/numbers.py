"""Numbers with either decimal mark and thousands separators."""

import contextlib
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weibayes.reading.sheet import Number, Sheet, quoted
from weibayes.stats.arrays import Floats

_SPACES = " \u00a0\u202f\u2009'’"
_MARKS = {"point": (".", ","), "comma": (",", ".")}


def _pattern(mark: str, separator: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?:[{separator}{_SPACES}]\d{{3}})+"
    lakhs = rf"[1-9]\d?(?:[{separator}]\d\d)+[{separator}]\d{{3}}"
    grouped = f"{thousands}|{lakhs}"
    return re.compile(
        rf"[-+−]?(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_PATTERNS = {style: _pattern(*marks) for style, marks in _MARKS.items()}
_CLEANERS = {
    style: str.maketrans(f"{mark}−", ".-", separator + _SPACES)
    for style, (mark, separator) in _MARKS.items()
}


class Column(NamedTuple):
    """Cells to be read as numbers. `kind` is "time" or "count"."""

    kind: str
    cells: Sequence[str]
    lines: Sequence[int]


def is_number(cell: str) -> bool:
    """Under either decimal mark. R prints a suspension as 3.00+."""
    return any(pattern.fullmatch(cell.removesuffix("+")) for pattern in _PATTERNS.values())


def _parse_plain(cells: Sequence[str], mark: str) -> list[float]:
    """The usual case, digits and a decimal mark alone, at speed. Empty if any cell has more."""
    digits = "".join(cells).replace(mark, "")
    if digits.isascii() and digits.isdigit():
        with contextlib.suppress(ValueError):
            return [float(cell.replace(mark, ".")) for cell in cells]
    return []


def _parse(column: Column, style: str) -> list[float]:
    """The values, up to the first cell that is not of the column's kind in this style."""
    if column.kind == "time" and (plain := _parse_plain(column.cells, _MARKS[style][0])):
        return plain
    matches, cleaner, values = _PATTERNS[style].fullmatch, _CLEANERS[style], []
    for cell in column.cells:
        if type(cell) is Number or (cell.isascii() and cell.isdigit()):
            value = float(cell)
        elif matches(cell):
            value = float(cell.translate(cleaner))
        else:
            break
        if column.kind == "count" and not (value >= 0 and value.is_integer()):
            break
        values.append(value)
    return values


def _refusal(sheet: Sheet, column: Column, index: int, style: str) -> Exception:
    cell = column.cells[index]
    if not cell:
        cause = f"the {column.kind} is blank"
    elif column.kind == "count":
        cause = f"the count {quoted(cell)} is not a whole number of units"
    elif cell.lower().lstrip("+-") in ("inf", "infinity", "∞"):
        cause = f"the time {quoted(cell)} is infinite"
    elif is_number(cell) and not cell.endswith("+"):
        cause = (
            f"the time {quoted(cell)} does not have a decimal {style}, as the file otherwise does"
        )
    elif re.fullmatch(r"<.*\d|[\[(]?[\d.]+ *(?:[-–,;]|to|\.\.) *[\d.]+[\])]?", cell):
        cause = f"the time {quoted(cell)} is not a number; interval-censored data are not supported"
    else:
        cause = f"the time {quoted(cell)} is not a number"
    return sheet.error(cause, column.lines[index])


def read_numbers(
    sheet: Sheet, columns: Sequence[Column], decimal: str | None, warnings: list[str]
) -> list[Floats]:
    """All columns under the one decimal mark that suits them all."""
    readings = {
        style: [_parse(column, style) for column in columns]
        for style in ([decimal] if decimal else _MARKS)
    }
    cells = sum(len(column.cells) for column in columns)
    read = {style: sum(map(len, parsed)) for style, parsed in readings.items()}
    style = max(read, key=read.__getitem__)
    for column, values in zip(columns, readings[style], strict=True):
        if len(values) < len(column.cells):
            raise _refusal(sheet, column, len(values), style)
    if list(read.values()) == [cells, cells]:
        for column, point, comma in zip(columns, *readings.values(), strict=True):
            if point != comma:
                _settle(sheet, column, point, comma, warnings)
    return [np.array(values) for values in readings[style]]


def _settle(
    sheet: Sheet, column: Column, point: list[float], comma: list[float], warnings: list[str]
) -> None:
    """Accept a decimal point where both marks fit, if the form of the file speaks for it."""
    index = next(i for i, pair in enumerate(zip(point, comma, strict=True)) if pair[0] != pair[1])
    cell = column.cells[index]
    if "." in cell and sheet.delimiter == ",":
        return
    if sheet.delimiter != ";" and all("." in each for each in column.cells):
        warnings.append(
            f"Every {column.kind} has three decimals, so {cell} was read as {point[index]:g}. "
            "If the points separate thousands, pass --decimal comma."
        )
        return
    raise sheet.error(
        f"{quoted(cell)} is {point[index]:g} with a decimal point and {comma[index]:g} with a "
        "decimal comma, and nothing in the file settles it; pass --decimal point or --decimal"
        " comma",
        column.lines[index],
    )
