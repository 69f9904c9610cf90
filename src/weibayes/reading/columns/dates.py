"""Dates in their usual spellings, as days."""

import datetime
import re
from collections.abc import Sequence
from typing import Literal

Order = Literal["dmy", "mdy", "ymd"]
ORDERS: tuple[Order, ...] = ("dmy", "mdy", "ymd")

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
_PART = r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
_DATE = re.compile(
    rf"{_PART}(?:([-/.]) ?|,? ){_PART}(?:[-/.] ?|,? )(\d{{1,4}})\.?"
    r"(?:(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|([-+]\d\d):?(\d\d))?)?",
    re.ASCII,
)
# Excel counts days from here. The span is that of the years 1941 to 2118.
_EXCEL_ORIGIN, _SERIALS = datetime.date(1899, 12, 30).toordinal(), (15_000, 80_000)
_DAYS_TO_1904 = 1462
# As in POSIX, a year of two digits is the nearest one from 1969 on.
_FIRST_SHORT_YEAR = 69


def is_date(cell: str) -> bool:
    is_like_one = len(cell) <= 60 and _DATE.fullmatch(cell.lower())
    return bool(is_like_one) and any(days_of(cell, order) is not None for order in ORDERS)


def days_of(cell: str, order: Order) -> float | None:
    """The day's number. `order` counts only where the spelling leaves it open."""
    if len(cell) > 60 or not (found := _DATE.fullmatch(cell.lower())):
        return None
    first, mark, second, third = found.groups()[:4]
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif first.isalpha():
        month, day, year = first, second, third
    elif second.isalpha() or (mark and order == "dmy"):
        day, month, year = first, second, third
    elif mark and order == "mdy":
        month, day, year = first, second, third
    elif mark and len(third) <= 2:
        year, month, day = first, second, third
    else:
        return None
    if len(year) not in (2, 4) or not (mark or first.isalpha() or second.isalpha()):
        return None
    try:
        date = datetime.date(_year(year), _month(month), int(day))
    except ValueError:
        return None
    return date.toordinal() + _fraction_of_day(*found.groups()[4:])


def days_of_number(cell: str, from_1904: bool = False) -> float | None:
    """Of a date stored as a number: 20160301, or Excel's 42430."""
    if re.fullmatch(r"(?:19|20)\d{6}", cell, re.ASCII):
        return days_of(f"{cell[:4]}-{cell[4:6]}-{cell[6:]}", "ymd")
    if re.fullmatch(r"\d{5}(?:\.\d+)?", cell, re.ASCII) and _SERIALS[0] < float(cell) < _SERIALS[1]:
        return _EXCEL_ORIGIN + float(cell) + _DAYS_TO_1904 * from_1904
    return None


def possible_orders(cells: Sequence[str]) -> list[Order]:
    """The orders under which most of the cells are dates. Only dashes suggest the year first."""
    dashed = any(re.match(r"\d\d-\d\d?-\d\d?\b", cell) for cell in cells)
    orders = ORDERS if dashed else ORDERS[:2]
    read = {order: sum(days_of(cell, order) is not None for cell in cells) for order in orders}
    return [order for order in orders if read[order] == max(read.values())]


def _year(text: str) -> int:
    if len(text) == 4:
        return int(text)
    return int(text) + (1900 if int(text) >= _FIRST_SHORT_YEAR else 2000)


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next((number for number, name in enumerate(MONTHS, 1) if name.startswith(text)), 0)


def _fraction_of_day(*clock: str | None) -> float:
    hour, minute, second, half, zone_hour, zone_minute = clock
    hours = float(hour or 0)
    if half:
        hours = hours % 12 + (12 if half == "pm" else 0)
    if zone_hour:
        hours -= float(zone_hour) + float(f"{zone_hour[0]}{zone_minute}") / 60
    return (hours + float(minute or 0) / 60 + float(second or 0) / 3600) / 24
