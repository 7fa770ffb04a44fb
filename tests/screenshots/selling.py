"""The steps of the guides to publishing and selling, with the prices that they quote."""

from playwright.sync_api import expect

from tests.browser.builder.driver import Builder
from tests.browser.checks import expect_total
from tests.screenshots.camera import card, take


def publishing(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/roller-blind/prices/grid")
    builder.expect_total("€71.00")
    builder.click("Pin this price as a check")
    builder.submit("Save check", {"Name (optional)": "Bestseller"})
    builder.cell(3, 3).click()
    builder.type("11.6", "<Enter>")
    builder.expect_status("Saved")
    builder.go("Audit")
    take("audit", card(page, "Findings"), card(page, "Price map"))
    card(page, "Findings").get_by_role("link", name="Edit").click()
    expect(builder.cell(3, 3)).to_contain_text("11.6")
    builder.type("116", "<Enter>")
    builder.cell(2, 2).click()
    builder.type("74", "<Enter>")
    builder.expect_total("€74.00")
    builder.click("Publish")
    expect(builder.dialog.get_by_text("Bestseller")).to_be_visible()
    expect(builder.dialog.get_by_role("progressbar")).to_have_count(0)
    take("publish", builder.dialog, margin=0)
    builder.submit("Publish now")
    expect(builder.dialog).to_contain_text("Version 2 is published")
    page.goto("/projects/roller-blind/versions")
    take("versions", builder.main.locator(".stack").first, margin=0)
    builder.main.get_by_role("button", name="View or restore").last.click()
    builder.submit("Restore as draft")
    builder.expect_total("€71.00")


def your_shop(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/desk/sell")
    builder.fill(builder.main, {"Or post items to this address": "/cart/add"})
    take("snippet", card(page, "In your shop"))
    page.set_viewport_size({"width": 1200, "height": 745})
    page.goto("/c/desk")
    expect_total(page, "$959.99")  # (499.99 + 120 x 2.5) x 1.2
    take("configurator", page.locator("body"))


def quotes(builder: Builder) -> None:
    page = builder.page
    page.goto("/quotes")
    page.get_by_role("link", name="New quote").click()
    builder.fill(page, {"Product": "roller-blind"})
    for width, price in (("1200", "€71.00"), ("1500", "€99.00")):
        page.get_by_role("textbox", name="Width").fill(width)
        expect_total(page, price)
        builder.click("Add to quote")
    builder.fill(page.get_by_role("group", name="Item 1"), {"Label": "Kitchen"})
    builder.fill(page.get_by_role("group", name="Item 2"), {"Label": "Bedroom"})
    builder.fill(page, {"Name": "Purchasing", "Email": "buyer@example.com", "Discount": "10"})
    expect(card(page, "Items")).to_contain_text("€153.00")  # (71 + 99) less 10%
    take("quote-items", card(page, "Items"))
    builder.click("Create quote")
    link = page.get_by_label("Link", exact=True).input_value()
    take("quote", builder.main, margin=0)
    builder.click("Mark as sent")
    page.goto(link)
    take("quote-page", builder.main)


def customer_prices(builder: Builder) -> None:
    page = builder.page
    page.goto("/customers")
    builder.click("New group")
    builder.submit("Add group", {"Name": "Trade"})
    expect(card(page, "Groups")).to_contain_text("Trade")
    builder.click("New customer")
    builder.submit("Add customer", {"Name": "Example Hotel"})
    expect(page.get_by_role("heading", name="Example Hotel")).to_be_visible()
    builder.fill(builder.main, {"Group": "Trade"})
    builder.click("Save")
    expect(page.get_by_text("The customer is saved.")).to_be_visible()
    page.goto("/projects/roller-blind/customers")
    builder.click("New price")
    builder.fill(builder.dialog, {"For": "A group", "Group": "Trade", "Code": "pricelist"})
    builder.dialog.get_by_role("textbox", name="Price").fill("orig_price * 0.9")
    take("price-entry", builder.dialog, margin=0)
    builder.submit("Add price")
    builder.preview.get_by_role("textbox", name="Price as").click()
    builder.preview.get_by_role("button", name="Example Hotel").click()
    builder.expect_total("€63.90")  # 71 x 0.9
    take("price-as", builder.preview.locator(".preview-insight"), margin=0)


def team(builder: Builder) -> None:
    builder.page.goto("/team")
    builder.click("Add a person")
    person = {"Name": "Sales desk", "Email": "sales@example.com", "Role": "Salesperson"}
    builder.fill(builder.dialog, person)
    take("team", builder.dialog, margin=0)
    builder.submit("Add person")
    expect(builder.dialog.get_by_label("Sign-in link", exact=True)).to_be_visible()


GUIDES = (publishing, your_shop, quotes, customer_prices, team)
