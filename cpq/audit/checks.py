"""Saved checks: "this configuration costs 149.00"."""

from decimal import Decimal

from cpq.audit.repricing import reprice
from cpq.audit.wording import money
from cpq.document.fields import Json
from cpq.formula.numbers import plain
from cpq.pricing.model import Model
from cpq.pricing.money import round_to_places


def run_check(model: Model, check: Json) -> Json:
    """Strictly: a check that names what is no longer there fails, whatever the price."""
    result = reprice(model, {**check["configuration"], "strict": True})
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
