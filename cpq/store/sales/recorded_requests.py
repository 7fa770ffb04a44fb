"""Reads a project's past calculations and quotes as requests, for an audit to price again."""

from collections.abc import Iterator
from datetime import datetime
from functools import cache, partial
from itertools import islice

from sqlalchemy import func, select

from cpq.audit.comparison import RecordedRequest
from cpq.errors import InvalidInputError
from cpq.exact_json import Json
from cpq.pricing.customers.buyer import Buyer
from cpq.store.customers import buyers
from cpq.store.customers.tables import CustomerRow
from cpq.store.db.columns import from_column
from cpq.store.db.database import db
from cpq.store.sales import quotes
from cpq.store.sales.reused_ids import held_since
from cpq.store.sales.tables import CalculationRow

MOST_CALCULATIONS = 10_000
MOST_QUOTES = 1_000
_LONGEST_INPUT = 16_000
_PRICED_BY = ("selections", "variables", "billingPeriod", "taxRegion", "prices")


def newest(project_id: str) -> list[RecordedRequest]:
    """The latest requests, each with its customer's terms of today, or else anyone's."""
    since = cache(partial(held_since, CustomerRow))

    @cache
    def buyer(customer_id: str | None) -> Buyer:
        if not customer_id:
            return buyers.anyone(project_id)
        try:
            return buyers.customer(project_id, customer_id)
        except InvalidInputError:  # the customer has been deleted
            return buyer(None)

    return [
        RecordedRequest(
            {name: body[name] for name in _PRICED_BY if body.get(name)},
            buyer(customer_id if moment >= since(customer_id) else None),
            quote,
        )
        for body, customer_id, moment, quote in (*_quoted(project_id), *_calculated(project_id))
    ]


def _calculated(project_id: str) -> Iterator[tuple[Json, str | None, datetime, None]]:
    query = (
        select(CalculationRow.input, CalculationRow.customer_id, CalculationRow.created_at)
        .where(CalculationRow.project_id == project_id, CalculationRow.purpose != "quote")
        .where(func.length(CalculationRow.input) <= _LONGEST_INPUT)
        .order_by(CalculationRow.created_at.desc())
        .limit(MOST_CALCULATIONS)
    )
    for text, customer_id, moment in db.session.execute(query).all():
        if "tooLongToKeep" not in (body := from_column(text)):
            yield body, customer_id, moment, None


def _quoted(project_id: str) -> Iterator[tuple[Json, str | None, datetime, str]]:
    rows = list(islice(quotes.every(quotes.Filter(project_id=project_id)), MOST_QUOTES))
    for quote in map(quotes.as_record, rows):
        for item in quote.items:
            if item.project_id == project_id:
                terms = {"billingPeriod": item.billing_period, "taxRegion": item.tax_region}
                body = {**item.configuration, **terms}
                yield body, quote.customer_id, quote.created_at, quote.number
