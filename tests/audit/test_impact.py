from decimal import Decimal

import pytest

import cpq
from cpq.audit import impact
from cpq.audit.comparison import RecordedRequest
from tests.documents import base, option, project, rule, table, variable

COUNTS = ("compared", "rose", "fell", "unchanged", "noLongerPriced", "newlyPriced", "unpriced")


def desk(*blocks, rules=(), colours=("red", "blue", "grey"), settings=None, **prices):
    prices = {"oak": 100, "ash": 200, "elm": 300, "fir": None} | prices
    rows = [(wood, price) for wood, price in prices.items() if price is not None]
    options = option("Wood", *prices), option("Colour", *colours)
    return project(*options, table("Top", ["@wood"], rows), *blocks, rules=rules, **settings or {})


def compared(published, draft, *recorded):
    return impact(cpq.load(published).model, cpq.load(draft).model, recorded)


def counts(result):
    return {name: result[name] for name in COUNTS if result[name]}


def test_with_nothing_recorded_every_configuration_is_compared():
    result = compared(desk(), desk(oak=104, ash=100, elm=None, fir=5))
    assert (result["source"], result["exhaustive"]) == ("audit", True)
    assert counts(result) == {
        "compared": 12,
        "rose": 3,
        "fell": 3,
        "noLongerPriced": 3,
        "newlyPriced": 3,
    }
    moves = [(m["before"], m["after"], m["percent"]) for m in result["largestMoves"]]
    assert moves == [(200, 100, -50), (100, 104, 4)]
    assert [(b["rising"], b["over"], b["upTo"]) for b in result["bands"] if b["count"]] == [
        (False, 25, None),
        (True, 0, 5),
    ]
    (lost,) = result["lost"]
    assert lost["reason"] == 'In "Top": There is no price for Wood "elm".'


def test_a_variant_that_is_removed_or_hidden_loses_its_price():
    hiding = [rule('@Wood == "oak"', "hide", "colour", "blue")]
    result = compared(desk(), desk(colours=("red", "blue"), rules=hiding))
    assert counts(result) == {"compared": 12, "unchanged": 5, "noLongerPriced": 4, "unpriced": 3}
    assert "Colour: blue is hidden now." in [each["reason"] for each in result["lost"]]


def test_a_band_that_only_the_draft_has_is_tried():
    width = variable("Width", 10, min=10, max=9000, step=1)
    published = project(width, formula="width")
    draft = project(width, formula="width + IF(width > 4000 && width < 4005, 7, 0)")
    (move,) = compared(published, draft)["largestMoves"]
    assert (move["before"], move["after"]) == (4001, 4008)


def test_records_that_never_had_a_price_are_as_good_as_none():
    result = compared(desk(), desk(oak=101), RecordedRequest({"selections": "oak"}))
    assert (result["source"], result["rose"]) == ("audit", 3)


def test_a_change_of_tax_counts():
    taxed = desk(settings={"taxEnabled": True, "taxRate": Decimal("7.5")})
    assert compared(desk(), taxed)["largestMoves"][0]["formattedChange"] == "$22.50"


def test_records_count_as_often_as_they_were_made_and_computed_values_are_worked_out_anew():
    def priced(formula):
        return project(base(1), variable("Area", formula=formula), formula="@Base + area")

    quoted = {"variables": {"area": 4}}
    records = (
        RecordedRequest(quoted, quote="Q-1"),
        RecordedRequest(quoted),
        RecordedRequest({"variables": {"area": "x"}}),
    )
    result = compared(priced("4"), priced("5"), *records)
    assert (result["source"], counts(result)) == ("recorded", {"compared": 3, "rose": 3})
    assert (result["largestMoves"][0]["count"], result["largestMoves"][0]["quotes"]) == (2, ["Q-1"])


def bands(result):
    return {(b["over"], b["upTo"]): b["count"] for b in result["bands"] if b["count"]}


@pytest.mark.parametrize(
    "settings",
    [{}, {"currency": "JPY"}, {"taxEnabled": True, "taxRate": 19}, {"roundingIncrement": "0.5"}],
)
@pytest.mark.parametrize(
    ("factor", "band"), [("1.05", (0, 5)), ("0.9", (5, 10)), ("1.25", (10, 25))]
)
def test_a_flat_change_is_one_band_however_prices_are_rounded(settings, factor, band):
    width = variable("Width", 1, min=1, max=40, step=1)
    rail = table("Rail", ["width"], [(n, Decimal("7.37") * n + 33) for n in range(1, 41)])
    published, draft = (
        project(width, rail, formula=f"@Rail * {times}", **settings) for times in (1, factor)
    )
    assert bands(compared(published, draft)) == {band: 40}


def test_a_rounded_price_times_a_quantity_stays_in_its_band_and_a_larger_rise_does_not():
    def shop(**prices):
        document = desk(variable("Count", 1000, min=1000, max=1000), colours=["red"], **prices)
        return {**document, "formula": "@Top * count"}

    result = compared(shop(oak="39.90"), shop(oak="41.90", ash="210.40"))
    assert bands(result) == {(0, 5): 1, (5, 10): 1}
