"""Notes, headings and formats that change what the numbers near them mean."""

from decimal import Decimal

import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from tests.documents import project, table, variable
from tests.exchange.sheets.files import (
    BY_WIDTH,
    FABRIC,
    FABRICS,
    GRID,
    WIDTH,
    Xml,
    asked,
    faults,
    notes,
    ods,
    prices,
    rewritten,
    xls,
    xlsx,
)

IN_MM = "Drop \\ Width,600,900\n1000,10,20\n1500,30,40\n"
IN_CM = "Drop \\ Width,60,90\n100,10,20\n150,30,40\n"
BOTH = {(fabric, *sizes): price for fabric in ("day", "night") for sizes, price in GRID.items()}
SHORT_LIST = [["Width", "Price"], [600, 10], [900, 20]]


def rows(text):
    return [line.split(",") for line in text.splitlines()]


def questions(data, document):
    return {fault.facts["question"]["id"] for fault in faults(data, document)}


@pytest.mark.parametrize(
    "data",
    [
        f"Sizes in cm\n\nDaylight\n{IN_CM}\nBlackout\n{IN_CM}",
        f"Daylight\n{IN_CM}\nBlackout\n{IN_CM}\nAll sizes in cm",
        f"Daylight (sizes in cm)\n{IN_CM}\nBlackout (sizes in mm)\n{IN_MM}",
        "Sizes in cm\nDrop \\ Width,60,90\nDaylight\n100,10,20\n150,30,40\n"
        "Blackout\n100,10,20\n150,30,40",
        xlsx({"Info": [["Sizes", "in cm"]], "Daylight": rows(IN_CM), "Blackout": rows(IN_CM)}),
    ],
    ids=["title", "footnote", "one each", "sections", "cover"],
)
def test_a_note_on_units_reaches_every_grid_that_it_is_for(data):
    assert prices(data, FABRICS) == BOTH


@pytest.mark.parametrize(("second", "unit"), [(IN_CM, "cm"), (IN_MM, "mm")])
def test_a_note_on_one_grid_raises_a_question_for_the_others_alone(second, unit):
    data = xlsx({"Daylight": [["Sizes in cm"], *rows(IN_CM)], "Blackout": rows(second)})
    answers = {"other-unit:Width": unit, "other-unit:Drop": unit}
    assert questions(data, FABRICS) == set(answers)
    assert prices(data, FABRICS, answers) == BOTH


def test_a_note_on_cents_reaches_every_grid():
    in_whole = {keys: Decimal(price) / 100 for keys, price in BOTH.items()}
    for data in (
        f"Prices in cents\n\nDaylight\n{IN_MM}\nBlackout\n{IN_MM}",
        xlsx({"Info": [["Prices in cents"]], "Daylight": rows(IN_MM), "Blackout": rows(IN_MM)}),
    ):
        assert prices(data, FABRICS, {asked(data, FABRICS): "0.01"}) == in_whole


def test_cents_on_one_sheet_are_asked_about_for_the_other():
    data = xlsx({"Daylight": [["Prices in cents"], *rows(IN_MM)], "Blackout": rows(IN_MM)})
    answers = {"scale:pricesincents": "0.01"}
    assert asked(data, FABRICS, answers) == "scale:others"
    read = prices(data, FABRICS, answers | {"scale:others": "1"})
    assert (read["day", 600, 1000], read["night", 600, 1000]) == (Decimal("0.1"), 10)


@pytest.mark.parametrize("note", ["For sizes in inches see our US list", "Sizes in inches"])
def test_a_note_does_not_carry_sizes_past_their_maximum(note):
    document = project(variable("Width", 600, unit="mm", max=3000), table("Grid", ["width"], []))
    data = f"Width,Price\n600,10\n900,20\n{note}"
    assert prices(data, document, {asked(data, document): "mm"}) == {(600,): 10, (900,): 20}


@pytest.mark.parametrize("title", ["Motor surcharge", "\nChains"])
def test_rows_under_a_later_heading_are_asked_about(title):
    data = f"{IN_MM}{title}\n2000,5,6\n3000,7,8"
    question = asked(data)
    assert prices(data, answers={question: "leave-out"}) == GRID
    assert prices(data, answers={question: "keep"})[900, 3000] == 8


