"""Finds the header among titles and comments, and the data rows beneath it."""

import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, islice

from weibayes.reading.numbers import is_number
from weibayes.reading.sheet import Sheet, quoted
from weibayes.reading.vocabulary import STATUS_WORDS, Role, plain_code, role_of

LOOKAHEAD = 500
Row = Sequence[str]
# A spreadsheet's #N/A and the like are damaged values, not comments.
_COMMENT = re.compile(r"//|```|#(?!N/A|[A-Z/0]+[!?])")
# Such a first row is a damaged value, and must not vanish as a header.
_DAMAGED = re.compile(r"[-+<>~≈]? ?[.,]?\d\S*(?: \S+)?|[-+]?inf(?:inity)?|nan?|#?n/a|#.*[!?]", re.I)
_UNIT = re.compile(r"|[(\[].*[)\]]|-|h|hrs?|hours|sec|min|d|days|cycles|km|miles", re.IGNORECASE)


def is_comment(row: Row) -> bool:
    return bool(_COMMENT.match(row[0]))


def has_number(row: Row) -> bool:
    return not is_comment(row) and any(map(is_number, row))


def known_names(row: Row) -> int:
    """How many cells name a column that the reader could use."""
    return sum(role_of(cell) not in ("", "label") for cell in row[:200])


def _is_data(row: Row) -> bool:
    """Numbers and status words alone: such a row is no title."""
    return has_number(row) and all(
        not cell or is_number(cell) or plain_code(cell) in STATUS_WORDS for cell in row
    )


def find_header(rows: Sequence[Row]) -> int | None:
    """The row before the data with most known column names; at a tie, one just above numbers."""
    rows, scores = rows[:LOOKAHEAD], {}
    for index, row in enumerate(rows):
        if _is_data(row):
            break
        if any(map(is_number, row)):
            continue
        known = known_names(row)
        if not known and any(map(_DAMAGED.fullmatch, row[:200])):
            continue
        below = next((later for later in rows[index + 1 :] if not is_comment(later)), None)
        above_numbers = below is not None and has_number(below)
        if known > is_comment(row) or (above_numbers and not is_comment(row)):
            scores[index] = (known + (sum(map(bool, row)) > 1), above_numbers, not is_comment(row))
    return max(scores, key=scores.__getitem__, default=None)


@dataclass
class Frame:
    """The data rows of a sheet. Without a header, columns are named by their numbers."""

    sheet: Sheet
    names: list[str]
    named: bool
    header_line: int | None
    rows: list[tuple[str, ...]]
    lines: list[int]
    skipped: list[int]

    def cells(self, column: int, most: int | None = None) -> list[str]:
        return [row[column] if column < len(row) else "" for row in islice(self.rows, most)]

    def role(self, column: int) -> Role:
        return role_of(self.names[column]) if self.named else ""

    def error(self, cause: str) -> Exception:
        return self.sheet.error(cause, self.header_line)

    def listed(self, columns: Sequence[int]) -> str:
        return ", ".join(quoted(self.names[column]) for column in columns[:8])


def frame_of(sheet: Sheet, header: int | None) -> Frame:
    if not sheet.rows:
        raise sheet.error("the file is empty")
    start = 0 if header is None else header + 1
    names = () if header is None else sheet.rows[header]
    if names and start < len(sheet.rows) and all(map(_UNIT.fullmatch, sheet.rows[start])):
        start += 1
    header_line = sheet.lines[header or 0]
    titles = [line for line in sheet.lines[:start] if line != header_line]
    frame = Frame(sheet, list(names), header is not None, header_line, [], [], titles)
    # Units numbered #1, #2, … are not comments.
    numbered = len(names) > 1 and all(
        re.fullmatch(r"#\s?\d+", row[0]) for row in sheet.rows[start:]
    )
    rows, lines = sheet.rows[start:], sheet.lines[start:]
    kept = [
        row != names and (row[0][:1] not in "#/`" or numbered or not is_comment(row))
        for row in rows
    ]
    frame.rows, frame.lines = list(compress(rows, kept)), list(compress(lines, kept))
    frame.skipped += compress(lines, map(operator.not_, kept))
    if not frame.rows:
        raise sheet.error("there are no data rows", sheet.lines[-1])
    if header is None:
        if len(frame.rows) == 1 and len(only := frame.rows[0]) > 3 and all(map(is_number, only)):
            # More cells than a time, a status and a count: a list of times on one line.
            frame.rows, frame.lines = [(cell,) for cell in only], frame.lines * len(only)
        frame.names = [str(number + 1) for number in range(len(frame.rows[0]))]
    _align(frame)
    return frame


def _align(frame: Frame) -> None:
    """Refuse a row whose cells may have slipped into the wrong columns."""
    delimiter, width = frame.sheet.delimiter, len(frame.names)
    if delimiter is None:
        frame.names += [""] * (max(map(len, frame.rows)) - width)
        return
    if delimiter.isspace() and all(
        len(row) == width + 1 and row[0] == str(number) for number, row in enumerate(frame.rows, 1)
    ):
        # R's write.table gives its row names no heading.
        frame.names.insert(0, "")
        return
    if set(map(len, frame.rows)) == {width}:
        return
    for line, row in zip(frame.lines, frame.rows, strict=True):
        if len(row) > width and any(row[width:]):
            hint = "; quote any number that holds a comma" if delimiter == "," else ""
            raise frame.sheet.error(f"there are {len(row)} cells for {width} columns{hint}", line)
        if len(row) < width and delimiter.startswith(" "):
            raise frame.sheet.error(
                f"there are {len(row)} cells for {width} columns, and spaces do not show which is "
                "blank; separate the cells with tabs or commas",
                line,
            )
