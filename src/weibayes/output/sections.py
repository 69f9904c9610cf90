"""Words and small tables, for the terminal and the pages alike."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from weibayes.errors import Spelling, spelled

WIDTH = 80


class Section(NamedTuple):
    """The first row of `table` is its header. `chosen` is the index of a row to point out."""

    title: str
    table: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    chosen: int | None = None
    # Whether the first note is the one to act on.
    verdict: bool = False


def number(value: Any, digits: int = 4) -> str:
    if value is None:
        return "none"
    if value == float("inf"):
        return "too large"
    if 0.99 < value < 1:
        # A reliability is read by its distance from 1.
        nines = len(f"{1 / (1 - value):.0f}")
        return f"{value:.{min(nines + 1, 16)}f}"
    if 10 ** (digits - 1) <= value < 1e7:
        return f"{value:,.0f}" if value >= 9999.5 else f"{value:.0f}"
    return f"{value:.{digits}g}"


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def span(low: Any, high: Any, digits: int = 4) -> str:
    """None is an open end."""
    if low is None:
        return "any" if high is None else f"below {number(high, digits)}"
    if high is None:
        return f"above {number(low, digits)}"
    return f"{number(low, digits)} to {number(high, digits)}"


def p_value(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(items: Iterable[object]) -> str:
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def label(text: str, most: int = 24) -> str:
    """A user's text, short and free of control characters, for a table."""
    shown = "".join(each if each.isprintable() else " " for each in text)
    return shown if len(shown) <= most else f"{shown[: most - 1]}…"


def sentence(clause: object) -> str:
    text = str(clause)
    return f"{text[0].upper()}{text[1:]}."


def wrapped(text: str, first: str = "", later: str = "") -> str:
    return textwrap.fill(
        text, WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )


def as_text(section: Section, spelling: Spelling) -> str:
    lines = [wrapped(section.title)] if section.title else []
    widths = [max(map(len, column)) for column in zip(*section.table, strict=True)]
    for index, row in enumerate(section.table):
        cells = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        margin = "> " if index == section.chosen else "  "
        lines.append((margin + "  ".join(cells)).rstrip())
    indent = "  " if lines else ""
    notes = [wrapped(spelled(note, spelling), indent, indent) for note in section.notes]
    return "\n".join([*lines, *notes])
