"""A sign-in that ends in the middle of some work."""

import pytest
from playwright.sync_api import expect

from tests.browser.builder.driver import Builder
from tests.documents import base, project

PASSWORD = "a long password"


@pytest.fixture(scope="module", autouse=True)
def _editors(browser, server, owners_cookies):
    def send(context, method, path, body):
        headers = {"X-CSRF-Token": context.request.get("/api/v1/session").json()["csrfToken"]}
        reply = context.request.fetch(f"/api/v1{path}", method=method, data=body, headers=headers)
        assert reply.ok
        return reply.json()

    context = browser.new_context(base_url=server.url)
    for name in ("first", "second"):
        person = {"name": name, "email": f"{name}@example.com"}
        context.add_cookies(owners_cookies["cookies"])
        link = send(context, "POST", "/users", {**person, "role": "editor"})["link"]
        context.clear_cookies()
        context.request.get(link)
        send(context, "PUT", "/session/account", {**person, "password": PASSWORD})
    context.close()


@pytest.fixture
def editor(page, server):
    builder = Builder(page, server)
    page.goto("/customers")
    sign_in(builder, "first")
    return builder


def sign_in(builder, name):
    expect(builder.page.get_by_role("heading", name="Sign in to cpq")).to_be_visible()
    expect(builder.page.locator("dialog, :popover-open")).to_have_count(0)
    builder.fill(builder.page, {"Email": f"{name}@example.com", "Password": PASSWORD})
    builder.click("Sign in")
    expect(builder.page.get_by_role("banner")).to_be_attached()


def test_a_dialog_gives_way_and_comes_back_as_it_was_but_not_for_someone_else(editor):
    editor.click("New group")
    editor.page.context.clear_cookies()
    editor.submit("Add group", {"Name": "Half typed"})
    sign_in(editor, "first")
    expect(editor.dialog.get_by_label("Name")).to_have_value("Half typed")
    expect(editor.dialog).to_contain_text("You had been signed out. Try again.")
    editor.page.context.clear_cookies()
    editor.submit("Add group")
    sign_in(editor, "second")
    expect(editor.page.get_by_role("heading", name="Groups")).to_be_visible()
    expect(editor.page.locator("dialog")).to_have_count(0)
    expect(editor.main).not_to_contain_text("Half typed")


def test_an_edit_is_saved_and_a_page_is_loaded_after_signing_in(editor):
    editor.open(project(base(100)), "prices").expect_total("$100.00")
    editor.page.context.clear_cookies()
    editor.fill(editor.main, {"Amount": "150"})
    expect(editor.page.get_by_text("You were signed out.")).to_be_visible()
    editor.page.keyboard.press("Control+z")
    sign_in(editor, "first")
    editor.expect_status("Saved")
    editor.expect_total("$150.00")
    editor.page.context.clear_cookies()
    editor.page.get_by_role("link", name="All projects").click()
    sign_in(editor, "first")
    expect(editor.page.get_by_role("link", name="Studio Desk").first).to_be_visible()


def test_going_back_closes_the_dialog_of_the_page_that_is_left(builder):
    builder.page.goto("/")
    builder.go("Customers")
    builder.click("New group")
    builder.page.go_back()
    expect(builder.page.locator("dialog")).to_have_count(0)
