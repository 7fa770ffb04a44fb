"""Saved checks: "this configuration costs 149.00"."""

from decimal import Decimal, localcontext

from cpq.audit.repricing import Repriced, reprice
from cpq.audit.wording import money
from cpq.document.fields import Json
from cpq.document.schemas.audit import CheckedConfigurationJson, SavedCheckJson
from cpq.formula.numbers import WIDE, plain
from cpq.pricing.model.model import Model
from cpq.pricing.money.amounts import round_to_places


def price_to_pin(model: Model, configuration: CheckedConfigurationJson) -> Json:
    """What a check of this configuration must say to pass."""
    with localcontext(WIDE):
        result = _own_price(model, configuration)
        shown = None if result.gross is None else money(model, result.gross)
    return {"gross": result.gross, "formatted": shown, "reason": result.reason}


def run_check(model: Model, check: SavedCheckJson) -> Json:
    result = _own_price(model, check["configuration"])
    expected = Decimal(check["gross"])
    is_an_amount = expected == round_to_places(expected, model.settings.decimal_places)
    shown = money(model, expected) if is_an_amount else plain(expected)
    if result.gross is None:
        message = f"It should cost {shown}, but has no price. {result.reason}"
    elif result.gross != expected:
        message = f"It should cost {shown}, but costs {money(model, result.gross)}."
    else:
        message = f"It costs {shown}."
    return {
        "id": check["id"],
        "name": check.get("name") or result.description,
        "passed": result.gross == expected,
        "message": message,
        "expected": expected,
        "actual": result.gross,
        "example": check["configuration"],
    }


def _own_price(model: Model, configuration: CheckedConfigurationJson) -> Repriced:
    """Without price entries, which come and go and are no part of the document.

    Strictly: a check that names what is no longer there fails, whatever the price.
    """
    return reprice(model, {**configuration, "strict": True})
