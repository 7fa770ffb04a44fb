"""Saving without a connection or beside someone else, and publishing and restoring."""

import pytest
from playwright.sync_api import expect

from tests.documents import base, flat, project


def someone_else_changes(builder, block, fields):
    builder.server.api("PUT", f"/projects/{builder.id}/pricing-blocks/{block}", fields)


def test_an_edit_made_without_a_connection_is_kept_through_a_reload_and_then_saved(builder):
    builder.open(project(base(100)), "prices")
    builder.page.route(f"**/api/v1/projects/{builder.id}", lambda route: route.abort())
    builder.fill(builder.main, {"Amount": "150"})
    expect(builder.main.get_by_role("alert")).to_contain_text("connection to the server is lost")
    builder.page.reload()
    expect(builder.main.get_by_label("Amount")).to_have_value("150")
    builder.page.unroute_all()
    builder.expect_status("Saved")
    assert builder.stored("pricing-blocks/base")["block"]["basePrice"] == 150


def test_someone_elses_edit_is_merged_and_outlives_an_undo(builder):
    builder.open(project(base(100), flat("Fee", 20)), "prices")
    builder.expect_total("$120.00")
    someone_else_changes(builder, "fee", {"enabled": False})
    builder.fill(builder.main, {"Amount": "150"})
    expect(builder.page.get_by_text("Someone else edited this project")).to_be_visible()
    builder.expect_total("$150.00")
    builder.click("Undo")
    builder.expect_total("$100.00")


@pytest.mark.parametrize(("answer", "total"), [("Keep mine", "$150.00"), ("Use theirs", "$70.00")])
def test_two_edits_of_one_value_wait_for_a_decision(builder, answer, total):
    builder.open(project(base(100)), "prices")
    builder.expect_total("$100.00")
    someone_else_changes(builder, "base", {"basePrice": 70})
    builder.fill(builder.main, {"Amount": "150", "Name": "Mine"})
    expect(builder.main.get_by_role("alert")).to_contain_text("Someone else changed Base")
    assert builder.stored("pricing-blocks/base")["block"]["basePrice"] == 70
    builder.click(answer)
    builder.expect_status("Saved")
    builder.expect_total(total)
    assert builder.stored("pricing-blocks/base")["block"]["name"] == "Mine"


def test_publishing_shows_what_changed_and_an_earlier_version_comes_back(builder):
    builder.open(project(base(100)), "prices")
    builder.server.api("POST", f"/projects/{builder.id}/publish")
    builder.fill(builder.main, {"Amount": "150"})
    builder.click("Publish")
    expect(builder.dialog).to_contain_text("Base price: 100 → 150")
    builder.submit("Publish now")
    builder.submit("Done")

    builder.go("Versions")
    builder.main.get_by_role("listitem").filter(has_text="Version 1").get_by_role("button").click()
    expect(builder.dialog.locator('[part="total"]')).to_have_text("$100.00")
    builder.submit("Restore as draft")
    expect(builder.dialog).to_be_hidden()
    builder.expect_total("$100.00")
    assert (
        builder.server.api("POST", f"/public/projects/{builder.id}/calculate")["totalPrice"] == 150
    )


def test_an_edit_with_no_connection_and_no_room_outlives_leaving_the_editor(builder):
    page = builder.open(project(base(100)), "prices").page
    asks_before_closing = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    page.route(f"**/api/v1/projects/{builder.id}", lambda route: route.abort())
    builder.fill(builder.main, {"Amount": "150"})
    builder.expect_status("Waiting to save")
    with page.expect_event("requestfailed"):  # its last try
        page.locator('a[href="/"]').first.click()
    expect(page.get_by_role("heading", name="Projects")).to_be_visible()
    assert page.evaluate(asks_before_closing)
    page.go_back()
    expect(builder.main.get_by_label("Amount")).to_have_value("150")
    page.unroute_all()
    builder.expect_status("Saved")
    assert builder.total() == 150
    assert not page.evaluate(asks_before_closing)
