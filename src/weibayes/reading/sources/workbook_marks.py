"""What a workbook knows beside its values: hidden rows, errors, and formulas with no value."""

import io
import posixpath
import re
from dataclasses import dataclass, field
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

    def area(self, wanted: bool) -> int:
        return self.height * self.width if wanted or self.always_loaded else 0


_REFERENCE = re.compile(rb' r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_HIDDEN_ROW = re.compile(rb'<row\b(?=[^>]* hidden="(?:1|true)")[^>]* r="(\d+)"')
_ERROR = re.compile(rb'<c\b(?=[^>]* t="e")[^>]* r="([A-Z]+)(\d+)"[^>]*>.*?<v>([^<]*)', re.DOTALL)
_UNCALCULATED = re.compile(
    rb'<c\b(?![^>]* t="str")[^>]* r="(\w+)"[^>]*>\s*<f\b(?:[^<]*</f>|[^>]*/>)\s*'
    rb"(?:<v ?/>|<v></v>)?\s*</c>"
)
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
    marks = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        relation = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        if relation in paths:
            marks[sheet.attrib["name"]] = _worksheet_marks(archive.read(paths[relation]))
    return marks


def _worksheet_marks(xml: bytes) -> Marks:
    """By pattern: parsing the XML a second time would take longer than all else."""
    if prefix := re.search(rb"<(\w+:)worksheet", xml[:2000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    marks = Marks()
    if references := _REFERENCE.findall(xml):
        marks.width = max(map(_column_number, {letters for letters, _ in references}))
        marks.height = max(map(int, {digits for _, digits in references}))
    if b" hidden=" in xml:
        marks.hidden_rows = set(map(int, _HIDDEN_ROW.findall(xml)))
    if b' t="e"' in xml:
        for letters, digits, error in _ERROR.findall(xml):
            marks.errors[int(digits), _column_number(letters)] = error.decode()
    if b"<f" in xml and (found := _UNCALCULATED.search(xml)):
        marks.uncalculated = found[1].decode()
    return marks


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _column_letters(number: int) -> str:
    higher, last = divmod(number - 1, 26)
    return (_column_letters(higher) if higher else "") + chr(ord("A") + last)


def ods_marks(archive: ZipFile) -> dict[str, Marks]:
    found, marks, line = {}, Marks(always_loaded=True), 1
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table":
            found[element.attrib[f"{_TABLE}name"]] = marks
            marks, line = Marks(always_loaded=True), 1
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
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    error = xlrd.error_text_from_code[sheet.cell_value(row, column)]
                    marks.errors[row + 1, column + 1] = error
    return found
