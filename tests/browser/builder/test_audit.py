"""The builder's Audit page, and the audit's summary in the Publish dialog."""

import pytest
from playwright.sync_api import expect

from tests.audit.helpers import priced_by
from tests.audit.test_dismissals import SIX_HOLES, SIX_HOLES_AS_ONE
from tests.browser.checks import accessibility_faults
from tests.documents import base, option, project, table, variable

PATIENTLY = {"timeout": 30_000}  # each run starts a process


def blind():
    """Linen costs 10 for each step of width and 1 for each of drop. One price has slipped."""
    rows = [
        (fabric, 100 * width, 100 * drop, start + 10 * width + drop)
        for fabric, start in (("cotton", 100), ("linen", 200))
        for width in (1, 2, 3)
        for drop in (1, 2, 3)
    ]
    rows[rows.index(("linen", 200, 200, 222))] = ("linen", 200, 200, "22.2")
    return project(
        option("Fabric", "cotton", "linen"),
        variable("Width", 100, min=100, max=300, step=50),
        variable("Drop", 100, min=100, max=300, step=50),
        table("Grid", ["@fabric", "width", "drop"], rows),
    )


def test_a_finding_opens_in_the_preview_is_marked_on_the_map_and_can_be_dismissed(builder):
    builder.open(blind(), "audit")
    finding = builder.main.get_by_role("listitem").filter(has_text="Larger costs less")
    expect(finding).to_contain_text('check the price for Fabric "linen"', **PATIENTLY)
    heat_map = builder.main.get_by_role("table", name="Price by Width and Drop")
    marked = heat_map.get_by_role("button", name="Finding")
    expect(heat_map.get_by_role("button")).to_have_count(9)
    expect(marked).to_have_count(0)  # the preview, and so the map, has cotton

    finding.get_by_role("button", name="Show").click()
    builder.expect_total("$22.20")
    expect(marked).to_contain_text("$22.20")
    assert accessibility_faults(builder.page) == []
    heat_map.get_by_role("button", name="$233.00").click()
    builder.expect_total("$233.00")

    finding.get_by_role("button", name="Dismiss").click()
    expect(builder.main.get_by_text("No findings, apart from 1 dismissed.")).to_be_visible()
    builder.expect_status("Saved")
    builder.click("Publish")
    expect(builder.dialog).to_contain_text("No findings, apart from 1 dismissed.", **PATIENTLY)
    builder.page.reload()
    builder.main.get_by_text("1 dismissed finding").click(**PATIENTLY)
    builder.click("Bring back")
    expect(finding.get_by_role("button", name="Dismiss")).to_be_visible()
    builder.expect_status("Saved")
    assert "dismissedFindings" not in builder.stored()["project"]


def test_publishing_shows_findings_a_pinned_check_and_the_impact(builder):
    margin = variable("Margin", 2, private=True)
    document = project(base(50), margin, variable("Depth", 1), formula="@Base * margin")
    builder.open(document, "prices/margin")
    builder.server.api("POST", f"/projects/{builder.id}/publish")
    builder.expect_total("$100.00")
    builder.click("Pin this price as a check")
    builder.submit("Save check", {"Name (optional)": "Bestseller"})
    builder.fill(builder.main, {"Default": "3"})
    builder.expect_total("$150.00")

    builder.click("Publish")
    for region, text in {
        "Audit": '"Depth" never affects a price',
        "Saved checks": "It should cost $100.00, but costs $150.00.",
        "Impact": "$100.00 → $150.00 +50.0%",
    }.items():
        expect(builder.dialog.get_by_role("region", name=region)).to_contain_text(text, **PATIENTLY)
    assert accessibility_faults(builder.page) == []

    builder.submit("Open the audit")
    builder.click("Accept the new price")
    expect(builder.main.get_by_text("It costs $150.00.")).to_be_visible(**PATIENTLY)
    costs = builder.main.get_by_label("Warn below the cost in").locator("option")
    expect(costs).to_have_text(["No block", "Base", "Margin"])


def test_a_long_audit_shows_progress_and_can_be_stopped(builder):
    ticks = [f"tick{n}" for n in range(17)]
    prices = table("Prices", ["@ticks"], [("*", 1)])
    builder.open(project(base(1), option("Ticks", *ticks, type="checkbox"), prices), "audit")
    progress = builder.main.get_by_role("progressbar")
    expect(progress).not_to_have_js_property("value", 0, **PATIENTLY)
    with builder.page.expect_event("requestfailed", lambda request: "/audit" in request.url):
        builder.click("Stop")
    expect(builder.main.get_by_role("alert")).to_contain_text("Auditing was cancelled.")


