"""Times the builder's table editor, and weighs each edit to a project of 100,000 rows."""

import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page, Request, sync_playwright

from benchmarks.grids import grid
from benchmarks.measuring import verdict
from tests.browser.builder.driver import Builder
from tests.browser.chromium import on_path
from tests.documents import option, project, table, variable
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


WATCH_TASKS = """() => {
  window.tasks = [];
  new PerformanceObserver((it) => tasks.push(...it.getEntries())).observe({ type: "longtask" });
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


def weigh(builder: Builder, what: str, edit: Callable[[], object]) -> None:
    """Report all the requests that an edit sets off, headers too, and the page's longest pause."""
    page, requests = builder.page, list[Request]()

    def note(request: Request) -> None:
        requests.append(request)

    page.wait_for_timeout(1500)
    page.evaluate("tasks.length = 0")
    page.on("requestfinished", note)
    with page.expect_request_finished(lambda request: request.method == "PATCH") as save:
        edit()
    page.wait_for_timeout(1500)
    page.remove_listener("requestfinished", note)
    size = sum(sum(request.sizes().values()) for request in requests)
    took = save.value.timing["responseEnd"]
    pause = page.evaluate("Math.max(50, ...tasks.map((it) => it.duration))")
    figure = f"{size / 1000:.1f} kB, saved in {took:.0f} ms, no pause over {pause:.0f} ms"
    verdict(what, figure, "under 20 kB and 200 ms", size < 20_000 and took < 200)


def weigh_edits(builder: Builder, tables: int) -> None:
    page, document = builder.page, grid(100_000, tables)
    document["optionBlocks"] = [option("Fabric", "plain", "silk")]
    address = f"{builder.server.url}/projects/{builder.server.publish(document)}"
    print(f"100,000 rows in {tables} table{'s' * (tables > 1)}")

    def fill(label: str, text: str) -> Callable[[], None]:
        return lambda: builder.main.get_by_label(label, exact=True).first.fill(text)

    page.goto(f"{address}/prices/grid")
    builder.cell(1, 1).click()
    page.evaluate(WATCH_TASKS)
    weigh(builder, "One price", lambda: builder.type("7.5", "<Enter>"))
    weigh(builder, "The next", lambda: builder.type("8.5", "<Enter>"))
    weigh(builder, "Undo", lambda: builder.type("<Control+z>"))
    weigh(builder, "Redo", lambda: builder.type("<Control+y>"))
    weigh(builder, "The table's name", fill("Name", "Cloth"))
    builder.main.get_by_role("link", name="Base").click()
    weigh(builder, "The base price", fill("Amount", "12"))
    builder.go("Options")
    weigh(builder, "An option's name", fill("Name", "Material"))
    builder.go("Formula")
    weigh(builder, "The formula", lambda: builder.text.fill("@Base + @Cloth * 2"))
    builder.go("Settings")
    page.get_by_role("tab", name="Plot").click()
    weigh(builder, "The project's name, with the plot open", fill("Product name", "Blind"))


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
        for tables in (1, 100):
            weigh_edits(Builder(page, server), tables)


if __name__ == "__main__":
    main()
