"""The little that can happen to a quote once it is made. No price in it ever changes."""

from collections.abc import Sequence
from decimal import Decimal

from cpq.document.fields import Json
from cpq.errors import ConflictError, Fault, InvalidInputError
from cpq.selling import quote_lines
from cpq.store.db.columns import to_column
from cpq.store.db.table import now
from cpq.store.sales import quotes, webhooks
from cpq.store.sales.quotes import Status
from cpq.store.sales.tables import QuoteRow
from cpq.web.quotes.events import announce

_DECISIONS = {Status.ACCEPTED: webhooks.QUOTE_ACCEPTED, Status.DECLINED: webhooks.QUOTE_DECLINED}


def change_quote(row: QuoteRow, changes: Json) -> QuoteRow:
    """`changes` has been through its schema. Asking for what is so already changes nothing."""
    content, values = quotes.content_of(row), {}
    if changes.get("validUntil", row.valid_until) != row.valid_until:
        values["valid_until"] = changes["validUntil"]
    if _fill_in(content, changes.get("itemPrices", ())):
        values["content"] = to_column(content)
    status = Status(changes.get("status", quotes.status_of(row)))
    if status is not quotes.status_of(row):
        values["status"] = status.value
    if not values:
        return row
    if row.status not in quotes.OPEN:
        raise ConflictError("quote-closed", f"This quote is {row.status}. Make a new one.")
    has_run_out = values.get("valid_until", row.valid_until) < now().date()
    if has_run_out and values.get("status") in (*quotes.OPEN, Status.ACCEPTED):
        message = f"This quote expired on {row.valid_until}. It needs a later validUntil."
        raise ConflictError("quote-expired", message)
    if status is Status.ACCEPTED and content["amounts"] is None:
        message = "This quote cannot be accepted until every item has a price."
        raise ConflictError("quote-unpriced", message)
    event = _DECISIONS.get(status)
    if event:
        values["decided_at"] = now()
    return quotes.change(row, values, lambda changed: announce(event, changed) if event else None)


def _fill_in(content: Json, prices: Sequence[Decimal | None]) -> bool:
    """Price items that are on request. Whether any was."""
    items = content["items"]
    if len(prices) > len(items):
        message = f"There are {len(prices)} prices for {len(items)} items."
        raise InvalidInputError(Fault("invalid", "itemPrices", message))
    is_changed = False
    for index, (item, price) in enumerate(zip(items, prices, strict=False)):
        if price is not None and (item["unitPrice"] is None or Decimal(item["unitPrice"]) != price):
            path = f"itemPrices[{index}]"
            item["unitPrice"] = quote_lines.named_price(content, item["unitPrice"], price, path)
            is_changed = True
    if is_changed:
        quote_lines.add_up(content)
    return is_changed
