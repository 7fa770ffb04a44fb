"""The routes of quotes."""

from flask import Response

from cpq.document.fields import Strict, Text, load, one_of
from cpq.records import Record
from cpq.selling.quotes.csv_row import HEADER, csv_row
from cpq.selling.quotes.figures import Figures, figures
from cpq.selling.quotes.quote import Status
from cpq.selling.quotes.reply import Quote
from cpq.selling.quotes.schemas import QuoteChangeSchema, QuotePreviewSchema, QuoteRequestSchema
from cpq.store.customers.tables import CustomerRow
from cpq.store.db.paging import Page
from cpq.store.db.table import now
from cpq.store.projects.editions import Edition
from cpq.store.sales import quotes
from cpq.store.sales.reused_ids import CustomerIdReused, held_since
from cpq.store.sales.tables import QuoteRow
from cpq.web.access import Access, caller, may, require
from cpq.web.calculating import edition_for
from cpq.web.quoting import change_quote, make_quote, preview_quote, quote_reply
from cpq.web.routing.csv_files import csv_response
from cpq.web.routing.incoming import json_body, query, window
from cpq.web.routing.resource import FILE, Resource

api = Resource("Quotes", "Priced, numbered and frozen offers.", "/api/v1/quotes")


class QuoteFilterSchema(Strict):
    search = Text(metadata={"description": "Words of the number, the contact or the items."})
    status = Text(validate=one_of(Status))
    projectId = Text()


class QuoteInFull(Record):
    quote: Quote
    customer_id_reused: CustomerIdReused


def _filter() -> quotes.Filter:
    asked = query(QuoteFilterSchema())
    return quotes.Filter(
        search=asked.get("search", ""),
        status=Status(asked["status"]) if "status" in asked else None,
        project_id=asked.get("projectId"),
        reseller_id=caller().group_id,
    )


def _on_sale(project_id: str) -> Edition:
    return edition_for(project_id, None)


def _quote(row: QuoteRow) -> Quote:
    return quote_reply(row, with_private=may(Access.EDIT))


@api.route("GET", Access.RESELL, query=QuoteFilterSchema, field="quotes")
def list_quotes() -> Page[Quote]:
    """List quotes, newest first"""
    return quotes.page(_filter(), window()).map(_quote)


@api.route(
    "GET /export", Access.RESELL, query=QuoteFilterSchema, download=FILE, media_types=["text/csv"]
)
def export_quotes() -> Response:
    """Download quotes as CSV, one to a row"""
    rows = (csv_row(quotes.as_record(row), now().date()) for row in quotes.every(_filter()))
    return csv_response("quotes", HEADER, rows)


@api.route("POST", Access.RESELL, body=QuoteRequestSchema, status=201, field="quote")
def create_quote() -> Quote:
    """Price items and freeze them as a quote

    A retry with the same `Idempotency-Key` header gets the same quote.
    """
    asked = load(QuoteRequestSchema(), json_body())
    return _quote(make_quote(asked, _on_sale))


@api.route("POST /preview", Access.SELL, body=QuotePreviewSchema)
def preview_quote_figures() -> Figures:
    """Work out a quote's lines and totals, and store nothing"""
    return figures(preview_quote(load(QuotePreviewSchema(), json_body()), _on_sale))


@api.route("GET /<quote_id>", Access.RESELL)
def read_quote(quote_id: str) -> QuoteInFull:
    """Read a quote"""
    quote = _quote(quotes.get(quote_id, caller().group_id))
    return QuoteInFull(quote, quote.created_at < held_since(CustomerRow, quote.customer_id))


@api.route("PUT /<quote_id>", Access.RESELL, body=QuoteChangeSchema, field="quote")
def update_quote(quote_id: str) -> Quote:
    """Change an open quote's status or last day, or price its items that are on request"""
    row, changes = quotes.get(quote_id, caller().group_id), load(QuoteChangeSchema(), json_body())
    if changes.keys() - {"status"}:
        require(Access.SELL)
    return _quote(change_quote(row, changes))


@api.route("DELETE /<quote_id>", Access.EDIT)
def delete_quote(quote_id: str) -> None:
    """Delete a quote

    Its link stops working, and its number is not used again.
    """
    quotes.delete(quote_id)
