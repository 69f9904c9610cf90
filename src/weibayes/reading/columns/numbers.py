"""Numbers with either decimal mark and thousands separators."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from weibayes.output.cautions import Caution, Concern
from weibayes.reading.columns.sheet import Number, Sheet, quoted
from weibayes.stats.numerics.arrays import Floats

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


class Figures(NamedTuple):
    """Cells to be read as numbers."""

    kind: Literal["time", "count", "stress"]
    cells: Sequence[str]
    lines: NDArray[np.intp]


def is_number(cell: str) -> bool:
    """Under either decimal mark. R prints a suspension as 3.00+."""
    return any(pattern.fullmatch(cell.removesuffix("+")) for pattern in _PATTERNS.values())


def rough_value(cell: str) -> float:
    """Under whichever decimal mark fits, for judging what a column holds. NaN if neither does."""
    try:
        return float(cell)
    except ValueError:
        bare = cell.removesuffix("+")
        styles = (style for style, pattern in _PATTERNS.items() if pattern.fullmatch(bare))
        return next((float(bare.translate(_CLEANERS[style])) for style in styles), np.nan)


def is_plain(cells: Sequence[str], marks: str = ".,") -> bool:
    """The usual case, digits, decimal marks and open ends alone, at speed."""
    digits = (
        "".join(cells).replace("inf", "0").encode(errors="replace").translate(None, marks.encode())
    )
    return digits.isdigit()


def _parse_plain(column: Figures, mark: str) -> Floats | None:
    if not is_plain(column.cells, mark if column.kind != "count" else ""):
        return None
    cells = column.cells if mark != "," else [cell.replace(",", ".") for cell in column.cells]
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        return None
    return values if column.kind == "time" or np.isfinite(values).all() else None


def _parse(column: Figures, style: str) -> Floats:
    """The values, up to the first cell that is not of the column's kind in this style."""
    if (plain := _parse_plain(column, _MARKS[style][0])) is not None:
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
    return np.array(values)


def _refusal(sheet: Sheet, column: Figures, index: int, style: str) -> Exception:
    cell = column.cells[index]
    if not cell:
        cause = f"the {column.kind} is blank"
    elif column.kind == "count":
        cause = f"the count {quoted(cell)} is not a whole number of units"
    elif cell.lower().lstrip("+-") in ("inf", "infinity", "∞"):
        cause = f"the {column.kind} {quoted(cell)} is infinite"
    elif is_number(cell) and not cell.endswith("+"):
        cause = (
            f"the {column.kind} {quoted(cell)} does not have a decimal {style}, as the file "
            "otherwise does"
        )
    else:
        cause = f"the {column.kind} {quoted(cell)} is not a number"
    return sheet.error(cause, int(column.lines[index]))


def read_numbers(
    sheet: Sheet, columns: Sequence[Figures], decimal: str | None, cautions: list[Caution]
) -> list[Floats]:
    """All columns under the one decimal mark that suits them all."""
    styles = [decimal] if decimal else list(_MARKS)
    # Where commas separate the cells, a point is a decimal point.
    harmless = "." if sheet.delimiter == "," else ""
    if (
        not decimal
        and all(is_plain(c.cells, harmless if c.kind != "count" else "") for c in columns)
    ) or (sheet.delimiter is None and all(set(map(type, c.cells)) == {Number} for c in columns)):
        styles = ["point"]
    readings = {style: [_parse(column, style) for column in columns] for style in styles}
    cells = sum(len(column.cells) for column in columns)
    read = {style: sum(map(len, parsed)) for style, parsed in readings.items()}
    style = max(read, key=read.__getitem__)
    for column, values in zip(columns, readings[style], strict=True):
        if len(values) < len(column.cells):
            raise _refusal(sheet, column, len(values), style)
    if list(read.values()) == [cells, cells]:
        for column, point, comma in zip(columns, *readings.values(), strict=True):
            if not np.array_equal(point, comma):
                _settle(sheet, column, point, comma, cautions)
    return readings[style]


def _settle(
    sheet: Sheet, column: Figures, point: Floats, comma: Floats, cautions: list[Caution]
) -> None:
    """Accept a decimal point where both marks fit, if the form of the file speaks for it."""
    index = int((point != comma).argmax())
    cell = column.cells[index]
    if "." in cell and sheet.delimiter == ",":
        return
    written = (each for each in column.cells if type(each) is not Number)
    if sheet.delimiter != ";" and all("." in each for each in written):
        text = (
            f"Every {column.kind} has three decimals, so {cell} was read as {point[index]:g}. "
            "If the points separate thousands, pass --decimal comma."
        )
        cautions.append(Caution(text, Concern.SERIOUS))
        return
    raise sheet.error(
        f"{quoted(cell)} is {point[index]:g} with a decimal point and {comma[index]:g} with a "
        f"decimal comma, and nothing in the file settles it; pass --decimal point or "
        f"--decimal comma",
        int(column.lines[index]),
    )
