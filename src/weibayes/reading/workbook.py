"""Excel workbooks."""

import io
import re
import warnings
import zipfile

from weibayes.errors import InputError
from weibayes.reading.header import LOOKAHEAD, has_number
from weibayes.reading.sheet import MAX_UNPACKED_BYTES, Sheet, as_cell, quoted

_UNCALCULATED = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def workbook_sheet(content: bytes, source: str, wanted: str | None) -> Sheet:
    """The `wanted` worksheet, or the only one that holds numbers."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            _inspect(content, source)
            sheets = _read(content, source, wanted)
    except InputError:
        raise
    except Exception:  # a damaged archive fails in its zip, XML or cell parser, each in its own way
        raise InputError(f"{source}: this is not a readable xlsx workbook") from None
    if wanted is None and len(sheets) > 1:
        filled = {n: s for n, s in sheets.items() if any(map(has_number, s.rows[:LOOKAHEAD]))}
        if len(filled) > 1:
            names = ", ".join(map(quoted, filled))
            raise InputError(f"{source}: the sheets {names} all hold numbers; pass --sheet")
        sheets = filled or sheets
    return next(iter(sheets.values()), Sheet(source))


def _inspect(content: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 10**6
            raise InputError(f"{source}: the workbook unpacks to more than the limit of {limit} MB")
        for name in archive.namelist():
            # Such a cell would read as empty, and its row could vanish.
            if "worksheets/" in name and (found := _UNCALCULATED.search(archive.read(name))):
                raise InputError(
                    f"{source}, cell {found[1].decode()}: the formula has no stored value; "
                    "open the workbook in a spreadsheet program and save it"
                )


def _read(content: bytes, source: str, wanted: str | None) -> dict[str, Sheet]:
    import openpyxl  # slow to import, and only workbooks need it

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    if wanted is not None and wanted not in book.sheetnames:
        names = ", ".join(map(quoted, book.sheetnames))
        raise InputError(f"{source}: there is no sheet {quoted(wanted)}, only {names}")
    sheets = {}
    for page in book.worksheets:
        if wanted in (None, page.title):
            name = f"{source} (sheet {quoted(page.title)})" if len(book.worksheets) > 1 else source
            sheet = sheets[page.title] = Sheet(name, place="row")
            # Some programs store a wrong size, which would cut rows off.
            page.reset_dimensions()
            for line, row in enumerate(page.values, start=1):
                sheet.append(line, tuple(map(as_cell, row)))
    return sheets