@pytest.mark.parametrize(
    "data",
    [
        "Width,Price\nSmall\n600,10\n\nLarge\n900,20",
        "Width,Price\n600,10\n\nPage 2\n900,20",
        "Width,Price\n600,10\nSent in two parts from here on\n900,20",
    ],
)
def test_a_list_in_parts_is_still_one_list(data):
    assert prices(data, BY_WIDTH) == {(600,): 10, (900,): 20}


@pytest.mark.parametrize(
    "headings", ["Each,Delivery price", "Blind,Motor price", "Rollo,Montagepreis"]
)
def test_the_price_of_something_else_is_not_taken_unasked(headings):
    data = f"Width,{headings}\n600,10,5\n900,20,5"
    assert prices(data, BY_WIDTH, {asked(data, BY_WIDTH): "B"}) == {(600,): 10, (900,): 20}


def test_years_over_prices_are_not_quantities():
    columns = ["@fabric", "quantity:from"]
    document = project(FABRIC, variable("Quantity", 1, min=1), table("Grid", columns, []))
    assert asked("Fabric,Price 2026,Price 2027\nDaylight,10,11", document).startswith("prices:")


@pytest.mark.parametrize("heading", ["Price (kEUR)", "Price k€", "Preis T€", "Price (Mio)"])
def test_a_heading_in_thousands_is_asked_about(heading):
    assert asked(f"Width,{heading}\n600,10", BY_WIDTH).startswith("scale:")


def formatted(code, first):
    def change(workbook):
        workbook.active["B2"] = first
        for cell in ("B2", "B3"):
            workbook.active[cell].number_format = code

    return xlsx(SHORT_LIST, change)


@pytest.mark.parametrize(
    ("code", "stored", "meant"),
    [
        ('0.00;-0.00;"POA"', 0, "POA"),
        ('[>=9999]"POA";0.00', 9999, "POA"),
        ('[=0]"-";0.00', 0, None),
        ("0.00;-0.00;", 0, None),
        ('_("kr"* #,##0_);_("kr"* (#,##0);_("kr"* "-"??_);_(@_)', 0, None),
        ('0.00;"a;b"0.00;0.00', 0, 0),
        ("#,###", 0, 0),
        ('0.0,"k"', 12500, 12500),
        ('"from "0.00', 15, 15),
        ('0.00" + P&P"', 15, 15),
        ('[<1]0"p";0.00', 15, 15),
        ('[>99]0"."00;0', 3990, Decimal("39.90")),
    ],
)
def test_a_number_means_what_its_format_shows(code, stored, meant):
    assert prices(formatted(code, stored), BY_WIDTH) == {(600,): meant, (900,): 20}


def test_a_format_may_say_pence_or_a_unit():
    in_pounds = BY_WIDTH | {"settings": {"currency": "GBP"}}
    assert prices(formatted('0"p"', 85), in_pounds)[600,] == Decimal("0.85")
    assert "per m²" in notes(formatted('0.00"/m²"', 85), BY_WIDTH)["price-per-unit"]


@pytest.mark.parametrize("code", ['0"k"', '0" ct"', '0.00" per 100"'])
def test_a_format_that_scales_its_number_is_refused(code):
    assert [fault.path for fault in faults(formatted(code, 10), BY_WIDTH)] == [
        "Sheet1!B2",
        "Sheet1!B3",
    ]


def raised_in_xlsx(mark):
    text = CellRichText("64", TextBlock(InlineFont(vertAlign="superscript"), mark))
    return xlsx([SHORT_LIST[0], [600, text]])


def raised_in_xls(mark):
    runs = ["64", (mark, xlwt.easyfont("escapement superscript"))]
    return xls(SHORT_LIST[:2], lambda book: book.get_sheet(0).write_rich_text(1, 1, runs))


def raised_in_ods(mark):
    text = f'<text:p>64<text:span text:style-name="T1">{mark}</text:span></text:p>'
    cell = Xml(f'<table:table-cell office:value-type="string">{text}</table:table-cell>')
    style = (
        b'<style:style xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0" '
        b'style:name="T1"><style:text-properties style:text-position="super 58%"/></style:style>'
    )
    return rewritten(ods([SHORT_LIST[0], [600, cell]]), b"<office:body>", style + b"<office:body>")


@pytest.mark.parametrize("with_raised", [raised_in_xlsx, raised_in_xls, raised_in_ods])
def test_raised_figures_never_join_the_number(with_raised):
    assert prices(with_raised("1"), BY_WIDTH) == {(600,): 64}
    [fault] = faults(with_raised("12"), BY_WIDTH)  # two may be cents
    assert '"64¹²" is not a price' in fault.message


