"""Typing and pasting in a table's sheet. The cases are in frontend/builder/tables/*.test.ts."""

import pytest
from playwright.sync_api import expect

from tests.documents import option, project, table, variable

SIZES = variable("Width", 600), variable("Drop", 1000)
GRID = table(
    "Grid",
    ["width", "drop"],
    [(600, 1000, 10), (900, 1000, "20.10"), (600, 1500, 30), (900, 1500, 40)],
)


def prices(builder, block="grid"):
    """By its keys, each stored row's price; None where it cannot be made."""
    builder.expect_status("Saved")
    return {
        (row["cells"].get("c0"), row["cells"].get("c1")): row.get(
            "priceAdjustment", row.get("priceLabel")
        )
        for row in builder.stored(f"pricing-blocks/{block}")["block"]["tableRows"]
    }


def test_a_grid_is_edited_with_the_arrow_keys(builder):
    builder.open(project(*SIZES, GRID), "prices/grid")
    builder.cell(1, 1).click()
    builder.type(
        "15,99",
        "<ArrowRight>",
        "POA",
        "<Enter>",
        "<Delete>",
        "<ArrowUp>",
        "<ArrowUp>",
        "<ArrowRight>",
    )
    builder.type("1200", "<Enter>", "=width / 10", "<Escape>", "50", "<Enter>")
    assert prices(builder) == {
        (600, 1000): 15.99, (900, 1000): "POA", (1200, 1000): 50,
        (600, 1500): 30, (900, 1500): None, (1200, 1500): None,
    }  # fmt: skip
    builder.expect_total("$15.99")


@pytest.mark.parametrize("block", [
    [["Width \\ Height", 1000, 2400], [600, 60, 90], [1200, 150, 200]],
    [["Drop (cm) \\ Width (cm)", 60, 120], [100, 60, 150], [240, 90, 200]],
])  # fmt: skip
def test_a_grid_with_other_words_in_its_corner_is_read_as_an_import(builder, block):
    sizes = variable("Width", 600, unit="mm"), variable("Drop", 1000, unit="mm")
    rows = [(fabric, 600, 1000, 7) for fabric in ("plain", "blackout")]
    grids = table("Grid", ["@fabric", "width", "drop"], rows)
    builder.open(project(option("Fabric", "plain", "blackout"), *sizes, grids), "prices/grid")
    builder.cell(0, 0).click()
    builder.paste(*block)
    builder.dialog.get_by_role("button", name="Apply").click()
    expect(builder.main.get_by_text("5 prices")).to_be_visible()
    builder.expect_status("Saved")
    stored = builder.stored("pricing-blocks/grid")["block"]["tableRows"]
    keys = [tuple(row["cells"][f"c{n}"] for n in range(3)) for row in stored]
    assert dict(zip(keys, (row["priceAdjustment"] for row in stored), strict=True)) == {
        ("plain", 600, 1000): 60, ("plain", 600, 2400): 90, ("plain", 1200, 1000): 150,
        ("plain", 1200, 2400): 200, ("blackout", 600, 1000): 7,
    }  # fmt: skip


def test_a_bad_paste_says_why_and_changes_nothing_until_it_is_corrected(builder):
    builder.open(project(*SIZES, GRID), "prices/grid")
    builder.cell(1, 1).click()
    for cells, words in (
        ([1, "12o"], "Row 2, column 3: “12o” is not a number"),
        (["58,25", "7,475"], "Write 7475, or 7,4750"),
    ):
        builder.paste(cells)
        expect(builder.main.get_by_role("alert")).to_contain_text(words)
        assert prices(builder)[600, 1000] == 10
    builder.paste(["58.25", "7,475"])
    assert prices(builder)[900, 1000] == 7475


def test_prices_are_raised_exactly_and_a_decimal_comma_survives_two_saves(open_builder):
    builder = open_builder(locale="de-DE").open(
        project(*SIZES, GRID, locale="de_DE"), "prices/grid"
    )
    builder.click("Raise or lower")
    builder.submit("Change prices", {"By": "5"})
    assert list(prices(builder).values()) == [10.5, 21.11, 31.5, 42]  # 21.105 is a tie
    builder.cell(1, 1).click()
    builder.type("15,99", "<Enter>")
    builder.expect_status("Saved")
    builder.page.reload()
    builder.cell(1, 1).dblclick()
    builder.type("0", "<Enter>")
    assert prices(builder)[600, 1000] == 15.99


def test_a_list_takes_choices_by_their_labels_and_refuses_twins(builder):
    wood = option("Wood", variants=[{"value": "oak", "label": "Old oak"}, {"value": "ash"}])
    builder.open(project(wood, table("List", ["@wood"], [])), "prices/list")
    builder.cell(1, 0).click()
    builder.paste(["Wood", "Price"], ["old OAK", 5], ["ash", "$7.50"])
    assert prices(builder, "list") == {("oak", None): 5, ("ash", None): 7.5}
    builder.cell(3, 0).click()
    builder.type("ash", "<Enter>")
    expect(builder.main.get_by_role("alert")).to_contain_text("Row 2 has the same keys")
    builder.cell(3, 0).click()
    builder.click("Delete selected rows")
    assert len(prices(builder, "list")) == 2


