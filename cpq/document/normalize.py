"""Turns JSON into a checked document: the right shape, with defaults filled in, ready to compile.

Nothing here changes its input. Parts that need no change are shared with it.
"""

from cpq.document.blocks import base_price, variable
from cpq.document.schemas.project import PROJECT_SCHEMA, Document
from cpq.document.schemas.settings import DEFAULT_CURRENCY
from cpq.formula.names import fold
from cpq.pricing.model.model import Model


def normalize(data: object) -> Document:
    """The checked document, or InvalidInputError with every field that has the wrong shape."""
    return _with_one_currency(PROJECT_SCHEMA.check(data), former=None)


def normalize_edit(document: Document, before: Model) -> Document:
    """The same for an edit of the draft `before`. Its parts have passed their schemas already."""
    return _with_one_currency(_with_former_keys(document, before), before.settings.currency)


def _with_one_currency(document: Document, former: str | None) -> Document:
    """The setting and the base price's currency are one fact: changing either changes both."""
    settings, blocks = document["settings"], [block.copy() for block in document["pricingBlocks"]]
    bases = base_price.TYPE.among(blocks)
    stated = [settings.get("currency"), *(base.get("baseCurrency") for base in bases)]
    named = {code for code in stated if code and code != former}
    if len(named) > 1:
        return document  # the compiler reports it, along with the other faults
    currency = min(named, default=former or DEFAULT_CURRENCY)
    settings = {"currency": currency, **settings}  # which makes it the first key
    settings["currency"] = currency
    for base in bases:
        base["baseCurrency"] = currency
    return {**document, "settings": settings, "pricingBlocks": blocks}


def _with_former_keys(document: Document, before: Model) -> Document:
    """A renamed variable still answers to its former keys, until another variable takes one."""
    blocks = [block.copy() for block in document["pricingBlocks"]]
    variables = variable.TYPE.among(blocks)
    in_use = {fold(block["variableKey"]) for block in variables}
    were = {v.id: (*v.former_keys, v.key) for v in before.variables}
    for block in variables:
        keys = dict.fromkeys([*block.pop("variableFormerKeys", ()), *were.get(block["id"], ())])
        if former := [key for key in keys if fold(key) not in in_use]:
            block["variableFormerKeys"] = former[-variable.MAX_FORMER_KEYS :]
    return {**document, "pricingBlocks": blocks}
