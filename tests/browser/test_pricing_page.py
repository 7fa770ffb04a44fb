"""A pricing page's plan cards, add-ons and presets.

In the Help Desk demo, Team is 15 a user and Business 35, and there are 3 users at first.
"""

import pytest
from playwright.sync_api import expect

from cpq import demos
from tests.browser.checks import accessibility_faults, expect_total
from tests.browser.shop import made_quote, send, widget


def card(page, name):
    return page.locator('[part="plan"]').filter(has=page.get_by_role("heading", name=name))


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


@pytest.fixture
def publish(server):
    def publish_demo(demo_id="help-desk", settings=(), **changes):
        document = demos.document(demo_id) | changes
        document["settings"] |= dict(settings)
        del document["id"]
        project_id = server.api("POST", "/projects", document)["project"]["id"]
        server.api("POST", f"/projects/{project_id}/publish")
        return project_id

    return publish_demo


def test_cards_the_select_and_the_billing_switch_keep_in_step(sized_page):
    page = sized_page
    page.goto("/c/help-desk")
    expect_total(page, "$45.00")
    expect(card(page, "Team")).to_contain_text("$15.00 / user / month")
    expect(card(page, "Business")).to_contain_text("Everything in Team, plus:Inboxes: 25")
    button(page, "Choose Business").press("Enter")
    expect_total(page, "$105.00")
    expect(page.get_by_label("Plan")).to_have_value("BUSINESS")
    page.get_by_role("radio", name="Annual").check()
    expect(card(page, "Business").locator('[part="price"]')).to_have_text("$28.00 / user / month")
    expect_total(page, "$84.00")
    page.get_by_label("Plan").select_option("FREE")
    expect(button(page, "Chosen Free")).to_have_attribute("aria-pressed", "true")
    calls = page.get_by_role("row", name="Phone calls").get_by_role("cell")
    expect(calls).to_have_text(["No", "Add-on", "Add-on", "Add-on"])
    assert accessibility_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_add_ons_have_prices_quantities_and_reasons(page):
    page.set_viewport_size({"width": 1440, "height": 900})
    page.goto("/c/help-desk")
    expect_total(page, "$45.00")
    lines = page.locator('[part="breakdown"]').bounding_box()
    assert lines["y"] + lines["height"] <= page.locator(".total-bar").bounding_box()["y"]
    recording = page.get_by_role("checkbox", name="Call Recording")
    expect(recording).to_have_accessible_name(
        "Call Recording Needs Phone Line. $5.00 / user / month"
    )
    expect(recording).to_be_disabled()
    page.get_by_role("checkbox", name="Phone Line Take calls").check()
    page.get_by_role("checkbox", name="Extra Storage").check()
    page.get_by_role("group", name="Add-ons").get_by_role("button", name="More").click()
    expect_total(page, "$90.00")  # (15 + 10) * 3 + 7.5 * 2
    button(page, "Choose Free").click()
    expect_total(page, "$15.00")
    expect(page.locator('[part="notice"]')).to_contain_text("were removed")
    expect(page.get_by_role("checkbox", name="Phone Line Comes with a paid")).to_be_disabled()


def test_a_preset_sets_the_plan_and_the_add_ons(page):
    page.goto("/c/help-desk")
    button(page, "Online shop").click()
    expect_total(page, "$52.50")
    button(page, "Call centre").click()
    expect_total(page, "$150.00")  # (35 + 10 + 5) * 3
    expect(page.get_by_role("button", pressed=True)).to_have_text(
        ["Call centre", "Chosen Business"]
    )
    page.get_by_role("checkbox", name="Call Recording").uncheck()
    expect(button(page, "Call centre")).to_have_attribute("aria-pressed", "false")


def test_a_preset_of_an_ordinary_project_leaves_the_rest_alone(page, publish):
    material = demos.document("desk")["optionBlocks"][0]["id"]
    preset = {"name": "Study", "selections": {"dropdownSelections": {material: "walnut"}}}
    page.goto(f"/c/{publish('desk', presets=[preset])}")
    page.get_by_role("textbox", name="Width").fill("160")
    button(page, "Study").click()
    expect_total(page, "$1,223.99")  # (499.99 + 120 + 160 * 2.5) * 1.2


def test_contact_sales_leads_to_a_quote_for_that_plan(page, shop):
    shop.show(page, widget("help-desk"))
    page.get_by_role("radio", name="Annual").check()
    button(page, "Contact sales Enterprise").click()
    expect(page.locator('[part="item"]')).to_contain_text("Users 3 · Enterprise · Annual")
    send(page)
    assert made_quote(page)["amounts"] is None


def test_cards_follow_the_locale_and_say_why_the_total_differs(page, shop, publish):
    discounted = f"({demos.document('help-desk')['formula']}) * IF(users > 3, 0.5, 1)"
    project_id = publish(settings={"taxEnabled": True, "taxRate": 20}, formula=discounted)
    shop.show(page, widget(project_id))
    expect_total(page, "$54.00")  # 45 * 1.2
    expect(page.get_by_text("Prices are before tax.")).to_be_visible()
    expect(page.get_by_role("status")).not_to_contain_text("differs")
    button(page, "More").click()
    expect_total(page, "$36.00")  # 60 * 0.5 * 1.2
    expect(page.get_by_role("status")).to_contain_text("The total differs from the listed prices")
    page.locator("cpq-configurator").evaluate("it => it.setAttribute('locale', 'de-DE')")
    expect_total(page, "36,00 $")
    expect(card(page, "Team")).to_contain_text("15,00 $ / Nutzer / Monat")
    expect(card(page, "Enterprise")).to_contain_text("Storage: 2.000 GB")
    expect(page.get_by_role("status")).to_contain_text("weicht von den Listenpreisen ab")


def test_rules_hide_and_disable_cards(page, publish):
    small = {"when": "users < 5", "blockId": "plan"}
    rules = [
        small | {"action": "hide", "values": ["ENTERPRISE"]},
        small | {"action": "disable", "values": ["BUSINESS"], "message": "From 5 users."},
    ]
    page.goto(f"/c/{publish(rules=rules)}")
    expect(page.get_by_role("columnheader")).to_have_text(["Free", "Team", "Business"])
    expect(page.locator('[part="plan"]')).to_have_count(3)
    expect(card(page, "Business")).to_contain_text("From 5 users.")
    expect(button(page, "Choose Business")).to_be_disabled()
