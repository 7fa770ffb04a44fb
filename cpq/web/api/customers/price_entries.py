"""The routes of a project's price entries."""

from cpq.document.fields import Strict, Text
from cpq.pricing.model.model import Model
from cpq.store.customers import price_entries
from cpq.store.customers.price_entries import PriceEntry, PriceEntrySchema, as_record
from cpq.store.db.paging import Page
from cpq.store.projects import editions
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body, query, window
from cpq.web.routing.resource import Resource

api = Resource(
    "Price entries",
    "Stored prices by code, for a customer, a group or everyone. They take effect at once.",
    "/api/v1/projects/<project_id>/price-entries",
)


class EntryFilterSchema(Strict):
    code = Text()
    customerId = Text(attribute="customer_id")
    groupId = Text(attribute="group_id")


def _draft(project_id: str) -> Model:
    return editions.find(project_id, "draft").model


@api.route("GET", Access.EDIT, query=EntryFilterSchema, field="entries")
def list_price_entries(project_id: str) -> Page[PriceEntry]:
    """List price entries, oldest first"""
    draft = _draft(project_id)
    page = price_entries.page(project_id, window(), **query(EntryFilterSchema()))
    return page.map(lambda row: as_record(row, draft))


@api.route("POST", Access.EDIT, body=PriceEntrySchema, status=201, field="entry")
def create_price_entry(project_id: str) -> PriceEntry:
    """Add a price entry"""
    draft = _draft(project_id)
    return as_record(price_entries.create(draft.id, json_body()), draft)


@api.route("GET /<entry_id>", Access.EDIT, field="entry")
def read_price_entry(project_id: str, entry_id: str) -> PriceEntry:
    """Read a price entry"""
    draft = _draft(project_id)
    return as_record(price_entries.get(project_id, entry_id), draft)


@api.route("PUT /<entry_id>", Access.EDIT, body=PriceEntrySchema(partial=True), field="entry")
def change_price_entry(project_id: str, entry_id: str) -> PriceEntry:
    """Change a price entry"""
    draft = _draft(project_id)
    return as_record(price_entries.change(draft.id, entry_id, json_body()), draft)


@api.route("DELETE /<entry_id>", Access.EDIT)
def delete_price_entry(project_id: str, entry_id: str) -> None:
    """Delete a price entry"""
    price_entries.remove(_draft(project_id).id, entry_id)
