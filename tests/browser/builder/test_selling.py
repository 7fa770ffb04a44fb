"""Embedding, quotes and webhooks in the builder, and the demo shop."""

import re

import jwt
import pytest
from playwright.sync_api import expect

from tests.browser.checks import accessibility_faults, expect_total
from tests.browser.shop import form
from tests.documents import base, project, variable
from tests.web.quoting import CONTACT, blind, item


@pytest.fixture
def blind_id(server):
    return server.publish({**blind(), "id": None})


def test_the_snippet_works_in_a_shop_that_is_listed(builder, open_page, shop):
    page = builder.open(project(base(12)), "sell").page
    page.get_by_role("radio", name="Plum").check()
    builder.fill(page, {"Only the sites that I list": True, "Sites": f"{shop.url}\n"})
    builder.expect_status("Saved")
    assert builder.stored("settings")["settings"]["allowedOrigins"] == [shop.url]
    builder.server.api("POST", f"/projects/{builder.id}/publish")
    script, element = page.get_by_label("Snippet").input_value().split("\n")
    assert f'src="{builder.server.url}/widget/v1.js"' in script
    style = ' style="--cpq-accent: #7a2e6e"'
    assert style in element
    visitor = open_page()
    shop.show(visitor, element.replace(style, ""))  # this shop forbids inline styles
    expect_total(visitor, "$12.00")
    expect(visitor.get_by_role("button")).to_have_text(["Request a quote", "Copy link"])


@pytest.mark.parametrize(
    ("answer", "around"),
    [
        ({"Or post items to this address": '/cart?a=1&b="2"'}, "{}"),
        ({"It goes inside my shop's add-to-cart form": True}, form("{}")),
    ],
)
def test_the_snippet_has_a_cart_button_once_it_has_a_cart(builder, open_page, shop, answer, around):
    page = builder.open(project(base(12)), "sell").page
    builder.server.api("POST", f"/projects/{builder.id}/publish")
    builder.fill(page, {"Or post items to this address": "my cart"})
    expect(builder.main).to_contain_text("There is no cart button")
    builder.fill(page, answer)
    _, markup = page.get_by_label("Snippet").input_value().split("\n", 1)
    visitor = open_page()
    shop.show(visitor, around.format(re.sub(' style=".*?"', "", markup)))
    expect_total(visitor, "$12.00")
    visitor.get_by_role("button", name="Add to cart").click()
    expect(visitor.get_by_text("Thank you")).to_be_visible()
    ((token,),) = [order["price_token"] for order in shop.orders]
    claims = jwt.decode(token, builder.stored("secret")["secret"], ["HS256"], audience="cpq:price")
    assert claims["amounts"]["gross"] == "12.00"


def test_the_secret_is_shown_on_request_and_replaced(builder):
    secret = builder.open(project(), "sell").page.get_by_label("Secret", exact=True)
    expect(secret).to_be_hidden()
    builder.click("Show secret")
    first = builder.stored("secret")["secret"]
    expect(secret).to_have_value(first)
    builder.click("Replace")
    builder.submit("Replace secret")
    expect(secret).not_to_have_value(first)
    expect(secret).to_have_value(builder.stored("secret")["secret"])


def test_a_salesperson_makes_a_quote_that_the_buyer_accepts(builder, blind_id, sized_page):
    page = builder.page
    page.goto(f"/quotes/new?project={blind_id}")
    for number, (fabric, shown) in enumerate([("silk", "$24.39"), ("own", "Ask")], 1):
        page.get_by_label("Fabric").select_option(fabric)
        expect_total(page, shown)
        builder.click("Add to quote")
        builder.fill(page.get_by_role("group", name=f"Item {number}"), {"Label": f"Room {number}"})
    builder.fill(
        page, {"Unit price": "80,01", "Discount": "10%", "Name": "Spa", "Email": "a@b.example"}
    )
    expect(page.locator(".grand")).to_contain_text("$109.80")  # 100 less 10%, plus 22%
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Create quote").dblclick()
    builder.click("Mark as sent")
    expect(page.get_by_text("Sent", exact=True)).to_be_visible()
    assert accessibility_faults(page) == []
    assert len(builder.server.api("GET", f"/quotes?projectId={blind_id}")["quotes"]) == 1

    sized_page.goto(page.get_by_label("Link").input_value())
    expect(sized_page.get_by_text("Room 2 · Blind")).to_be_visible()
    assert accessibility_faults(sized_page) == []
    sized_page.get_by_role("button", name="Accept quote").click()
    expect(sized_page.get_by_role("status")).to_contain_text("was accepted")
    page.reload()
    expect(page.get_by_text("Accepted", exact=True)).to_be_visible()


