"""Text files: their encoding and their delimiter."""

import codecs
import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator

from weibayes.errors import InputError
from weibayes.options.reading import ReadOptions
from weibayes.reading.columns.sheet import MAX_ROWS, Sheet
from weibayes.reading.columns.vocabulary import Role, names_a_time, role_of, unit_named
from weibayes.reading.sources.bulk import regular_columns
from weibayes.reading.sources.header import (
    LOOKAHEAD,
    find_header,
    has_number,
    has_value,
    known_names,
)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ONE_COLUMN = "\x1f"
_WIDE_GAPS = "  "
_BULK_FROM = 20_000
# Invisible marks go, and the full-width forms of East Asian keyboards become ASCII.
_TIDY = dict.fromkeys((0xFEFF, 0x200B, 0x1A)) | {code + 0xFEE0: code for code in range(0x21, 0x7F)}


def decode(content: bytes, source: str, encoding: str | None) -> str:
    """Windows code pages differ only in letters, so they never change a number."""
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:400].count(0) > len(content[:400]) / 4:
        encoding = (
            "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
        )
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"--encoding: {encoding!r} is not a text encoding") from None
    except UnicodeError as error:
        if encoding:
            line = content[: getattr(error, "start", 0)].count(b"\n") + 1
            raise InputError(
                f"{source}, line {line}: this is not {encoding}; pass --encoding"
            ) from None
        text = content.decode("cp1252", errors="replace")
    if any(chr(code) in text for code in (*range(9), 0x1F)):
        raise InputError(f"{source}: this is neither text nor an xlsx, xls or ods workbook")
    return text if text.isascii() and "\x1a" not in text else text.translate(_TIDY)


def _rows(
    lines: Iterable[str], delimiter: str, source: str
) -> Iterator[tuple[int, tuple[str, ...]]]:
    # A quotation mark in a comment must not swallow the rows after it.
    lines = (
        line.replace('"', "") if line[:1] == "#" and line.count('"') % 2 else line for line in lines
    )
    if delimiter == _WIDE_GAPS:
        lines, delimiter = (re.sub(r"[ \t]{2,}|\t", "\t", line.strip()) for line in lines), "\t"
    elif delimiter == " ":
        # A bracketed unit belongs to the name before it, and a leading # to the name after it.
        lines = (
            re.sub(r" +(?=[(\[])|(?<=^#) +", "", line.replace("\t", " ").strip()) for line in lines
        )
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            if reader.line_num > line and _swallows_rows(row, delimiter):
                raise csv.Error("a quotation mark is left open")
            yield line, tuple(map(str.strip, row))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, line {line}: {error}") from None


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what look like rows of its own."""
    later = (line.split(delimiter) for cell in row for line in cell.splitlines()[1:])
    return any(len(cells) >= len(row) and has_number(cells) for cells in later)


def _fits(lines: list[str], delimiter: str, decimal: str | None) -> bool:
    marks = " \t" if delimiter.startswith(" ") else delimiter
    if not any(mark in line for line in lines for mark in marks):
        return False
    try:
        rows = [row for _, row in _rows(lines, delimiter, "") if any(row)]
    except InputError:
        return sum(delimiter in line for line in lines) > len(lines) / 2
    header = find_header(rows)
    data = [row for row in rows[0 if header is None else header + 1 :] if has_value(row)]
    if delimiter == " " and data and all(map(_is_a_number_and_its_unit, data)):
        return False
    split = 2 * sum(len(row) > 1 for row in data) > len(data)
    if header is None:
        return split and not (delimiter == "," and _has_decimal_commas(data, decimal))
    names = rows[header]
    if len(names) < 2:
        return False
    if delimiter == " " and role_of(" ".join(names)) is Role.FAILURE and names_a_time(names[-1]):
        return False
    if split or not data:
        return split or known_names(names) > (0 if len(rows) == 1 else 1)
    return known_names(names) > 1 and delimiter[0] != " "


def _is_a_number_and_its_unit(row: tuple[str, ...]) -> bool:
    # An S may be a suspension.
    return len(row) == 2 and row[1].lower() != "s" and bool(unit_named(row[1]))


def _has_decimal_commas(rows: list[tuple[str, ...]], decimal: str | None) -> bool:
    """Whether rows like 0,22 are one number each: as two, one would be 0 or start with it."""
    if not all(len(row) <= 2 and all(map(str.isdigit, row)) for row in rows):
        return False
    return (
        decimal is not None
        or any(len(row) == 1 or (len(row[1]) > 1 and "0" in (row[0], row[1][0])) for row in rows)
        or all(len(row[1]) == 3 for row in rows)
    )


def text_sheet(content: bytes, source: str, options: ReadOptions) -> Sheet:
    text = decode(content, source, options.encoding)
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise InputError(f"{source}: the file has more than the limit of {MAX_ROWS:,} rows")
    # Excel names its delimiter on a first line of its own.
    if named := re.match(r'"?sep=([,;|\t])"?[ \t]*(?=[\r\n])', text):
        delimiter, text = named[1], text[named.end() :]
    else:
        filled = (line[:10_000] for line in io.StringIO(text[: 10**6], newline="") if line.strip())
        head = list(itertools.islice(filled, LOOKAHEAD))
        candidates = ("\t", ";", "|", ",", " ", _WIDE_GAPS)
        fitting = [each for each in candidates if _fits(head, each, options.decimal)]
        delimiter = fitting[0] if fitting else _ONE_COLUMN
        if delimiter == " " and _WIDE_GAPS in fitting and not _is_rectangular(head):
            delimiter = _WIDE_GAPS
    sheet = Sheet(source, delimiter)
    if not _read_in_bulk(sheet, text, delimiter):
        for line, row in _rows(io.StringIO(text, newline=""), delimiter, source):
            sheet.append(line, row)
    return sheet


def _read_in_bulk(sheet: Sheet, text: str, delimiter: str) -> bool:
    """Splits all but the head of a long file at once, if every line of it is like the last."""
    if delimiter.startswith(" ") or len(text) < _BULK_FROM:
        return False
    *head, rest = text.replace("\r\n", "\n").rstrip("\n").split("\n", 2 * LOOKAHEAD)
    if len(head) < 2 * LOOKAHEAD or any("\r" in line or line.count('"') % 2 for line in head):
        return False
    numbered = list(_rows(head, delimiter, sheet.source))
    rows = [row for _, row in numbered if any(row)]
    header = find_header(rows)
    widths = set(map(len, rows[header or 0 :]))
    if len(widths) != 1 or (header is not None and _names_recur(rows[header], rest)):
        return False
    width, lines = widths.pop(), rest.count("\n") + 1
    tail = regular_columns(rest, delimiter, width, lines)
    if tail is None:
        return False
    for line, row in numbered:
        sheet.append(line, row)
    sheet.count(width * lines, len(head) + lines)
    sheet.tail, sheet.tail_line = tail, len(head) + 1
    return True


def _names_recur(names: tuple[str, ...], text: str) -> bool:
    return all(name in text for name in names)


def _is_rectangular(lines: list[str]) -> bool:
    """Whether single spaces give the header and the data the same number of cells."""
    rows = [row for _, row in _rows(lines, " ", "")]
    return len({len(row) for row in rows[find_header(rows) or 0 :] if row[0][:1] != "#"}) == 1
