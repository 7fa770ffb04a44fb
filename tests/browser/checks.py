from pathlib import Path

from playwright.sync_api import expect

AXE = Path(__file__).parents[2] / "frontend" / "node_modules" / "axe-core" / "axe.min.js"


def expect_total(page, text):
    expect(page.locator('[part="total"]')).to_have_text(text)


def accessibility_faults(page):
    """What axe rates serious or critical."""
    page.evaluate(AXE.read_text("utf-8"))
    return [
        (fault["id"], [(node["html"], node["failureSummary"]) for node in fault["nodes"]][:3])
        for fault in page.evaluate("axe.run()")["violations"]
        if fault["impact"] in ("serious", "critical")
    ]