@pytest.mark.parametrize("is_map_late", [False, True])
def test_edit_and_show_land_on_the_wrong_cell_of_a_large_grid(builder, is_map_late):
    prices = {
        (fabric, 100 * width, 100 * drop): start + 10 * width + drop
        for fabric, start in (("cotton", 100), ("linen", 200))
        for width in range(1, 15)
        for drop in range(1, 46)
    }
    prices["linen", 1400, 4500] = 3850
    prices["cotton", 300, 200] = {"unavailable": True}
    document = project(
        option("Fabric", "cotton", "linen"),
        variable("Width", 100, min=100, max=1400, step=50),
        variable("Drop", 100, min=100, max=4500, step=100),
        table("Grid", ["@fabric", "width", "drop"], [(*k, price) for k, price in prices.items()]),
    )
    if is_map_late:  # its first request is never answered, so Show is pressed before it is drawn
        builder.page.route("**/audit/heat-map", lambda _: None, times=1)
    builder.open(document, "audit")
    outlier = builder.main.get_by_role("listitem").filter(has_text="Out of line")
    outlier.get_by_role("button", name="Show").click(**PATIENTLY)
    builder.expect_total("$3,850.00")
    marked = builder.main.get_by_role("table").get_by_role("button", name="Finding")
    expect(marked).to_contain_text("$3,850.00")
    expect(marked).to_have_attribute("aria-current", "true")
    expect(marked).to_be_in_viewport()

    outlier.get_by_role("link", name="Edit").click()
    cell = builder.main.get_by_label("Price for Width 1400, Drop 4500")
    expect(cell).to_be_focused()
    expect(cell).to_be_in_viewport()
    builder.type("385", "<Enter>")
    builder.expect_total("$385.00")

    builder.go("Audit")
    expect(outlier).to_have_count(0, **PATIENTLY)
    builder.main.get_by_role("link", name="Edit").click(**PATIENTLY)
    builder.page.reload()
    expect(builder.main.get_by_label("Price for Width 300, Drop 200")).to_be_focused()
    builder.type("132", "<Enter>")
    builder.go("Audit")
    expect(builder.main.get_by_text("No findings.")).to_be_visible(**PATIENTLY)


def test_cells_that_were_dismissed_as_one_come_back_one_by_one(builder):
    builder.open(priced_by(SIX_HOLES, dismissed=[SIX_HOLES_AS_ONE]), "audit")
    builder.main.get_by_text("1 dismissed finding").click(**PATIENTLY)
    builder.click("Bring back")
    expect(builder.main.get_by_role("link", name="Edit")).to_have_count(6, **PATIENTLY)
    builder.main.get_by_role("button", name="These are all meant").click(**PATIENTLY)
    expect(builder.main.get_by_text("No findings, apart from 6 dismissed.")).to_be_visible()


def test_with_an_offer_running_the_map_shows_it_and_a_pinned_check_passes(builder):
    builder.open(project(variable("Width", 10, min=10, max=11, step=1), formula="width * 10"))
    offer = {"code": "special_price", "priceFormula": "orig_price * 0.9"}
    builder.server.api("POST", f"/projects/{builder.id}/price-entries", offer)
    builder.page.goto(f"/projects/{builder.id}/audit")
    builder.expect_total("$90.00")
    cells = builder.main.get_by_role("table", name="Price by Width").get_by_role("button")
    expect(cells).to_have_text(["$90.00", "$99.00"], **PATIENTLY)
    builder.click("Pin this price as a check")
    expect(builder.dialog).to_contain_text("This must cost $100.00")
    expect(builder.dialog).to_contain_text("Shoppers pay $90.00 today")
    builder.submit("Save check")
    expect(builder.main.get_by_text("It costs $100.00.")).to_be_visible(**PATIENTLY)


def test_the_counts_of_the_impact_add_up(builder):
    woods = option("Wood", "oak", "ash", "elm")
    prices = table("Top", ["@wood"], [("oak", "39.90"), ("ash", "9.90")])
    builder.open(project(woods, prices, formula="@Top"))
    builder.server.api("POST", f"/projects/{builder.id}/publish")
    builder.server.api("PUT", f"/projects/{builder.id}", {"formula": "@Top * 1.05"})
    builder.page.goto(f"/projects/{builder.id}/audit")
    expect(builder.main.get_by_text("3 in all")).to_be_visible(**PATIENTLY)
    figures = builder.main.locator("dl").filter(has_text="Rise").locator("div")
    expect(figures).to_have_text(
        ["Fall0", "Stay the same0", "Rise2", "Lose their price0", "Still have no price1"]
    )
    expect(builder.main.get_by_role("listitem").filter(has_text="↑ 0–5%")).to_have_text("2↑ 0–5%")
