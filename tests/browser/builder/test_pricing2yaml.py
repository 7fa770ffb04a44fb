"""Importing, editing and exporting a Pricing2Yaml file in the builder."""

import json

import yaml
from playwright.sync_api import expect

from cpq import exact_json
from tests.browser.checks import accessibility_faults
from tests.exchange.pricing2yaml.pricings import COUNTED, HEAD, NOTES, opened


def test_a_pricing_is_imported_edited_and_exported(builder, tmp_path):
    page, file = builder.page, tmp_path / "notes.yml"
    page.goto("/")
    file.write_text(NOTES.replace("price: 0,", "price: null,"))
    page.get_by_label("Import").set_input_files(file)
    expect(builder.dialog).to_contain_text("plans.FREE: It has no price")
    builder.submit("Done")

    file.write_text(f"{NOTES}usaeLimits:")
    page.get_by_label("Import").set_input_files(file)
    expect(builder.dialog).to_contain_text('Did you mean "usageLimits"?')
    assert accessibility_faults(page) == []
    builder.submit("Done")
    builder.expect_total("$0.00")

    page.goto("/projects/notes/options/addOns")
    expect(page.get_by_label("Surcharge for Answers")).to_have_value("30")
    page.get_by_label("Surcharge for Answers").fill("35")
    builder.choose("More for Offline", "Details")
    builder.submit("Save", {"Private": True})
    builder.expect_status("Saved")

    page.goto("/")
    builder.choose("More for Notes", "Save as Pricing2Yaml")
    expect(builder.dialog).to_contain_text("Syntax 3.0 has no bundles")
    with page.expect_download() as download:
        builder.submit("Download")
    add_ons = yaml.safe_load(download.value.path().read_bytes())["addOns"]
    assert (add_ons["answers"]["price"], add_ons["answers"]["unit"]) == (35, "/month")
    assert add_ons["offline"]["private"] is True


def test_a_count_that_other_tools_ignore_is_pointed_out_both_ways(builder, tmp_path):
    file = tmp_path / "notes.yml"
    file.write_text(HEAD.replace("Notes", "Counted") + COUNTED)
    builder.page.goto("/")
    builder.page.get_by_label("Import").set_input_files(file)
    expect(builder.dialog).to_contain_text("Other tools charge it once")
    builder.submit("Done")
    builder.page.goto("/")
    builder.choose("More for Counted", "Save as Pricing2Yaml")
    expect(builder.dialog).to_contain_text("Other tools charge it once")


def test_editing_a_monthly_price_leaves_the_annual_one(builder):
    old = opened("plans: {A: {monthlyPrice: 19, annualPrice: 14}}").project.document
    builder.open({**json.loads(exact_json.encode(old)), "id": "old-notes"}, "options/plan")
    builder.page.get_by_label("Surcharge for A").fill("21")
    builder.expect_total("$21.00")
    (row,) = builder.stored()["project"]["pricingBlocks"][0]["tableRows"]
    assert row["periodPrices"] == {"annual": 14}
