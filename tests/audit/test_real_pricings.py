"""The counts are those that the data's authors published."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from cpq.audit import audit
from cpq.exchange.files import open_file

FOLDER = Path(__file__).parents[3] / "shared" / "data" / "pricing2yaml"
EXPECTED = FOLDER / "expected.csv"
ROWS = list(csv.DictReader(EXPECTED.read_text().splitlines())) if EXPECTED.exists() else []


@pytest.mark.skipif(not ROWS, reason="../shared/data/pricing2yaml is not there")
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_the_count_and_the_price_range(row):
    count = int(row["configurations"])
    # Little to spare for values between the points, which keeps the test quick.
    report = audit(open_file(FOLDER / row["file"]).project, budget=2 * count + 2000)
    assert (report.configurations, report.exhaustive) == (count, True)
    assert report.min_price == Decimal(row["minPrice"])
    assert report.max_price == Decimal(row["maxPrice"])
    assert [finding.code for finding in report.findings] == ["zero-price"] * (report.min_price == 0)
