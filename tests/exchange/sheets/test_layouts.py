"""Where suppliers put things."""

from decimal import Decimal
from pathlib import Path

import pytest

from tests.documents import project, table, variable
from tests.exchange.sheets.files import (
    BY_FABRIC,
    BY_WIDTH,
    DROP,
    FABRIC,
    FABRICS,
    GRID,
    WIDTH,
    amounts,
    asked,
    faults,
    imported,
    notes,
    ods,
    prices,
    prices_in,
    xls,
    xlsx,
)

SAMPLES = Path(__file__).parents[4] / "shared" / "data" / "price-lists"
BOTH = {("day", *keys): price for keys, price in GRID.items()} | {
    ("night", *keys): price + 1 for keys, price in GRID.items()
}
DAY = [["Drop \\ Width", 600, 900], [1000, 10, 20], [1500, 30, 40]]
NIGHT = [["Drop \\ Width", 600, 900], [1000, 11, 21], [1500, 31, 41]]
SIDE_BY_SIDE = [[*left, None, *right] for left, right in zip(DAY, NIGHT, strict=True)]


def text(rows):
    """Rows are parted by |."""
    return rows.replace("|", "\n")


@pytest.mark.skipif(not SAMPLES.exists(), reason="../shared/data/price-lists is not there")
@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*")), ids=lambda path: path.name)
def test_each_sample_gives_the_published_grid(path):
    sizes = [(width, drop) for drop in (1000, 1500) for width in (600, 900, 1200)]
    published = amounts("39.90", "52.50", "66.00", "48.25", "64.75", "1081.40")
    assert prices(path.read_bytes()) == dict(zip(sizes, published, strict=True))


@pytest.mark.parametrize("rows", [
    "Width,Drop,Price|600,1000,10|900,1000,20|600,1500,30|900,1500,40",
    "unit_price,DROP_MM,Width in mm|10,1000,600|20,1000,900|30,1500,600|40,1500,900",
    "Breite;Höhe;Preis|600;1000;10|900;1000;20|600;1500;30|900;1500;40",
    "SKU,Width,Drop,Cost,Price|1,600,1000,5,10|2,900,1000,5,20|3,600,1500,5,30|4,900,1500,5,40",
    "Width,Drop,Price|mm,mm,USD|600,1000,10|900,1000,20|600,1500,30|900,1500,40",
    "Width,Drop,Price|-,-,$|600,1000,10|900,1000,20|600,1500,30|900,1500,40",
    "Size,,Price|Width,Drop,|600,1000,10|900,1000,20|600,1500,30|900,1500,40",
    "Width,,Drop,,Price|from,to,from,to,|0,600,0,1000,10|601,900,0,1000,20"
    "|0,600,1001,1500,30|601,900,1001,1500,40",
    "Min width,Max width,Drop,Price|0,600,1000,10|601,900,1000,20|"
    "0,600,1500,30|601,900,1500,40",
    "Width,Drop,Price|600,1000,10|900,1000,20||Page 2|Width,Drop,Price|600,1500,30|900,1500,40",
    "Width,Drop,Price|600,1000,10|900,1000,20|600,1500,30|900,1500,40|Total,,100|Without VAT",
    "Width,Drop,Price|600,1000,10|,1500,30|900,1000,20|,1500,40",
    "Width,Drop,Price,,Width,Drop,Price|600,1000,10,,600,1500,30|900,1000,20,,900,1500,40",
    "Width,Drop,Price,Width,Drop,Price|600,1000,10,600,1500,30|900,1000,20,900,1500,40",
    ",Width,,Drop,,Price||,600,,1000,,10|,900,,1000,,20||,600,,1500,,30|,900,,1500,,40",
    "Drop \\ Width,600,900|1000,10,20|1500,30,40",
    "Prices 2027|Drop \\ Width,600,900|1000,10,20|1500,30,40|Prices 2027",
    "900,600,Drop \\ Width|20,10,1000|40,30,1500",
    "Width \\ Drop,1000,1500|600,10,30|900,20,40",
    "Drop / Width,900,600|1500,40,30|1000,20,10",
    "Width → Drop ↓,600,900|1000,10,20|1500,30,40",
    "Drop,Width,|,600,900|1000,10,20|1500,30,40",
    ",Width,|Drop,600,900|1000,10,20|1500,30,40",
    ",Width (mm),|,600,900|1000,10,20|1500,30,40",
    "Width,600,900|Drop,,|1000,10,20|1500,30,40",
    ",,600,900|Drop,1000,10,20|,1500,30,40",
    "Drop,Width 600,Width 900|1000,10,20|1500,30,40",
    "Height \\ Width,up to 600,601 to 900|≤ 1000,10,20|1001–1500,30,40",
    "Drop \\ Width (cm),60,90|100,10,20|150,30,40",
    "All sizes in cm|Drop \\ Width,60,90|100,10,20|150,30,40",
    "Drop \\ Width,0.6 m,0.9 m|100 cm,10,20|150 cm,30,40",
    "Drop \\ Width,600,,900,Notes|1000,10,,20,stock||1500,30,,40,",
    "Drop \\ Width,600,900,|1000,10,20,1000|1500,30,40,1500",
    "Drop \\ Width,600|1000,10|1500,30||Drop \\ Width,900|1000,20|1500,40",
    "Acme Ltd,Tel,123456|Price list,2027||Drop \\ Width,600,900|1000,10,20|1500,30,40||Motor,45",
])  # fmt: skip
def test_one_grid_in_many_shapes(rows):
    assert prices(text(rows)) == GRID


