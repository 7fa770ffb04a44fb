"""Times the widget in a browser on loopback, from a shopper's input to the new price on screen."""

import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.measuring import verdict
from tests.browser.chromium import on_path
from tests.server import serving

INPUTS = 20

TIME_NEXT_INPUT = """(total) => {
  const before = total.textContent;
  window.timing = new Promise((resolve) => addEventListener("input", async ({ timeStamp }) => {
    while (total.textContent === before || !/\\d/.test(total.textContent)) {
      await new Promise(requestAnimationFrame);
    }
    resolve(performance.now() - timeStamp);
  }, { once: true, capture: true }));
}"""


def measure(page: Page) -> None:
    inputs = {
        "A choice": lambda n: page.get_by_label("Material").press(["ArrowDown", "ArrowUp"][n % 2]),
        "A slider": lambda n: page.get_by_role("slider").press(["ArrowRight", "ArrowLeft"][n % 2]),
        "A typed size": lambda n: page.get_by_role("textbox", name="Width").fill(f"1{n % 2 + 5}0"),
    }
    for name, give in inputs.items():
        times = []
        for number in range(INPUTS):
            page.locator('[part="total"].amount').evaluate(TIME_NEXT_INPUT)
            give(number)
            times.append(page.evaluate("timing"))
            page.wait_for_timeout(300)
        median = statistics.median(times)
        figure = f"median {median:.0f} ms, worst {max(times):.0f} ms"
        verdict(name, figure, "under 100 ms", median < 100)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder), "--demo") as server,
        sync_playwright() as playwright,
    ):
        page = playwright.chromium.launch(executable_path=on_path()).new_page()
        page.goto(f"{server.url}/c/desk")
        measure(page)


if __name__ == "__main__":
    main()
