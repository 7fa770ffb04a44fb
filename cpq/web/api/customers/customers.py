"""The routes of customers."""

from collections.abc import Callable

from cpq.document.fields import Strict, Text
from cpq.errors import ConflictError, quoted
from cpq.exact_json import Json
from cpq.selling.calculation_schemas import CalculationSchema
from cpq.store.customers import customers
from cpq.store.customers.customers import CustomerSchema, StoredCustomer
from cpq.store.customers.patching import with_stored_values
from cpq.store.customers.tables import CustomerRow
from cpq.store.db.paging import Page
from cpq.web.access import Access, caller
from cpq.web.calculating import PriceReply, edition_for, recording
from cpq.web.customer_rights import require_managing, visible, within_rights
from cpq.web.routing.incoming import json_body, query, window
from cpq.web.routing.resource import Resource

api = Resource("Customers", "Who buys, at which prices and on which plan.", "/api/v1/customers")


class CustomerFilterSchema(Strict):
    search = Text(metadata={"description": "Words of the name or the id."})
    groupId = Text()


def _customer(row: CustomerRow) -> StoredCustomer:
    return visible(customers.as_record(row))


def _change(customer_id: str, changes_of: Callable[[StoredCustomer, Json], Json]) -> StoredCustomer:
    require_managing()
    body = json_body()
    changed = customers.change(
        customer_id, lambda old: within_rights(changes_of(old, body), old), caller().group_id
    )
    return _customer(changed)


@api.route("GET", Access.RESELL, query=CustomerFilterSchema, field="customers")
def list_customers() -> Page[StoredCustomer]:
    """List customers, oldest first"""
    asked = query(CustomerFilterSchema())
    group_id = caller().group_id or asked.get("groupId")
    return customers.page(window(), asked.get("search", ""), group_id).map(_customer)


@api.route("POST", Access.RESELL, body=CustomerSchema, status=201, field="customer")
def create_customer() -> StoredCustomer:
    """Add a customer

    For owners and editors, and the keys of a group that has `managesCustomers`.
    """
    require_managing()
    return _customer(customers.create(within_rights(json_body())))


@api.route("GET /<customer_id>", Access.RESELL, field="customer")
def read_customer(customer_id: str) -> StoredCustomer:
    """Read a customer"""
    return _customer(customers.get(customer_id, caller().group_id))


@api.route("PUT /<customer_id>", Access.RESELL, body=CustomerSchema(partial=True), field="customer")
def change_customer(customer_id: str) -> StoredCustomer:
    """Change a customer, or move it to another plan

    For owners and editors, and the keys of a group that has `managesCustomers`.
    """
    return _change(customer_id, lambda _, body: body)


@api.route(
    "PATCH /<customer_id>", Access.RESELL, body=CustomerSchema(partial=True), field="customer"
)
def change_customers_values(customer_id: str) -> StoredCustomer:
    """Change a customer, and only those of its stored values that are sent

    As `PUT`, but `variables` and each map of `selections` are merged with what is stored. A null
    in them removes that value.
    """
    return _change(customer_id, lambda old, body: with_stored_values(visible(old), body))


@api.route("DELETE /<customer_id>", Access.EDIT)
def delete_customer(customer_id: str) -> None:
    """Delete a customer with its price entries"""
    customers.remove(customer_id)


@api.route("POST /<customer_id>/calculate", Access.RESELL, body=CalculationSchema)
def calculate_customers_price(customer_id: str) -> PriceReply:
    """Price a customer's plan with its stored values

    The body may be empty. What it sends stands in for what is stored.
    """
    row, body = customers.get(customer_id, caller().group_id), json_body(optional=True)
    if row.project_id is None:
        raise ConflictError("no-plan", f"{quoted(row.name)} has no plan. Give it a projectId.")
    edition = edition_for(row.project_id, body.pop("version", None))
    with recording() as calculator:
        return calculator.calculate(edition, body | {"customerId": row.id}).reply()
