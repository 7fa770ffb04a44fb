"""Files whose numbers are easy to read, and easy to take for something else."""

from decimal import Decimal

import pytest

import cpq
from cpq.exchange import sheets
from tests.documents import project, table, variable
from tests.exchange.sheets.files import (
    BLIND,
    BY_FABRIC,
    BY_WIDTH,
    DROP,
    FABRIC,
    FABRICS,
    GRID,
    TIERS,
    WIDTH,
    asked,
    faults,
    imported,
    notes,
    prices,
    prices_in,
    xlsx,
)

QUANTITY = variable("Quantity", 1, min=1, step=1)
UP_TO = project(QUANTITY, table("Grid", ["quantity"], []))
STARTS_AT_1_5_20 = {(4,): 9, (19,): 8, (999_999_999,): 7}
SLASHED = "Width/Drop,600,900\n1000,10,20\n1500,30,40"


def answered(data, document, topic, answer):
    question = asked(data, document)
    assert question.partition(":")[0] == topic
    return prices(data, document, {question: answer})


def test_breaks_that_start_bands_are_asked_about_and_the_column_stays():
    data = "Quantity,Price\n1,9\n5,8\n20,7"
    assert answered(data, UP_TO, "breaks", "from") == STARTS_AT_1_5_20
    assert answered(data, UP_TO, "breaks", "up-to") == {(1,): 9, (5,): 8, (20,): 7}
    block = imported(data, UP_TO, {"breaks:Quantity": "from"}).report["block"]
    assert block["tableColumns"] == cpq.load(UP_TO).document["pricingBlocks"][1]["tableColumns"]


@pytest.mark.parametrize("rows", ["0,5,20\nDaylight,9,8,7", "5,10,50+\nDaylight,20,35,90"])
def test_breaks_along_the_top_are_asked_about_too(rows):
    document = project(FABRIC, QUANTITY, table("Grid", ["@fabric", "quantity"], []))
    assert asked(f"Fabric,{rows}", document) == "breaks:Quantity"


@pytest.mark.parametrize("heading", ["MOQ", "Mindestmenge", "Staffel", "From", "Qty break"])
def test_a_heading_can_say_that_breaks_start_bands(heading):
    assert prices(f"{heading},Price\n1,9\n5,8\n20,7", UP_TO) == STARTS_AT_1_5_20


def test_breaks_that_end_bands_are_asked_about_in_a_from_column():
    data = "Quantity,Price\n9,5\n49,4\n99,3"
    assert answered(data, TIERS, "breaks", "up-to") == {(0,): 5, (10,): 4, (50,): 3}


def test_breaks_that_only_may_start_bands_get_a_warning():
    assert "up to 250" in notes("Quantity,Price\n50,9\n250,8", UP_TO)["breaks"]
    assert notes("Quantity,Price\n1,9\n5,40\n20,150", UP_TO) == {}


def test_breaks_that_the_table_has_already_are_not_asked_about():
    document = project(QUANTITY, table("Grid", ["quantity"], [(1, 9), (5, 8)]))
    assert prices("Quantity,Price\n1,10\n5,9", document) == {(1,): 10, (5,): 9}


def test_a_slash_with_nothing_to_go_by_gets_a_warning():
    assert "Width down the side" in notes(SLASHED)["corner"]
    assert notes(SLASHED.replace("/", "\\")) == {}


@pytest.mark.parametrize("document", [
    project(variable("Width", 600, max=950), DROP, table("Grid", ["width", "drop"], [])),
    project(WIDTH, DROP, table("Grid", ["width", "drop"], [(600, 1000, 1), (700, 2000, 1)])),
    project(WIDTH, DROP, table("Grid", ["width", "drop"], [(500, 980, 1), (950, 2000, 1)])),
])  # fmt: skip
def test_a_slash_that_goes_against_limits_or_breaks_is_asked_about(document):
    assert answered(SLASHED, document, "rows", "Drop") == GRID


def test_a_slash_that_the_limits_bear_out_needs_no_warning():
    width = variable("Width", 600, unit="mm", max=950)
    document = project(width, DROP, table("Grid", ["width", "drop"], []))
    data = "Drop/Width,60 cm,90 cm\n100 cm,10,20\n150 cm,30,40"
    assert (prices(data, document), list(notes(data, document))) == (GRID, ["converted"])


@pytest.mark.parametrize("data", [
    "Width,Drop,Unit,Price\n60,100,cm,10\n0.9,1.5,m,40",
    "Width,Drop,Price,UoM\n60,100,10,cm\n90,150,40,cm",
    "Width,Unit,Drop,Unit,Price\n60,cm,1,m,10\n90,cm,1.5,m,40",
    "Width,Drop,Price,Drop unit,Width unit\n60,1,10,m,cm\n90,1.5,40,m,cm",
    xlsx([["Width", "Drop", "Einheit", "Price"], [0.6, 1, "m", 10], [0.9, 1.5, "m", 40]]),
])  # fmt: skip
def test_a_column_of_units_converts_the_sizes(data):
    assert prices(data) == {(600, 1000): 10, (900, 1500): 40}


