"""Two tabs of one browser, and replies that get lost: no work goes missing or counts twice."""

import json

import pytest
from playwright.sync_api import expect

from tests.documents import base, flat, option, project, table, variable

SIZES = variable("Width", 600), variable("Drop", 1000)
GRID = table("Grid", ["width", "drop"], [(600, 1000, 10), (600, 1500, 30)])


def cut_off(builder):
    """Nothing of the project is sent or read until `reconnect`."""
    address = f"/api/v1/projects/{builder.id}"
    builder.page.route(lambda url: url.split("?")[0].endswith(address), lambda route: route.abort())


def reconnect(builder, status="Saved"):
    builder.page.unroute_all()
    builder.page.keyboard.press("Control+s")
    builder.expect_status(status)


def conflict(builder):
    return builder.main.get_by_role("alert").get_by_role("row").last.locator("th, td")


def test_the_offline_edit_of_a_closed_tab_outlives_the_other_tabs_saves(builder):
    other = builder.open(project(base(100), flat("Fee", 20)), "prices").another_tab("prices/fee")
    cut_off(builder)
    builder.fill(builder.main, {"Amount": "150"})
    builder.expect_status("Waiting to save")
    builder.page.close()
    other.fill(other.main, {"Name": "Delivery"})
    other.expect_status("Saved")
    other.page.reload()
    other.expect_total("$170.00")
    assert other.stored("pricing-blocks/fee")["block"]["name"] == "Delivery"
    other.expect_status("Saved")
    assert other.page.evaluate("localStorage.length") == 0


def test_each_tab_keeps_its_unfinished_edit_and_a_new_tab_gets_both(builder):
    builder.open(project(base(100), flat("Fee", 20), formula="@Base"), "prices")
    builder.fill(builder.main, {"Amount": "12x"})
    builder.expect_status("Unfinished")
    other = builder.another_tab("formula")
    other.expect_status("Saved")
    other.text.fill("@Base + ")
    other.expect_status("Unfinished")
    last = builder.another_tab("prices")
    builder.page.close()
    other.page.close()
    last.page.reload()
    expect(last.main.get_by_label("Amount")).to_have_value("12x")
    last.go("Formula")
    expect(last.text).to_have_text("@Base + ")


@pytest.mark.parametrize(("answer", "total"), [("Keep mine", 150), ("Use theirs", 70)])
def test_a_closed_tabs_edit_of_a_value_changed_since_waits_for_a_decision(builder, answer, total):
    other = builder.open(project(base(100)), "prices").another_tab("prices")
    cut_off(builder)
    builder.fill(builder.main, {"Amount": "150"})
    builder.expect_status("Waiting to save")
    builder.page.close()
    other.fill(other.main, {"Amount": "70"})
    other.expect_status("Saved")
    for _ in range(2):
        other.page.reload()
        expect(conflict(other)).to_have_text(["Base: Base price", "70", "150"])
    other.click(answer)
    other.expect_status("Saved")
    assert other.total() == total


def test_edits_made_while_a_decision_waits_are_shown_after_a_reload(builder):
    builder.open(project(base(100)), "prices")
    builder.expect_total("$100.00")
    builder.server.api("PUT", f"/projects/{builder.id}/pricing-blocks/base", {"basePrice": 70})
    builder.fill(builder.main, {"Amount": "150"})
    expect(conflict(builder)).to_have_text(["Base: Base price", "70", "150"])
    for name in ("Frame", "Body"):
        builder.page.reload()
        builder.fill(builder.main, {"Name": name})
        builder.page.reload()
        expect(builder.main.get_by_label("Name", exact=True)).to_have_value(name)
        expect(conflict(builder)).to_have_text(["Base: Base price", "70", "150"])
    builder.click("Keep mine")
    builder.expect_status("Saved")
    block = builder.stored("pricing-blocks/base")["block"]
    assert (block["name"], block["basePrice"]) == ("Body", 150)


def test_a_backup_of_the_first_release_is_taken_over(builder):
    stored = builder.open(project(*SIZES, GRID)).stored()["project"]
    before = json.loads(json.dumps(stored["pricingBlocks"]), parse_int=str)
    after = json.loads(json.dumps(before).replace('"10"', '"15"'))
    backup = {"base": {"pricingBlocks": before}, "mine": {"pricingBlocks": after}}
    key = f"cpq.unsaved.{stored['id']}.{stored['createdAt']}"
    builder.page.evaluate("([key, it]) => localStorage.setItem(key, it)", [key, json.dumps(backup)])
    builder.page.reload()
    builder.expect_total("$15.00")


