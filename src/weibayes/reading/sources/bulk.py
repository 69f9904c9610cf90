"""Splits many regular lines into columns at once, several times faster than line by line."""

import re


def regular_columns(text: str, delimiter: str, width: int, lines: int) -> list[list[str]] | None:
    """None if some line is a comment, is empty, has another width, or needs its quotation marks."""
    if '"' in text:
        mark = re.escape(delimiter)
        text = re.sub(rf'(?<![^{mark}\n])"([^"{mark}\n]*)"(?![^{mark}\n])', r"\1", text)
    if "\r" in text or '"' in text or text.count(delimiter) != lines * (width - 1):
        return None
    # Each line's end becomes a cell of its own, which shows whether the lines are of one width.
    cells = text.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    if cells[width :: width + 1].count("\n") != lines - 1:
        return None
    columns = [cells[place :: width + 1] for place in range(width)]
    if not text.isascii() or any(gap in text for gap in set(" \t\f\v") - {delimiter}):
        columns = [list(map(str.strip, column)) for column in columns]
    has_marks = any(mark in text for mark in "#/`")
    if has_marks and any(cell[:1] in "#/`" for cell in columns[0] if cell):
        return None
    if all("" in column for column in columns) and not all(map(any, zip(*columns, strict=True))):
        return None
    return columns
