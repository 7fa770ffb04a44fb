"""Cards against totals. In the Help Desk demo, Team is 15 a user, and a phone line 10 a user."""

from decimal import Decimal
from pathlib import Path

import pytest

import cpq
from cpq import demos
from cpq.exchange.files import open_file
from cpq.pricing.customers.buyer import Buyer
from cpq.storefront.list_note import calculate_with_note
from tests.exchange.pricing2yaml.pricings import body, opened
from tests.storefront.descriptions import described

FORMULA = demos.document("help-desk")["formula"]
REAL = Path(__file__).parents[3] / "shared" / "data" / "pricing2yaml"


def help_desk(settings=(), rules=(), **changes):
    document = demos.document("help-desk") | changes
    document["settings"] |= dict(settings)
    document["rules"] += rules
    return cpq.load(document).model


def shown(model, value, period=0, locale=None):
    page = described(model, locale)["pricingPage"]
    (card,) = [it for it in page["plans"] + page["addOns"] if it["value"] == value]
    price = card["prices"][period]
    return " / ".join([price["formatted"], *price["per"]])


def outcome(model, choices, **options):
    reply = calculate_with_note(model, choices, **options).to_json()
    return Decimal(reply["amounts"]["gross"]), reply.get("listNote", {}).get("code")


def test_cards_that_add_up_to_the_total_need_no_note():
    model = help_desk()
    assert shown(model, "TEAM", 1) == "$12.00 / user / month"
    assert shown(model, "extraStorage", 1) == "$6.00 / pack / month"
    choices = body("TEAM", "phoneLine", "extraStorage", period="annual", users=4, packs=3)
    assert outcome(model, choices) == (98, None)  # (12 + 8) * 4 + 6 * 3


@pytest.mark.parametrize(
    ("formula", "card", "total", "note"),
    [
        ("@Plan_prices_per_user", "$15.00 / month", 15, None),
        (f"{FORMULA} + 20", "$35.00 / first user / month", 170, "other-terms"),
        (f"MAX({FORMULA}, 50)", "$50.00 / first user / month", 150, "other-terms"),
        (f"({FORMULA}) * IF(users > 5, 0.9, 1)", "$15.00 / user / month", 135, "other-terms"),
    ],
)
def test_a_card_follows_an_edited_formula_and_the_total_owns_up(formula, card, total, note):
    model = help_desk(formula=formula)
    assert shown(model, "TEAM") == card
    assert outcome(model, body("TEAM", users=10)) == (total, note)


def test_a_rounded_card_is_owned_up_to():
    model = opened(
        "billing: {monthly: 1, annual: 0.8}\nplans: {A: {price: 9.99, unit: user/month}}"
    )
    model = model.project.model
    assert shown(model, "A", 1) == "$7.99 / user / month"
    assert outcome(model, body("A", period="annual", users=10)) == (Decimal("79.92"), "rounding")


def test_a_price_for_another_span_keeps_its_unit_and_is_owned_up_to():
    model = opened("plans: {A: {price: 72, unit: activeChannel/year}}").project.model
    assert shown(model, "A") == "$72.00 / active channel / year"
    assert outcome(model, body("A")) == (72, "monthly")


def test_a_buyers_own_price_is_owned_up_to_only_where_it_wins():
    model = help_desk()
    assert outcome(model, body("TEAM") | {"prices": {"CONTRACT": 40}}) == (40, "own-price")
    assert outcome(model, body("TEAM") | {"prices": {"CONTRACT": 50}}) == (45, None)


def test_tax_is_on_top_of_the_cards_or_inside_them():
    tax = {"taxEnabled": True, "taxRate": 25}
    on_top, inside = help_desk(tax), help_desk(tax | {"taxMode": "inclusive"})
    assert [described(m)["pricingPage"]["isBeforeTax"] for m in (on_top, inside)] == [True, False]
    assert outcome(inside, body("TEAM")) == (45, None)
    assert outcome(inside, body("TEAM"), buyer=Buyer(tax_exempt=True)) == (36, "own-price")


def test_what_is_hidden_for_one_user_still_has_its_own_price():
    hide = {"when": "users < 5", "action": "hide"}
    model = help_desk(
        rules=[
            hide | {"blockId": "plan", "values": ["BUSINESS"]},
            hide | {"blockId": "addOns", "values": ["phoneLine"]},
        ]
    )
    assert shown(model, "BUSINESS") == "$35.00 / user / month"
    assert shown(model, "phoneLine") == "$10.00 / user / month"


def test_cards_are_written_in_the_locale_that_is_asked_for():
    model = help_desk()
    assert shown(model, "TEAM", locale="de-DE") == "15,00\N{NO-BREAK SPACE}$ / user / month"
    assert shown(model, "TEAM") == shown(model, "TEAM", locale="?") == "$15.00 / user / month"


def test_a_plan_builds_on_the_one_before_only_if_it_has_all_of_it():
    model = opened("""
        usageLimits: {history: {valueType: NUMERIC, defaultValue: 30, unit: day}}
        plans:
          A: {price: 1}
          B: {price: 2, usageLimits: {history: {value: .inf}}}
          C: {price: 3, usageLimits: {history: {value: 9000}}}
    """).project.model
    page = described(model)["pricingPage"]
    assert [plan["buildsOn"] for plan in page["plans"]] == [None, "A", None]
    cells = [cell.split() for cell in page["comparison"][0]["rows"][0]["cells"]]
    assert cells == [["30", "days"], ["Unlimited"], ["9,000", "days"]]


@pytest.mark.skipif(not REAL.is_dir(), reason="The real pricings are not here.")
def test_real_plans_cost_what_their_cards_say():
    compared = 0
    for path in sorted(REAL.glob("*2025.yml")):
        model = open_file(path).project.model
        page = described(model)["pricingPage"]
        users = {"users": 7} if page["usersVariableKey"] else {}
        for plan in page["plans"]:
            for price in filter(lambda it: it["amount"], plan["prices"]):
                choices = body(plan["value"], period=price["billingPeriod"], **users)
                total, note = outcome(model, choices)
                times = 7 if users and "user" in price["per"] else 1
                difference = abs(total - Decimal(price["amount"]) * times)
                assert difference <= Decimal("0.04"), path
                assert (note == "rounding") == bool(difference), path
                compared += 1
    assert compared > 30


def test_with_no_plans_the_table_lists_what_each_add_on_gives():
    model = opened("""
        features: {sharing: {valueType: BOOLEAN, defaultValue: false}}
        addOns: {teams: {price: 1, features: {sharing: {value: true}}}, bare: {price: 2}}
    """).project.model
    row = {"label": "Sharing", "description": None, "cells": [True]}
    assert described(model)["pricingPage"]["comparison"] == [{"heading": "Teams", "rows": [row]}]
