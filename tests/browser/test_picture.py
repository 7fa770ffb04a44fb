"""The product's picture, drawn from what the shopper chooses."""

from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.checks import expect_total
from tests.documents import base, option, project, variable

COLORS = option(
    "Colour", variants=[{"value": "red", "color": "#f00"}, {"value": "blue", "color": "#00f"}]
)


def filled(color):
    return (
        "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 4 3'>"
        f"<rect width='4' height='3' fill='{color}'/></svg>"
    )


def expect_middle(page, color):
    """Pictures decode after they are put on the page, so this looks a few times."""
    for _ in range(30):
        shot = Image.open(BytesIO(page.locator('[part="picture"]').screenshot())).convert("RGB")
        if (seen := shot.getpixel((shot.width // 2, shot.height // 2))) == color:
            return
    pytest.fail(f"The picture is {seen}, not {color}.")


def test_a_width_and_a_drop_are_drawn_to_scale_in_the_chosen_colour_unasked(page, server):
    sizes = variable("Width", 120, unit="cm"), variable("Drop", 2, unit="m")
    page.goto(f"/c/{server.publish(project(*sizes, COLORS, formula='width * drop'))}")
    expect_middle(page, (255, 0, 0))
    page.get_by_label("Colour").select_option("blue")
    page.get_by_label("Width").fill("300")
    expect(page.locator(".dimension")).to_have_text(["300 cm", "2 m"])
    expect_middle(page, (0, 0, 255))
    box = page.locator('[part="picture"] rect').bounding_box()
    assert box["width"] / box["height"] == pytest.approx(1.5, abs=0.01)
    page.get_by_label("Width").fill("wide")
    expect(page.locator(".dimension")).to_have_text(["?", "2 m"])


def test_the_chosen_variants_pictures_are_stacked_on_the_products(page, server):
    lid = option("Lid", type="checkbox", variants=[{"value": "lid", "imageUrl": filled("lime")}])
    page.goto(f"/c/{server.publish({**project(base(1), lid), 'imageUrl': filled('red')})}")
    expect_middle(page, (255, 0, 0))
    page.get_by_role("checkbox").check()
    expect_middle(page, (0, 255, 0))


def test_layers_take_a_colour_and_follow_pieces_and_numbers(page, server):
    layers = [
        {"imageUrl": filled("white"), "colorOptionId": "colour"},
        {"color": "lime", "blockId": "parts", "value": "b", "position": 2},
        {"color": "black", "blockId": "n", "atLeast": 5},
    ]
    blocks = COLORS, option("Parts", "a", "b", type="modular"), variable("N", 4)
    document = {**project(*blocks, formula="COUNT(@Parts)"), "drawing": {"layers": layers}}
    page.goto(f"/c/{server.publish(document)}")
    page.get_by_role("textbox", name="b", exact=True).fill("1")
    expect_total(page, "$1.00")
    expect_middle(page, (255, 0, 0))  # b is the first piece
    page.get_by_role("textbox", name="a", exact=True).fill("1")
    expect_middle(page, (0, 255, 0))
    page.get_by_label("N", exact=True).fill("5")
    expect_middle(page, (0, 0, 0))
