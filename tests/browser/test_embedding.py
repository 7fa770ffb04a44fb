"""The widget in a shop's page: its size, its origins, its styles and the keyboard."""

import gzip
import json

import pytest
from playwright.sync_api import expect

from tests.browser.checks import accessibility_faults, expect_total
from tests.browser.shop import widget
from tests.documents import base, project
from tests.pictures import picture

HOSTILE_CSS = """
html { font-size: 40px }
* { color: red !important; font: 60px/3 cursive !important; letter-spacing: 9px !important;
    text-transform: uppercase !important; text-align: right !important; white-space: pre }
button, input, select, label, svg, dialog, p, table { display: none !important }
"""


def test_the_script_is_within_25_kb_gzipped(server):
    assert len(gzip.compress(server.fetch("/widget/v1.js"), 6)) <= 25_000


def test_widgets_on_another_origin_price_only_what_is_allowed_there(page, server, shop):
    server.api("GET", "/projects")
    url = json.loads(server.fetch("/api/v1/pictures", picture()))["picture"]["url"]
    ours = server.publish({**project(base(5), allowedOrigins=[shop.url]), "imageUrl": url})
    theirs = server.publish(project(base(7), allowedOrigins=["https://shop.example"]))
    shop.show(page, widget(ours) + widget(theirs) + widget("backup"))
    expect_total(page, ["$5.00", "No price yet", "$50.00"])
    expect(page.locator("img").first).to_have_js_property("naturalWidth", 8)


def test_the_shops_styles_change_nothing_inside(page, shop):
    def looks(css):
        shop.show(page, widget("pergola"), css=css)
        expect_total(page, "£1,490.00")
        return page.locator(".configurator").screenshot()

    assert looks(HOSTILE_CSS) == looks("")


@pytest.mark.parametrize(
    ("buttons", "shown"),
    [
        ({}, ["Add to cart", "Request a quote", "Copy link"]),
        ({"buttons": "cart"}, ["Add to cart"]),
        ({"buttons": "none"}, []),
    ],
)
def test_a_shop_picks_the_buttons(page, server, shop, buttons, shown):
    shop.show(page, widget(server.publish(project(base(5))), **buttons))
    expect_total(page, "$5.00")
    expect(page.get_by_role("button")).to_have_text(shown)


def test_the_hosted_page_has_no_cart(page, server):
    page.goto(f"/c/{server.publish(project(base(5)))}")
    expect(page.get_by_role("button")).to_have_text(["Request a quote", "Copy link"])


def test_text_is_readable_on_any_accent(page, server, shop):
    accents = ["#ffe600", "white", "black", "#777", "#757575", "red", "rgb(0 160 90)", "navy"]
    project_id = server.publish(project(base(5)))
    css = "".join(f"#w{i} {{ --cpq-accent: {accent} }}" for i, accent in enumerate(accents))
    shop.show(page, "".join(widget(project_id, id=f"w{i}") for i in range(len(accents))), css=css)
    expect_total(page, ["$5.00"] * len(accents))
    add = page.get_by_role("button", name="Add to cart").first
    expect(add).to_have_css("background-color", "rgb(255, 230, 0)")
    assert accessibility_faults(page) == []


def test_the_keyboard_alone_configures_and_no_control_hides_behind_the_total(open_page, shop):
    page = open_page(viewport={"width": 375, "height": 667})
    shop.show(page, widget("desk"))
    expect_total(page, "$959.99")
    for key in ["Tab", "Tab", "ArrowRight", "Tab", "ArrowDown", "Tab", "ArrowRight"]:
        page.keyboard.press(key)
    # (499.99 + 130 * 2.5 + 120 for walnut + 45 for the trestle) * 1.2
    expect(page.get_by_role("status")).to_have_text("Total $1,187.99")
    for _ in range(8):
        page.keyboard.press("Tab")
        box = page.locator("cpq-configurator :focus").bounding_box()
        assert box["y"] + box["height"] <= page.get_by_role("status").bounding_box()["y"]
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Add to cart")).to_be_focused()
