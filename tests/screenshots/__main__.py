"""Follows the named guides, or all of them, each on a new server with the demos."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, expect, sync_playwright

from tests.browser.builder.driver import Builder
from tests.browser.chromium import on_path
from tests.screenshots import building, selling
from tests.server import serving

GUIDES = {guide.__name__: guide for guide in (*building.GUIDES, *selling.GUIDES)}
COMPANY = {"name": "Example Interiors", "address": "1 Example Street\nDublin"}


def follow(name: str, browser: Browser) -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder), "--demo") as server:
        server.api("PUT", "/merchant", COMPANY)
        with browser.new_context(
            base_url=server.url,
            viewport={"width": 1440, "height": 1200},
            device_scale_factor=1.5,
            locale="en-GB",
            timezone_id="UTC",
            reduced_motion="reduce",
        ) as context:
            page = context.new_page()
            page.goto(server.run("user", "link", "--url", server.url).strip())
            GUIDES[name](Builder(page, server))


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in GUIDES]:
        sys.exit(f"No guide is called {unknown[0]}. There are: {', '.join(GUIDES)}.")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=on_path())
        for name in names or GUIDES:
            print(name, flush=True)
            follow(name, browser)


if __name__ == "__main__":
    main(sys.argv[1:])
