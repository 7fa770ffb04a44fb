"""The widget's controls and its total, on a product's own page."""

import pytest
from playwright.sync_api import expect

from tests.browser.checks import expect_total
from tests.documents import base, option, project, rule, table, variable


def visit(page, server, document):
    project_id = server.publish(document)
    page.goto(f"/c/{project_id}")
    return project_id


def test_a_default_that_costs_extra_is_in_the_first_price_and_after_going_back(page, server):
    wood = option("Wood", "oak", "ash", defaultValue="ash")
    visit(page, server, project(base(100), wood, table("T", ["@wood"], [("oak", 0), ("ash", 25)])))
    expect_total(page, "$125.00")
    page.goto("/c/desk")
    page.go_back()
    expect_total(page, "$125.00")
    expect(page.get_by_label("Wood")).to_have_value("ash")


@pytest.mark.parametrize(
    ("locale", "readings"),
    [
        (
            "en_US",
            {
                "0.7": "$700.00",
                "2,4": "$2,400.00",
                "35 1/2": "$35,500.00",
                "1,200": "$1,200,000.00",
            },
        ),
        ("es_ES", {"0.225": "225,00 US$", "1,250": "1.250,00 US$", "1.250": "1.250.000,00 US$"}),
    ],
)
def test_numbers_are_read_as_people_type_them(page, server, locale, readings):
    length = variable("Length", "0.5", min="0.1", step="0.005")
    visit(page, server, project(length, formula="length * 1000", locale=locale))
    for typed, shown in readings.items():
        page.get_by_label("Length").fill(typed)
        expect_total(page, shown)


def test_inches_may_be_typed_with_a_fraction_and_their_sign(page, server):
    visit(page, server, project(variable("Width", 30, unit="in"), formula="width"))
    for typed, shown in {'35 1/2"': "$35.50", "20¼": "$20.25", "12 in": "$12.00"}.items():
        page.get_by_label("Width").fill(typed)
        expect_total(page, shown)


def test_a_tenth_on_the_step_is_accepted_and_what_is_no_number_is_not(page, server):
    visit(page, server, project(variable("X", "0.5", min="0.5", max=9, step="0.1"), formula="x"))
    for typed in ("NaN", "Infinity", "", "1.2.3"):
        page.get_by_role("textbox", name="X").fill("0.7")
        expect_total(page, "$0.70")
        page.get_by_role("textbox", name="X").fill(typed)
        expect(page.get_by_text("Type a number.")).to_be_visible()
        expect_total(page, "No price yet")


def test_a_fraction_with_no_exact_decimal_says_so(page, server):
    visit(page, server, project(variable("Width", 30, unit="in"), formula="width"))
    for typed in ("35 1/3", "35⅓ in", '35-2/7"'):
        page.get_by_label("Width").fill("35 1/2")
        expect_total(page, "$35.50")
        page.get_by_label("Width").fill(typed)
        expect(page.get_by_text("This fraction has no exact decimal.")).to_be_visible()
        expect_total(page, "No price yet")
    page.get_by_label("Width").fill("35 1/0")
    expect(page.get_by_text("Type a number.")).to_be_visible()


def test_a_size_beyond_the_grid_offers_the_nearest(page, server):
    visit(
        page, server, project(variable("Width", 500, unit="mm"), table("T", ["width"], [(900, 40)]))
    )
    page.get_by_label("Width").fill("950")
    expect_total(page, "No price yet")
    page.get_by_role("button", name="Use 900 mm").press("Enter")
    expect(page.get_by_label("Width")).to_be_focused()
    expect_total(page, "$40.00")


def test_a_required_option_waits_for_the_shopper_while_the_rules_still_apply(page, server):
    options = option("Wood", "oak", required=True), option("Wax", "yes")
    visit(page, server, project(base(5), *options, rules=[rule('@Wood != "oak"', "hide", "wax")]))
    expect_total(page, "No price yet")
    expect(page.get_by_label("Wax")).to_be_hidden()
    page.get_by_label("Wood").select_option("oak")
    expect_total(page, "$5.00")
    expect(page.get_by_label("Wax")).to_be_visible()


def test_a_choice_that_a_rule_takes_away_is_named_and_outlasts_a_slip(page, server):
    drive = option("Drive", "manual", "motor", "solar")
    rules = [rule("width > 2000", "hide", "drive", "motor")]
    visit(page, server, project(variable("Width", 900), drive, formula="width", rules=rules))
    page.get_by_label("Width").fill("wide")
    expect_total(page, "No price yet")
    expect(page.get_by_label("Drive")).to_have_value("manual")
    page.get_by_label("Width").fill("1000")
    page.get_by_label("Drive").select_option("motor")
    page.get_by_label("Width").fill("2100")
    expect(page.get_by_text("motor: Not available with these choices.")).to_be_visible()
    expect(page.get_by_label("Drive")).to_have_value("manual")


def test_a_late_reply_never_replaces_a_newer_price(page, server):
    visit(page, server, project(variable("N", 1), formula="n"))
    expect_total(page, "$1.00")
    held = []
    page.route("**/calculate", lambda route: held.append(route), times=1)
    page.get_by_label("N").fill("2")
    expect_total(page, "Updating…")
    page.get_by_label("N").fill("3")
    expect_total(page, "$3.00")
    with page.expect_request_finished():
        held[0].continue_()
    page.evaluate("new Promise(requestAnimationFrame)")
    expect_total(page, "$3.00")


def test_no_price_is_shown_while_the_server_cannot_be_reached(page, server):
    visit(page, server, project(variable("N", 1), formula="n"))
    expect_total(page, "$1.00")
    page.route("**/calculate", lambda route: route.abort(), times=1)
    page.get_by_label("N").fill("2")
    expect_total(page, "No price yet")
    page.get_by_role("button", name="Try again").click()
    expect_total(page, "$2.00")


def test_a_publish_brings_its_new_controls_to_an_open_page(page, server):
    project_id = visit(page, server, project(variable("N", 1), formula="n"))
    expect_total(page, "$1.00")
    server.api("POST", f"/projects/{project_id}/option-blocks", option("Wood", "oak"))
    server.api("POST", f"/projects/{project_id}/publish")
    page.get_by_label("N").fill("2")
    expect(page.get_by_label("Wood")).to_be_visible()
    expect_total(page, "$2.00")


def test_a_choice_that_a_publish_has_removed_is_dropped_with_a_notice(page, server):
    project_id = visit(page, server, project(base(5), option("Wood", "oak", "ash")))
    expect_total(page, "$5.00")
    server.api("PUT", f"/projects/{project_id}/option-blocks/wood", option("Wood", "oak", "elm"))
    server.api("POST", f"/projects/{project_id}/publish")
    page.get_by_label("Wood").select_option("ash")
    expect(page.get_by_text("no longer offered")).to_be_visible()
    expect(page.get_by_role("option")).to_have_text(["oak", "elm"])


def test_names_are_only_ever_text(page, server):
    markup = '<img src=x onerror="throw 1">'
    named = {**option("A", markup), "name": markup, "id": "constructor"}
    visit(page, server, {**project(base(1), named), "name": markup})
    expect(page.get_by_role("heading")).to_have_text(markup)
    expect(page.get_by_label(markup)).to_have_value(markup)
    expect(page.locator("img")).to_have_count(0)
