"""Refuses a sale at another price than the buyer was shown."""

from decimal import Decimal

from cpq.errors import ConflictError, Fault, InvalidInputError
from cpq.formula.numbers import NumberError, read_number
from cpq.pricing.result import Price


def refuse_other_price(price: Price, gross: object, currency: object, path: str = "") -> None:
    """Raise ConflictError unless the price has this gross and currency. None matches any."""
    due = price.amounts_due
    has_moved = gross is not None and _read_gross(gross, path) != (due and due.gross)
    if has_moved or currency not in (None, price.currency):
        term = price.billing and price.billing.formatted_due
        message = f"The price has changed. It is now: {term or price.formatted}"
        fault = Fault("price-changed", f"{path}expectedGross", message)
        raise ConflictError("price-changed", message, [fault])


def _read_gross(gross: object, path: str) -> Decimal:
    try:
        return read_number(gross)
    except NumberError as error:
        fault = Fault("invalid-value", f"{path}expectedGross", f"expectedGross: {error}")
        raise InvalidInputError(fault) from None