def test_a_column_of_metres_may_be_what_the_prices_are_for():
    data = "Width,Price,Unit\n1400,10,m\n2800,18,m"
    assert answered(data, BY_WIDTH, "units", "prices") == {(1400,): 10, (2800,): 18}
    assert "per m²" in notes("Fabric,Price,Unit\nDaylight,9,sqm", BY_FABRIC)["price-per-unit"]
    assert notes("Width,Price,Unit\n600,9,each", BY_WIDTH) == {}


@pytest.mark.parametrize("heading", ["Unit", "Length unit"])
def test_the_unit_of_an_ignored_column_is_ignored_too(heading):
    data = f"Width,Length,{heading},Price\n600,20,cm,3"
    assert (prices(data, BY_WIDTH), list(notes(data, BY_WIDTH))) == (
        {(600,): 3},
        ["ignored-column"],
    )


def test_an_unknown_unit_is_refused():
    assert faults("Width,Unit,Price\n60,cm,1\n3,ells,2", BY_WIDTH)[0].path == "A3"


@pytest.mark.parametrize("data", [
    "Width,Drop,Price,Währung\n600,1000,1,SEK\n900,1000,2,NOK",
    "Width,Drop,,Price\n600,1000,€,1\n900,1000,£,2",
    "Drop \\ Width,600,900,Currency\n1000,1,2,EUR\n1500,3,4,USD",
])  # fmt: skip
def test_a_column_with_two_currencies_is_refused(data):
    assert [fault.code for fault in faults(data)] == ["mixed-currencies"]


def test_a_column_with_a_foreign_currency_is_noted():
    assert list(notes("Width,Price,Currency\n600,1,CHF", BY_WIDTH)) == ["other-currency"]


@pytest.mark.parametrize(("heading", "cell"), [
    ("Per", "100"), ("PE", "100"), ("Price unit", "100"), ("Price per", "100 pcs"),
    ("Unit", "per 100"), ("Preiseinheit", "100 Stk."),
])  # fmt: skip
def test_a_column_that_says_per_hundred_is_asked_about(heading, cell):
    data = f"Fabric,Price,{heading}\nDaylight,45,{cell}\nBlackout,7,1"
    assert answered(data, BY_FABRIC, "scale", "each") == {("day",): Decimal("0.45"), ("night",): 7}
    assert answered(data, BY_FABRIC, "scale", "1") == {("day",): 45, ("night",): 7}


def test_a_quotient_that_does_not_end_is_rounded_with_a_warning():
    data, answers = "Width,Price,Per\n600,2,3", {"scale:per": "each"}
    assert prices(data, BY_WIDTH, answers) == {(600,): Decimal("0.6666666667")}
    assert list(notes(data, BY_WIDTH, answers)) == ["rounded"]


def test_a_new_table_heeds_units_and_does_not_make_options_of_them():
    data = b"Length,Unit,Currency,Price\n80,cm,USD,5\n1.2,m,USD,7"
    report = sheets.import_new_table(cpq.load(project()), "Rails", data).report
    assert (prices_in(report["block"]), report["options"]) == ({(80,): 5, (120,): 7}, [])


@pytest.mark.parametrize("other", [
    "New price", "Preis neu", "Price 2031", "2031", "New", "Trade", "Price incl. VAT", "Gross",
    "Dealer price", "Händlerpreis", "Price from 1 March", "Sell", "Customer",
])  # fmt: skip
def test_a_second_price_on_other_terms_is_asked_about(other):
    assert answered(f"Width,Price,{other}\n600,10,12", BY_WIDTH, "prices", "C") == {(600,): 12}


@pytest.mark.parametrize("other", ["Net weight", "Price group", "VAT", "Delivery fee", "Year"])
def test_a_column_that_is_no_second_price_is_not_asked_about(other):
    assert prices(f"Width,Price,{other}\n600,10,2", BY_WIDTH) == {(600,): 10}


@pytest.mark.parametrize("headings", [
    "Cost,Sell", "Cost price,Ticket", "Purchase price,Shelf", "Our cost,Sell ex VAT", "EK,Laden",
    "Price per metre,Total", "Net,Invoice",
])  # fmt: skip
def test_a_cost_or_a_rate_is_not_taken_for_the_price_while_another_column_may_be_it(headings):
    assert answered(f"Width,{headings}\n600,10,19", BY_WIDTH, "prices", "C") == {(600,): 19}


@pytest.mark.parametrize("other", ["Weight", "Stock", "SKU", "Lead time", "Roll (m)", "VAT"])
def test_a_cost_is_the_price_where_nothing_else_can_be(other):
    assert prices(f"Width,Cost,{other}\n600,10,2", BY_WIDTH) == {(600,): 10}


