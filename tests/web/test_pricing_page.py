from decimal import Decimal

import pytest
import yaml

from cpq import demos
from tests.exchange.pricing2yaml.pricings import NOTES, body

PUBLIC = "/public/projects/notes"


@pytest.fixture
def notes(api):
    assert api.post("/projects/import", NOTES.encode(), expect=201)["warnings"] == []
    api.post("/projects/notes/publish")
    return "/projects/notes"


def page_of(api, path):
    return api.get(f"{path}/storefront?version=draft")["project"]


def test_a_file_is_imported_with_its_warnings_or_not_at_all(api, notes):
    reply = api.post("/projects/import", f"{NOTES}usaeLimits:".encode(), expect=201)
    assert [warning["code"] for warning in reply["warnings"]] == ["unknown-key", "id-changed"]
    faulty = b"plans: {A: {price: null}, B: {price: -1}}"
    assert api.post("/projects/import", faulty, expect=422).paths == ["plans.A", "plans.B.price"]
    assert "line 2" in api.post("/projects/import", b"plans:\n\t- a: [}", expect=400).message
    assert len(api.get("/projects")["projects"]) == 2


def test_a_draft_is_exported_as_a_file_or_with_its_warnings(api, notes):
    reply = api.get(f"{notes}/pricing2yaml")
    assert [warning["path"] for warning in reply["warnings"]] == ["bundles"]
    key = {"Authorization": f"Bearer {api.key}"}
    file = api.client.get(f"/api/v1{notes}/export?format=pricing2yaml", headers=key)
    assert (file.text, file.mimetype) == (reply["yaml"], "application/yaml")
    assert yaml.safe_load(file.text)["saasName"] == "Notes"
    assert api.get(f"{notes}/export?format=pdf", expect=422).paths == ["format"]


def test_shoppers_get_cards_with_prices_features_and_limits(shopper, notes):
    project = shopper.get(PUBLIC)["project"]
    free, pro, enterprise = project["pricingPage"]["plans"]
    assert [price["formatted"] for price in pro["prices"]] == ["$20.00", "$16.00"]
    assert enterprise["prices"][0]["priceStatus"] == "on-request"
    assert [plan["features"]["sharing"] for plan in (free, pro)] == [False, True]
    storage = [plan["usageLimits"]["storage"] for plan in (free, pro, enterprise)]
    assert storage == [1, 10_000, "unlimited"]
    add_ons = {add_on["value"]: add_on for add_on in project["pricingPage"]["addOns"]}
    amounts = [add_on["prices"][0]["amount"] for add_on in add_ons.values()]
    assert amounts == ["4.00", "30.00", "2.50", "9.00", "1.50"]
    assert add_ons["search"]["availableFor"] == ["PRO", "ENTERPRISE"]
    assert add_ons["disk"]["countVariableKey"] == "disk_count"
    (preset,) = project["presets"]
    chosen = {"selections": preset["selections"]}
    assert shopper.post(f"{PUBLIC}/calculate", chosen)["totalPrice"] == 54


def test_what_is_private_is_sold_by_key_and_never_shown_to_shoppers(api, shopper, notes):
    assert api.price(notes, body("PARTNER"))["totalPrice"] == 3
    assert api.price(notes, body("PRO", "beta"))["totalPrice"] == 21
    for choices in (body("PARTNER"), body("PRO", "beta"), body("PRO", base=1)):
        shopper.post(f"{PUBLIC}/calculate", choices, expect=422)
    told = [
        shopper.get(PUBLIC),
        shopper.post(f"{PUBLIC}/calculate", {}),
        shopper.post(f"{PUBLIC}/calculate", body("PARTNE", "bet"), expect=422),
    ]
    text = "".join(reply.text for reply in told).lower()
    assert [w for w in ("partner", "beta", "earlyaccess", "insider", '"base"') if w in text] == []


def test_with_only_private_plans_nothing_is_free(api, shopper):
    api.post("/projects/import", b"saasName: Notes\nplans: {A: {price: 5, private: true}}")
    api.post("/projects/notes/publish")
    assert "No Plan is available" in shopper.post(f"{PUBLIC}/calculate", {}, expect=422).message


def _replace_plan(api, path, new):
    """Puts `new` variants, at 99 each, in the place of BUSINESS."""
    document = api.get(path)["project"]
    document["optionBlocks"][0]["variants"][2:3] = [{"value": value} for value in new]
    rows = [{"cells": {"choice": value, "price": 99}} for value in new]
    document["pricingBlocks"][0]["tableRows"][2:3] = rows
    api.put(path, document)
    return page_of(api, path)


def test_a_renamed_plan_keeps_its_features_and_presets(api):
    shown = _replace_plan(api, api.create(demos.document("help-desk")), ["SCALE"])
    card = shown["pricingPage"]["plans"][2]
    assert (card["value"], card["prices"][0]["amount"]) == ("SCALE", "99.00")
    assert card["usageLimits"]["inboxes"] == 25
    assert shown["presets"][1]["selections"]["dropdownSelections"] == {"plan": "SCALE"}


def test_a_removed_plan_takes_its_card_and_presets_along(api):
    path = api.create(demos.document("help-desk"))
    shown = _replace_plan(api, path, [])
    assert [plan["value"] for plan in shown["pricingPage"]["plans"]] == [
        "FREE",
        "TEAM",
        "ENTERPRISE",
    ]
    assert [preset["name"] for preset in shown["presets"]] == ["onlineShop"]
    api.put(path, {"optionBlocks": [], "pricingBlocks": [], "rules": [], "formula": "5"})
    assert page_of(api, path)["pricingPage"] is None


def test_a_faulty_page_or_preset_is_refused(api):
    path = api.create(demos.document("help-desk"))
    page = {"plans": {"FREE": {"features": {"typo": True}}}}
    preset = {"name": "a", "selections": {"checkboxSelections": {"addOns": "phoneLine"}}}
    assert api.put(path, {"pricingPage": page, "presets": [preset]}, expect=422).paths == [
        "pricingPage.plans.FREE.features.typo",
        "presets[0].selections.checkboxSelections.addOns",
    ]


def test_the_demo_adds_up():
    # ((35 + 10 + 5) * 4 + 7.5 * 3) * 0.8
    choices = body("BUSINESS", "phoneLine", "callRecording", "extraStorage")["selections"]
    demo = demos.load("help-desk")
    price = demo.calculate(choices, {"users": 4, "packs": 3}, billing_period="annual")
    assert price.total_price == Decimal("178.00")