def test_the_last_of_ten_thousand_rows_can_be_edited_with_few_of_them_drawn(builder):
    long = table("Long", ["width"], [(n, n) for n in range(1, 10_001)])
    builder.open(project(*SIZES, long), "prices/long")
    builder.cell(1, 1).click()
    builder.type("<Control+End>", "<ArrowUp>", "7", "<Enter>")
    expect(builder.cell(10_000, 1)).to_have_text("7")
    assert builder.main.get_by_role("row").count() < 50
    assert prices(builder, "long")[10_000, None] == 7


def test_a_unique_price_is_added_and_filled_in(builder):
    options = option("Walls", "full", type="modular"), option("Finish", "raw", "oiled")
    builder.open(project(*options), "prices")
    builder.choose("Add a block", "Unique price")
    builder.submit("Add unique price")
    builder.cell(1, 1).click()
    builder.paste([100, 110], [120, 130], [210, ""])
    for count, total in (("2", "$210.00"), ("3", "$300.00")):
        builder.preview.get_by_role("textbox", name="full").fill(count)
        builder.expect_total(total)


def test_enter_after_tabs_starts_the_next_row_and_a_cell_being_typed_survives_a_reload(builder):
    builder.open(project(*SIZES, GRID), "prices/grid")
    builder.cell(1, 1).click()
    builder.type("1", "<Tab>", "2", "<Enter>", "3", "<Tab>", "4")
    builder.page.reload()
    assert list(prices(builder).values()) == [1, 2, 3, 4]


def test_prices_that_go_with_a_size_are_counted_and_undo_says_what_it_restores(builder):
    builder.open(project(*SIZES, GRID), "prices/grid")
    builder.cell(0, 2).click()
    builder.type("<Delete>")
    expect(builder.page.get_by_text("Removed 2 prices")).to_be_visible()
    builder.go("Settings")
    builder.click("Undo")
    expect(builder.page.get_by_text("Undid a change to Grid.")).to_be_visible()
    assert len(prices(builder)) == 4


def test_dropping_a_key_asks_whose_prices_stay(builder):
    builder.open(project(*SIZES, GRID), "prices/grid")
    builder.click("Stop depending on Drop")
    builder.submit("Keep these prices", {"Keep the prices for": "1500"})
    assert prices(builder) == {(600, None): 30, (900, None): 40}


def test_a_rows_own_price_for_a_billing_period_is_edited_and_outlives_other_edits(builder):
    periods = [
        {"key": "monthly", "label": "Monthly", "factor": "0.9"},
        {"key": "yearly", "label": "Yearly", "months": 12},
    ]
    builder.open(project(*SIZES, GRID, billingPeriods=periods), "prices/grid")
    tabs = builder.main.get_by_role("tablist", name="Billing period").get_by_role("tab")
    expect(tabs).to_have_text(["Price", "Price (Yearly)"])
    tabs.last.click()
    builder.cell(1, 1).click()
    builder.type("8", "<Enter>")
    builder.main.get_by_role("tab", name="List").click()
    builder.cell(1, 2).click()
    builder.type("12", "<Enter>", "<Tab>", "18,5", "<Enter>")
    builder.expect_status("Saved")
    rows = builder.stored("pricing-blocks/grid")["block"]["tableRows"]
    assert [(row["priceAdjustment"], row.get("periodPrices")) for row in rows[:3]] == [
        (12, {"yearly": 8}), (20.1, {"yearly": 18.5}), (30, None),
    ]  # fmt: skip


def test_one_price_far_along_a_wide_grid_is_saved_alone(builder):
    rows = [(width, drop, 1) for width in range(1, 201) for drop in range(1, 6)]
    sizes = variable("Width", 1), variable("Drop", 1)
    builder.open(project(*sizes, table("Grid", ["width", "drop"], rows)), "prices/grid")
    builder.expect_total("$1.00")
    builder.page.locator(".sheet").evaluate("sheet => sheet.scrollLeft = 150 * 84")
    builder.page.locator('[aria-rowindex="3"] [aria-colindex="154"]').click()
    exchanges = []
    builder.page.on("response", lambda response: exchanges.append(response))
    builder.type("7", "<Enter>")
    builder.expect_status("Saved")
    with builder.page.expect_response("**/summary"):
        builder.page.evaluate("dispatchEvent(new Event('focus'))")
    assert builder.total(variables={"width": 153, "drop": 2}) == 7
    assert sum(len(it.request.post_data or "") + len(it.body()) for it in exchanges) < 10_000
