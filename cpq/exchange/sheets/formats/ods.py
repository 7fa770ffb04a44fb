"""ODS, streamed. calamine reads its errors as empty cells, and odfpy holds it all in memory."""

import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element, iterparse

from cpq.exchange.sheets.cells import DATE, UNCALCULATED, Area, Cell, Row, Sheet, error_cell, raised
from cpq.exchange.sheets.formats.budget import MAX_COLUMNS, Budget, check_cells
from cpq.exchange.sheets.formats.number_formats import Look, number_cell

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SHEET, _ROW, _COLUMN, _CELL = (f"{_TABLE}table{part}" for part in ("", "-row", "-column", "-cell"))
_PARAGRAPH, _SPAN = f"{_TEXT}p", f"{_TEXT}span"
_ABOVE_THE_LINE = re.compile(r"super|[1-9]")
_SPREADS = {
    f"{_TABLE}number-{how}" for how in ("columns-repeated", "columns-spanned", "rows-spanned")
}
_AROUND_FIGURES = re.compile(r"[-(]?(\D*?)[-(]?\d[\d\s.,'’]*?(?:[.,](\d\d?))?([^\d)]*)\)?")
_DIGIT = re.compile(r"\d")


def read_ods(archive: zipfile.ZipFile, budget: Budget) -> list[Sheet]:
    size = archive.getinfo("content.xml").file_size
    sheets: list[Sheet] = []
    hidden_styles = set()
    raising_styles = set()
    sheet, number, column = Sheet(), 1, 1
    with archive.open("content.xml") as file:
        for _, element in iterparse(file):
            if element.tag == _ROW:
                row = _row(element, number, sheet, budget)
                repeats = _count(element, "rows-repeated")
                check_cells(repeats * len(row))
                for copy in range(number, number + repeats) if row else ():
                    budget.add(sheet, copy, row.copy(), file.tell() / size)
                    if _is_hidden(element):
                        sheet.hidden_rows.add(copy)
                number += repeats
                element.clear()
            elif element.tag == _COLUMN:
                first, column = column, column + _count(element, "columns-repeated")
                if _is_hidden(element):
                    sheet.hidden_columns.update(range(first, min(column, MAX_COLUMNS)))
            elif element.tag == _SHEET:
                sheet.name = element.get(f"{_TABLE}name", "")
                sheet.is_hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                budget.spend(len(sheet.hidden_columns))
                sheets.append(sheet)
                sheet, number, column = Sheet(), 1, 1
            elif element.tag == f"{_STYLE}style" and _hides_its_sheet(element):
                hidden_styles.add(element.attrib[f"{_STYLE}name"])
            elif element.tag == f"{_STYLE}style" and _raises_its_text(element):
                raising_styles.add(element.attrib[f"{_STYLE}name"])
            elif element.tag == _SPAN and element.get(f"{_TEXT}style-name") in raising_styles:
                element.text = raised(element.text or "")
    return sheets


def _hides_its_sheet(style: Element) -> bool:
    return any(part.get(f"{_TABLE}display") == "false" for part in style)


def _raises_its_text(style: Element) -> bool:
    return any(_ABOVE_THE_LINE.match(part.get(f"{_STYLE}text-position", "")) for part in style)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _row(element: Element, number: int, sheet: Sheet, budget: Budget) -> Row:
    row: Row = {}
    column = 1
    for child in element:
        cell = child.tag == _CELL and _cell(tuple(child.items()), _text(child))
        if _SPREADS.isdisjoint(child.keys()):
            if cell:
                row[column] = cell
            column += 1
            continue
        repeats = _count(child, "columns-repeated")
        if cell:
            budget.spend(repeats - 1)
            row.update(dict.fromkeys(range(column, column + repeats), cell))
            down, across = _count(child, "rows-spanned"), _count(child, "columns-spanned")
            if down > 1 or across > 1:
                sheet.merged.append(Area(number, column, number + down - 1, column + across - 1))
        column += repeats
    return row


def _text(cell: Element) -> str | None:
    if len(cell) == 1 and not len(only := cell[0]) and only.tag == _PARAGRAPH:
        return (only.text or "").strip()
    paragraphs = ["".join(_pieces(paragraph)) for paragraph in cell.findall(_PARAGRAPH)]
    return "\n".join(paragraphs).strip() if paragraphs else None


@lru_cache(maxsize=4096)
def _cell(attributes: tuple[tuple[str, str], ...], shown: str | None) -> Cell:
    element, text = dict(attributes), shown or ""
    kind = element.get(f"{_OFFICE}value-type")
    is_formula = f"{_TABLE}formula" in element
    if element.get(_CALC_TYPE) == "error" or (is_formula and text.startswith(("#", "Err:"))):
        return error_cell(text)
    if kind in ("date", "time"):
        return DATE
    if kind == "boolean":
        return element.get(f"{_OFFICE}boolean-value", "").upper()
    if kind in ("float", "currency", "percentage") and (value := element.get(f"{_OFFICE}value")):
        return _number(float(value), kind, text, element.get(f"{_OFFICE}currency"))
    if is_formula and shown is None and kind != "string":
        return UNCALCULATED
    return element.get(f"{_OFFICE}string-value", "").strip() or text


def _number(number: float, kind: str, text: str, currency: str | None) -> Cell:
    """The cell's text is the number as its format shows it."""
    if text and not _DIGIT.search(text) and not text.startswith("#"):  # ### is a narrow column
        return number_cell(number, Look(instead=text))
    around = _AROUND_FIGURES.fullmatch(text[:100])
    unit = (
        "%" if kind == "percentage" else currency or (f"{around[1]}{around[3]}" if around else "")
    )
    places = len(around[2]) if around and around[2] else None
    return number_cell(
        number, Look(unit=unit.strip(), places=places, shift=2 * (unit.strip() == "%"))
    )


def _pieces(paragraph: Element) -> Iterator[str]:
    pending: list[Element | str] = [paragraph]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield part
        elif part.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
            yield " "
        else:
            yield part.text or ""
            for child in reversed(part):
                pending += (child.tail or "", child)
