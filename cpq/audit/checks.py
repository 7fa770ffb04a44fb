"""Runs saved checks, such as "this configuration costs 149.00"."""

from decimal import Decimal, localcontext
from typing import TypedDict

from cpq.audit.findings import Example
from cpq.audit.repricing import GrossPrice, Repriced, reprice
from cpq.audit.wording import money
from cpq.document.schemas.audit import CheckedConfigurationJson, SavedCheckJson
from cpq.formula.numbers import WIDE, plain
from cpq.pricing.model.model import Model
from cpq.pricing.money.amounts import round_to_places


class CheckResult(TypedDict):
    id: str
    name: str
    passed: bool
    message: str
    expected: Decimal
    actual: Decimal | None
    example: Example


def expected_price(model: Model, configuration: CheckedConfigurationJson) -> GrossPrice:
    """Return the price that a check of this configuration must expect, to pass."""
    with localcontext(WIDE):
        return _own_price(model, configuration).gross_price()


def run_check(model: Model, check: SavedCheckJson) -> CheckResult:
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
        "example": dict(check["configuration"]),
    }


def _own_price(model: Model, configuration: CheckedConfigurationJson) -> Repriced:
    """Price without price entries, which come and go and are no part of the document.

    It is strict: a check that names what is no longer there fails, whatever the price.
    """
    return reprice(model, {**configuration, "strict": True})
