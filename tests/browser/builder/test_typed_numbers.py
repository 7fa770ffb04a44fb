"""A merchant's number field. The cases are in frontend/builder/typed-numbers.test.ts."""

from playwright.sync_api import expect

from tests.documents import base, project


def test_a_merchants_number_is_read_whole_or_refused(builder):
    amount = builder.open(project(base(100)), "prices").main.get_by_label("Amount")
    amount.fill("$1 1/2")
    builder.expect_total("$1.50")
    amount.fill("12$50")
    expect(builder.main.locator(".error")).to_contain_text("“12$50”")
    builder.expect_status("Unfinished")
    assert builder.stored("pricing-blocks/base")["block"]["basePrice"] == 1.5
