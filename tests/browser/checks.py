"""Checks that the browser tests share: the total on screen, and accessibility."""

from pathlib import Path

from playwright.sync_api import expect

AXE = Path(__file__).parents[2] / "frontend" / "node_modules" / "axe-core" / "axe.min.js"


def expect_total(page, text):
    expect(page.locator('[part="total"]')).to_have_text(text)


def accessibility_faults(page):
    """What axe rates serious or critical."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text("utf-8"))
    # Every rule is run, but axe is spared describing the elements that pass.
    faults = page.evaluate("axe.run({resultTypes: ['violations']}).then(it => it.violations)")
    return [
        (fault["id"], [(node["html"], node["failureSummary"]) for node in fault["nodes"]][:3])
        for fault in faults
        if fault["impact"] in ("serious", "critical")
    ]
