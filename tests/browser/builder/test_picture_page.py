"""Arranging a product's picture in the builder."""

from playwright.sync_api import expect

from tests.browser.checks import accessibility_faults
from tests.documents import option, project, variable


def test_the_automatic_picture_is_taken_over_and_given_a_layer(builder):
    sizes = variable("Width", 200), variable("Drop", 100)
    builder.open(project(*sizes, option("Trim", "gold", "none"), formula="width"), "picture")
    panels = builder.preview.locator('[part="picture"] rect')
    expect(panels).to_have_count(1)
    expect(builder.preview.locator("cpq-configurator button")).to_have_count(0)  # it sells nothing
    builder.click("Arrange it yourself")
    builder.click("Add a layer")
    builder.main.get_by_text("Layer 2").click()
    fields = {"Fixed colour": "gold", "Shown with": "trim", "Choice": "gold", "Layer height": "9,5"}
    builder.fill(builder.main.locator("details[open]"), fields)
    builder.expect_status("Saved")
    assert builder.stored()["project"]["drawing"] == {
        "widthVariableId": "width",
        "heightVariableId": "drop",
        "layers": [{}, {"color": "gold", "blockId": "trim", "value": "gold", "height": 9.5}],
    }
    expect(panels.last).to_have_attribute("fill", "gold")
    assert accessibility_faults(builder.page) == []
    builder.preview.get_by_label("Trim").select_option("none")
    expect(panels).to_have_count(1)
    builder.click("Make it automatic")
    builder.expect_status("Saved")
    assert "drawing" not in builder.stored()["project"]
