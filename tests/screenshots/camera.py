"""Saves a part of the screen as a small PNG in docs/images."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import FloatRect, Locator, Page, expect

IMAGES = Path(__file__).parents[2] / "docs" / "images"

# The test server's address would mean nothing to a reader.
_TIDY = """() => {
  document.activeElement?.blur();
  for (const field of document.querySelectorAll("[readonly]"))
    field.value = field.value.replaceAll(location.origin, "https://prices.example.com");
}"""


def take(name: str, *parts: Locator, margin: int = 12) -> None:
    """Save the smallest rectangle that holds all the parts, once the page is at rest."""
    page = parts[0].page
    for part in parts:
        expect(part).to_be_visible()
    parts[0].scroll_into_view_if_needed()
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)  # for the save and the new price that follow an edit
    expect(page.locator(".toast")).to_have_count(0)
    page.evaluate(_TIDY)
    shot = page.screenshot(clip=_around(page, parts, margin), animations="disabled")
    picture = Image.open(io.BytesIO(shot)).convert("RGB")
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(
        IMAGES / f"{name}.png", optimize=True
    )


def _around(page: Page, parts: tuple[Locator, ...], margin: int) -> FloatRect:
    boxes = [box for part in parts if (box := part.bounding_box())]
    left = max(min(box["x"] for box in boxes) - margin, 0)
    top = max(min(box["y"] for box in boxes) - margin, 0)
    right = max(box["x"] + box["width"] for box in boxes) + margin
    bottom = max(box["y"] + box["height"] for box in boxes) + margin
    return {"x": left, "y": top, "width": right - left, "height": bottom - top}


def card(page: Page, heading: str) -> Locator:
    """The white panel that has this heading."""
    return page.locator(".card").filter(has=page.get_by_role("heading", name=heading, exact=True))
