"""Nothing that a shopper types in or beside a number is dropped."""

from playwright.sync_api import expect

from tests.browser.checks import expect_total
from tests.browser.shop import ask
from tests.documents import base, option, project, table, variable


def test_a_shoppers_number_is_read_whole_or_refused(page, server):
    page.goto(f"/c/{server.publish(project(variable('Size', 9, unit='in'), formula='size'))}")
    field = page.get_by_label("Size")
    field.fill('1 1/2"')
    expect_total(page, "$1.50")
    field.fill("5'6\"")
    expect_total(page, "No price yet")
    expect(page.get_by_text("Type a number. The unit is in.")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Type a number.")).to_be_visible()


def test_a_mark_that_the_shoppers_language_reads_otherwise_is_asked_about(open_page, server):
    page = open_page(locale="de-DE")
    page.goto(f"/c/{server.publish(project(variable('Size', 9, unit='m'), formula='size'))}")
    page.get_by_label("Size").fill("1,250")
    expect(page.get_by_text("Type 1250 or 1,2500.")).to_be_visible()
    expect_total(page, "No price yet")
    page.get_by_label("Size").fill("1,2500")
    expect_total(page, "$1.25")


def test_a_count_of_modules_is_read_like_any_number(page, server):
    walls = option("Walls", "glass", type="modular")
    document = project(walls, table("T", ["@walls"], [("glass", 2)]), locale="en_GB")
    page.goto(f"/c/{server.publish(document)}")
    count = page.get_by_role("textbox", name="glass")
    count.fill("1,000")
    expect_total(page, "US$2,000.00")
    count.fill("1e3")
    expect_total(page, "No price yet")
    expect(count).to_have_value("1e3")
    expect(page.get_by_text("Type a number.")).to_be_visible()
    count.clear()
    expect_total(page, "US$0.00")


def test_a_quoted_quantity_keeps_what_was_typed_and_takes_only_digits(page, server):
    page.goto(f"/c/{server.publish(project(base(10)))}")
    expect_total(page, "$10.00")
    ask(page)
    quantity = page.get_by_label("Quantity")
    for typed, is_valid in {"2x3": False, "1,5": False, "1e3": False, "12": True}.items():
        quantity.clear()
        quantity.press_sequentially(typed)
        expect(quantity).to_have_value(typed)
        assert quantity.evaluate("field => field.validity.valid") is is_valid
