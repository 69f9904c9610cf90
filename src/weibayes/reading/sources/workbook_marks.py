"""What a workbook knows beside its values: hidden rows, errors, and formulas with no value."""

import io
import posixpath
from dataclasses import dataclass, field
from typing import IO, NoReturn
from xml.parsers import expat
from zipfile import ZipFile

from defusedxml import ElementTree

from weibayes.reading.columns.sheet import MAX_ROWS


@dataclass
class Marks:
    """Of one worksheet. Rows and columns count from 1."""

    height: int = 0
    width: int = 0
    hidden_rows: set[int] = field(default_factory=set)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    # The first such cell, as in B7.
    uncalculated: str | None = None
    # Whether the reader loads the sheet even when another is wanted.
    always_loaded: bool = False
    counts_from_1904: bool = False

    def area(self, wanted: bool) -> int:
        return self.height * self.width if wanted or self.always_loaded else 0


_TRUE = ("1", "true")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def xlsx_marks(archive: ZipFile) -> dict[str, Marks]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {
        each.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", each.attrib["Target"]))[1:]
        for each in relations
        if each.attrib["Type"].endswith("/worksheet")
    }
    marks, book = {}, ElementTree.fromstring(archive.read("xl/workbook.xml"))
    systems = [each.get("date1904") for each in book.iterfind("{*}workbookPr")]
    for sheet in book.iterfind(".//{*}sheet"):
        relation = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        if relation in paths:
            found = marks[sheet.attrib["name"]] = _Worksheet(archive.open(paths[relation])).marks
            found.counts_from_1904 = any(each in _TRUE for each in systems)
    return marks


class _Worksheet:
    """Walks a worksheet's XML. A row or cell with no reference follows the one before it."""

    def __init__(self, xml: IO[bytes]):
        self.marks = Marks()
        self._line = self._column = 0
        self._row = ""
        self._columns: dict[str, int] = {}
        self._kind: str | None = None
        self._text: list[str] = []
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.StartDoctypeDeclHandler = _refuse_entities
        self._parser.ParseFile(xml)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            reference = attributes.get("r", "")
            self._column = self._columns.get(reference.removesuffix(self._row)) or self._place(
                reference
            )
            self._kind = attributes.get("t")
            if self._kind == "e":
                self._watch()
        elif tag == "v" or tag == "is":
            marks = self.marks
            if self._line > marks.height:
                marks.height = self._line
            if self._column > marks.width:
                marks.width = self._column
        elif tag == "row":
            self._row = attributes.get("r") or str(self._line + 1)
            self._line, self._column = int(self._row), 0
            if attributes.get("hidden") in _TRUE:
                self.marks.hidden_rows.add(self._line)
        elif ":" in tag:
            self._start(tag.rpartition(":")[2], attributes)
        elif tag == "extLst":
            # Extensions have formulas of their own, which belong to no cell.
            self._column = 0
        elif tag == "f" and self._column and self._kind not in ("str", "inlineStr", "e"):
            self._watch()

    def _place(self, reference: str) -> int:
        """The column of a cell, which may name another row than its own."""
        if not reference:
            return self._column + 1
        letters = reference.rstrip("0123456789")
        self._row = reference[len(letters) :]
        self._line, self._columns[letters] = int(self._row), _column_number(letters)
        return self._columns[letters]

    def _watch(self) -> None:
        """Follow this cell to its end. Doing so for every cell would double the time."""
        self._text = []
        self._parser.CharacterDataHandler = lambda text: self._text.append(text)
        self._parser.EndElementHandler = self._end

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "f":
            self._text = []
        elif tag == "c":
            value = "".join(self._text).strip()
            if not value:
                place = f"{_column_letters(self._column)}{self._line}"
                self.marks.uncalculated = self.marks.uncalculated or place
            elif self._kind == "e":
                self.marks.errors[self._line, self._column] = value
            self._parser.CharacterDataHandler = self._parser.EndElementHandler = None


def _refuse_entities(*_: object) -> NoReturn:
    raise ValueError("a worksheet has no document type, and entities could fill the memory")


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _column_letters(number: int) -> str:
    higher, last = divmod(number - 1, 26)
    return (_column_letters(higher) if higher else "") + chr(ord("A") + last)


def ods_marks(archive: ZipFile) -> dict[str, Marks]:
    found, marks, line = {}, Marks(always_loaded=True), 1
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table":
            found[element.attrib[f"{_TABLE}name"]] = marks
            marks, line = Marks(always_loaded=True, counts_from_1904=marks.counts_from_1904), 1
        elif element.tag == f"{_TABLE}null-date":
            marks.counts_from_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
        elif element.tag == f"{_TABLE}table-row":
            repeats, column = int(element.get(f"{_TABLE}number-rows-repeated", 1)), 1
            for cell in element:
                after = column + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                if cell.get(_CALC_TYPE) == "error":
                    marks.errors[line, column] = "".join(cell.itertext())
                if _VALUE_TYPE in cell.attrib:
                    marks.height, marks.width = line + repeats - 1, max(marks.width, after - 1)
                elif f"{_TABLE}formula" in cell.attrib and len(cell) == 0:
                    marks.uncalculated = marks.uncalculated or f"{_column_letters(column)}{line}"
                column = after
            if marks.height >= line and element.get(f"{_TABLE}visibility", "visible") != "visible":
                marks.hidden_rows.update(range(line, min(line + repeats, MAX_ROWS + 1)))
            line += repeats
            element.clear()
    return found


def xls_marks(content: bytes) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    found = {}
    for sheet in book.sheets():
        hidden = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        marks = found[sheet.name] = Marks(sheet.nrows, sheet.ncols, hidden, always_loaded=True)
        marks.counts_from_1904 = book.datemode == 1
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    error = xlrd.error_text_from_code[sheet.cell_value(row, column)]
                    marks.errors[row + 1, column + 1] = error
    return found
