"""Nothing that a shopper types in or beside a number is dropped."""

import pytest
from playwright.sync_api import expect

from tests.browser.checks import expect_total
from tests.browser.shop import ask
from tests.documents import base, option, project, table, variable

NOT_ONE_NUMBER = ["2 40", "1e3", "12x3", "120/80", "351/2", "½5", "2 - 1/2", "1 20 300"]


@pytest.mark.parametrize(
    ("unit", "readings", "refused"),
    [
        (
            "m",
            {"2.4m": "$2.40", "1 1/2 m ": "$1.50", "1 250": "$1,250.00", "1,20,300": "$120,300.00"},
            ["2m40", "1m 5", "m5", "125 cm", "5mm", *NOT_ONE_NUMBER],
        ),
        ("ft", {"5 ft": "$5.00"}, ["5ft6", "5'6\"", "5 ft 6 in"]),
        ("in", {'6"': "$6.00"}, ["5'6\"", '5"6']),
        ("m2", {"5m2": "$5.00"}, ["1m25"]),
        ("100 g", {"21": "$21.00"}, ["2100 g"]),
        ("$", {"$5": "$5.00", "6 $": "$6.00"}, ["12$50"]),
    ],
)
def test_a_shoppers_number_is_read_whole_or_refused(page, server, unit, readings, refused):
    page.goto(f"/c/{server.publish(project(variable('Size', 9, unit=unit), formula='size'))}")
    field = page.get_by_label("Size")
    for typed, shown in readings.items():
        field.fill(typed)
        expect_total(page, shown)
    for typed in refused:
        field.fill("7")
        expect_total(page, "$7.00")
        field.fill(typed)
        expect_total(page, "No price yet")
        expect(page.get_by_text(f"Type a number. The unit is {unit}.")).to_be_visible()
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
