"""Short ways to write project documents and requests."""

import pytest

import cpq
from cpq.pricing.model.options import SELECTION_MAPS


def project(*blocks, formula=None, rules=(), **settings):
    option_types = {str(option_type) for option_type in SELECTION_MAPS}
    return {
        "name": "Test",
        "settings": settings,
        "optionBlocks": [block for block in blocks if block["type"] in option_types],
        "pricingBlocks": [block for block in blocks if block["type"] not in option_types],
        "formula": formula,
        "rules": list(rules),
    }


def _block(block_type, name, fields):
    return {"id": name.lower(), "type": block_type, "name": name, **fields}


def option(name, *values, type="dropdown", **fields):
    return _block(type, name, {"variants": [{"value": value} for value in values], **fields})


def base(amount, **fields):
    return _block("base-price", "Base", {"basePrice": amount, **fields})


def group(name, **fields):
    return _block("price-group", name, fields)


def variable(name, default=None, *, enabled=True, groupId=None, **fields):  # noqa: N803
    named = {f"variable{field[0].upper()}{field[1:]}": value for field, value in fields.items()}
    common = {"variableKey": name.lower(), "variableDefaultValue": default}
    return _block("variable", name, {**common, **named, "enabled": enabled, "groupId": groupId})


def table(name, keys, rows, **fields):
    """Keys are "@option", "variable" or "variable:match". A row is its keys, then its price."""
    columns = []
    for index, key in enumerate(keys):
        variable_key, _, match = key.partition(":")
        reference = (
            {"type": "option-ref", "optionBlockId": key[1:] or None}
            if key.startswith("@")
            else {"type": "variable-ref", "variableKey": variable_key, "match": match or None}
        )
        columns.append({"id": f"c{index}", **reference})
    table_rows = [
        {
            "cells": {f"c{index}": cell for index, cell in enumerate(cells)},
            **(price if isinstance(price, dict) else {"priceAdjustment": price}),
        }
        for *cells, price in rows
    ]
    return _block("price-table", name, {"tableColumns": columns, "tableRows": table_rows, **fields})


def flat(name, amount, **fields):
    """A table with no keys: a named amount."""
    return table(name, [], [(amount,)], **fields)


def rule(when, action, block=None, *values, message=None):
    return {"when": when, "action": action, "blockId": block, "values": values, "message": message}


def request(loaded, **values):
    """A calculate body from values by option id or variable key."""
    body = {"selections": {}, "variables": {}}
    for name, value in values.items():
        if chosen := loaded.model.options.get(name):
            body["selections"].setdefault(SELECTION_MAPS[chosen.type], {})[name] = value
        else:
            body["variables"][name] = value
    return body


def price(document, **values):
    loaded = cpq.load(document)
    return loaded.calculate(**request(loaded, **values))


def total(document, **values):
    return price(document, **values).total_price


def refusal(document, **values):
    with pytest.raises(cpq.ConfigurationError) as caught:
        price(document, **values)
    return caught.value


def rejection(document):
    """The first fault of a document that must not load."""
    with pytest.raises(cpq.InvalidInputError) as caught:
        cpq.load(document)
    return caught.value.faults[0]


def lines(result):
    return [(line.block_name, line.amount) for line in result.adjustments]
