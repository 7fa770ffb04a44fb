"""Reads XLSX workbooks. openpyxl finds the sheets.

Its worksheets are not used: a streamed one knows nothing of merged cells and takes a formula
with no result for an empty cell, and a loaded one is slow and pads out to the farthest cell.
"""

import io
import warnings
from collections.abc import Sequence
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import ARC_STYLE, SHARED_STRINGS, SHEET_MAIN_NS

from cpq.exact_json import UnreadableError
from cpq.exchange.sheets.cells import DATE, UNCALCULATED, Area, Cell, Row, Sheet, error_cell, raised
from cpq.exchange.sheets.formats.budget import MAX_COLUMNS, Budget
from cpq.exchange.sheets.formats.number_formats import Look, look_of, number_cell

_ROW, _VALUE, _FORMULA, _TEXT, _RUN, _INLINE, _MERGED, _COLUMN = (
    f"{{{SHEET_MAIN_NS}}}{name}" for name in ("row", "v", "f", "t", "r", "is", "mergeCell", "col")
)
_SHARED = f"{{{SHEET_MAIN_NS}}}si"
_SUPERSCRIPT = "{*}rPr/{*}vertAlign[@val='superscript']"
_EAST_ASIAN_DATES = (*range(27, 37), *range(50, 59))


def read_xlsx(data: bytes, budget: Budget) -> list[Sheet]:
    package = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
    with package.archive as archive, warnings.catch_warnings(action="ignore"):
        if any(
            b"purl.oclc.org/ooxml" in archive.read(n)
            for n in {"_rels/.rels"} & set(package.valid_files)
        ):
            raise UnreadableError("This is a Strict Open XML file. Save it as an Excel Workbook.")
        package.read_manifest()
        package.read_workbook()
        styles = archive.read(ARC_STYLE) if ARC_STYLE in package.valid_files else b"<none/>"
        reader = _SheetReader(_shared_strings(package), _looks(fromstring(styles)), budget)
        found = {relation.target: entry for entry, relation in package.parser.find_sheets()}
        reader.size = sum(archive.getinfo(path).file_size for path in found)
        sheets = []
        for path, entry in found.items():
            sheets.append(Sheet(entry.name, is_hidden=entry.state not in (None, "visible")))
            if not sheets[-1].is_hidden:
                with archive.open(path) as file:
                    reader.read(file, sheets[-1])
        return sheets


def _shared_strings(package: ExcelReader) -> list[str]:
    """openpyxl's own lose what is set as superscript."""
    part = next((p for p in package.package.Override if p.ContentType == SHARED_STRINGS), None)
    if part is None:
        return []
    strings = []
    with package.archive.open(part.PartName[1:]) as file:
        for _, element in iterparse(file):
            if element.tag == _SHARED:
                strings.append(_string(element))
                element.clear()
    return strings


def _looks(styles: Element) -> dict[str | None, Look]:
    """By a cell's `s` attribute."""
    codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
    codes |= {str(number): "yyyy" for number in _EAST_ASIAN_DATES}
    # These show the sign of the reader's own currency, whatever it is.
    codes |= {str(number): codes[str(number)].replace("$", "") for number in (5, 6, 7, 8, 42, 44)}
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[custom.get("numFmtId", "")] = custom.get("formatCode", "")
    looks: dict[str | None, Look] = {
        str(index): look_of(codes.get(style.get("numFmtId", "0"), ""))
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }
    return {None: looks.get("0", Look()), **looks}


class _SheetReader:
    def __init__(
        self, strings: Sequence[str], looks: dict[str | None, Look], budget: Budget
    ) -> None:
        self.strings = strings
        self.looks = looks
        self.budget = budget
        self.numbers: dict[tuple[str, str | None], Cell] = {}
        self.size = 0
        self.done = 0

    def read(self, file: IO[bytes], sheet: Sheet) -> None:
        number = 0
        for _, element in iterparse(file):
            if element.tag == _ROW:
                number = int(element.get("r") or number + 1)
                done = (self.done + file.tell()) / self.size
                self.budget.add(sheet, number, self._row(element), done)
                if _is_hidden(element):
                    sheet.hidden_rows.add(number)
                element.clear()
            elif element.tag == _MERGED:
                left, top, right, bottom = range_boundaries(element.attrib["ref"])
                if top and left and bottom and right:
                    sheet.merged.append(Area(top, left, bottom, right))
            elif element.tag == _COLUMN and _is_hidden(element):
                first, last = int(element.attrib["min"]), int(element.attrib["max"])
                hidden = range(max(first, 1), min(last, MAX_COLUMNS) + 1)
                self.budget.spend(len(hidden))
                sheet.hidden_columns.update(hidden)
        self.done += file.tell()

    def _row(self, element: Element) -> Row:
        row = {}
        column = 0
        for child in element:
            name = child.get("r")
            column = column_index_from_string(name.rstrip("0123456789")) if name else column + 1
            if len(child) and (cell := self._cell(child)):
                row[column] = cell
        return row

    def _cell(self, element: Element) -> Cell:
        kind, value = element.get("t", "n"), element.findtext(_VALUE)
        if kind == "inlineStr":
            return "".join(map(_string, element.findall(_INLINE)))
        if not value:
            is_empty_result = kind == "str" and value is not None
            return "" if is_empty_result or element.find(_FORMULA) is None else UNCALCULATED
        if kind == "n":
            key = value, element.get("s")
            if key not in self.numbers:
                self.numbers[key] = number_cell(float(value), self.looks.get(key[1], Look()))
            return self.numbers[key]
        if kind == "s":
            return self.strings[int(value)]
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        return {"e": error_cell(value), "d": DATE}.get(kind) or _text(value)


def _is_hidden(element: Element) -> bool:
    return element.get("hidden") in ("1", "true")


def _string(element: Element) -> str:
    texts = []
    for part in element:
        if part.tag == _TEXT:
            texts.append(part.text or "")
        elif part.tag == _RUN:
            text = part.findtext(_TEXT) or ""
            texts.append(text if part.find(_SUPERSCRIPT) is None else raised(text))
    return _text("".join(texts))


def _text(stored: str) -> str:
    if "_x" in stored:  # an escape may stand for half of a character
        stored = unescape(stored).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return stored.strip()
