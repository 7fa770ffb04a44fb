"""The routes of customer groups."""

from cpq.records import Record
from cpq.store.customers import groups
from cpq.store.customers.groups import CustomerGroupSchema, StoredGroup, as_record
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.replies import Pagination, pagination
from cpq.web.routing.resource import Resource

api = Resource(
    "Customer groups", "Shared price rules, and what a reseller sells.", "/api/v1/customer-groups"
)


class OneGroup(Record):
    group: StoredGroup


class GroupPage(Record):
    groups: list[StoredGroup]
    pagination: Pagination


@api.route("GET", Access.EDIT)
def list_groups() -> GroupPage:
    """List groups, oldest first"""
    page = groups.page(window())
    return GroupPage([as_record(row) for row in page.rows], pagination(page))


@api.route("POST", Access.EDIT, body=CustomerGroupSchema, status=201)
def create_group() -> OneGroup:
    """Add a group"""
    return OneGroup(as_record(groups.create(json_body())))


@api.route("GET /<group_id>", Access.EDIT)
def read_group(group_id: str) -> OneGroup:
    """Read a group"""
    return OneGroup(as_record(groups.get(group_id)))


@api.route("PUT /<group_id>", Access.EDIT, body=CustomerGroupSchema(partial=True))
def change_group(group_id: str) -> OneGroup:
    """Change a group"""
    return OneGroup(as_record(groups.change(group_id, json_body())))


@api.route("DELETE /<group_id>", Access.EDIT)
def delete_group(group_id: str) -> None:
    """Delete a group that has no customers, price entries or keys"""
    groups.remove(group_id)
