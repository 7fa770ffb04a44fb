"""The editors of options, blocks, variables, rules and presets."""

from playwright.sync_api import expect

from tests.browser.builder.driver import centre
from tests.documents import base, flat, group, option, project, rule, variable
from tests.pictures import picture


def test_a_surcharge_typed_beside_a_variant_is_charged_and_leaves_with_it(builder):
    builder.open(
        project(base(100), option("Wood", "oak", "ash"), formula="1 ? @Base : 0"), "options"
    )
    builder.fill(builder.main, {"Surcharge for oak": "25", "Surcharge for ash": "5"})
    builder.expect_total("$125.00")
    builder.choose("More for oak", "Delete")
    builder.expect_total("$105.00")


def test_a_variant_gets_a_colour_and_an_uploaded_picture(builder):
    builder.open(project(option("Wood", "oak", type="carousel")), "options")
    upload = builder.main.get_by_label("Upload picture of oak")
    upload.set_input_files({"name": "a.png", "mimeType": "image/png", "buffer": b"<svg/>"})
    expect(builder.page.get_by_text("This is not a whole PNG")).to_be_visible()
    upload.set_input_files({"name": "a.png", "mimeType": "image/png", "buffer": picture()})
    builder.fill(builder.main, {"Colour of oak": "#aa5500"})
    expect(builder.preview.locator("img")).to_have_js_property("naturalWidth", 8)
    expect(builder.preview.locator(".sample")).to_have_css("background-color", "rgb(170, 85, 0)")


def test_a_block_is_dragged_into_a_group_and_out_again(builder):
    builder.open(
        project(base(100), flat("Fee", 20), group("Extras"), formula="@Base + @Extras"), "prices"
    )
    blocks = builder.page.get_by_role("navigation", name="Blocks")
    builder.drag(
        blocks.get_by_role("link", name="Fee"), centre(blocks.get_by_role("link", name="Extras"))
    )
    builder.expect_total("$120.00")
    builder.drag(
        blocks.get_by_role("link", name="Fee"), centre(blocks.get_by_role("link", name="Base"))
    )
    builder.expect_total("$100.00")


def test_a_block_in_use_is_not_deleted_and_its_users_are_named(builder):
    builder.open(project(base(100), formula="@Base"), "prices")
    builder.choose("More for Base", "Delete")
    expect(builder.dialog).to_contain_text("needed by the formula")


def test_a_variable_is_renamed_and_another_computed_from_it(builder):
    builder.open(project(variable("W", 4), variable("Area", 1), formula="area + w"), "prices/w")
    builder.fill(builder.main, {"Key": "side"})
    builder.main.get_by_role("link", name="Area").click()
    builder.fill(builder.main, {"Kind": "computed"})
    builder.main.get_by_role("textbox", name="Worked out as").fill("side ^ 2")
    builder.expect_total("$20.00")
    assert builder.stored_formula() == "area + side"


def test_what_is_no_number_is_never_taken_as_saved(builder):
    builder.open(project(base(100)), "prices")
    builder.fill(builder.main, {"Amount": "12x"})
    builder.expect_status("Unfinished")
    expect(builder.main.get_by_text("“12x” is not a number.")).to_be_visible()
    builder.expect_total("$100.00")


def test_a_rule_goes_from_drop_downs_to_a_formula(builder):
    blocks = base(1), variable("W", 4), option("Extras", "lamp", type="checkbox")
    builder.open(
        project(*blocks, rules=[rule('w > 5 && !HAS(@Extras, "lamp")', "on-request")]), "rules"
    )
    expect(builder.main.get_by_role("heading", level=2)).to_have_text(
        "When W is over 5 and Extras does not include lamp, price on request"
    )
    builder.click("Write as formula")
    builder.main.get_by_role("textbox", name="When").fill("w * 2 == 8")
    builder.fill(builder.main, {"What shoppers are told": "Call us"})
    builder.expect_total("Call us")


def test_a_new_preset_does_not_start_from_what_a_rule_forced(builder):
    options = option("Wood", "oak", "ash"), option("Drive", "chain", "motor")
    forcing = rule("1", "hide", "drive", "chain")
    builder.open(project(base(5), *options, rules=[forcing]), "options").expect_total("$5.00")
    builder.main.get_by_role("link", name="Presets").click()
    builder.click("Add a preset")
    builder.submit("Add preset", {"Name": "Plain"})
    builder.expect_status("Saved")
    (preset,) = builder.stored()["project"]["presets"]
    assert preset["selections"] == {"dropdownSelections": {"wood": "oak"}}