@pytest.mark.parametrize("data", [
    xlsx({"Daylight": DAY, "Blackout": NIGHT, "Terms": [["Delivery is free"]]}),
    xls({"day": DAY, "BLACKOUT 2027": NIGHT}),
    ods({"Sheet1": [["Fabric: Daylight"], *DAY], "Sheet2": [["Blackout price list"], *NIGHT]}),
    xlsx([["Daylight"], *DAY, [], ["Blackout"], *NIGHT]),
    xlsx([["Daylight"], *DAY, ["Blackout"], *NIGHT]),
    xlsx([["Daylight", None, None, None, "Blackout"], *SIDE_BY_SIDE]),
    xlsx([DAY[0], ["Daylight"], *DAY[1:], ["Blackout"], *NIGHT[1:]]),
    text(",Width|Daylight,600,900|1000,10,20|1500,30,40||"
         ",Width|Blackout,600,900|1000,11,21|1500,31,41"),
    text("Fabric,Drop \\ Width,600,900|Daylight,1000,10,20|,1500,30,40|"
         "Blackout,1000,11,21|,1500,31,41"),
    text(",Daylight,,Blackout,|Drop \\ Width,600,900,600,900|1000,10,20,11,21|1500,30,40,31,41"),
    text("Width,Drop,Daylight,Blackout|600,1000,10,11|900,1000,20,21|600,1500,30,31|900,1500,40,41"),
    text("Width,Drop,Price|Daylight|600,1000,10|900,1000,20|600,1500,30|900,1500,40|"
         "Blackout|600,1000,11|900,1000,21|600,1500,31|900,1500,41"),
    xlsx(
        [[None, "Daylight", None, "Blackout"], ["Drop \\ Width", 600, 900, 600, 900],
         [1000, 10, 20, 11, 21], [1500, 30, 40, 31, 41]],
        lambda book: [book.active.merge_cells(area) for area in ("B1:C1", "D1:E1")],
    ),
], ids=range(13))  # fmt: skip
def test_a_grid_for_each_fabric(data):
    assert prices(data, FABRICS) == BOTH


def test_merged_titles_headers_and_prices_are_read_as_they_look():
    rows = [
        ["Blinds 2027"],
        ["Drop", "Width"],
        [None, 600, 900],
        [1000, 10],
        [1500, 30, 40],
        ["No VAT"],
    ]
    areas = "A1:C1", "A2:A3", "B2:C2", "B4:C4", "A6:C6"
    data = xlsx(rows, lambda book: [book.active.merge_cells(area) for area in areas])
    assert prices(data) == GRID | {(900, 1000): 10}


def test_one_row_of_prices_under_its_sizes():
    assert prices(text("Width,600,900|Price,10,20"), BY_WIDTH) == {(600,): 10, (900,): 20}


def test_quantity_tiers_along_the_top():
    document = project(
        FABRIC, variable("Quantity", 1), table("Grid", ["@fabric", "quantity:from"], [])
    )
    assert prices(text("Fabric,1-9,10+|Daylight,5,4|Blackout,7,6"), document) == {
        ("day", 1): 5, ("day", 10): 4, ("night", 1): 7, ("night", 10): 6,
    }  # fmt: skip


@pytest.mark.parametrize("corner", ["", "Size", "Width x Drop", "Width", "mm"])
def test_a_grid_whose_axes_are_not_named_is_asked_about(corner):
    data = text(f"{corner},600,900|1000,10,20|1500,30,40")
    question = asked(data)
    assert prices(data, answers={question: "Drop"}) == GRID
    assert prices(data, answers={question: "Width"}) == {(b, a): p for (a, b), p in GRID.items()}


def test_a_slash_that_goes_against_the_tables_sizes_is_asked_about():
    filled = project(WIDTH, DROP, table("Grid", ["width", "drop"], [(*k, 1) for k in GRID]))
    assert asked(text("Width/Drop,600,900|1000,10,20|1500,30,40"), filled).startswith("rows")


def test_other_columns_and_stray_numbers_are_noted():
    found = notes(text("Width,Drop,Price,SKU|600,1000,10,A1||Delivery,15"))
    assert "SKU" in found["ignored-column"]
    assert "row 4" in found["left-out"]


