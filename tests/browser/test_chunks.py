"""The widget's chunks: fetched only when needed, however a shop embeds it, and when they fail."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.checks import accessibility_faults, expect_total
from tests.browser.shop import NONCE, PROXY, ask, events, made_quote, send, widget
from tests.documents import base, project, variable

NOT_LOADED = "Part of this page could not be loaded."
PLANS = '[part="plan"]'

ONLY_A_NONCE = f"script-src 'nonce-{NONCE}'; style-src 'self'; connect-src {{server}}"
TAG_MANAGER = """
addEventListener("load", () => document.head.append(
  Object.assign(document.createElement("script"), { src: "{server}/widget/v1.js" })
));
"""
SCRIPT = 'src="{server}/widget/v1.js"></script>'
PROXIED = f'src="{PROXY}/widget/v1.js"></script>'
EMBEDDINGS = {
    "the documented policy": {
        "tag": f"<script defer {SCRIPT}",
        "policy": "default-src 'none'; style-src 'self'; script-src 'self' {server}; "
        "connect-src {server}; img-src {server}",
    },
    "a nonce": {"tag": f'<script nonce="{NONCE}" {SCRIPT}', "policy": ONLY_A_NONCE},
    "a tag manager under strict-dynamic": {
        "script": TAG_MANAGER,
        "policy": f"script-src 'nonce-{NONCE}' 'strict-dynamic'",
    },
    "Trusted Types": {
        "tag": f"<script async {SCRIPT}",
        "policy": "require-trusted-types-for 'script'; trusted-types 'none'",
    },
    "a module": {"tag": f'<script type="module" {SCRIPT}'},
    "twice": {"tag": f"<script {SCRIPT}<script async {SCRIPT}"},
    "a path prefix": {"tag": f"<script async {PROXIED}", "policy": "default-src 'self'"},
}


def chunk_requests(page):
    """A list that gains the address of each chunk that the page asks for."""
    urls = []
    page.on("request", lambda it: urls.append(it.url) if "/chunks/" in it.url else None)
    return urls


def names(urls):
    return [re.search(r"/chunks/(\w+)-", url)[1] for url in urls]


def hold(page, name):
    """A list that gains the requests for a chunk, which wait for the test to let them go."""
    held = []
    page.route(f"**/chunks/{name}-*", lambda route: held.append(route))
    return held


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def event_names(page):
    return [event["name"] for event in page.evaluate("events")]


@pytest.fixture
def boxes(server):
    """At 10 each, with no picture."""
    return server.publish(project(base(10), variable("Count", 1, key="n"), formula="@Base * n"))


def test_a_chunk_is_fetched_only_when_needed_and_once_for_a_page(page, shop, boxes):
    fetched = chunk_requests(page)
    shop.show(page, widget(boxes) * 2)
    expect_total(page, ["$10.00", "$10.00"])
    assert fetched == []
    for opener in button(page, "Request a quote").all():
        opener.click()
        button(page, "Close").click()
    assert names(fetched) == ["quote"]

    fetched.clear()
    shop.show(page, widget("desk") * 2 + widget("help-desk") * 2)
    expect_total(page, ["$959.99", "$959.99", "$45.00", "$45.00"])
    assert sorted(names(fetched)) == ["drawing", "pricing"]


@pytest.mark.parametrize("embedding", EMBEDDINGS)
def test_chunks_load_however_the_script_is_embedded(page, server, shop, embedding):
    way = {key: text.replace("{server}", server.url) for key, text in EMBEDDINGS[embedding].items()}
    shop.script_tag = way.get("tag", "")
    shop.policy = way.get("policy", shop.policy)
    shop.show(page, widget("help-desk"), script=way.get("script", ""))
    expect(page.locator(PLANS).first).to_have_css("display", "grid")
    button(page, "Contact sales Enterprise").click()
    expect(page.get_by_role("dialog")).to_have_css("width", "560px")
    expect(page.locator('[part="item"]')).to_contain_text("Enterprise")


def test_with_two_servers_scripts_the_chunks_come_from_the_one_that_draws(page, server, shop):
    fetched = chunk_requests(page)
    shop.script_tag = f"<script {PROXIED}<script {SCRIPT}".format(server=server.url)
    shop.show(page, widget("help-desk"))
    ask(page)
    expect(page.get_by_role("dialog")).to_be_visible()
    assert [url.partition("/widget/")[0] for url in fetched] == [shop.url + PROXY] * 2


def test_a_pricing_page_is_fetched_beside_its_price_and_drawn_with_it(page, shop):
    script = """addEventListener("cpq:change", ({ target }) => {
      window.plansAtChange = target.shadowRoot.querySelectorAll(".plan").length;
    })"""
    prices = []
    page.route("**/calculate", lambda route: prices.append(route))
    held = hold(page, "pricing")
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 3600)
    shop.show(page, widget("help-desk"), script=script)
    expect(page.get_by_role("status")).to_have_text("Loading…")
    with page.expect_request("**/calculate"), page.expect_request("**/chunks/pricing-*"):
        page.clock.run_for(1)
    expect(page.get_by_role("status")).to_have_text("Loading…")
    with page.expect_request_finished():
        prices[0].continue_()
    page.clock.run_for(1000)
    expect(page.get_by_role("status")).to_have_text("Loading…")
    held[0].continue_()
    expect_total(page, "$45.00")
    assert (page.evaluate("plansAtChange"), event_names(page)) == (4, ["change"])


def test_a_slow_drawing_neither_keeps_the_price_nor_moves_the_form(page, shop):
    held = hold(page, "drawing")
    shop.show(page, widget("desk"))
    width = page.get_by_role("textbox", name="Width")
    width.fill("160")
    expect_total(page, "$1,079.99")  # (499.99 + 160 * 2.5) * 1.2
    places = [width.bounding_box(), page.locator('[part="picture"]').bounding_box()]
    held[0].continue_()
    expect(page.locator(".dimension").first).to_have_text("160 cm")
    assert [width.bounding_box(), page.locator('[part="picture"]').bounding_box()] == places
    expect(width).to_be_focused()


def test_a_pricing_page_that_fails_still_sells_and_comes_on_the_next_try(page, shop):
    page.route("**/chunks/pricing-*", lambda route: route.fulfill(status=500))
    shop.show(page, widget("help-desk", locale="de"))
    expect(page.get_by_role("status")).to_contain_text("Ein Teil dieser Seite konnte nicht")
    page.get_by_label("Plan").select_option("BUSINESS")
    expect_total(page, "105,00 $")  # 3 users at 35
    assert accessibility_faults(page) == []
    assert [error["code"] for error in events(page, "error")] == ["unreachable"]

    page.unroute("**/chunks/pricing-*")
    button(page, "Erneut versuchen").press("Enter")
    expect(button(page, "Gewählt Business")).to_be_visible()
    expect(page.get_by_role("status")).to_be_focused()
    expect(page.locator('[part="error"]')).to_have_count(0)
    expect_total(page, "105,00 $")


def test_one_try_again_fetches_both_a_price_and_a_chunk(page, shop):
    page.route(re.compile("/calculate|/chunks/"), lambda route: route.abort())
    shop.show(page, widget("help-desk"))
    expect(page.locator('[part="error"]')).to_contain_text(["The price could not be fetched."])
    page.unroute_all()
    button(page, "Try again").click()
    expect_total(page, "$45.00")
    expect(page.locator(PLANS)).to_have_count(4)


@pytest.mark.parametrize("retry", ["Request a quote", "Try again"])
def test_a_dialog_that_fails_offline_says_so_and_opens_on_the_next_try(page, shop, boxes, retry):
    shop.show(page, widget(boxes))
    page.get_by_label("Count").fill("3")
    expect_total(page, "$30.00")
    page.context.set_offline(True)
    for failures in (1, 2):
        button(page, "Request a quote").press("Enter")
        expect(page.get_by_role("status")).to_contain_text(NOT_LOADED)
        assert len(events(page, "error")) == failures
    expect(button(page, "Request a quote")).to_be_focused()

    page.context.set_offline(False)
    button(page, retry).click()
    send(page)
    assert made_quote(page)["amounts"]["gross"] == "30.00"
    expect(page.get_by_text(NOT_LOADED)).to_have_count(0)


def test_contact_sales_brings_its_failure_into_view(sized_page, shop):
    page = sized_page
    page.route("**/chunks/quote-*", lambda route: route.abort())
    shop.show(page, widget("help-desk"), css="main { padding-top: 400px }")
    button(page, "Contact sales Enterprise").click()
    expect(page.get_by_text(NOT_LOADED)).to_be_in_viewport()


def test_a_dialog_that_never_comes_is_given_up(page, shop, boxes):
    hold(page, "quote")
    page.clock.install()
    shop.show(page, widget(boxes))
    ask(page)
    expect(button(page, "Request a quote")).to_have_attribute("aria-busy", "true")
    page.clock.fast_forward(15_000)
    expect(page.get_by_role("status")).to_contain_text(NOT_LOADED)
    expect(button(page, "Request a quote")).to_be_enabled()


def test_a_double_click_while_loading_opens_one_dialog_with_the_latest_price(page, shop, boxes):
    held = hold(page, "quote")
    shop.show(page, widget(boxes))
    opener = button(page, "Request a quote")
    opener.dblclick()
    expect(opener).to_have_attribute("aria-busy", "true")
    prices = []
    page.route("**/calculate", lambda route: prices.append(route), times=1)
    page.get_by_label("Count").fill("2")
    expect_total(page, "Updating…")
    opener.focus()
    (request,) = held
    request.continue_()
    expect(opener).to_have_attribute("aria-busy", "false")
    expect(page.get_by_role("dialog")).to_be_hidden()

    prices[0].continue_()
    expect(page.locator('[part="item"] strong')).to_have_text(["$20.00"])
    expect(page.get_by_label("Label")).to_be_focused()
    page.keyboard.press("Escape")
    expect(opener).to_be_focused()


@pytest.mark.parametrize("change", ["another plan", "removal"])
def test_a_dialog_that_is_no_longer_wanted_stays_shut(page, shop, change):
    held = hold(page, "quote")
    shop.show(page, widget("help-desk"))
    element = page.locator("cpq-configurator").element_handle()
    button(page, "Contact sales Enterprise").click()
    expect(page.locator('[part="total"]')).not_to_contain_text(re.compile("45|Updating"))
    if change == "removal":
        element.evaluate("it => it.remove()")
    else:
        button(page, "Choose Business").click()
        expect_total(page, "$105.00")
    held[0].continue_()
    dialog = page.wait_for_function("it => it.shadowRoot.querySelector('dialog')", arg=element)
    assert dialog.evaluate("it => [it.open, it.childElementCount]") == [False, 0]


def test_a_script_from_before_an_upgrade_offers_a_reload_that_keeps_the_choices(
    page, server, shop, boxes
):
    old = re.sub(r"quote-\w+\.js", "quote-000000000000.js", server.fetch("/widget/v1.js").decode())
    cached = {"body": old, "content_type": "text/javascript"}
    page.route("**/v1.js", lambda route: route.fulfill(**cached), times=1)
    shop.show(page, widget(boxes), path="/product#reviews")
    page.get_by_label("Count").fill("3")
    expect_total(page, "$30.00")
    ask(page)
    expect(page.get_by_role("status")).to_contain_text("This page is out of date.")
    with page.expect_event("load"):
        button(page, "Reload").click()
    ask(page)
    expect(page.locator('[part="item"]')).to_contain_text("$30.00")
