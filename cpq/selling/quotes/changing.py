"""Changes an issued quote: its status, its last day, and the prices that were on request."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from msgspec.structs import replace

from cpq.errors import ConflictError, Fault, InvalidInputError
from cpq.exact_json import Json
from cpq.selling.quotes.quote import OPEN, IssuedQuote, Status
from cpq.selling.quotes.totals import add_up, with_named_price


def changed(quote: IssuedQuote, changes: Json, now: datetime) -> IssuedQuote | None:
    """Return the quote with these changes, or None if it is as they ask already.

    `changes` has been through QuoteChangeSchema. No price that the quote has can change.
    """
    today, result = now.date(), _with_prices(quote, changes.get("itemPrices", ()))
    result = replace(result, valid_until=changes.get("validUntil", quote.valid_until))
    status = Status(changes.get("status", quote.status_on(today)))
    is_same_status = status is quote.status_on(today)
    if is_same_status and result == quote:
        return None
    if quote.status not in OPEN:
        raise ConflictError("quote-closed", f"This quote is {quote.status}. Make a new one.")
    if is_same_status:
        return result
    if result.valid_until < today and status in (*OPEN, Status.ACCEPTED):
        message = f"This quote expired on {quote.valid_until}. It needs a later validUntil."
        raise ConflictError("quote-expired", message)
    if status is Status.ACCEPTED and result.amounts is None:
        message = "This quote cannot be accepted until every item has a price."
        raise ConflictError("quote-unpriced", message)
    is_decision = status in (Status.ACCEPTED, Status.DECLINED)
    return replace(result, status=status, decided_at=now if is_decision else None)


def _with_prices(quote: IssuedQuote, prices: Sequence[Decimal | None]) -> IssuedQuote:
    items = list(quote.items)
    if len(prices) > len(items):
        message = f"There are {len(prices)} prices for {len(items)} items."
        raise InvalidInputError(Fault("invalid", "itemPrices", message))
    for index, price in enumerate(prices):
        if price is not None and price != items[index].unit_price:
            items[index] = with_named_price(quote, items[index], price, f"itemPrices[{index}]")
    return quote if items == quote.items else add_up(replace(quote, items=items))
