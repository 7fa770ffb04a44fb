"""Pricings that others collected, and their counts. The data is kept outside the project."""

import csv
from contextlib import suppress
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from itertools import combinations
from pathlib import Path

import pytest
import yaml

import cpq
from cpq.exchange.files import open_file, read_file
from cpq.exchange.pricing2yaml.exporter import export
from cpq.pricing.calculation import calculate
from tests.exchange.pricing2yaml.pricing4ts import errors, parsed
from tests.exchange.pricing2yaml.pricings import body, cost, warned
from tests.storefront.descriptions import described

FOLDER = Path(__file__).parents[4] / "shared" / "data" / "pricing2yaml"
FILES = sorted(FOLDER.glob("*.yml"))
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines())) if FILES else []

pytestmark = pytest.mark.skipif(not FILES, reason="../shared/data/pricing2yaml is not there")


def source(path):
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


@cache
def export_of(path):
    return export(open_file(path).project)


def listed_price(file, entry, period):
    prices = [entry.get(key) for key in ("price", "monthlyPrice", "annualPrice")]
    price = next(price for price in prices if price is not None)
    factor = (file.get("billing") or {}).get(period, 1)
    if period == "annual" and prices[2] is not None:
        price, factor = prices[2], 1
    if isinstance(price, str):
        return price
    exact = Decimal(str(price)) * Decimal(str(factor))
    return str(exact.quantize(Decimal("0.01"), ROUND_HALF_UP))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_listed_price_survives_import_and_export(path):
    file, project = source(path), open_file(path).project
    exported = export_of(path)
    assert warned(exported).keys() <= {"extension"}
    copy = read_file(exported.text.encode()).project
    page = described(project.model)["pricingPage"]
    assert described(copy.model)["pricingPage"]["features"] == page["features"]
    for one in (project, copy):
        periods = one.model.settings.billing_periods
        assert periods.keys() >= {"monthly", *(file.get("billing") or ())}
        for name, plan in (file["plans"] or {}).items():
            for period in periods:
                assert cost(one, name, period=period) == listed_price(file, plan, period)
        cards = described(one.model)["pricingPage"]["addOns"]
        for card, add_on in zip(cards, (file.get("addOns") or {}).values(), strict=True):
            shown = [price["amount"] or price["formatted"] for price in card["prices"]]
            assert shown == [listed_price(file, add_on, period) for period in periods]
        assert cards == [
            {**card, "unit": c["unit"]} for card, c in zip(page["addOns"], cards, strict=True)
        ]


def test_pricing4ts_takes_every_export():
    texts = {path.name: export_of(path).text for path in FILES}
    assert errors(parsed(texts)) == {}


def survey(model):
    """How many combinations are valid, and the lowest and highest price, by trying them all."""
    plans, add_ons = (
        list(model.options[key].variants) if key in model.options else []
        for key in ("plan", "addOns")
    )
    totals = []
    for plan in plans or [None]:
        for size in range(len(add_ons) + 1):
            for ticked in combinations(add_ons, size):
                with suppress(cpq.ConfigurationError):
                    totals.append(calculate(model, body(plan, *ticked)).total_price)
    priced = [total for total in totals if total is not None]
    return len(totals), min(priced), max(priced)


def published(row):
    return int(row["configurations"]), Decimal(row["minPrice"]), Decimal(row["maxPrice"])


@pytest.mark.parametrize(
    "row", [row for row in ROWS if int(row["configurations"]) < 100], ids=lambda row: row["file"]
)
def test_the_valid_combinations_are_those_published(row):
    assert survey(open_file(FOLDER / row["file"]).project.model) == published(row)
