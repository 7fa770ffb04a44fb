"""Slipped decimals are found wherever they are, and clean price lists are left in peace."""

from decimal import Decimal
from random import Random

import pytest

from tests.audit.helpers import cell_of, findings, only, priced_by
from tests.audit.price_grids import SHAPES, clean_prices
from tests.documents import base, option, project, table, variable

SLIPS = (Decimal(10), Decimal("0.1"))
LAYOUTS = pytest.mark.parametrize("counts", [(7,), (5, 4)], ids=["list", "grid"])
QUICKLY = {"budget": 1000}


def outliers(document):
    return [cell_of(f) for f in findings(document, **QUICKLY) if f.code == "outlier"]


def blamed(document):
    """Leaves out the cliffs of a list whose prices fall, which are no cell's fault."""
    found = findings(document, **QUICKLY)
    return sorted(cell_of(f) for f in found if "compare the price" not in f.message)


@LAYOUTS
@pytest.mark.parametrize("shape", SHAPES)
def test_a_clean_table_has_none(shape, counts):
    for seed in range(4):
        assert outliers(priced_by(clean_prices(Random(seed), shape, *counts))) == []


@LAYOUTS
@pytest.mark.parametrize("shape", sorted(SHAPES.keys() - {"by volume", "trebling", "with a jump"}))
def test_a_slip_is_told_once_and_no_other_cell_is_blamed(shape, counts):
    """But for the shapes in which a tenfold step may be meant."""
    random = Random(shape)
    prices = clean_prices(random, shape, *counts)
    first, *inner, last = prices
    for cell in (first, last, random.choice(inner)):
        for slip in SLIPS:
            assert blamed(priced_by(prices | {cell: prices[cell] * slip})) == [cell], slip


def test_what_it_says():
    prices = {(600,): "3.99", (900,): 50, (1200,): 60, (1500,): 70}
    finding = only(priced_by(prices), "outlier")
    assert finding.message == (
        'In "Grid", the price for Width up to 600 is 3.99, but the prices around it imply '
        "about 40. If it is meant, dismiss this finding."
    )
    assert finding.example["variables"] == {"width": 600}


@pytest.mark.parametrize("slip", [*SLIPS, 0])
def test_a_slip_among_unit_prices_that_fall_with_quantity(slip):
    prices = {
        (count, size): Decimal(unit) * size
        for count, unit in ((1, 10), (10, 8), (50, 7), (100, "6.2"), (500, 5))
        for size in (2, 3, 4)
    }
    terms = {"match": "from", "formula": "@Grid * width + 20"}
    cliffs = [finding.id for finding in findings(priced_by(prices, **terms))]
    slipped = priced_by(prices | {(50, 3): 21 * slip}, dismissed=cliffs, **terms)
    assert cell_of(only(slipped, "outlier")) == (50, 3)


def test_each_variant_is_judged_by_its_own_grid():
    rates = {"cotton": 1, "silk": 30}
    rows = [(fabric, n, rate * (10 + n)) for fabric, rate in rates.items() for n in (1, 2, 3, 4)]
    rows[-1] = "silk", 4, 4200
    blocks = option("Fabric", *rates), variable("Width", 1, min=1, max=4, step=1)
    document = project(*blocks, table("Grid", ["@fabric", "width"], rows))
    assert cell_of(only(document, "outlier")) == ("silk", 4)


def test_a_billing_periods_own_price():
    rows = [
        (seats, {"priceAdjustment": 10 * seats, "periodPrices": {"year": yearly}})
        for seats, yearly in ((1, "0.8"), (2, 16), (3, 24), (4, 32))
    ]
    periods = [{"key": "month", "months": 1}, {"key": "year", "months": 12}]
    seats = variable("Seats", 1, min=1, max=4, step=1)
    finding = only(
        project(seats, table("Plan", ["seats"], rows), billingPeriods=periods), "outlier"
    )
    assert (finding.cell["billingPeriod"], finding.example["billingPeriod"]) == ("year", "year")


def test_a_last_band_that_catches_all_hides_no_slip_in_a_grid():
    sizes = list(enumerate((100, 200, 300, 9999)))
    prices = {(w, d): 30 + 5 * (across + down) for across, w in sizes for down, d in sizes}
    assert outliers(priced_by(prices)) == []
    assert outliers(priced_by(prices | {(9999, 9999): 600})) == [(9999, 9999)]


@pytest.mark.parametrize(
    "prices",
    [[0, 0, 15, 30], [0, 9, 19, 29], [10, 11, 60, 62, 64], [49, 49, 49, 140], [1, 10, 100, 1000]],
    ids=["free up to a size", "free plan", "jump", "minimum", "tenfold"],
)
def test_lists_that_are_odd_but_meant(prices):
    by_size = {(size,): price for size, price in enumerate(prices, 1)}
    assert findings(priced_by(by_size, formula="@Grid + 5")) == []


def test_a_list_of_zones_has_no_neighbours():
    names = ["North", "South", "East", "Islands"]
    zone = variable(
        "Zone", type="select", options=[{"value": n, "label": names[n]} for n in range(4)]
    )
    rows = [(0, 5), (1, 6), (2, 7), (3, 80)]
    assert findings(project(base(9), zone, table("Post", ["zone:exact"], rows))) == []