@pytest.mark.parametrize("cell", ["£39.90 ex VAT", "39,90 € HT", "39,90 netto", "39.90 (+ VAT)"])
def test_a_price_may_say_that_tax_is_to_be_added(cell):
    data = f"Width;Price\n600;{cell}"
    taxed = BY_WIDTH | {"settings": {"taxEnabled": True, "taxRate": 20, "taxMode": "inclusive"}}
    assert prices(data, BY_WIDTH) == {(600,): Decimal("39.90")}
    assert "include tax" in notes(data, taxed)["tax"]


def test_prices_with_and_without_tax_are_not_mixed():
    [fault] = faults("Width,Price\n600,10 ex VAT\n900,24 inc. VAT", BY_WIDTH)
    assert fault.path == "B3"


def test_ordinary_ways_to_name_things_raise_no_question():
    assert prices("Largeur;Prix HT\n600;10,50", BY_WIDTH) == {(600,): Decimal("10.5")}
    assert prices("Width,Price\n600,10\n900,–".encode("cp1252"), BY_WIDTH)[900,] is None
    contents = [["Fabric", "Page"], ["Daylight", 2], ["Blackout", 3]]
    book = {"Contents": contents, "1. Daylight": rows(IN_MM), "2. Blackout": rows(IN_MM)}
    assert prices(xlsx(book), FABRICS) == BOTH
    document = project(FABRIC, WIDTH, table("Grid", ["@fabric", "width"], []))
    read = prices("Width,Daylight price,Price (Blackout)\n600,10,11", document)
    assert read == {("day", 600): 10, ("night", 600): 11}


def test_a_size_may_be_repeated_in_another_unit_but_not_contradicted():
    assert prices("Width\tPrice\n600mm (24 in)\t10", BY_WIDTH) == {(600,): 10}
    [fault] = faults("Width\tPrice\n600mm (36 in)\t10", BY_WIDTH)
    assert fault.path == "A2"


@pytest.mark.parametrize(
    "note",
    ["Units: cm", "(cm)", "All sizes cm", "Width and drop in cm", "Afmetingen in cm", "Sizes (cm)"],
)
def test_a_plain_note_on_units_is_heeded_wherever_it_stands(note):
    assert prices(f"{note}\n{IN_CM}") == GRID
    assert prices(f"{IN_CM}\n{note}") == GRID
    assert prices(xlsx({"Info": [[note]], "Prices": rows(IN_CM)})) == GRID


@pytest.mark.parametrize(
    "other",
    [
        {"Info": [["Carton sizes in cm"]]},
        {"Info": [["For sizes in inches, divide by 25.4"]]},
        {"Packaging": [["All dimensions in cm"]]},
    ],
)
def test_a_note_on_other_sizes_converts_nothing(other):
    data = xlsx({**other, "Prices": SHORT_LIST})
    assert asked(data, BY_WIDTH) == "other-unit:Width"
    limited = project(variable("Width", 600, unit="mm", max=3000), table("Grid", ["width"], []))
    assert prices(data, limited) == {(600,): 10, (900,): 20}


@pytest.mark.parametrize(
    "note", ["Prices in euro cents", "Prices (pence)", "Preise in ct", "Prices per pack of 100"]
)
def test_other_ways_to_say_cents_or_hundreds_are_asked_about(note):
    assert asked(f"{note}\nWidth,Price\n600,3990", BY_WIDTH).startswith("scale:")


def test_a_size_shown_in_thousands_keeps_its_value():
    def change(workbook):
        workbook.active["A2"].number_format = '0.0," m"'

    assert prices(xlsx(SHORT_LIST, change), BY_WIDTH) == {(600,): 10, (900,): 20}


def test_named_extras_under_one_fabrics_grid_are_left_out():
    extras = [[], ["Extras"], ["Motor", 120], ["Chain", 5]]
    assert (
        prices(xlsx({"Daylight": rows(IN_MM) + extras, "Blackout": rows(IN_MM)}), FABRICS) == BOTH
    )


def test_footnote_marks_do_no_harm():
    assert prices("Width,Price¹\n600,10¹)\n900¹,20", BY_WIDTH) == {(600,): 10, (900,): 20}
