"""The warning that a draft would round to other decimals than the version on sale."""

import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.documents import base, project


def test_publishing_and_restoring_warn_that_the_decimals_would_change(builder):
    builder.id = builder.server.publish(project(base("959.99"), currency="JPY"))
    # As if the Babel that it was published with had given the yen two decimals.
    with closing(sqlite3.connect(builder.server.folder / "cpq.sqlite3")) as database, database:
        database.execute(
            "UPDATE versions SET decimal_places = 2 WHERE project_id = ?", [builder.id]
        )
    builder.page.goto(f"/projects/{builder.id}/versions")
    builder.click("View or restore")
    expect(builder.dialog).to_contain_text("set Decimals to 2 under Settings")
    builder.click("Cancel")
    builder.click("Publish")
    expect(builder.dialog).to_contain_text("Version 1 has prices with 2 decimals")
    expect(builder.dialog).to_contain_text("¥959.99 → ¥960")
    builder.click("Cancel")
    builder.go("Settings")
    builder.fill(builder.main, {"Decimals": "2"})
    builder.expect_total("¥959.99")
    builder.click("Publish")
    expect(builder.dialog).to_contain_text("None of these prices changes.")
    expect(builder.dialog).not_to_contain_text("set Decimals")
