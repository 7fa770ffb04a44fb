from playwright.sync_api import expect

from tests.browser.test_typed_numbers import NOT_ONE_NUMBER
from tests.documents import base, project


def test_a_merchants_number_is_read_whole_or_refused(builder):
    amount = builder.open(project(base(100)), "prices").main.get_by_label("Amount")
    for typed, shown in {"$12.50": "$12.50", "13 $": "$13.00", "1 1/2": "$1.50"}.items():
        amount.fill(typed)
        builder.expect_total(shown)
    for typed in ["12$50", "12USD50", "50¢", "5k", *NOT_ONE_NUMBER]:
        amount.fill(typed)
        expect(builder.main.locator(".error")).to_contain_text(f"“{typed}”")
    assert builder.stored("pricing-blocks/base")["block"]["basePrice"] == 1.5
