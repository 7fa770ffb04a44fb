"""A publish between what a shopper was shown and their cart or quote, at the same price."""

import pytest

from tests.documents import base, option, project, rule, variable
from tests.web.quoting import CONTACT

BLOCKS = (
    base(10),
    option("Colour", "white", "sage"),
    option("Extras", "hook", "cord", type="checkbox"),
    option("Notes", type="text-input"),
    variable("Width", 100),
    variable("Gift", False, type="boolean"),
    variable("Half", formula="width / 2"),
    variable("Margin", 1, private=True),
)
SHOWN = {
    "selections": {
        "dropdownSelections": {"colour": "sage"},
        "checkboxSelections": {"extras": ["cord", "hook"]},
        "textSelections": {"notes": ""},
    },
    "variables": {"width": "120.0", "gift": False},
    "expectedGross": "10.00",
    "expectSameChoices": True,
}


def blind(*blocks, **fields):
    return {**project(*BLOCKS, *blocks, formula="@Base", **fields), "id": "blind"}


def hiding(*what):
    return blind(rules=[rule("true", "hide", *what)])


@pytest.fixture(params=["price-token", "quotes"])
def buy(request, shopper):
    def send(item, **options):
        body = {"contact": CONTACT, "items": [item]} if request.param == "quotes" else item
        return shopper.post(f"/public/projects/blind/{request.param}", body, **options)

    return send


@pytest.mark.parametrize(
    ("published", "name"),
    [
        (hiding("colour", "sage"), "Colour"),
        (hiding("colour"), "Colour"),
        (hiding("extras", "cord"), "Extras"),
        (hiding("width"), "Width"),
        (blind(option("Side", "left", "right")), "Side"),
        (blind(variable("Drop", 150)), "Drop"),
        (blind(variable("Lined", True, type="boolean")), "Lined"),
    ],
)
def test_a_choice_that_was_not_shown_is_refused(api, buy, published, name):
    api.create(published, publish=True)
    refused = buy(SHOWN, expect=409)
    assert (refused["error"]["code"], name in refused.message) == ("choices-changed", True)
    assert api.get("/quotes")["quotes"] == []
    buy({field: SHOWN[field] for field in SHOWN.keys() - {"expectSameChoices"}})


@pytest.mark.parametrize(
    "published",
    [
        blind(),
        hiding("colour", "white"),
        hiding("notes"),
        hiding("gift"),
        blind(option("Trim", "lace", type="checkbox"), variable("Lined", False, type="boolean")),
        blind(variable("Waste", 3, private=True), variable("Old", 2, enabled=False)),
        blind(variable("Drop", 150), rules=[rule("true", "hide", "drop")]),
    ],
)
def test_a_publish_that_leaves_the_choices_alone_bothers_nobody(api, buy, published):
    api.create(published, publish=True)
    buy(SHOWN)


def test_a_replys_configuration_passes_as_it_is(api, shopper, buy):
    api.create(hiding("width"), publish=True)
    shown = shopper.post("/public/projects/blind/calculate")["configuration"]
    buy({**shown, "expectSameChoices": True})


def test_a_billing_period_is_a_choice_too(api, buy):
    periods = [{"key": "monthly", "label": "Monthly", "months": 1}]
    api.create(blind(billingPeriods=periods), publish=True)
    buy(SHOWN, expect=409)
    buy({**SHOWN, "billingPeriod": "monthly"})


def test_a_changed_choice_is_told_before_another_items_changed_price(api, shopper):
    api.create(hiding("colour", "sage"), publish=True)
    body = {"contact": CONTACT, "items": [{"expectedGross": "9.00"}, SHOWN]}
    refused = shopper.post("/public/projects/blind/quotes", body, expect=409)
    assert refused.paths == ["items[1].selections.dropdownSelections.colour"]


def test_the_field_is_true_or_false(api, buy):
    api.create(hiding("colour"), publish=True)
    buy({**SHOWN, "expectSameChoices": False})
    assert buy({**SHOWN, "expectSameChoices": "maybe"}, expect=422).paths[0].endswith("Choices")
