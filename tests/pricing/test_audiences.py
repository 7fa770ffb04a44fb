"""Who is shown which fields of a price."""

import pytest

import cpq
from cpq.dataclass_json import json_fields
from cpq.pricing.result import Audience, shown_to
from tests.documents import base, project

BREAKDOWN = {"basePrice", "adjustments", "formattedBasePrice", "formattedAdjustments"}


@pytest.fixture
def price():
    return cpq.load(project(base(100))).calculate(prices={"pricelist": 120})


@pytest.mark.parametrize("field", json_fields(cpq.Price), ids=lambda field: field.attribute)
def test_every_field_of_a_price_names_its_audience(field):
    audiences = [mark for mark in field.marks if isinstance(mark, Audience)]
    assert len(audiences) == 1, "Annotate it as Public, or with the Audience that may see it."


@pytest.mark.parametrize(
    ("audience", "shows_breakdown", "withheld"),
    [
        (Audience.SHOPPER, True, {"priceSelection"}),
        (Audience.SHOPPER, False, {"priceSelection", *BREAKDOWN}),
        (Audience.RESELLER, True, set()),
        (Audience.RESELLER, False, BREAKDOWN),
        (Audience.SALESPERSON, False, BREAKDOWN),
        (Audience.EDITOR, False, set()),
    ],
)
def test_what_each_audience_is_not_shown(price, audience, shows_breakdown, withheld):
    in_full = price.to_json()
    shown = shown_to(audience, in_full, shows_breakdown)
    assert in_full.keys() - shown.keys() == withheld
    assert ("candidates" in shown.get("priceSelection", {})) is (audience is Audience.EDITOR)
    assert in_full == price.to_json(), "The history keeps the whole price."


def test_a_program_can_leave_out_the_breakdown_or_the_candidates(price):
    in_full = price.to_json()
    assert price.to_json(with_breakdown=False) == {
        name: value for name, value in in_full.items() if name not in BREAKDOWN
    }
    assert [one["price"] for one in in_full["priceSelection"].pop("candidates")] == [100, 120]
    assert price.to_json(with_candidates=False) == in_full
