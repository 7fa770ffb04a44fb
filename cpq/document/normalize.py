"""Turns JSON into a checked document: the right shape, with defaults filled in, ready to compile.

Nothing here changes its input. Parts that need no change are shared with it.
"""

from cpq.document import fields
from cpq.document.blocks.variable import MAX_FORMER_KEYS
from cpq.document.fields import Json
from cpq.document.schemas.project import PROJECT_SCHEMA
from cpq.document.schemas.settings import DEFAULT_CURRENCY
from cpq.formula.names import fold
from cpq.pricing.model.model import Model


def normalize(data: object) -> Json:
    """The checked document, or InvalidInputError with every field that has the wrong shape."""
    return _with_one_currency(fields.load(PROJECT_SCHEMA, data), former=None)


def normalize_edit(document: Json, before: Model) -> Json:
    """The same for an edit of the draft `before`. Its parts have passed their schemas already."""
    return _with_one_currency(_with_former_keys(document, before), before.settings.currency)


def _with_one_currency(document: Json, former: str | None) -> Json:
    """The setting and the base price's currency are one fact: changing either changes both."""
    settings, blocks = document["settings"], document["pricingBlocks"]
    bases = (block.get("baseCurrency") for block in blocks if block["type"] == "base-price")
    named = {code for code in (settings.get("currency"), *bases) if code and code != former}
    if len(named) > 1:
        return document  # the compiler reports it, along with the other faults
    currency = min(named, default=former or DEFAULT_CURRENCY)
    return {
        **document,
        "settings": {"currency": currency} | settings | {"currency": currency},  # it comes first
        "pricingBlocks": [
            {**block, "baseCurrency": currency} if block["type"] == "base-price" else block
            for block in blocks
        ],
    }


def _with_former_keys(document: Json, before: Model) -> Json:
    """A renamed variable still answers to its former keys, until another variable takes one."""
    blocks = [block.copy() for block in document["pricingBlocks"]]
    variables = [block for block in blocks if block["type"] == "variable"]
    in_use = {fold(block["variableKey"]) for block in variables}
    were = {variable.id: (*variable.former_keys, variable.key) for variable in before.variables}
    for block in variables:
        keys = dict.fromkeys([*block.pop("variableFormerKeys", ()), *were.get(block["id"], ())])
        if former := [key for key in keys if fold(key) not in in_use]:
            block["variableFormerKeys"] = former[-MAX_FORMER_KEYS:]
    return {**document, "pricingBlocks": blocks}
