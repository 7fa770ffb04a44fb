"""From a first start to a published roller blind, through the interface alone."""

import re

from playwright.sync_api import expect

from tests.browser.builder.driver import Builder, centre
from tests.browser.checks import expect_total
from tests.server import serving


def test_a_new_owner_builds_and_publishes_a_roller_blind(open_page, tmp_path):
    with serving(tmp_path) as server:
        page = open_page()
        builder = Builder(page, server)
        page.goto(re.search(r"http\S+/sign-in/\w+", server.output)[0])
        builder.fill(page, {"Email": "owner@example.com", "New password": "a long password"})
        builder.click("Set password")
        expect(page.get_by_text("Your password is set.")).to_be_visible()

        builder.click("New project")
        builder.submit(
            "Create project", {"Product name": "Blind", "Currency": "EUR", "Locale": "en_IE"}
        )
        add_options(builder)
        add_grids(builder)
        drag_the_formula_together(builder)
        add_rule_and_tax(builder)
        builder.click("Publish")
        builder.submit("Publish now")
        address = builder.dialog.get_by_label("The product's page").input_value()
        assert address == f"{server.url}/c/blind"

        shopper = open_page()
        shopper.goto(address)
        expect_total(shopper, "€60.27")  # the grid's 39.90 is under the minimum: 49 * 1.23
        shopper.get_by_label("Fabric").select_option(label="Blackout")
        shopper.get_by_role("textbox", name="Width").fill("1100")
        shopper.get_by_role("textbox", name="Drop").fill("1200")
        expect_total(shopper, "€104.55")  # 85 * 1.23
        shopper.get_by_role("textbox", name="Width").fill("2001")
        expect(shopper.get_by_role("radio", name="Manual")).to_be_hidden()
        expect_total(shopper, "€332.72")  # (150 + 120.50) * 1.23 = 332.715


def add_options(builder):
    for name, most in (("Width", "2400"), ("Drop", "2000")):
        builder.click("Add a size or number")
        builder.submit("Add", {"Name": name, "Unit": "mm", "Minimum": "400", "Maximum": most})
    builder.click("Add an option")
    builder.submit("Add option", {"Name": "Fabric", "Choices": "Linen\nBlackout"})
    builder.click("Add an option")
    builder.submit(
        "Add option", {"Name": "Drive", "Shown as": "toggle-switch", "Choices": "Manual\nMotor"}
    )
    builder.fill(builder.main, {"Surcharge for Motor": "120,50"})


def add_grids(builder):
    builder.go("Prices")
    builder.choose("Add a block", "Price table")
    builder.submit("Add table", {"Name": "Grid", "Fabric": True, "Width": True, "Drop": True})
    builder.cell(0, 0).click()
    builder.paste(["", 600, 1200, 2400], [1000, "39.90", 55, 95], [2000, 52, 70, 125])
    builder.page.get_by_role("tab", name="Blackout").click()
    builder.cell(1, 1).click()
    builder.paste([48, 66, 115], [63, 85, 150])


def drag_the_formula_together(builder):
    builder.go("Formula")
    builder.drag(builder.offered("MAX"), builder.end_of_formula())
    builder.drag(builder.offered("Grid"), centre(builder.token("value").first))
    for name in ("+", "Drive surcharge"):
        builder.drag(builder.offered(name), centre(builder.token(",")), release=False)
        builder.page.mouse.move(
            builder.token(",").bounding_box()["x"], centre(builder.token(","))[1]
        )
        expect(builder.canvas.locator(".drop-marker")).to_be_visible()
        builder.page.mouse.up()
    builder.drag(builder.offered("Number"), centre(builder.token("value")))
    builder.type("49", "<Enter>")
    expect(builder.text).to_have_text("MAX(@Grid + @Drive_surcharge, 49)")
    builder.expect_total("€49.00")


def add_rule_and_tax(builder):
    builder.go("Rules")
    builder.click("Add a rule")
    builder.fill(builder.main, {"Value": "2000", "What": "Drive", "Manual": True})
    expect(
        builder.page.get_by_role("heading", name="When Width is over 2000, hide Manual")
    ).to_be_visible()
    builder.go("Settings")
    builder.fill(builder.main, {"Charge tax": True, "Tax rate": "23", "Tax name": "VAT"})
