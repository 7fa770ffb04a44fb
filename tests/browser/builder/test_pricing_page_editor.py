"""Editing a pricing page's features, limits and presets."""

from playwright.sync_api import expect

from cpq import demos
from tests.browser.checks import accessibility_faults


def open_demo(builder, demo_id, link):
    document = demos.document(demo_id)
    del document["id"]
    builder.open(document, "options")
    builder.server.api("POST", f"/projects/{builder.id}/publish")
    builder.page.reload()
    builder.main.get_by_role("link", name=link).click()


def changes(builder):
    builder.expect_status("Saved")
    builder.click("Publish")
    return builder.dialog


def test_features_and_limits_are_kept_up_in_a_table(builder):
    open_demo(builder, "help-desk", "Pricing page")
    team = builder.preview.locator('[part="plan"]').nth(1)
    builder.fill(builder.main, {"Inboxes in Team": "lots"})
    expect(builder.main.get_by_text("Not saved. Type a number, or unlimited.")).to_be_visible()
    builder.fill(builder.main, {"Inboxes in Team": "Unlimited", "Storage in Team": "1500"})
    expect(team).to_contain_text("Inboxes: Unlimited Storage: 1,500 GB")
    builder.main.get_by_label("Email tickets in Free").uncheck()
    builder.click("Add a feature")
    builder.submit("Add feature", {"Name": "Constructor", "Heading": "Care"})
    builder.fill(builder.main, {"Constructor in Team": True})
    expect(team).to_contain_text("Constructor")
    builder.choose("More for Live chat", "Delete")
    expect(team).not_to_contain_text("Live chat")
    assert accessibility_faults(builder.page) == []

    builder.main.get_by_role("tab", name="Add-ons").click()
    builder.fill(builder.main, {"Add-on": "extraStorage", "Storage added by Extra Storage": "75"})
    expect(builder.preview.get_by_text("+75 GB")).to_be_visible()
    listed = changes(builder)
    for line in (
        "Team, Inboxes: 5 → unlimited",
        "Extra Storage, extra Storage: 50 → 75",
        "Free, Email tickets: yes → no",
        "Added Constructor",
        "Removed Live chat",
    ):
        expect(listed).to_contain_text(line)
    assert "value: 1500\n" in builder.stored("pricing2yaml")["yaml"]


def test_any_project_can_become_a_pricing_page_and_undo_takes_it_back(builder):
    open_demo(builder, "desk", "Pricing page")
    builder.click("Show as a pricing page")
    expect(builder.preview.get_by_role("heading", name="Walnut")).to_be_visible()
    builder.click("Undo")
    expect(builder.preview.locator('[part="plan"]')).to_have_count(0)
    assert builder.stored()["project"].get("pricingPage") is None


def test_a_preset_starts_from_the_preview(builder):
    open_demo(builder, "desk", "Presets")
    builder.preview.get_by_label("Material").select_option("walnut")
    builder.expect_total("$1,103.99")  # (499.99 + 120 + 120 * 2.5) * 1.2
    builder.click("Add a preset")
    builder.submit("Add preset", {"Name": "Study"})
    builder.preview.get_by_label("Material").select_option(index=0)
    builder.expect_total("$959.99")
    builder.preview.get_by_role("button", name="Study").click()
    builder.expect_total("$1,103.99")
    expect(changes(builder)).to_contain_text("Preset: Study")


def test_a_preset_is_edited_with_a_warning_if_the_rules_refuse_it(builder):
    open_demo(builder, "help-desk", "Presets")
    builder.choose("More for Call centre", "Edit")
    builder.submit("Save", {"Plan": "FREE"})
    expect(builder.page.get_by_text("Call centre has no price as it stands")).to_be_visible()
    builder.choose("More for Online shop", "Delete")
    expect(builder.preview.locator('[part="preset"]')).to_have_text(["Call centre"])
    listed = changes(builder)
    expect(listed).to_contain_text("Now: Plan: Free · Add-ons: Phone Line, Call Recording")
    expect(listed).to_contain_text("Preset: Online shop")
