"""Customers, their prices, billing periods and the history, in the builder."""

from playwright.sync_api import expect

from tests.browser.checks import accessibility_faults
from tests.documents import base, project, variable

SEATS = project(base(10), variable("Seats", 10), formula="@Base * seats")


def add_customer(builder, name):
    return builder.server.api("POST", "/customers", {"name": name})["customer"]["id"]


def pick(scope, label, name):
    scope.get_by_label(label, exact=True).fill(name[:-1].lower())
    scope.get_by_role("button", name=name).click()


def test_a_customers_price_is_entered_and_the_preview_says_why_it_wins(builder):
    add_customer(builder, "Boatyard")
    page = builder.open(SEATS, "customers").page
    builder.click("New price")
    builder.submit("Add price", {"Price": "85"})
    expect(builder.dialog).to_contain_text("Choose the customer.")
    pick(builder.dialog, "Customer", "Boatyard")
    builder.submit("Add price")
    expect(builder.dialog).to_contain_text("a flat price would be charged for any choice")
    assert accessibility_faults(page) == []
    builder.submit("Add price", {"Price": "8.5 * seats"})
    expect(builder.main.get_by_role("listitem")).to_contain_text("Boatyard")
    builder.expect_total("$100.00")

    pick(builder.preview, "Price as", "Boatyard")
    builder.expect_total("$85.00")
    expect(builder.preview.get_by_role("row", name="customer_price")).to_contain_text("Won")
    builder.fill(builder.main, {"Strategy": "formula", "Customer formula": "pricelist - 1"})
    expect(builder.preview).to_contain_text("The formula needs pricelist, which has no price.")
    builder.expect_total("$100.00")
    builder.fill(builder.main, {"If it fails, or gives 0 or less": "lowest"})
    builder.expect_total("$85.00")
    assert accessibility_faults(page) == []
    builder.click("Delete the price for Boatyard")
    builder.submit("Delete price")
    builder.expect_total("$100.00")


def test_an_edit_that_would_break_a_price_entry_is_held_back_and_says_why(builder):
    builder.open(project(base(10), variable("Seats", 2), formula="@Base"))
    entry = {"code": "pricelist", "price": 5}
    builder.server.api("POST", f"/projects/{builder.id}/price-entries", entry)
    builder.text.fill("@Base * seats")
    expect(builder.main).to_contain_text("This would break the pricelist entry")
    assert builder.stored("pricing-formula")["formula"] == "@Base"


def test_a_reseller_gets_a_group_a_key_and_a_customer_on_a_plan(builder):
    page = builder.page
    plan_id = builder.server.publish({**SEATS, "name": "Seat plan"})
    page.goto("/customers")
    builder.click("New group")
    own_price = {"Which price applies": "formula", "Price formula": "orig_price * 0.9"}
    builder.submit("Add group", {"Name": "Agents", **own_price, "Seat plan": True})
    builder.click("New customer")
    builder.submit("Add customer", {"Name": "Bakery", "Id": "bakery"})
    expect(page.get_by_role("heading", name="Bakery")).to_be_visible()
    builder.fill(page, {"Group": "Agents", "Plan": plan_id, "Seats": "25"})
    builder.click("Save")
    expect(page.get_by_role("row", name="Total")).to_contain_text("$225.00")
    assert accessibility_faults(page) == []

    builder.go("API keys")
    builder.click("New key")
    builder.submit("Create key", {"Name": "Agent", "For a reseller": "Agents"})
    headers = {"Authorization": f"Bearer {builder.dialog.get_by_label('API key').input_value()}"}
    listed = page.request.get("/api/v1/projects", headers=headers).json()["projects"]
    assert [one["id"] for one in listed] == [plan_id]


def test_billing_periods_are_set_up_and_switched_in_the_preview(builder):
    page = builder.open(project(base(30)), "settings").page
    builder.click("Sell by the month and the year")
    builder.fill(page, {"Factor of Yearly": "0,9"})
    builder.expect_status("Saved")
    builder.preview.get_by_role("radio", name="Yearly").check()
    builder.expect_total("$27.00")
    expect(builder.preview.locator('[part="term"]')).to_contain_text("$324.00")
    assert accessibility_faults(page) == []


