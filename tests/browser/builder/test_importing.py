"""Importing a spreadsheet into a price table, from the builder."""

from playwright.sync_api import expect

from tests.browser.checks import accessibility_faults
from tests.documents import project, table
from tests.exchange.sheets.files import DROP, FABRIC, GRID, WIDTH, prices_in, xlsx

BLIND = project(WIDTH, DROP, table("Grid", ["width", "drop"], [(*k, p) for k, p in GRID.items()]))

DROP_FILE = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "list.csv"));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def stored(builder):
    builder.expect_status("Saved")
    return prices_in(builder.stored("pricing-blocks/grid")["block"])


def choose(builder, name, data):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    builder.dialog.get_by_label("Choose a file").set_input_files(file)


def test_a_file_is_shown_before_it_is_applied_and_can_be_undone(builder):
    builder.open(BLIND, "prices/grid").click("Import")
    choose(
        builder,
        "2027.xlsx",
        xlsx([["Drop \\ Width", 600, 900, 1200], [1000, 11.5, 18, 50], [1500, 30, "-", 60]]),
    )
    expect(builder.dialog.get_by_role("tab")).to_have_text(
        ["Rise (1)", "Fall (1)", "Vanish (1)", "Appear (2)"]
    )
    risen = builder.dialog.get_by_role("region", name="Changed prices").get_by_role("cell")
    expect(risen).to_have_text(["600 mm", "1000 mm", "$10.00", "$11.50", "+15.0%"])
    assert (accessibility_faults(builder.page), stored(builder)) == ([], GRID)
    builder.click("Apply")
    builder.expect_total("$11.50")
    assert stored(builder)[1200, 1500] == 60
    builder.click("Undo")
    builder.expect_total("$10.00")
    assert stored(builder) == GRID


def test_pasted_cells_are_asked_about_until_they_are_clear(builder):
    builder.open(BLIND, "prices/grid").click("Import")
    builder.dialog.get_by_label("Paste cells").click()
    builder.paste(["", 600, 900], [1000, "1.250", 7])
    expect(builder.dialog.get_by_role("button", name="Apply")).to_be_disabled()
    builder.click("Drop down the side, Width along the top")
    builder.click("1250 (a decimal comma)")
    builder.click("Apply")
    builder.expect_total("$1,250.00")


def test_a_dropped_file_with_a_bad_cell_changes_nothing(builder):
    builder.open(BLIND, "prices/grid").page.evaluate(DROP_FILE, "Width,Drop,Price\n600,1000,#REF!")
    expect(builder.dialog.get_by_role("alert")).to_contain_text("Row 2, column C")
    expect(builder.dialog.get_by_role("button", name="Apply")).to_be_disabled()


def test_a_file_alone_makes_a_table_that_prices_and_exports(builder):
    builder.open(project(), "prices").choose("Add a block", "Table from a file")
    choose(builder, "Shelves.csv", b"Wood;Length (cm);Price\nOak;100;39,90\nAsh;100;30\n")
    builder.click("Add table")
    builder.expect_total("$39.90")
    with builder.page.expect_download() as download:
        builder.choose("Export", "Plain text")
    assert download.value.suggested_filename == "Shelves.csv"
    assert download.value.path().read_text("utf-8-sig").splitlines()[1] == "Oak,100,39.90"


def test_a_file_for_one_fabric_keeps_the_rows_of_the_others(builder):
    rows = [("day", 600, 10), ("night", 600, 20)]
    document = project(FABRIC, WIDTH, table("Grid", ["@fabric", "width"], rows))
    builder.open(document, "prices/grid").click("Import")
    choose(builder, "day.csv", b"Fabric,Width,Price\nDaylight,600,11\n")
    expect(builder.dialog.get_by_label("no prices for Blackout")).to_have_value("keep")
    builder.click("Apply")
    builder.expect_total("$11.00")
    assert stored(builder) == {("day", 600): 11, ("night", 600): 20}


def test_a_corner_that_goes_against_the_table_has_no_answer_ready(builder):
    builder.open(BLIND, "prices/grid").click("Import")
    choose(builder, "turned.csv", b"Width/Drop,600,1200\n1000,11,21\n2000,31,41\n")
    expect(builder.dialog.get_by_role("group", name="runs down its side")).to_be_visible()
    expect(builder.dialog.get_by_role("button", name="Apply")).to_be_disabled()
    builder.click("Drop down the side, Width along the top")
    builder.click("Apply")
    builder.expect_total("$11.00")
