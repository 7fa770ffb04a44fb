"""The routes of customer groups."""

from cpq.store.customers import groups
from cpq.store.customers.groups import CustomerGroupSchema, StoredGroup, as_record
from cpq.store.db.paging import Page
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.resource import Resource

api = Resource(
    "Customer groups", "Shared price rules, and what a reseller sells.", "/api/v1/customer-groups"
)


@api.route("GET", Access.EDIT, field="groups")
def list_groups() -> Page[StoredGroup]:
    """List groups, oldest first"""
    return groups.page(window()).map(as_record)


@api.route("POST", Access.EDIT, body=CustomerGroupSchema, status=201, field="group")
def create_group() -> StoredGroup:
    """Add a group"""
    return as_record(groups.create(json_body()))


@api.route("GET /<group_id>", Access.EDIT, field="group")
def read_group(group_id: str) -> StoredGroup:
    """Read a group"""
    return as_record(groups.get(group_id))


@api.route("PUT /<group_id>", Access.EDIT, body=CustomerGroupSchema(partial=True), field="group")
def change_group(group_id: str) -> StoredGroup:
    """Change a group"""
    return as_record(groups.change(group_id, json_body()))


@api.route("DELETE /<group_id>", Access.EDIT)
def delete_group(group_id: str) -> None:
    """Delete a group that has no customers, price entries or keys"""
    groups.remove(group_id)