def test_the_history_opens_a_record_with_its_waterfall_as_it_then_was(builder):
    page = builder.open(SEATS).page
    path = f"/projects/{builder.id}"
    for body in ({"variables": {"seats": 3}, "customerId": add_customer(builder, "Nursery")}, {}):
        builder.server.api("POST", f"{path}/pricing-blocks/calculate", body)
    builder.server.api("PUT", f"{path}/pricing-formula", {"formula": "1"})
    page.goto(f"{path}/history")
    records = builder.main.get_by_role("listitem").filter(has_text="revision 1")
    expect(records).to_have_count(2)
    pick(builder.main, "Customer", "Nursery")
    expect(records).to_have_count(1)
    records.get_by_role("button").click()
    expect(builder.dialog.get_by_role("row")).to_contain_text(["$10.00", "$20.00", "$30.00"])
    assert accessibility_faults(page) == []


def test_an_exempt_customer_is_told_why_the_price_is_lower(builder):
    builder.server.api("POST", "/customers", {"name": "Charity", "taxExempt": True})
    builder.open(project(base(120), taxEnabled=True, taxRate=20, taxMode="inclusive"))
    pick(builder.preview, "Price as", "Charity")
    builder.expect_total("$100.00")
    expect(builder.preview).to_contain_text("Your price is without tax.")
    expect(builder.preview.get_by_role("row", name="Less Tax")).to_be_visible()


def test_price_as_keeps_the_configuration(builder):
    half = {"name": "Kiosk", "priceStrategy": "formula", "priceFormula": "orig_price / 2"}
    builder.server.api("POST", "/customers", half)
    builder.open(SEATS).preview.get_by_label("Seats").fill("7")
    builder.expect_total("$70.00")
    pick(builder.preview, "Price as", "Kiosk")
    builder.expect_total("$35.00")
    builder.preview.get_by_label("Price as").clear()
    builder.expect_total("$70.00")


def test_a_groups_formula_takes_effect_and_says_what_it_passes_over(builder):
    page, server = builder.page, builder.server
    plan = server.publish({**project(base(80)), "name": "Stool"})
    server.api("POST", "/customer-groups", {"id": "cafes", "name": "Cafes"})
    member = {"id": "corner", "name": "Corner", "groupId": "cafes", "projectId": plan}
    server.api("POST", "/customers", member)
    special = {"code": "special_price", "price": 50, "customerId": "corner"}
    server.api("POST", f"/projects/{plan}/price-entries", special)
    page.goto("/customers")
    builder.click("Change Cafes")
    builder.submit("Save", {"Price formula": "10"})
    expect(builder.dialog).to_contain_text("the price of every project will be a fixed 10")
    assert server.api("POST", "/customers/corner/calculate")["totalPrice"] == 50
    assert accessibility_faults(page) == []
    builder.fill(builder.dialog, {"Price formula": "orig_price * 0.9"})
    expect(builder.dialog).to_contain_text("In Stool, the special_price of 50 for Corner is passed")
    builder.submit("Save")
    expect(builder.dialog).to_be_hidden()
    assert server.api("POST", "/customers/corner/calculate")["totalPrice"] == 72

    why = "is passed over: the group's formula does not name special_price."
    page.goto(f"/projects/{plan}/customers")
    pick(builder.preview, "Price as", "Corner")
    expect(builder.preview).to_contain_text(f"special_price {why}")
    builder.click("Change the price for Corner")
    expect(builder.dialog).to_contain_text(f"This price {why}")


def test_a_stored_formula_that_is_not_used_says_so_and_a_save_leaves_it_so(builder):
    page, server = builder.page, builder.server
    plan = server.publish(project(base(80)))
    server.api(
        "POST", "/customers", {"id": "d", "name": "D", "projectId": plan, "priceFormula": "9"}
    )
    page.goto("/customers/d")
    expect(builder.main).to_contain_text("This formula is not used")
    builder.click("Save")
    expect(page.get_by_text("The customer is saved.")).to_be_visible()
    assert server.api("POST", "/customers/d/calculate")["totalPrice"] == 80
    builder.click("Use this formula")
    builder.fill(page, {"Yes, ignore each project's own price": True})
    builder.click("Save")
    expect(page.get_by_role("row", name="Total")).to_contain_text("$9.00")


def test_the_projects_customer_formula_says_that_it_is_not_used(builder):
    builder.open(SEATS, "customers").fill(builder.main, {"Customer formula": "orig_price - 1"})
    expect(builder.main).to_contain_text("This formula is not used")
    builder.click("Use this formula")
    builder.expect_total("$99.00")
