from collections.abc import Callable
from contextlib import suppress

from marshmallow import fields

from cpq.document.fields import Json, Strict, Text
from cpq.errors import ConflictError, NotFoundError, listed, quoted
from cpq.formula.names import fold
from cpq.store.customers import customers, groups
from cpq.store.customers.customers import PLAN_FIELDS, CustomerSchema
from cpq.store.customers.tables import CustomerRow
from cpq.store.projects import editions
from cpq.web.access import Access, ForbiddenError, caller, may, require
from cpq.web.api.calculations import edition_for
from cpq.web.api.price_shapes import PRICE_FIELDS, CalculationSchema
from cpq.web.api.shapes import Shape, nested, paged_reply, text
from cpq.web.calculating import recording
from cpq.web.routing.incoming import json_body, query, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import Resource

api = Resource("Customers", "Who buys, at which prices and on which plan.", "/api/v1/customers")


class CustomerFilterSchema(Strict):
    search = Text(metadata={"description": "Words of the name or the id."})
    groupId = Text()


class StoredCustomerSchema(Shape):
    id = text()
    name = text()
    groupId = text(allow_none=True)
    priceStrategy = fields.String(allow_none=True)
    priceFormula = fields.Raw(allow_none=True, metadata={"description": "As it was written."})
    taxExempt = fields.Boolean(required=True)
    projectId = text(allow_none=True)
    selections = fields.Dict(required=True)
    variables = fields.Dict(required=True)
    createdAt = fields.DateTime(required=True)


_CUSTOMER = {"customer": nested(StoredCustomerSchema)}


def _customer(row: CustomerRow) -> Json:
    customer = customers.to_json(row)
    if not may(Access.EDIT):
        del customer["priceStrategy"], customer["priceFormula"]
        customer["variables"] = _public(row.project_id, customer["variables"])
    return customer


def _public(project_id: str | None, variables: Json) -> Json:
    """Those that the published plan has, and does not keep private."""
    with suppress(NotFoundError):
        model = editions.find_published(project_id or "", only_public=False).model
        shown = {k for k, v in model.variables_by_key.items() if v.id not in model.plan.secret_ids}
        return {key: value for key, value in variables.items() if fold(key) in shown}
    return {}


def _within_rights(body: Json, row: CustomerRow | None = None) -> Json:
    """A reseller that manages its customers may name them and set their plan, and nothing more."""
    group_id = caller().group_id
    if group_id is None:
        return body
    if refused := body.keys() - {"id", "name", *PLAN_FIELDS}:
        raise ForbiddenError(
            "forbidden", f"A reseller's key may not set {listed(sorted(refused))}."
        )
    former_id = row.project_id if row else None
    project_id = body.get("projectId", former_id)
    if project_id is not None and body.keys() & PLAN_FIELDS:
        edition_for(str(project_id), None)
    if "variables" in body:
        sent = body["variables"] if isinstance(body["variables"], dict) else {}
        if withheld := sent.keys() - _public(project_id, sent).keys():
            raise ForbiddenError("forbidden", f"{quoted(min(withheld))} cannot be stored here.")
        stored = customers.to_json(row)["variables"] if row else {}
        visible = _public(former_id, stored)
        if sent or not body["variables"]:  # what it cannot see, it cannot remove
            hidden = {key: value for key, value in stored.items() if key not in visible}
            body = body | {"variables": hidden | sent}
    return body | {"groupId": group_id}


def _require_managing() -> None:
    group_id = caller().group_id
    if not (group_id and groups.get(group_id).manages_customers):
        require(Access.EDIT)


def _change(customer_id: str, changes_of: Callable[[CustomerRow, Json], Json]) -> Json:
    _require_managing()
    body = json_body()
    changed = customers.change(
        customer_id, lambda row: _within_rights(changes_of(row, body), row), caller().group_id
    )
    return {"customer": _customer(changed)}


