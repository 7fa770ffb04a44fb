"""Accessibility of every page, and the pages outside a project's editor."""

import pytest
from playwright.sync_api import expect

from tests.browser.builder.driver import Builder
from tests.browser.checks import accessibility_faults, expect_total
from tests.pictures import picture

BLINDS_TABS = (
    "formula options options/colour prices/grid prices/motor rules audit settings versions"
)
SELLING_TABS = "customers sell history"
PAGES = [
    "/?welcome", "/team", "/keys", "/company", "/account", "/quotes", "/customers", "/webhooks",
    *(f"/projects/roller-blind/{tab}" for tab in f"{BLINDS_TABS} {SELLING_TABS}".split()),
    "/projects/pergola/prices/full_walls", "/projects/backup/prices/retention",
]  # fmt: skip


@pytest.mark.parametrize("path", PAGES)
def test_every_page_is_accessible_and_fits_its_window(builder, path):
    page = builder.page
    for width in (1440, 768):
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(path)
        expect(page.get_by_role("heading", level=1)).to_be_visible()
        expect(page.get_by_text("Loading…")).to_have_count(0)
        if "/projects/" in path:
            expect(builder.preview.locator('[part="total"]')).to_be_in_viewport()
        assert builder.main.evaluate("main => main.scrollWidth - main.clientWidth") == 0, width
        assert accessibility_faults(page) == [], width


def test_dialogs_and_further_tabs_are_accessible(builder, open_page):
    page, stranger = builder.page, open_page()
    stranger.goto("/")
    expect(stranger.get_by_label("Password")).to_be_visible()
    assert accessibility_faults(stranger) == []
    page.goto("/")
    builder.click("New project")
    builder.submit("Create project", {"Modular Garden Pergola": True})
    for tab in ("Syntax help", "Plot"):
        page.get_by_role("tab", name=tab).click()
    assert accessibility_faults(page) == []
    builder.click("Publish")
    expect(builder.dialog).to_be_visible()
    assert accessibility_faults(page) == []


def test_a_project_is_duplicated_exported_deleted_and_imported(builder, server, tmp_path):
    page = builder.page
    server.api("POST", "/projects", {"name": "Travelling", "formula": "12.5"})
    page.goto("/")
    builder.choose("More for Travelling", "Duplicate")
    with page.expect_download() as download:
        builder.choose("More for Travelling (copy)", "Export")
    download.value.save_as(tmp_path / "copy.json")
    builder.choose("More for Travelling (copy)", "Delete")
    builder.submit("Delete project")
    expect(page.get_by_role("link", name="Travelling (copy)")).to_be_hidden()
    page.get_by_label("Import").set_input_files(tmp_path / "copy.json")
    builder.expect_total("$12.50")


def test_an_owner_adds_a_salesperson_who_sets_a_password_and_only_prices(
    builder, open_page, server
):
    builder.page.goto("/team")
    builder.click("Add a person")
    builder.submit(
        "Add person", {"Name": "Sales", "Email": "sales@example.com", "Role": "salesperson"}
    )
    seller = Builder(open_page(), server)
    seller.page.goto(builder.dialog.get_by_role("textbox", name="Sign-in link").input_value())
    seller.fill(seller.page, {"New password": "a long password"})
    seller.click("Set password")
    expect(seller.page.get_by_text("Your password is set.")).to_be_visible()
    seller.choose("Sales: account menu", "Sign out")
    seller.page.wait_for_url("**/sign-in")
    seller.fill(seller.page, {"Email": "sales@example.com", "Password": "a long password"})
    seller.click("Sign in")
    seller.page.get_by_role("link", name="Studio Desk").first.click()  # other tests copy it
    expect_total(seller.page, "$959.99")
    expect(seller.page.get_by_role("banner").get_by_role("link")).to_have_text(
        ["Projects", "Quotes"]
    )


def test_an_owner_makes_and_revokes_a_key(builder):
    builder.page.goto("/keys")
    builder.click("New key")
    builder.submit("Create key", {"Name": "Till"})
    headers = {"Authorization": f"Bearer {builder.dialog.get_by_label('API key').input_value()}"}
    assert builder.page.request.get("/api/v1/projects", headers=headers).status == 200
    builder.submit("Done")
    row = builder.main.get_by_role("listitem").filter(has_text="Till")
    row.get_by_role("button").click()
    builder.submit("Revoke key")
    expect(row).to_contain_text("Revoked")
    assert builder.page.request.get("/api/v1/projects", headers=headers).status == 401


def test_the_companys_details_appear_on_a_products_page(builder):
    page = builder.page
    page.goto("/company")
    builder.fill(page, {"Company name": "Blinds & <Co>", "Address": "1 High Street"})
    page.get_by_label("Upload logo").set_input_files(
        {"name": "a.png", "mimeType": "image/png", "buffer": picture()}
    )
    expect(page.get_by_role("button", name="Remove logo")).to_be_visible()
    builder.click("Save")
    expect(page.get_by_text("details are saved")).to_be_visible()
    page.goto("/c/desk")
    expect(page.get_by_role("img", name="Blinds & <Co>")).to_be_visible()
    builder.server.api("PUT", "/merchant", {"name": "", "address": "", "logoUrl": ""})


def test_on_a_phone_the_whole_menu_and_the_formula_are_in_view(open_builder):
    builder = open_builder(viewport={"width": 390, "height": 844})
    for path in ("/", "/projects/roller-blind/formula"):
        builder.page.goto(path)
        brand = builder.page.locator(".brand").bounding_box()
        for link in builder.page.get_by_role("navigation").get_by_role("link").all():
            expect(link).to_be_in_viewport(ratio=0.99)
            assert link.bounding_box()["y"] >= brand["y"] + brand["height"]
    expect(builder.canvas).to_be_in_viewport(ratio=0.99)
