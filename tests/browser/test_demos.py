"""The demo products in a browser. Each total is worked out in its comment from their prices."""

import pytest
from playwright.sync_api import expect

from cpq import demos
from tests.browser.checks import accessibility_faults, expect_total


def test_desk(page):
    page.goto("/c/desk")
    expect_total(page, "$959.99")  # (499.99 + 120 * 2.5) * 1.2
    page.get_by_label("Material").select_option("walnut")
    page.get_by_role("textbox", name="Width").fill("160")
    expect_total(page, "$1,223.99")  # (499.99 + 120 + 160 * 2.5) * 1.2
    breakdown = page.get_by_role("table", name="Price breakdown")
    expect(breakdown.get_by_role("row")).to_have_text(
        [
            "Base price$499.99",
            "Material Upcharge$120.00",
            "Width$400.00",
            "Subtotal$1,019.99",
            "VAT (20%)$204.00",
        ]
    )
    page.get_by_role("button", name="Next").click()
    page.get_by_role("checkbox", name="Slim drawer").check()
    page.get_by_label("Engraving").fill("Home")
    expect_total(page, "$1,379.99")  # (1019.99 + 45 + 79 + 4 * 1.5) * 1.2
    page.get_by_label("Material").select_option("carbon-fiber")
    expect(page.get_by_label("Engraving")).to_be_hidden()
    expect_total(page, "$1,768.79")  # (499.99 + 450 + 400 + 45 + 79) * 1.2
    page.get_by_label("Material").select_option("marble")
    expect(page.get_by_role("radio", name="Hairpin Too light for marble")).to_be_disabled()


def test_roller_blind(page):
    page.goto("/c/roller-blind")
    expect_total(page, "€71.00")  # daylight, 1200 x 1500
    page.get_by_label("Fabric").select_option("blackout")
    page.get_by_role("slider", name="Width").press("ArrowRight")
    expect_total(page, "€148.00")  # 1201 falls in the band up to 1800
    page.get_by_role("radio", name="Motor").check()
    page.get_by_role("checkbox", name="Cassette").check()
    page.get_by_role("button", name="More").click()
    expect_total(page, "€619.00")  # (148 + 129 + 1.3 * 25) * 2
    expect(page.get_by_text("Includes €115.75 VAT (23%)")).to_be_visible()  # 619 - 619 / 1.23
    page.get_by_role("textbox", name="Width").fill("799")
    expect(page.get_by_role("radio", name="Motor")).to_be_hidden()
    expect(page.get_by_role("radio", name="Chain")).to_be_checked()
    expect_total(page, "€252.00")  # (106 + 0.8 * 25) * 2


def test_pergola(page):
    page.goto("/c/pergola")
    expect_total(page, "£1,490.00")
    page.get_by_role("radio", name="Oiled").check()
    page.get_by_role("button", name="More").first.click(click_count=2)
    expect_total(page, "£2,339.00")  # 1490 + 120 + 729 for the pair
    page.get_by_role("button", name="More").first.click()
    page.get_by_label("Assembly").check()
    expect_total(page, "£3,025.00")  # 1490 + 120 + 3 * 355 + 350
    page.get_by_label("Size").select_option("custom")
    expect_total(page, "Ask us for a quote")
    page.get_by_role("textbox", name="Glass panel").fill("2")
    expect(page.get_by_text("A pergola has four sides")).to_be_visible()
    expect_total(page, "No price yet")


def test_backup(page):
    page.goto("/c/backup")
    expect_total(page, "$50.00")  # 20 + 100 * 0.30
    page.get_by_role("textbox", name="Storage").fill("1,500")
    page.get_by_label("Keep versions for").select_option(label="1 year")
    page.get_by_role("textbox", name="Devices").fill("5")
    page.get_by_role("checkbox", name="Mailboxes").check()
    expect_total(page, "$239.25")  # 20 + (30 + 900 * 0.12 + 500 * 0.05) * 1.25 + 2 * 4 + 5 * 1.5
    page.get_by_role("textbox", name="Devices").fill("501")
    expect_total(page, "Contact sales")


def test_the_billing_switch_shows_the_saving_and_the_total_for_the_term(page):
    page.goto("/c/backup")
    expect(page.get_by_role("radio", name="Monthly")).to_be_checked()
    page.get_by_role("radio", name="Yearly").check()
    expect_total(page, "$45.00")  # 50 * 0.9
    expect(page.locator('[part="term"]')).to_have_text("Save $60.00 (10%) $540.00 for 12 months")
    page.reload()
    expect(page.get_by_role("radio", name="Yearly")).to_be_checked()
    page.get_by_role("radio", name="Monthly").check()
    expect_total(page, "$50.00")
    expect(page.locator('[part="term"]')).to_have_text("")


@pytest.mark.parametrize("demo_id", demos.IDS)
def test_a_demo_is_accessible_and_keeps_its_total_in_view_on_a_phone(open_page, demo_id):
    page = open_page(viewport={"width": 375, "height": 667})
    page.goto(f"/c/{demo_id}")
    expect(page.locator('[part="total"]')).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert accessibility_faults(page) == []


def test_the_api_reference_lists_the_routes(page):
    page.set_default_timeout(60_000)  # Swagger UI takes seconds to draw, and more on a busy machine
    page.goto("/docs")
    page.get_by_text("Price one configuration").click()
    expect(page.get_by_text("Try it out")).to_be_visible(timeout=60_000)
