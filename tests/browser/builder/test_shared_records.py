"""Pages outside a project's draft save only what was changed, and only when asked to."""

from playwright.sync_api import expect

from tests.browser.checks import accessibility_faults
from tests.documents import base, option, project, variable

PLAN = project(
    base(10),
    variable("Seats", 1),
    variable("Sites", 1),
    option("Tier", "basic", "pro"),
    option("Region", "east", "west"),
    formula="@Base * seats + sites",
)


def come_back(page):
    page.evaluate("dispatchEvent(new Event('focus'))")


def open_customer(builder):
    usage = {"projectId": builder.server.publish(PLAN), "variables": {"seats": 5, "Sites": 2}}
    customer = builder.server.api("POST", "/customers", {"name": "Mill", **usage})["customer"]
    path = f"/customers/{customer['id']}"
    builder.page.goto(path)
    expect(builder.page.get_by_label("Sites")).to_have_value("2")
    return path


def test_saving_a_customer_keeps_and_shows_newer_usage(builder):
    page, api, path = builder.page, builder.server.api, open_customer(builder)
    total = page.get_by_role("row", name="Total")
    tier = {"dropdownSelections": {"tier": "pro"}}
    api("PUT", path, {"variables": {"seats": 40, "Sites": 2}, "selections": tier})
    builder.fill(page, {"Name": "Old Mill", "Sites": "3", "Region": "west"})
    builder.click("Save")
    expect(total).to_contain_text("$403.00")
    expect(page.get_by_label("Seats")).to_have_value("40")
    chosen = api("GET", path)["customer"]["selections"]["dropdownSelections"]
    assert chosen == {"tier": "pro", "region": "west"}

    api("PATCH", path, {"variables": {"Sites": 7}})  # what was saved once is not sent again
    builder.fill(page, {"Seats": ""})
    builder.click("Save")
    expect(total).to_contain_text("$17.00")


def test_coming_back_to_a_customer_shows_newer_values_beside_what_was_typed(builder):
    page, path = builder.page, open_customer(builder)
    builder.fill(page, {"Sites": "3"})
    page.route("**/api/v1/customers/*", lambda route: route.abort(), times=1)
    with page.expect_event("requestfailed"):
        come_back(page)
    builder.server.api("PATCH", path, {"variables": {"seats": 40}})
    come_back(page)
    expect(page.get_by_label("Seats")).to_have_value("40")
    expect(page.get_by_label("Sites")).to_have_value("3")


def test_a_group_and_an_entry_keep_what_someone_else_changed(builder):
    page, api = builder.open(PLAN).page, builder.server.api
    group = api("POST", "/customer-groups", {"name": "Millers"})["group"]["id"]
    entries = f"/projects/{builder.id}/price-entries"
    entry = {"id": "e", "code": "pricelist", "priceFormula": "seats * 9", "groupId": group}
    api("POST", entries, entry)
    page.goto("/customers")
    builder.click("Change Millers")
    api("PUT", f"/customer-groups/{group}", {"priceStrategy": "highest"})
    builder.submit("Save", {"Name": "Grinders"})
    expect(builder.main.get_by_role("listitem").filter(has_text="Grinders")).to_contain_text(
        "The highest price"
    )

    page.goto(f"/projects/{builder.id}/customers")
    builder.click("Change the price for Everyone in group Grinders")
    api("PUT", f"{entries}/e", {"priceFormula": "seats * 8"})
    builder.submit("Save", {"Last day": "2099-01-01"})
    expect(builder.dialog).to_have_count(0)
    stored = api("GET", f"{entries}/e")["entry"]
    assert (stored["priceFormulaText"], stored["validTo"]) == ("seats * 8", "2099-01-01")


def test_arrow_keys_pick_a_role_and_only_the_button_saves_it(builder):
    page, api = builder.page, builder.server.api
    api("POST", "/users", {"name": "Clerk", "email": "clerk@example.com", "role": "salesperson"})

    def stored_role():
        return next(
            user["role"] for user in api("GET", "/users")["users"] if user["name"] == "Clerk"
        )

    page.goto("/team")
    page.get_by_label("Role of Clerk").focus()
    builder.type("<ArrowDown>", "<ArrowDown>")
    expect(builder.main).to_contain_text("Also manages the team")
    assert (stored_role(), accessibility_faults(page)) == ("salesperson", [])
    builder.type("<ArrowUp>", "<Tab>", "<Enter>")
    expect(page.get_by_text("The role of Clerk is saved.")).to_be_visible()
    assert stored_role() == "editor"
