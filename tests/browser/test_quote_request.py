"""Asking for a quote, from a shop on another origin."""

import re

from playwright.sync_api import expect

from tests.browser.checks import accessibility_faults, expect_total
from tests.browser.shop import ask, made_quote, send, widget
from tests.documents import base, project


def test_two_labelled_blinds_are_quoted_and_accepted(sized_page, server, shop):
    page = sized_page
    shop.show(page, widget("roller-blind"), script="delete Crypto.prototype.randomUUID")
    ask(page)
    page.get_by_label("Label").fill("Kitchen")
    page.get_by_role("button", name="Add another item").click()
    page.get_by_label("Fabric").select_option("blackout")
    expect_total(page, "€106.00")
    ask(page)
    page.get_by_label("Label").last.fill("Bedroom")
    expect(page.locator('[part="item"]')).to_contain_text(["€71.00", "Blackout"])
    assert accessibility_faults(page) == []
    send(page, click_count=2)
    quote = made_quote(page)
    assert quote["amounts"]["gross"] == "177.00"  # 71 + 106
    expect(page.get_by_role("heading")).to_contain_text(quote["number"])
    pdf = page.get_by_role("link", name="Download PDF").get_attribute("href")
    assert server.fetch(pdf.removeprefix(server.url)).startswith(b"%PDF")

    with page.expect_popup() as opened:
        page.get_by_role("link", name="View quote").click()
    expect(opened.value.get_by_role("main")).to_contain_text("Bedroom")
    with opened.value.expect_response(lambda response: response.request.method == "POST"):
        opened.value.get_by_role("button", name="Accept quote").click()
    assert server.api("GET", f"/quotes/{quote['id']}")["quote"]["status"] == "accepted"


def test_a_retry_after_a_lost_reply_keeps_its_key_and_other_content_gets_another(page, shop):
    keys = []

    def lose(route):
        keys.append(route.request.headers["idempotency-key"])
        route.abort()

    shop.show(page, widget("pergola"))
    page.get_by_label("Size").select_option("custom")
    ask(page)
    page.route("**/quotes", lose, times=3)
    for email in ("a@example.com", "a@example.com", "b@example.com"):
        send(page, email)
        expect(page.get_by_text("That did not go through.")).to_be_visible()
    page.get_by_role("button", name="Send request").click()
    assert made_quote(page)["amounts"] is None  # it is on request
    assert keys[0] == keys[1] != keys[2]


def test_a_new_price_and_a_refused_field_are_shown_and_nothing_typed_is_lost(page, server, shop):
    project_id = server.publish(project(base(10)))
    shop.show(page, widget(project_id))
    ask(page)
    page.get_by_label("Quantity").fill("3")
    page.get_by_label("Phone").fill("1" * 99)
    send(page)
    expect(page.get_by_label("Phone")).to_have_accessible_description(re.compile("^May have"))
    expect(page.get_by_label("Phone")).to_be_focused()
    page.get_by_label("Phone").clear()
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Request a quote")).to_be_focused()
    ask(page)
    expect(page.get_by_role("textbox", name="Name")).to_have_value("Purchasing")

    server.api("PUT", f"/projects/{project_id}/pricing-blocks/base", {"basePrice": 12})
    server.api("POST", f"/projects/{project_id}/publish")
    send(page)
    expect(page.get_by_role("dialog")).to_contain_text("The price has changed.")
    expect(page.locator('[part="item"]')).to_contain_text("3 × $12.00")
    page.get_by_role("button", name="Send request").click()
    assert made_quote(page)["amounts"]["gross"] == "36.00"
