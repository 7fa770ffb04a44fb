"""Choices in a page's address: copied links, reloads and the Back button."""

import base64
import json

import pytest
from playwright.sync_api import expect

from tests.browser.checks import expect_total
from tests.browser.shop import widget
from tests.documents import base, option, project, rule, table, variable

SHELF = project(
    base(100),
    option("Wood", "oak", "ash"),
    option("Note", type="text-input"),
    variable("N", 1),
    table("T", ["@wood"], [("oak", 0), ("ash", 25)]),
    formula="(@Base + @T) * n",
)


def blind(width=100, action="hide"):
    """Above a width of 200 there is no chain, so the motor is forced."""
    return project(
        base(71),
        variable("Width", width),
        option("Drive", "chain", "motor", "crank"),
        option("Note", type="text-input"),
        table("T", ["@drive"], [("chain", 0), ("motor", 129), ("crank", 20)]),
        rules=[
            rule("width > 200", action, "drive", "chain", "crank"),
            rule("width > 200", "hide", "note"),
        ],
    )


def set_width(page, width, total):
    page.get_by_label("Width").fill(str(width))
    expect_total(page, total)


def test_the_hosted_page_keeps_the_choices_through_a_reload_and_going_back(page, server):
    page.goto(f"/c/{server.publish(SHELF)}")
    page.get_by_label("Wood").select_option("ash")
    page.get_by_label("Note").fill("Żółć & 100% 🌲")
    page.get_by_label("N", exact=True).fill("2")
    expect_total(page, "$250.00")
    assert page.evaluate("history.length") == 2  # the blank page and this one
    page.reload()
    expect_total(page, "$250.00")
    page.goto("/c/backup")
    page.go_back()
    expect_total(page, "$250.00")
    expect(page.get_by_label("Note")).to_have_value("Żółć & 100% 🌲")


def test_a_link_restores_its_own_widget_and_keeps_the_shops_address(open_page, server, shop):
    page = open_page(permissions=["clipboard-read", "clipboard-write"])
    twice = widget(server.publish(SHELF)) * 2
    shop.show(page, twice, path="/product?q=a%20b&flag#reviews")
    expect_total(page, ["$100.00", "$100.00"])  # until both are drawn, the last may be the first
    page.get_by_label("Wood").last.select_option("ash")
    expect_total(page, ["$100.00", "$125.00"])
    page.get_by_role("button", name="Copy link").last.click()
    expect(page.get_by_text("Link copied")).to_be_visible()
    assert page.url == f"{shop.url}/product?q=a%20b&flag#reviews"
    link = page.evaluate("navigator.clipboard.readText()")
    assert link.startswith(f"{shop.url}/product?q=a%20b&flag&cpq.")
    assert link.endswith("#reviews")
    page.goto(link)
    expect_total(page, ["$100.00", "$125.00"])


def test_an_old_link_keeps_what_were_defaults_and_says_what_is_gone(page, server, shop):
    project_id = server.publish(SHELF)
    shop.show(page, widget(project_id), script="delete Navigator.prototype.clipboard")
    page.get_by_role("button", name="Copy link").click()
    link = page.get_by_role("textbox", name="Copy link").input_value()
    changed = project(base(100), option("Wood", "elm"), variable("N", 7), formula="@Base * n")
    server.api("PUT", f"/projects/{project_id}", changed)
    server.api("POST", f"/projects/{project_id}/publish")
    page.goto(link)
    expect_total(page, "$100.00")
    expect(page.get_by_text("Some of the choices are no longer offered.")).to_be_visible()


def test_a_mangled_link_opens_the_defaults_and_says_so(page):
    page.goto("/c/backup?cpq.backup=eyJzZWxlY3")
    expect_total(page, "$50.00")
    expect(page.locator('[part="notice"]')).to_be_visible()


@pytest.mark.parametrize("action", ["hide", "disable"])
def test_what_a_rule_forced_is_not_the_shoppers_own_after_a_reload(page, server, action):
    page.goto(f"/c/{server.publish(blind(action=action))}")
    set_width(page, 250, "$200.00")
    page.reload()
    set_width(page, 100, "$71.00")
    page.reload()
    set_width(page, 250, "$200.00")  # nor is the default, which a disable rule would refuse


def test_a_choice_that_a_rule_hid_comes_back_in_a_shared_link(page, open_page, server):
    page.goto(f"/c/{server.publish(blind())}")
    page.get_by_label("Drive").select_option("crank")
    page.get_by_label("Note").fill("Kitchen")
    set_width(page, 250, "$200.00")
    other = open_page()
    other.goto(page.url)
    expect(other.get_by_text("crank: Not available with these choices.")).to_be_visible()
    set_width(other, 100, "$91.00")
    expect(other.get_by_label("Note")).to_have_value("Kitchen")


def test_a_link_holds_to_a_default_that_has_changed_but_not_to_what_that_forced(page, server):
    project_id = server.publish(blind(width=250))
    page.add_init_script("delete Navigator.prototype.clipboard")
    page.goto(f"/c/{project_id}")
    page.get_by_role("button", name="Copy link").click()
    link = page.get_by_role("textbox", name="Copy link").input_value()
    server.api("PUT", f"/projects/{project_id}", blind(width=100))
    server.api("POST", f"/projects/{project_id}/publish")
    page.goto(link)
    expect_total(page, "$200.00")
    set_width(page, 100, "$71.00")


def test_a_change_that_got_no_reply_keeps_nothing_that_was_forced_before_it(page, server):
    page.goto(f"/c/{server.publish(blind())}")
    set_width(page, 250, "$200.00")
    page.route("**/calculate", lambda route: route.abort())
    set_width(page, 100, "No price yet")
    page.unroute_all()
    page.reload()
    expect_total(page, "$71.00")


def test_in_a_link_that_marks_no_defaults_every_value_is_chosen(page, server):
    project_id = server.publish(blind())
    choices = {
        "selections": {"dropdownSelections": {"drive": "motor"}},
        "variables": {"width": "250"},
    }
    encoded = base64.urlsafe_b64encode(json.dumps(choices).encode()).decode().rstrip("=")
    page.goto(f"/c/{project_id}?cpq.{project_id}={encoded}")
    expect(page.get_by_label("Width")).to_have_value("250")
    set_width(page, 100, "$200.00")
