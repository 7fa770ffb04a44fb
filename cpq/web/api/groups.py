from marshmallow import fields

from cpq.document.fields import Json
from cpq.store.customers import groups
from cpq.store.customers.groups import CustomerGroupSchema
from cpq.web.access import Access
from cpq.web.api.shapes import Shape, nested, paged_reply, text
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import Resource

api = Resource(
    "Customer groups", "Shared price rules, and what a reseller sells.", "/api/v1/customer-groups"
)


class StoredGroupSchema(Shape):
    id = text()
    name = text()
    priceStrategy = text(allow_none=True)
    priceFormula = fields.Raw(required=True, allow_none=True)
    projectIds = fields.List(fields.String(), required=True)
    managesCustomers = fields.Boolean(required=True)
    createdAt = fields.DateTime(required=True)


_GROUP = {"group": nested(StoredGroupSchema)}


@api.route("GET", Access.EDIT, reply=paged_reply("groups", StoredGroupSchema))
def list_groups() -> Json:
    """List groups, oldest first"""
    return paged("groups", groups.page(window()), groups.to_json)


@api.route("POST", Access.EDIT, body=CustomerGroupSchema, reply=_GROUP, status=201)
def create_group() -> Json:
    """Add a group"""
    return {"group": groups.to_json(groups.create(json_body()))}


@api.route("GET /<group_id>", Access.EDIT, reply=_GROUP)
def read_group(group_id: str) -> Json:
    """Read a group"""
    return {"group": groups.to_json(groups.get(group_id))}


@api.route("PUT /<group_id>", Access.EDIT, body=CustomerGroupSchema(partial=True), reply=_GROUP)
def change_group(group_id: str) -> Json:
    """Change a group"""
    return {"group": groups.to_json(groups.change(group_id, json_body()))}


@api.route("DELETE /<group_id>", Access.EDIT)
def delete_group(group_id: str) -> Json:
    """Delete a group that has no customers, price entries or keys"""
    groups.remove(group_id)
    return {}