def _with_other_values(stored: Json, body: Json) -> Json:
    """The body, with the stored values that it does not name."""
    changes = dict(body)
    if "variables" in body:
        kept = _not_named(stored, body["variables"])
        changes["variables"] = _merged(kept, body["variables"])
    if "selections" in body:
        maps = body["selections"]
        if isinstance(maps, dict):
            maps = {name: _merged(stored["selections"].get(name), maps[name]) for name in maps}
        changes["selections"] = _merged(stored["selections"], maps)
    return changes


def _not_named(customer: Json, sent: object) -> Json:
    """Its variables but those that are sent, in any letter case or under a former key."""
    keys = editions.find(customer["projectId"]).model.keys if customer["projectId"] else {}

    def meant(key: str) -> str:
        return keys.get(fold(key), key)

    named = set(map(meant, sent)) if isinstance(sent, dict) else set()
    return {key: value for key, value in customer["variables"].items() if meant(key) not in named}


def _merged(stored: Json | None, sent: object) -> object:
    sent = {} if sent == [] else sent  # as PHP writes an empty object
    if not isinstance(sent, dict):
        return sent
    return {key: value for key, value in ((stored or {}) | sent).items() if value is not None}


@api.route(
    "GET",
    Access.RESELL,
    query=CustomerFilterSchema,
    reply=paged_reply("customers", StoredCustomerSchema),
)
def list_customers() -> Json:
    """List customers, oldest first"""
    asked = query(CustomerFilterSchema())
    group_id = caller().group_id or asked.get("groupId")
    return paged(
        "customers", customers.page(window(), asked.get("search", ""), group_id), _customer
    )


@api.route("POST", Access.RESELL, body=CustomerSchema, reply=_CUSTOMER, status=201)
def create_customer() -> Json:
    """Add a customer

    For owners and editors, and the keys of a group that has `managesCustomers`.
    """
    _require_managing()
    return {"customer": _customer(customers.create(_within_rights(json_body())))}


@api.route("GET /<customer_id>", Access.RESELL, reply=_CUSTOMER)
def read_customer(customer_id: str) -> Json:
    """Read a customer"""
    return {"customer": _customer(customers.get(customer_id, caller().group_id))}


@api.route("PUT /<customer_id>", Access.RESELL, body=CustomerSchema(partial=True), reply=_CUSTOMER)
def change_customer(customer_id: str) -> Json:
    """Change a customer, or move it to another plan

    For owners and editors, and the keys of a group that has `managesCustomers`.
    """
    return _change(customer_id, lambda _, body: body)


@api.route(
    "PATCH /<customer_id>", Access.RESELL, body=CustomerSchema(partial=True), reply=_CUSTOMER
)
def change_customers_values(customer_id: str) -> Json:
    """Change a customer, and only those of its stored values that are sent

    As `PUT`, but `variables` and each map of `selections` are merged with what is stored. A null
    in them removes that value.
    """
    return _change(customer_id, lambda row, body: _with_other_values(_customer(row), body))


@api.route("DELETE /<customer_id>", Access.EDIT)
def delete_customer(customer_id: str) -> Json:
    """Delete a customer with its price entries"""
    customers.remove(customer_id)
    return {}


@api.route(
    "POST /<customer_id>/calculate", Access.RESELL, body=CalculationSchema, reply=PRICE_FIELDS
)
def calculate_customers_price(customer_id: str) -> Json:
    """Price a customer's plan with its stored values

    The body may be empty. What it sends stands in for what is stored.
    """
    row, body = customers.get(customer_id, caller().group_id), json_body(optional=True)
    if row.project_id is None:
        raise ConflictError("no-plan", f"{quoted(row.name)} has no plan. Give it a projectId.")
    edition = edition_for(row.project_id, body.pop("version", None))
    with recording() as calculator:
        return calculator.calculate(edition, body | {"customerId": row.id}).reply()
