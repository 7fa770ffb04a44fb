"""Short ways to write spreadsheets, and to import them."""

import io
import zipfile
from decimal import Decimal
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import pytest
import xlwt

import cpq
from cpq.exchange import sheets
from tests.documents import option, project, table, variable

WIDTH = variable("Width", 600, unit="mm")
DROP = variable("Drop", 1000, unit="mm")
FABRIC = option("Fabric", variants=[
    {"value": "day", "label": "Daylight"}, {"value": "night", "label": "Blackout"},
])  # fmt: skip
BLIND = project(WIDTH, DROP, table("Grid", ["width", "drop"], []))
FABRICS = project(FABRIC, WIDTH, DROP, table("Grid", ["@fabric", "width", "drop"], []))
BY_WIDTH = project(WIDTH, table("Grid", ["width"], []))
BY_FABRIC = project(FABRIC, table("Grid", ["@fabric"], []))
TIERS = project(variable("Quantity", 1, min=1, step=1), table("Grid", ["quantity:from"], []))
GRID = {(600, 1000): 10, (900, 1000): 20, (600, 1500): 30, (900, 1500): 40}


def imported(data, document=BLIND, answers=None):
    data = data.encode() if isinstance(data, str) else data
    return sheets.import_table(cpq.load(document), "grid", data, answers)


def prices_in(block):
    """By its keys, each row's amount or label; None where it cannot be made."""
    keys = [column["id"] for column in block["tableColumns"] if column["type"].endswith("-ref")]
    return {
        tuple(row["cells"].get(key) for key in keys): row.get(
            "priceAdjustment", row.get("priceLabel")
        )
        for row in block["tableRows"]
    }


def prices(data, document=BLIND, answers=None):
    return prices_in(imported(data, document, answers).report["block"])


def amounts(*texts):
    return [Decimal(text) for text in texts]


def notes(data, document=BLIND, answers=None):
    warnings = imported(data, document, answers).report["warnings"]
    return {warning["code"]: warning["message"] for warning in warnings}


def faults(data, document=BLIND, answers=None):
    with pytest.raises(cpq.InvalidInputError) as caught:
        imported(data, document, answers)
    return caught.value.faults


def asked(data, document=BLIND, answers=None):
    """The id of the one question that the file raises."""
    [fault] = faults(data, document, answers)
    assert fault.code == "ambiguous", fault.message
    return fault.facts["question"]["id"]


def xlsx(book, change=lambda workbook: None):
    """`book` is rows, or rows by the sheet's name."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in _by_sheet(book).items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(workbook)
    return _saved(workbook)


def xls(book, change=lambda workbook: None):
    workbook = xlwt.Workbook()
    for name, rows in _by_sheet(book).items():
        sheet = workbook.add_sheet(name, cell_overwrite_ok=True)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    change(workbook)
    return _saved(workbook)


class Xml(str):
    """A cell, or a row, of an ODS file as it is written there."""


def ods(book):
    def cell(value):
        if isinstance(value, Xml):
            return value
        if value is None:
            return "<table:table-cell/>"
        kind = 'string"' if isinstance(value, str) else f'float" office:value="{value}"'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f'<table:table-cell office:value-type="{kind}>{text}</table:table-cell>'

    def row(cells):
        inner = "" if isinstance(cells, Xml) else "".join(map(cell, cells))
        return cells if isinstance(cells, Xml) else f"<table:table-row>{inner}</table:table-row>"

    tables = "".join(
        f"<table:table table:name={quoteattr(name)}>{''.join(map(row, rows))}</table:table>"
        for name, rows in _by_sheet(book).items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped({
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
    })  # fmt: skip


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def rewritten(data, old, new):
    """The workbook, with some of its XML as another program would have written it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    return zipped({name: part.replace(old, new) for name, part in parts.items()})


def _by_sheet(book):
    return book if isinstance(book, dict) else {"Sheet1": book}


def _saved(workbook):
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()
