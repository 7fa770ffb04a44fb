from collections.abc import Iterator
from decimal import Decimal

from flask import Response

from cpq.document.fields import Json, Strict, Text, load, one_of
from cpq.selling.summary import in_one_line
from cpq.store.customers.tables import CustomerRow
from cpq.store.projects.editions import Edition
from cpq.store.sales import quotes
from cpq.store.sales.quotes import Status
from cpq.store.sales.reused_ids import held_since
from cpq.store.sales.tables import QuoteRow
from cpq.web.access import Access, caller, may, require
from cpq.web.api.calculations import edition_for
from cpq.web.api.shapes import customer_id_reused, paged_reply
from cpq.web.quotes.as_json import QUOTE_REPLY, QuoteSchema, quote_json
from cpq.web.quotes.changing import change_quote
from cpq.web.quotes.making import make_quote, preview_quote
from cpq.web.quotes.schemas import QuoteChangeSchema, QuotePreviewSchema, QuoteRequestSchema
from cpq.web.quotes.sheet import figures
from cpq.web.routing.csv_files import csv_response
from cpq.web.routing.incoming import json_body, query, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import FILE, Resource

api = Resource("Quotes", "Priced, numbered and frozen offers.", "/api/v1/quotes")

_FIGURES = ("formatted", "formattedLines", "formattedTotals")
_CONTACT = ("name", "email", "company", "phone")
_HEADER = (
    "Number", "Status", "Created", "Valid until", "Name", "Email", "Company", "Phone", "Customer",
    "Items", "Currency", "Discount", "Net", "Tax", "Gross", "Message",
)  # fmt: skip


class QuoteFilterSchema(Strict):
    search = Text(metadata={"description": "Words of the number, the contact or the items."})
    status = Text(validate=one_of(Status))
    projectId = Text()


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


def _quote(row: QuoteRow) -> Json:
    return quote_json(row, with_private=may(Access.EDIT))


@api.route("GET", Access.RESELL, query=QuoteFilterSchema, reply=paged_reply("quotes", QuoteSchema))
def list_quotes() -> Json:
    """List quotes, newest first"""
    return paged("quotes", quotes.page(_filter(), window()), _quote)


@api.route(
    "GET /export", Access.RESELL, query=QuoteFilterSchema, download=FILE, media_types=["text/csv"]
)
def export_quotes() -> Response:
    """Download quotes as CSV, one to a row"""
    return csv_response("quotes", _HEADER, _rows(_filter()))


@api.route("POST", Access.RESELL, body=QuoteRequestSchema, reply=QUOTE_REPLY, status=201)
def create_quote() -> Json:
    """Price items and freeze them as a quote

    A retry with the same `Idempotency-Key` header gets the same quote.
    """
    asked = load(QuoteRequestSchema(), json_body())
    return {"quote": _quote(make_quote(asked, _on_sale))}


@api.route(
    "POST /preview",
    Access.SELL,
    body=QuotePreviewSchema,
    reply={name: QuoteSchema().fields[name] for name in _FIGURES},
)
def preview_quote_figures() -> Json:
    """Work out a quote's lines and totals, and store nothing"""
    return figures(preview_quote(load(QuotePreviewSchema(), json_body()), _on_sale))


@api.route(
    "GET /<quote_id>",
    Access.RESELL,
    reply={**QUOTE_REPLY, "customerIdReused": customer_id_reused()},
)
def read_quote(quote_id: str) -> Json:
    """Read a quote"""
    quote = _quote(quotes.get(quote_id, caller().group_id))
    is_reused = quote["createdAt"] < held_since(CustomerRow, quote["customerId"])
    return {"quote": quote, "customerIdReused": is_reused}


@api.route("PUT /<quote_id>", Access.RESELL, body=QuoteChangeSchema, reply=QUOTE_REPLY)
def update_quote(quote_id: str) -> Json:
    """Change an open quote's status or last day, or price its items that are on request"""
    row, changes = quotes.get(quote_id, caller().group_id), load(QuoteChangeSchema(), json_body())
    if changes.keys() - {"status"}:
        require(Access.SELL)
    return {"quote": _quote(change_quote(row, changes))}


@api.route("DELETE /<quote_id>", Access.EDIT)
def delete_quote(quote_id: str) -> Json:
    """Delete a quote

    Its link stops working, and its number is not used again.
    """
    quotes.delete(quote_id)
    return {}


def _rows(wanted: quotes.Filter) -> Iterator[list[object]]:
    for quote in map(quote_json, quotes.every(wanted)):
        amounts = quote["amounts"] or {}
        figures = [quote["discountAmount"], *map(amounts.get, ("net", "tax", "gross"))]
        yield [
            *(quote[name] for name in ("number", "status", "createdAt", "validUntil")),
            *map(quote["contact"].get, _CONTACT),
            quote["customerId"],
            "\n".join(map(_described, quote["items"])),
            quote["currency"],
            *(figure and Decimal(figure) for figure in figures),
            quote["message"],
        ]


def _described(item: Json) -> str:
    parts = [item["label"], item["projectName"], in_one_line(item["choices"])]
    return f"{item['quantity']} × {' – '.join(filter(None, parts))}"