def test_a_quote_in_the_making_is_not_offered_a_reload_after_an_upgrade(builder):
    page = builder.page
    page.route("**/widget/chunks/**", lambda route: route.fulfill(status=404))
    drawn = project(base(10), variable("Width", 600), variable("Drop", 900))
    page.goto(f"/quotes/new?project={builder.server.publish(drawn)}")
    expect(page.get_by_text("Part of this page could not be loaded.")).to_be_visible()
    expect(page.get_by_role("button", name="Reload")).to_have_count(0)
    expect_total(page, "$10.00")


def test_a_shoppers_quote_is_found_priced_revised_and_exported(builder, blind_id):
    page, name = builder.page, f"=Hotel {blind_id}"
    body = {"contact": {**CONTACT, "name": name}, "items": [item("own", quantity=2)]}
    number = builder.server.api("POST", f"/public/projects/{blind_id}/quotes", body)["quote"][
        "number"
    ]
    page.goto("/quotes")
    page.get_by_label("Search").fill(blind_id)
    expect(builder.main.get_by_role("listitem")).to_have_count(1)
    with page.expect_download() as download:
        page.get_by_role("link", name="Export CSV").click()
    assert f'"\'{name}"' in download.value.path().read_text("utf-8-sig")
    page.get_by_role("link", name=number).click()
    builder.click("Name the price")
    builder.submit("Set price", {"Unit price": "5o"})
    expect(builder.dialog.get_by_role("alert")).to_have_text("Type a price.")
    builder.submit("Set price", {"Unit price": "50"})
    expect(page.locator(".grand")).to_contain_text("$122.00")
    builder.choose(f"More for {number}", "Revise as a new quote")
    builder.fill(page, {"Discount": "20", "Discount as": "amount"})
    expect(page.locator(".grand")).to_contain_text("$97.60")
    expect(page.get_by_label("Name", exact=True)).to_have_value(name)


def test_a_revised_quote_never_shows_the_former_customers_price(builder):
    page, server = builder.page, builder.server
    customer = {"name": "Trade", "priceStrategy": "formula", "priceFormula": "orig_price * 0.8"}
    body = {
        "projectId": server.publish(project(base(10))),
        "customerId": server.api("POST", "/customers", customer)["customer"]["id"],
        "contact": CONTACT,
        "items": [{}],
    }
    page.goto(f"/quotes/new?from={server.api('POST', '/quotes', body)['quote']['id']}")
    kept = page.get_by_role("group", name="Item 1")
    expect(kept).to_contain_text("$8.00")
    held = []
    page.route("**/quotes/preview", lambda route: held.append(route), times=1)
    with page.expect_request("**/quotes/preview"):
        page.get_by_label("Customer", exact=True).clear()
    expect(page.locator(".quote-editor form")).not_to_contain_text("$8.00")
    expect(page.get_by_role("button", name="Create quote")).to_be_disabled()
    held[0].continue_()
    expect(kept).to_contain_text("$10.00")


def test_a_webhook_to_the_servers_own_machine_is_refused_beside_its_field(builder, shop):
    builder.page.goto("/webhooks")
    builder.click("New webhook")
    builder.submit("Add webhook", {"Address": f"{shop.url}/hook"})
    expect(builder.dialog).to_contain_text("a private or loopback address")
    expect(builder.dialog.get_by_label("Address")).to_have_attribute("aria-invalid", "true")


def test_the_demo_shops_cart_has_the_price_that_the_page_showed(sized_page):
    page = sized_page
    page.goto("/shop")
    page.get_by_label("Material").select_option("walnut")
    page.get_by_role("textbox", name="Width").fill("160")
    expect_total(page, "$1,223.99")
    page.get_by_role("button", name="Add to cart").click()
    cart = page.get_by_role("region", name="Cart")
    expect(cart.get_by_text("Width: 160 cm")).to_be_in_viewport()
    expect(cart.locator(".grand")).to_contain_text("$1,223.99")
    assert accessibility_faults(page) == []
    cart.get_by_role("button", name="Remove").click()
    expect(page.get_by_text("Cart (0)")).to_be_visible()
