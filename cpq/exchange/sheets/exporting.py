"""Writes a table as a CSV or XLSX file that imports back the same."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font

from cpq.document.project import Project
from cpq.exchange.sheets.amounts import LABEL_PREFIX, Formula, Label
from cpq.exchange.sheets.cells import letters
from cpq.exchange.sheets.keys import Key, SizeKey
from cpq.exchange.sheets.numerals import numeral
from cpq.exchange.sheets.stored_rows import Price, StoredRow, find_table, stored_rows
from cpq.exchange.sheets.target import Extra, Target, target_of
from cpq.exchange.sheets.text_guard import guarded
from cpq.exchange.sheets.words import ON_REQUEST, heading, squashed
from cpq.pricing.blocks.table_index import Match
from cpq.units import unit_named

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_BOUNDS = {Match.FROM: "from", Match.EXACT: "exactly"}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_SPREADSHEET_DIGITS = 14

Value = str | Decimal | None


def export_table(project: Project, block_id: str, file_format: str) -> bytes:
    """One row a price, in a format of MEDIA_TYPES."""
    table = find_table(project, block_id)
    target = target_of(project.model, table)
    lines = _lines(list(stored_rows(project.model, table, target)), target)
    return _as_xlsx(lines, table["name"]) if file_format == "xlsx" else _as_csv(lines)


def _lines(rows: list[StoredRow], target: Target) -> Iterator[list[Value]]:
    extras = sorted(target.extras, key=lambda extra: extra.kind != "period")
    yield [
        *map(_key_heading, target.keys),
        "Amount" if target.named_by(target.price_name) else target.price_name,
        *(
            f"{target.price_name} ({e.names[0]})" if e.kind == "period" else e.names[0]
            for e in extras
        ),
    ]
    for row in rows:
        keys = ["*" if cell is None else cell for cell in row.keys]
        yield [*keys, _price(row.price), *(_extra(row, extra) for extra in extras)]


def _key_heading(key: Key) -> str:
    if not isinstance(key, SizeKey):
        return key.name
    own = heading(key.name)
    bound = _BOUNDS.get(key.match or Match.UP_TO) if not own.bound else None
    unit = key.unit if unit_named(key.unit) not in (None, unit_named(own.unit)) else None
    details = ", ".join(filter(None, (bound, unit)))
    return f"{key.name} ({details})" if details else key.name


def _price(price: Price) -> Value:
    if isinstance(price, Formula):
        return f"={price.text}"
    if isinstance(price, Label):
        return (
            price.text
            if squashed(price.text) in ON_REQUEST and price.text[0].isalpha()
            else f"{LABEL_PREFIX} {price.text}"
        )
    return "n/a" if price is None else price


def _extra(row: StoredRow, extra: Extra) -> Value:
    value = row.fields.get("periodPrices" if extra.kind == "period" else "cells", {}).get(extra.id)
    if value in (None, ""):
        return None
    return str(value) if extra.kind == "text" else Decimal(value)


def _unmistakable(number: Decimal) -> str:
    """With one more 0 where 1.125 could pass for 1125, or a long number for binary noise."""
    text = f"{number:f}"
    read = numeral(text.removeprefix("-"))
    return text if not read.is_ambiguous and read.with_point == number.copy_abs() else f"{text}0"


def _as_csv(lines: Iterable[list[Value]]) -> bytes:
    file = io.StringIO()
    # Text is quoted wherever another reader might take one of its characters for the delimiter.
    plain, quoting = csv.writer(file), csv.writer(file, quoting=csv.QUOTE_ALL)
    for line in lines:
        is_risky = any(isinstance(value, str) and re.search(r"[;\t|]", value) for value in line)
        (quoting if is_risky else plain).writerow(
            _unmistakable(value) if isinstance(value, Decimal) else guarded(value or "")
            for value in line
        )
    return file.getvalue().encode("utf-8-sig")


def _as_xlsx(lines: Iterator[list[Value]], name: str) -> bytes:
    book = Workbook(write_only=True)
    sheet = book.create_sheet(re.sub(r"[\\/?*:\[\]'\x00-\x1f]", " ", name)[:31].strip() or "Prices")
    sheet.freeze_panes = "A2"

    def cell(value: Value) -> object:
        if value is None or (isinstance(value, Decimal) and _fits_a_spreadsheet(value)):
            return value
        text = _unmistakable(value) if isinstance(value, Decimal) else value
        written = WriteOnlyCell(sheet, _NOT_IN_XML.sub(lambda m: f"_x{ord(m[0]):04X}_", text))
        written.data_type = "s"  # openpyxl would take "=..." for a formula and "#N/A" for an error
        if guarded(text) != text:
            written.quotePrefix = True  # it stays text when someone edits the cell
        return written

    header = [WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", str(value))) for value in next(lines)]
    for column, written in enumerate(header, 1):
        written.data_type, written.font = "s", Font(bold=True)
        sheet.column_dimensions[letters(column)].width = max(len(str(written.value)) + 4, 14)
    sheet.append(header)
    for line in lines:
        sheet.append([cell(value) for value in line])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _fits_a_spreadsheet(number: Decimal) -> bool:
    return len(number.as_tuple().digits) <= _SPREADSHEET_DIGITS and number.adjusted() > -12
