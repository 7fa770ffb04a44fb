"""How the file was saved."""

import datetime
from decimal import Decimal

import pytest
import xlwt

from cpq.exact_json import UnreadableError
from tests.documents import option, project, table
from tests.exchange.sheets.files import (
    BY_WIDTH,
    GRID,
    Xml,
    faults,
    imported,
    notes,
    ods,
    prices,
    rewritten,
    xls,
    xlsx,
    zipped,
)

ROWS = [["Drop \\ Width", 600, 900], [1000, 10, 20], [1500, 30, 40]]
ONE_PRICE = [["Width", "Price"], [600, 10]]


def with_cell(value, number_format="General", at="B2"):
    def change(book):
        book.active[at] = value
        book.active[at].number_format = number_format

    return xlsx(ONE_PRICE, change)


def in_ods(attributes, text=""):
    cell = Xml(
        f"<table:table-cell {attributes}>{text and f'<text:p>{text}</text:p>'}</table:table-cell>"
    )
    return ods([["Width", "Price"], [600, cell]])


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_each_kind_of_workbook_is_read_without_binary_noise(write):
    data = write([*ROWS, [2000, 0.1 + 0.2, 4.9 * 2.0000000000000004]])
    assert prices(data) == GRID | {(600, 2000): Decimal("0.3"), (900, 2000): Decimal("9.8")}


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, line_end):
    document = project(option("Wood", "Chêne"), table("Grid", ["@wood"], []))
    text = line_end.join(["Wood;Price", "Chêne;1\u00a0200,50 £", ""])
    assert prices(text.encode(encoding), document) == {("Chêne",): Decimal("1200.50")}


@pytest.mark.parametrize(
    ("encoding", "wood"),
    [
        ("cp1250", "Dąb"),
        ("cp1251", "Дуб"),
        ("cp1253", "Δρυς"),
        ("cp1254", "Meşe"),
        ("cp932", "オーク"),
    ],
)
def test_the_projects_own_words_tell_the_code_page(encoding, wood):
    document = project(option("Wood", wood), table("Grid", ["@wood"], []))
    assert prices(f"Wood;Price\n{wood};5".encode(encoding), document) == {(wood,): 5}


def test_a_declared_delimiter_is_used_and_its_line_is_counted():
    assert prices("sep=:\nWidth:Price\n600:1,5", BY_WIDTH) == {(600,): Decimal("1.5")}
    assert faults("sep=;\nWidth;Price\n600;#REF!", BY_WIDTH)[0].path == "B3"


def test_a_quotation_mark_that_is_never_closed_loses_no_rows():
    with pytest.raises(UnreadableError, match="Line 2"):
        imported('Width,Price,Note\n600,10,"wide\n900,20,\n', BY_WIDTH)


def xls_percentage(book):
    book.get_sheet(0).write(1, 1, 0.15, xlwt.easyxf(num_format_str="0%"))


def xls_error(book):
    book.get_sheet(0).row(1).set_cell_error(1, "#REF!")


@pytest.mark.parametrize(("data", "cause"), [
    (with_cell("#REF!"), "#REF!"),
    (with_cell("=A2*2"), "never calculated"),
    (with_cell(0.15, "0%"), "percentage"),
    (with_cell(datetime.date(2027, 5, 1), "d-mmm"), "date"),
    (with_cell(True), "TRUE"),
    (xls(ONE_PRICE, xls_error), "#REF!"),
    (xls(ONE_PRICE, xls_percentage), "percentage"),
    (in_ods('table:formula="of:=#REF!" office:value-type="string"', "#REF!"), "#REF!"),
    (in_ods('table:formula="of:=[.A2]*2"'), "never calculated"),
    (in_ods('office:value-type="percentage" office:value="0.15"', "15%"), "percentage"),
], ids=range(10))  # fmt: skip
def test_a_workbooks_bad_cell_is_named_by_sheet_row_and_column(data, cause):
    [fault] = faults(data, BY_WIDTH)
    assert fault.message.startswith('Sheet "Sheet1", row 2, column B: ')
    assert (fault.path, cause in fault.message) == ("Sheet1!B2", True)


def test_a_range_that_became_a_date_is_explained():
    [fault] = faults(with_cell(datetime.date(2027, 1, 5), "d-mmm", at="A2"), BY_WIDTH)
    assert (fault.path, "range such as 1-5" in fault.message) == ("Sheet1!A2", True)


def test_a_formula_is_read_by_its_result():
    data = rewritten(with_cell("=A2*2"), b"<f>A2*2</f><v />", b"<f>A2*2</f><v>1200</v>")
    assert prices(data, BY_WIDTH) == {(600,): 1200}


def test_errors_in_columns_that_are_not_read_do_no_harm():
    assert prices(xlsx([["Width", "Price", "Margin"], [600, 10, "#DIV/0!"]]), BY_WIDTH) == {
        (600,): 10
    }


def test_a_number_format_can_carry_the_unit_or_the_currency():
    assert prices(with_cell(60, '0 "cm"', at="A2"), BY_WIDTH) == {(600,): 10}
    assert "other-currency" in notes(with_cell(10, "#,##0.00 [$€-407]"), BY_WIDTH)


def test_a_zero_that_is_shown_as_a_dash_cannot_be_made():
    accounting = '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)'
    assert prices(with_cell(0, accounting), BY_WIDTH) == {(600,): None}
    assert prices(with_cell(0, "0.00"), BY_WIDTH) == {(600,): 0}


def test_decimals_that_the_sheet_hides_are_kept_or_rounded_as_chosen():
    data = with_cell(43.895, "0.00")
    assert prices(data, BY_WIDTH) == {(600,): Decimal("43.895")}
    assert prices(data, BY_WIDTH, {"decimals": "shown"}) == {(600,): Decimal("43.90")}


def test_far_off_cells_and_vast_empty_stretches_cost_nothing():
    merged = b'</sheetData><mergeCells><mergeCell ref="A9:XFD1048575"/></mergeCells>'
    far = rewritten(with_cell("stray", at="XFD1048576"), b"</sheetData>", merged)
    empty = '<table:table-cell table:number-columns-repeated="16384"/>'
    padding = Xml(
        f'<table:table-row table:number-rows-repeated="1048000">{empty}</table:table-row>'
    )
    for data in (far, ods([*ONE_PRICE, padding, ["End"]])):
        assert prices(data, BY_WIDTH) == {(600,): 10}


def test_a_small_file_that_unfolds_into_too_much_is_refused():
    number = 'office:value-type="float" office:value="1"'
    filled = f'<table:table-cell table:number-columns-repeated="999999999" {number}/>'
    for data in (zipped({"content.xml": b" " * (65 << 20)}), ods([[Xml(filled)]])):
        assert faults(data)[0].code == "too-large"


@pytest.mark.parametrize("data", [
    xlsx(ROWS)[:2000], xls(ROWS)[:2000], zipped({"word/document.xml": "<a/>"}), b"%PDF-1.7",
    zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
    zipped({"content.xml": "<a"}),
    b"<html><table><tr><td>1</td></tr></table>", bytes(range(256)) * 4,
], ids=range(8))  # fmt: skip
def test_what_is_no_spreadsheet_is_unreadable(data):
    with pytest.raises(UnreadableError):
        imported(data)
