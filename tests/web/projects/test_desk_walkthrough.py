"""A desk built call by call, as the API's first users do, down to the figures they expect."""

from decimal import Decimal as Dec

import pytest

PROJECT = "/projects/proj_123"


def rows(*prices):
    return [
        {"id": row_id, "cells": {"col_1": wood, "col_2": amount}, "priceAdjustment": amount}
        for row_id, wood, amount in prices
    ]


WIDTH = {
    "type": "variable", "name": "Width", "variableKey": "width", "variableDefaultValue": 120,
    "variableMin": 80, "variableMax": 200, "variableStep": 10, "variableUnit": "cm",
}  # fmt: skip
BLOCKS = [
    {
        "id": "pb_1", "type": "base-price", "name": "Base Price",
        "basePrice": Dec("499.99"), "baseCurrency": "USD", "enabled": True,
    },
    {"id": "pb_2", **WIDTH},
    {
        "id": "pb_3", "type": "price-table", "name": "Material Upcharge",
        "tableColumns": [
            {"id": "col_1", "label": "Material", "type": "option-ref"},
            {"id": "col_2", "label": "Price", "type": "number"},
        ],
        "tableRows": rows(("row_1", "oak", 0), ("row_2", "walnut", 89), ("row_3", "marble", 299)),
    },
    {
        "id": "pb_4", "type": "unique-price", "name": "Connect Full Wall Unique Price",
        "uniquePriceModularBlockId": "blk_roof_parts",
        "uniquePriceVariantId": "mod_connect_full_wall",
        "uniquePriceColumnOptionBlockId": "blk_treatment",
        "uniquePriceQuantities": [1, 2],
        "uniquePriceCellPrices": {"1::natural": 249, "2::natural": 699},
        "uniquePriceDefaultCellPrices": {"natural": 399, "painted": 549},
    },
]  # fmt: skip
NEW_ROWS = rows(("row_1", "oak", 0), ("row_2", "walnut", 120), ("row_new", "carbon-fiber", 450))
TOKENS = [
    {"type": "block", "blockId": "pb_1"},
    {"type": "operator", "value": "+"},
    {"type": "block", "blockId": "pb_3"},
    {"type": "operator", "value": "+"},
    {"type": "paren", "value": "("},
    {"type": "block", "blockId": "pb_2"},
    {"type": "operator", "value": "*"},
    {"type": "number", "value": "2.5"},
    {"type": "paren", "value": ")"},
]
CALL = {
    "selections": {
        "dropdownSelections": {"blk_wood": "walnut"},
        "selectMaterialSelections": {},
        "checkboxSelections": {"blk_accessories": ["cup-holder"]},
        "toggleSwitchSelections": {"blk_armrests": "with"},
        "carouselSelections": {},
    },
    "variables": {"width": 160, "quantity": 2},
}
REPLY = {
    "success": True,
    "basePrice": Dec("499.99"),
    "adjustments": [
        {"blockId": "pb_3", "blockName": "Material Upcharge", "amount": 120},
        {"blockId": "pb_2", "blockName": "Width", "amount": 400},
    ],
    "totalPrice": Dec("1019.99"),
    "currency": "USD",
    "subtotal": Dec("1019.99"),
    "tax": Dec("203.998"),
    "totalWithTax": Dec("1223.988"),
    "taxRate": 20,
    "taxMode": "exclusive",
    "taxLabel": "VAT",
    "taxEnabled": True,
    "formatted": "$1,223.99",
    "formattedSubtotal": "$1,019.99",
    "formattedTax": "$204.00",
    "amounts": {"net": "1019.99", "tax": "204.00", "gross": "1223.99"},
}
OPTIONS = [
    {"id": block_id, "type": kind, "name": block_id, "variants": [{"value": v} for v in values]}
    for block_id, kind, values in [
        ("blk_wood", "dropdown", ["oak", "walnut", "marble"]),
        ("blk_accessories", "checkbox", ["cup-holder"]),
        ("blk_armrests", "toggle-switch", ["without", "with"]),
        ("blk_treatment", "dropdown", ["natural", "painted"]),
        ("blk_roof_parts", "modular", ["mod_connect_full_wall"]),
    ]
]


@pytest.mark.parametrize("options", [[], OPTIONS[:3], OPTIONS], ids=["none", "some", "all"])
def test_the_calls_give_the_expected_reply_whichever_options_are_declared(api, options):
    settings = {"taxEnabled": True, "taxRate": 20, "taxLabel": "VAT"}
    api.create({"id": "proj_123", "name": "Desk", "settings": settings, "optionBlocks": options})
    for block in BLOCKS:
        api.post(f"{PROJECT}/pricing-blocks", block, expect=201)
    assert api.get(f"{PROJECT}/pricing-blocks")["blocks"] == [
        {"enabled": True, **b} for b in BLOCKS
    ]

    changed = api.put(f"{PROJECT}/pricing-blocks/pb_3", {"tableRows": NEW_ROWS})["block"]
    assert changed == {**BLOCKS[2], "enabled": True, "tableRows": NEW_ROWS}
    formula = api.put(f"{PROJECT}/pricing-formula", {"formulaTokens": TOKENS})
    assert formula["formula"] == "@Base_Price + @Material_Upcharge + (@Width * 2.5)"
    from_text = api.put(f"{PROJECT}/pricing-formula", {"formula": formula["formula"]})
    assert from_text["formulaTokens"] == TOKENS

    reply = api.price(PROJECT, CALL)
    assert {field: reply[field] for field in REPLY} == REPLY
    assert '"tax":203.998,' in reply.text
    assert "variables.quantity" in [warning["path"] for warning in reply["warnings"]]


def test_a_block_sent_without_an_id_gets_one(api):
    block = api.post(f"{api.create({'name': 'Desk'})}/pricing-blocks", WIDTH, expect=201)["block"]
    assert block.pop("id").startswith("pb_")
    assert block == {**WIDTH, "enabled": True}


def test_undeclared_modules_are_priced_for_a_keyed_call(api):
    project = api.create({"name": "Pergola", "pricingBlocks": BLOCKS[3:]})
    selections = {
        "modularSelections": {"blk_roof_parts": {"mod_connect_full_wall": 2}},
        "dropdownSelections": {"blk_treatment": "natural"},
    }
    assert api.price(project, {"selections": selections})["totalPrice"] == 699


def test_the_demo_desk_gives_the_same_reply(api):
    api.post("/demos/desk/copy")
    reply = api.price("/projects/desk", CALL)
    assert {field: reply[field] for field in REPLY} == REPLY
