"""Adding to a cart, from a shop on another origin."""

import time

import jwt
import pytest
from playwright.sync_api import expect

from tests.browser.checks import expect_total
from tests.browser.shop import ask, events, form, made_quote, send, widget
from tests.documents import base, option, project, rule, variable

FIELD = "new FormData(document.forms[0]).get('price')"


@pytest.fixture
def boxes(server):
    """At 10 each, up to 9. Nine are on request."""
    rules = [rule("n == 9", "on-request")]
    blocks = base(10), variable("Count", 1, key="n", max=9)
    return server.publish(project(*blocks, formula="@Base * n", rules=rules))


def signed_gross(server, token):
    return server.api("POST", "/price-tokens/verify", {"token": token})["amounts"]["gross"]


def press(page, name="Add to cart"):
    """As a shopper can, even where the button looks disabled."""
    page.get_by_role("button", name=name).first.dispatch_event("click")


def test_the_event_has_a_token_for_the_price_on_show(sized_page, server, shop):
    page = sized_page
    shop.show(page, widget("desk"))
    page.get_by_label("Material").select_option("walnut")
    page.get_by_role("textbox", name="Width").fill("160")
    expect_total(page, "$1,223.99")  # (499.99 + 120 + 160 * 2.5) * 1.2
    page.get_by_role("button", name="Add to cart").dblclick(delay=100)
    expect(page.get_by_text("Added to the cart.")).to_be_in_viewport()
    (added,) = events(page, "add-to-cart")
    assert signed_gross(server, added["token"]) == "1223.99"


def test_the_token_is_for_the_whole_term(page, server, shop):
    shop.show(page, widget("backup", configuration='{"billingPeriod": "yearly"}'))
    page.get_by_role("button", name="Add to cart").click()
    expect(page.get_by_text("Added to the cart.")).to_be_visible()
    assert signed_gross(server, events(page, "add-to-cart")[0]["token"]) == "540.00"


@pytest.mark.parametrize(("button", "action"), [("Add to cart", None), ("Buy now", ["buy"])])
def test_either_button_submits_the_token(sized_page, server, shop, boxes, button, action):
    page = sized_page
    shop.show(page, form(widget(boxes, name="price"), widget("backup", name="plan")))
    page.get_by_label("Count").fill("3")
    expect_total(page, ["$30.00", "$50.00"])
    page.get_by_role("button", name=button).first.click()
    page.wait_for_url("**/cart")
    (order,) = shop.orders
    assert order.get("action") == action
    assert [signed_gross(server, order[name][0]) for name in ("price", "plan")] == [
        "30.00",
        "50.00",
    ]


def test_a_shops_script_hears_one_submit_and_can_cancel_the_event(page, shop, boxes):
    script = f"""
        window.seen = [];
        addEventListener("cpq:add-to-cart", (event) => event.preventDefault());
        document.addEventListener("submit", (event) => {{
          event.preventDefault();
          seen.push({FIELD});
        }});
    """
    shop.show(page, form(widget(boxes, name="price")), script=script)
    page.get_by_role("button", name="Add to cart").click()
    page.wait_for_function("() => events.some(it => it.name == 'add-to-cart')")
    for count in (1, 2):
        page.get_by_role("button", name="Buy now").click()
        page.wait_for_function("(count) => seen.length == count", arg=count)
    assert len({*page.evaluate("seen"), events(page, "add-to-cart")[0]["token"]}) == 3


def test_the_field_holds_the_shown_price_or_nothing(page, server, shop, boxes):
    shop.show(page, form(widget(boxes, name="price")))
    page.get_by_label("Count").fill("2")
    expect_total(page, "$20.00")
    assert signed_gross(server, page.wait_for_function(f"() => {FIELD}").json_value()) == "20.00"

    def expect_nothing_to_buy(count, total):
        page.get_by_label("Count").fill(count)
        assert page.evaluate(FIELD) is None
        expect_total(page, total)
        expect(page.get_by_role("button", name="Add to cart")).to_be_disabled()
        assert not page.evaluate("document.forms[0].checkValidity()")
        page.evaluate("document.forms[0].noValidate = true")
        press(page)
        press(page, "Buy now")
        assert page.evaluate(FIELD) is None

    expect_nothing_to_buy("10", "No price yet")
    expect_nothing_to_buy("9", "Price on request")
    page.route("**/calculate", lambda route: route.fulfill(status=503), times=1)
    expect_nothing_to_buy("3", "No price yet")
    page.route("**/calculate", lambda _route: None)
    expect_nothing_to_buy("4", "Updating…")
    assert (shop.orders, events(page, "add-to-cart")) == ([], [])


def test_an_expired_token_is_withheld_and_replaced(page, shop, boxes):
    shop.show(page, form(widget(boxes, name="price")))
    first = page.wait_for_function(f"() => {FIELD}").json_value()
    oversleep = f"() => {{ const now = Date.now; Date.now = () => now() + 864e5; return {FIELD} }}"
    assert page.evaluate(oversleep) is None
    assert page.wait_for_function(f"() => {FIELD}").json_value() != first


@pytest.mark.parametrize("button", ["Add to cart", "Buy now"])
def test_a_new_price_is_shown_before_anything_is_added(page, server, shop, boxes, button):
    shop.show(page, form(widget(boxes, name="price")))
    page.wait_for_function(f"() => {FIELD}")
    server.api("PUT", f"/projects/{boxes}/pricing-blocks/base", {"basePrice": 12})
    server.api("POST", f"/projects/{boxes}/publish")
    page.get_by_role("button", name=button).click()
    expect(page.get_by_role("status")).to_contain_text("The price has changed.")
    expect_total(page, "$12.00")
    assert (shop.orders, events(page, "add-to-cart")) == ([], [])
    page.get_by_role("button", name=button).click()
    page.wait_for_url("**/cart")
    assert signed_gross(server, shop.orders[0]["price"][0]) == "12.00"