def test_first_surcharges_from_two_tabs_are_each_charged_once(builder):
    builder.open(project(base(100), option("Wood", "oak", "ash"), formula="@Base"), "options")
    other = builder.another_tab("options")
    cut_off(other)
    other.fill(other.main, {"Surcharge for ash": "5"})
    builder.fill(builder.main, {"Surcharge for oak": "25"})
    builder.expect_status("Saved")
    reconnect(other)
    woods = [{"dropdownSelections": {"wood": wood}} for wood in ("oak", "ash")]
    assert [other.total(selections=wood) for wood in woods] == [125, 105]
    assert len(other.stored("pricing-blocks")["blocks"]) == 2


def test_undo_asks_before_it_takes_the_other_tabs_work_along(builder):
    builder.open(project(base(100), option("Wood", "oak", "ash"), formula="@Base"), "options")
    builder.fill(builder.main, {"Surcharge for oak": "25"})
    builder.expect_status("Saved")
    other = builder.another_tab("options")
    other.fill(other.main, {"Surcharge for ash": "5"})
    other.expect_status("Saved")
    builder.fill(builder.main, {"Name": "Timber"})
    expect(builder.main.get_by_label("Surcharge for ash")).to_have_value("5")
    builder.click("Undo")
    expect(builder.main.get_by_label("Name", exact=True)).to_have_value("Wood")
    builder.click("Undo")
    expect(builder.dialog).to_contain_text("Wood surcharge")
    builder.submit("Cancel")
    builder.expect_status("Saved")
    assert builder.total(selections={"dropdownSelections": {"wood": "ash"}}) == 105


def add_width(builder, *prices):
    builder.cell(0, 2).click()
    builder.type("900", "<Enter>")
    for row, price in prices:
        builder.cell(row, 2).click()
        builder.type(price, "<Enter>")


def test_a_size_that_one_tab_changed_takes_the_others_prices_along(builder):
    other = builder.open(project(*SIZES, GRID), "prices/grid").another_tab("prices/grid")
    cut_off(other)
    for row, column, text in (1, 1, "11"), (3, 0, "2000"), (3, 1, "50"):
        other.cell(row, column).click()
        other.type(text, "<Enter>")
    builder.cell(0, 1).click()
    builder.type("650", "<Enter>")
    builder.expect_status("Saved")
    reconnect(other)
    rows = other.stored("pricing-blocks/grid")["block"]["tableRows"]
    assert sorted((*row["cells"].values(), row["priceAdjustment"]) for row in rows) == [
        (650, 1000, 11),
        (650, 1500, 30),
        (650, 2000, 50),
    ]


def test_a_conflict_shows_the_cell_and_both_prices(builder):
    other = builder.open(project(*SIZES, GRID), "prices/grid").another_tab("prices/grid")
    cut_off(other)
    add_width(other, (1, "23"), (2, "44"))
    add_width(builder, (1, "22"))
    builder.expect_status("Saved")
    other.page.unroute_all()
    expect(conflict(other)).to_have_text(["Grid: Width 900, Drop 1000", "22", "23"])
    other.click("Use theirs")
    other.expect_status("Saved")
    assert [other.total(variables={"width": 900, "drop": d}) for d in (1000, 1500)] == [22, 44]


def test_a_dialog_that_was_open_meanwhile_undoes_nothing_of_the_other_tab(builder):
    other = builder.open(project(*SIZES, GRID), "prices/grid").another_tab("prices/grid")
    builder.click("Raise or lower")
    add_width(other, (1, "20"))
    other.expect_status("Saved")
    builder.page.evaluate("dispatchEvent(new Event('focus'))")
    expect(builder.page.get_by_text("Someone else edited")).to_be_visible()
    builder.submit("Change prices", {"By": "10"})
    builder.expect_status("Saved")
    assert builder.total(variables={"width": 900}) == 22


@pytest.mark.parametrize("is_reloaded", [False, True])
@pytest.mark.parametrize(("then", "total"), [("@base * 3", 300), ("@Base", 100)])
def test_a_save_whose_reply_is_lost_is_not_taken_for_someone_elses(
    builder, then, total, is_reloaded
):
    def lose_reply(route):
        if route.request.method == "PATCH":
            route.fetch()
        route.abort()

    builder.open(project(base(100), formula="@Base"))
    address = f"/api/v1/projects/{builder.id}"
    builder.page.route(lambda url: url.split("?")[0].endswith(address), lose_reply)
    builder.text.fill("@base * 2")
    builder.expect_status("Waiting to save")
    assert builder.total() == 200
    builder.text.fill(then)
    if is_reloaded:
        builder.page.reload()
    builder.page.unroute_all()
    if is_reloaded:
        builder.page.reload()
    builder.expect_status("Saved")
    builder.expect_total(f"${total}.00")
    assert builder.total() == total
    assert builder.page.get_by_text("Someone else").count() == 0
