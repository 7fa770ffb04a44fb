from cpq.document.fields import Json, Strict, Text
from cpq.pricing.model.model import Model
from cpq.store.customers import price_entries
from cpq.store.customers.price_entries import PriceEntrySchema, to_json
from cpq.store.projects import editions
from cpq.web.access import Access
from cpq.web.api.shapes import nested, paged_reply
from cpq.web.routing.incoming import json_body, query, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import Resource

api = Resource(
    "Price entries",
    "Stored prices by code, for a customer, a group or everyone. They take effect at once.",
    "/api/v1/projects/<project_id>/price-entries",
)

_ENTRY = {"entry": nested(PriceEntrySchema)}


class EntryFilterSchema(Strict):
    code = Text()
    customerId = Text(attribute="customer_id")
    groupId = Text(attribute="group_id")


def _draft(project_id: str) -> Model:
    return editions.find(project_id, "draft").model


@api.route(
    "GET", Access.EDIT, query=EntryFilterSchema, reply=paged_reply("entries", PriceEntrySchema)
)
def list_price_entries(project_id: str) -> Json:
    """List price entries, oldest first"""
    draft = _draft(project_id)
    page = price_entries.page(project_id, window(), **query(EntryFilterSchema()))
    return paged("entries", page, lambda row: to_json(row, draft))


@api.route("POST", Access.EDIT, body=PriceEntrySchema, reply=_ENTRY, status=201)
def create_price_entry(project_id: str) -> Json:
    """Add a price entry"""
    draft = _draft(project_id)
    return {"entry": to_json(price_entries.create(draft.id, json_body()), draft)}


@api.route("GET /<entry_id>", Access.EDIT, reply=_ENTRY)
def read_price_entry(project_id: str, entry_id: str) -> Json:
    """Read a price entry"""
    draft = _draft(project_id)
    return {"entry": to_json(price_entries.get(project_id, entry_id), draft)}


@api.route("PUT /<entry_id>", Access.EDIT, body=PriceEntrySchema(partial=True), reply=_ENTRY)
def change_price_entry(project_id: str, entry_id: str) -> Json:
    """Change a price entry"""
    draft = _draft(project_id)
    return {"entry": to_json(price_entries.change(draft.id, entry_id, json_body()), draft)}


@api.route("DELETE /<entry_id>", Access.EDIT)
def delete_price_entry(project_id: str, entry_id: str) -> Json:
    """Delete a price entry"""
    price_entries.remove(_draft(project_id).id, entry_id)
    return {}