def hide_sage(server, project_id):
    server.api("POST", f"/projects/{project_id}/rules", rule("true", "hide", "colour", "sage"))
    server.api("POST", f"/projects/{project_id}/publish")


@pytest.mark.parametrize("colour", ["sage", "white"])
def test_a_choice_that_a_publish_hides_is_shown_before_anything_is_added(
    page, server, shop, colour
):
    blind = server.publish(project(base(10), option("Colour", "white", "sage")))
    shop.show(page, widget(blind))
    page.get_by_label("Colour").select_option(colour)
    expect(page.get_by_role("button", name="Add to cart")).to_be_enabled()
    hide_sage(server, blind)
    page.get_by_role("button", name="Add to cart").click()
    if colour == "sage":
        expect(page.get_by_role("status")).to_contain_text("The product has changed.")
        expect(page.get_by_label("Colour")).to_have_value("white")
        assert events(page, "add-to-cart") == []
        page.get_by_role("button", name="Add to cart").click()
    expect(page.get_by_text("Added to the cart.")).to_be_visible()
    (added,) = events(page, "add-to-cart")
    claims = server.api("POST", "/price-tokens/verify", {"token": added["token"]})
    assert claims["choices"] == [{"name": "Colour", "value": "white"}]


def test_a_choice_that_a_publish_hides_is_shown_before_it_is_quoted(page, server, shop):
    blind = server.publish(project(base(10), option("Colour", "sage", "white")))
    shop.show(page, widget(blind))
    ask(page)
    expect(page.locator('[part="item"]')).to_contain_text("sage")
    hide_sage(server, blind)
    send(page)
    expect(page.get_by_role("dialog")).to_contain_text("The product has changed.")
    expect(page.locator('[part="item"]')).to_contain_text("white")
    assert events(page, "quote") == []
    page.get_by_role("button", name="Send request").click()
    assert made_quote(page)["items"][0]["choices"] == [{"name": "Colour", "value": "white"}]


def test_a_token_that_fails_or_comes_after_a_change_adds_nothing(sized_page, server, shop, boxes):
    page = sized_page
    shop.show(page, widget(boxes))
    add = page.get_by_role("button", name="Add to cart")
    page.route("**/price-token", lambda route: route.abort(), times=1)
    add.click()
    expect(page.get_by_text("That did not go through.")).to_be_visible()
    assert [error["code"] for error in events(page, "error")] == ["unreachable"]

    held = []
    page.route("**/price-token", lambda route: held.append(route), times=1)
    add.click()
    press(page)
    page.get_by_label("Count").fill("2")
    expect_total(page, "$20.00")
    held[0].continue_()
    add.click()
    expect(page.get_by_text("Added to the cart.")).to_be_visible()
    assert [signed_gross(server, it["token"]) for it in events(page, "add-to-cart")] == ["20.00"]


def test_a_customer_gets_their_own_price_and_an_expired_sign_in_none(page, server, shop, boxes):
    customer = {"name": "Trade", "priceStrategy": "formula", "priceFormula": "orig_price * 0.8"}
    customer_id = server.api("POST", "/customers", customer)["customer"]["id"]
    secret = server.api("GET", f"/projects/{boxes}/secret")["secret"]

    def signed_in(seconds):
        claims = {"aud": "cpq:customer", "sub": customer_id, "exp": int(time.time()) + seconds}
        return jwt.encode(claims, secret)

    shop.show(page, widget(boxes, customer_token=signed_in(600)))
    expect_total(page, "$8.00")
    page.get_by_role("button", name="Add to cart").click()
    expect(page.get_by_text("Added to the cart.")).to_be_visible()
    assert signed_gross(server, events(page, "add-to-cart")[0]["token"]) == "8.00"
    ask(page)
    send(page)
    assert made_quote(page)["amounts"]["gross"] == "8.00"
    page.keyboard.press("Escape")

    set_token = "(it, token) => it.setAttribute('customer-token', token)"
    page.locator("cpq-configurator").evaluate(set_token, signed_in(-600))
    expect(page.get_by_text("Your sign-in is no longer valid.")).to_be_visible()
    expect_total(page, "No price yet")


def test_a_kept_item_follows_the_customer(page, server, shop, boxes):
    customer = {"name": "Trade", "priceStrategy": "formula", "priceFormula": "orig_price * 0.8"}
    customer_id = server.api("POST", "/customers", customer)["customer"]["id"]
    claims = {"aud": "cpq:customer", "sub": customer_id, "exp": int(time.time()) + 600}
    token = jwt.encode(claims, server.api("GET", f"/projects/{boxes}/secret")["secret"])
    shop.show(page, widget(boxes, customer_token=token))
    ask(page)
    page.get_by_role("button", name="Add another item").click()
    page.get_by_label("Count").fill("2")
    element, prices = page.locator("cpq-configurator"), page.locator('[part="item"] strong')
    element.evaluate("(it) => it.removeAttribute('customer-token')")
    expect_total(page, "$20.00")
    ask(page)
    expect(prices).to_have_text(["$10.00", "$20.00"])
    element.evaluate("(it, token) => it.setAttribute('customer-token', token)", token)
    expect(prices).to_have_text(["$8.00", "$16.00"])
    send(page)
    assert made_quote(page)["amounts"]["gross"] == "24.00"