def test_a_second_table_that_was_not_understood_is_not_passed_over():
    data = text("Width,Drop,Price|600,1000,10||Motors|small,45,50|large,55,60")
    assert prices(data, answers={asked(data): "leave-out"}) == {(600, 1000): 10}


def test_two_columns_that_could_be_the_price_are_asked_about():
    data = text("Width,Net price,Gross price|600,10,12")
    assert prices(data, BY_WIDTH, {asked(data, BY_WIDTH): "C"}) == {(600,): 12}


def test_the_price_in_the_projects_currency_is_taken():
    assert prices(text("Width,Price (EUR),Price (USD)|600,10,12"), BY_WIDTH) == {(600,): 12}


def test_prices_in_cents_are_asked_about():
    data = text("Width,Price (cents)|600,1050")
    assert prices(data, BY_WIDTH, {asked(data, BY_WIDTH): "0.01"}) == {(600,): Decimal("10.50")}


def test_headings_that_are_not_known_are_asked_about():
    data = text("Span,Reach,Drop,Price|600,50,1000,10")
    assert prices(data, answers={asked(data): "A"}) == {(600, 1000): 10}


def test_last_years_sheet_is_not_mixed_with_this_years():
    data = xlsx({"2026": NIGHT, "2027": DAY})
    assert prices(data, answers={asked(data): "2027!A1"}) == GRID


def test_a_sheet_for_a_fabric_that_is_not_offered_can_add_it():
    data = xlsx({"Daylight": DAY, "Blackout Plus": NIGHT})
    report = imported(data, FABRICS, {asked(data, FABRICS): "(add)"}).report
    assert [v["value"] for v in report["options"][0]["variants"]] == [
        "day",
        "night",
        "Blackout Plus",
    ]
    assert prices_in(report["block"])["Blackout Plus", 900, 1500] == 41


def test_hidden_sheets_are_left_out_and_hidden_rows_are_noted():
    def hide(book):
        book["Costs"].sheet_state = "hidden"
        book["List"].row_dimensions[3].hidden = True

    data = xlsx({"List": DAY, "Costs": NIGHT}, hide)
    assert prices(data) == GRID
    assert "Costs" in notes(data)["hidden-sheet"]
    assert "List!B3" in notes(data)["hidden-cells"]


def test_an_empty_option_cell_beside_named_ones_matches_anything():
    assert prices(text("Fabric,Price|Daylight,10|,5"), BY_FABRIC) == {("day",): 10, (None,): 5}


def test_an_empty_option_cell_that_could_be_either_is_asked_about():
    data = text("Fabric,Width,Drop,Price|Daylight,600,1000,10|,900,1000,20")
    question = asked(data, FABRICS)
    assert ("day", 900, 1000) in prices(data, FABRICS, {question: "above"})
    assert (None, 900, 1000) in prices(data, FABRICS, {question: "any"})


@pytest.mark.parametrize(
    "data",
    [
        "",
        "Width,Drop,Price",
        "Width,Drop,Price|600,1000,",
        "600,1000,10|900,1000,20",
        "Dear Sir|Thanks",
    ],
)
def test_a_file_with_no_prices_never_empties_the_table(data):
    assert faults(text(data))[0].code == "no-prices"


def test_a_table_with_no_keys_takes_one_amount():
    assert prices("Price\n12,50", project(table("Grid", [], []))) == {(): Decimal("12.50")}


@pytest.mark.parametrize("heading", ["Weight", "Net weight", "Price group", ""])
def test_a_column_that_is_not_clearly_the_price_is_asked_about(heading):
    assert asked(text(f"Width,Drop,{heading}|600,1000,3")).startswith("prices")


@pytest.mark.parametrize(
    "rows", ["Daylight,600,900|Blackout,11,21", "Fabric,2026,2027|Daylight,1,2"]
)
def test_numbers_along_the_top_are_not_always_sizes(rows):
    assert faults(text(rows), project(FABRIC, WIDTH, table("Grid", ["@fabric", "width"], [])))


def test_a_row_of_extras_that_closes_a_grid_can_be_left_out():
    data = text("Drop \\ Width,600,900|1000,10,20|1500,30,40|Motor,45,50")
    assert prices(data, answers={asked(data): "leave-out"}) == GRID


def test_a_footnote_that_changes_what_the_prices_mean_is_heeded():
    assert asked(text("Width,Price|600,1050|All prices in pence"), BY_WIDTH).startswith("scale")
    taxed = {**BY_WIDTH, "settings": {"taxEnabled": True, "taxRate": 20}}
    assert "tax" in notes(text("Width,Price|600,10|Prices include VAT"), taxed)
    assert notes(text("Width,Price|600,10|Prices do not include VAT"), taxed) == {}


def test_a_row_of_words_among_the_prices_is_not_taken_for_a_header():
    data = text("Fabric,Price,Note|*,5,|Daylight,,Fabric|Blackout,POA,Fabric|")
    assert prices(data, BY_FABRIC) == {(None,): 5, ("day",): None, ("night",): "POA"}
