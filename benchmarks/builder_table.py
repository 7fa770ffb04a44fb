"""How the builder's table editor behaves with 10,000 rows. Run it with `make bench`."""

import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.browser.chromium import on_path
from tests.documents import project, table, variable
from tests.server import serving

ROWS = 10_000
EDITS = 20

FRAMES_WHILE_SCROLLING = """async () => {
  const sheet = document.querySelector(".sheet");
  const frames = [];
  let last = await new Promise(requestAnimationFrame);
  for (let n = 0; n < 300; n += 1) {
    sheet.scrollTop += 200;
    const now = await new Promise(requestAnimationFrame);
    frames.push(now - last);
    last = now;
  }
  return frames;
}"""

# From the Enter key to the next frame drawn, and to the word "Saved".
TIME_NEXT_EDIT = """() => {
  window.timing = new Promise((resolve) => addEventListener("keydown", async ({ timeStamp }) => {
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    const drawn = performance.now() - timeStamp;
    const status = document.querySelector(".save-status");
    while (status.dataset.state !== "saved") await new Promise(requestAnimationFrame);
    resolve([drawn, performance.now() - timeStamp]);
  }, { once: true, capture: true }));
}"""


def report(what: str, times: list[float]) -> None:
    print(f"{what:<28} median {statistics.median(times):6.1f} ms   worst {max(times):6.1f} ms")


def measure(page: Page) -> None:
    page.get_by_role("gridcell").nth(1).click()
    edits = []
    for number in range(EDITS):
        page.keyboard.type(f"{number}.5")
        page.evaluate(TIME_NEXT_EDIT)
        page.keyboard.press("Enter")
        edits.append(page.evaluate("timing"))
    report("A frame while scrolling", page.evaluate(FRAMES_WHILE_SCROLLING))
    report("From Enter to drawn", [drawn for drawn, _ in edits])
    report("From Enter to saved", [saved for _, saved in edits])


def main() -> None:
    prices = table("Prices", ["width"], [(size, size) for size in range(1, ROWS + 1)])
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        project_id = server.publish(project(variable("Width", 1), prices))
        browser = playwright.chromium.launch(executable_path=on_path())
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(server.run("user", "link", "--url", server.url).strip())
        page.goto(f"{server.url}/projects/{project_id}/prices/prices")
        measure(page)


if __name__ == "__main__":
    main()