def test_the_tables_own_heading_settles_the_terms_but_not_the_year():
    grid = table("Grid", ["width"], [])
    grid["tableColumns"].append({"id": "price", "type": "number", "label": "Trade price"})
    document = project(WIDTH, grid)
    assert prices("Width,List price,Trade price\n600,10,8", document) == {(600,): 8}
    assert asked("Width,Trade price,New trade price\n600,8,9", document).startswith("prices")


def test_two_prices_that_differ_only_far_down_are_asked_about():
    rows = "".join(f"{width},10,10\n" for width in range(600, 900))
    assert asked(f"Width,Price,New price\n{rows}900,10,11", BY_WIDTH).startswith("prices")


@pytest.mark.parametrize("name", ["Daylight in cm", "Daylight (cm)", "Daylight 2031 cm"])
def test_a_sheets_name_can_give_the_unit(name):
    data = xlsx({name: [["Drop \\ Width", 500, 900], [400, 1, 2]]})
    assert prices(data, FABRICS) == {("day", 5000, 4000): 1, ("day", 9000, 4000): 2}


@pytest.mark.parametrize("name", ["Slats 5 cm", "CM Blinds"])
def test_not_every_cm_in_a_sheets_name_is_the_unit(name):
    assert prices(xlsx({name: [["Width", "Price"], [600, 1]]}), BY_WIDTH) == {(600,): 1}


def test_the_only_column_left_is_taken_as_a_decision():
    report = imported("SKU,Span,Drop,Price\n71,600,1000,10").report
    assert prices_in(report["block"]) == {(600, 1000): 10}
    assert [decision["answer"] for decision in report["decisions"]] == ["B"]


@pytest.mark.parametrize("heading", ["Depth", "Stock", "Article", "Load (kg)", "Weight"])
def test_the_only_column_left_is_not_taken_if_it_is_something_else(heading):
    assert asked(f"{heading},Drop,Price\n600,1000,10").startswith("where")


@pytest.mark.parametrize(("heading", "cell"), [
    ("Width x Drop", "600 x 1000"), ("Drop × Width", "1000×600"), ("Size (WxH)", "60 x 100 cm"),
    ("B x H (cm)", "60x100"), ("Width (cm) x Drop (m)", "60 x 1"), ("W x D x H", "600x50x1000"),
])  # fmt: skip
def test_sizes_in_one_cell_are_read_in_the_headings_order(heading, cell):
    assert prices(f"{heading},Price\n{cell},10") == {(600, 1000): 10}


def test_sizes_in_one_cell_with_no_order_are_asked_about():
    data = "Size,Price\n1000 x 600,10\n1000 x 900,\n1500 x 600,30"
    expected = {(600, 1000): 10, (900, 1000): None, (600, 1500): 30}
    assert answered(data, BLIND, "order", "Drop x Width") == expected


def test_sizes_in_one_cell_beside_a_column_for_each_fabric():
    data = "Size (W x H),Daylight,Blackout\n600 x 1000,1,2"
    assert prices(data, FABRICS) == {("day", 600, 1000): 1, ("night", 600, 1000): 2}


def test_a_cell_with_too_few_sizes_is_refused():
    assert faults("W x H,Price\n600 x 1000,1\n900,2\n900 x 1500,3")[0].path == "A3"


@pytest.mark.parametrize("cell", ["5' 3\"", "5'3\"", "5'-3\"", "5 ft 3 in", "5′ 3″", "5'3"])
def test_feet_and_inches(cell):
    assert prices(f"Width\tPrice\n{cell}\t10", BY_WIDTH) == {(Decimal("1600.2"),): 10}


def test_pence_are_read_only_among_pounds():
    data = "Width,Price\n600,7.5p\n900,£2"
    assert prices(data, BY_WIDTH) == {(600,): Decimal("0.075"), (900,): 2}
    for others in ("€2", "2.00", "£2\n1200,90"):
        assert faults(data.replace("£2", others), BY_WIDTH)[0].path == "B2"


def test_a_price_per_square_metre_is_not_one_per_metre():
    assert "different kinds" in faults("Width,Price\n600,9/m²\n900,9/m", BY_WIDTH)[0].message


@pytest.mark.parametrize(("page", "name"), [
    ("cp1251", "Лён серый"), ("gbk", "遮光窗帘"), ("cp932", "カーテン"), ("cp949", "암막 커튼"),
    ("cp950", "遮光窗簾布"), ("cp1252", "Éléments général"),
])  # fmt: skip
def test_a_code_page_is_told_by_its_script_where_no_word_is_known(page, name):
    data = f"Type,Price\n{name},1\nPlain,2".encode(page)
    report = sheets.import_new_table(cpq.load(project()), "Cloth", data).report
    assert report["options"][0]["variants"][0]["value"] == name


def test_prices_for_any_fabric_are_said_to_yield_to_those_that_are_kept():
    document = project(FABRIC, table("Grid", ["@fabric"], [("day", 5)]))
    said = notes("Fabric,Price\n*,9", document, {"others": "keep"})
    assert "for Daylight are kept and go first" in said["kept-rows-win"]
    assert notes("Fabric,Price\nBlackout,9", document, {"others": "keep"}) == {}
