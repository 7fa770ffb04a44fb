"""Stores customers, each with its own price rules and the plan and usage that it is priced by."""

from collections.abc import Callable
from decimal import localcontext
from typing import Annotated, Any

from marshmallow import fields as plain
from msgspec import UNSET, Meta, UnsetType
from sqlalchemy import select

from cpq.document import fields
from cpq.errors import Fault, InvalidInputError, NotFoundError, listed, quoted
from cpq.exact_json import Json
from cpq.formula.names import fold
from cpq.formula.numbers import WIDE
from cpq.pricing.customers.buyer import Strategy
from cpq.pricing.customers.stored_values import stored_value_faults
from cpq.records import Record, Time, as_dict, from_attributes
from cpq.store.customers.id_checks import refuse_new_id, refuse_taken, refuse_unknown
from cpq.store.customers.price_overrides import Formula, OverridesSchema, checked_overrides
from cpq.store.customers.tables import CustomerRow, GroupRow
from cpq.store.db.columns import from_column, has_words, searchable, to_column
from cpq.store.db.database import db
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.write_lock import write_lock, write_lock_after
from cpq.store.projects import editions
from cpq.store.projects.tables import ProjectRow

PLAN_FIELDS = ("projectId", "selections", "variables")


class CustomerSchema(OverridesSchema):
    id = fields.Id("cus")
    name = fields.Text(required=True, blank=False)
    groupId = fields.Id()
    taxExempt = fields.Flag(load_default=False)
    projectId = fields.Id(metadata={"description": "Its plan."})
    selections = fields.MapOf(load_default=dict)
    variables = fields.MapOf(load_default=dict, metadata={"description": "Its usage, by key."})
    createdAt = plain.DateTime(dump_only=True)


class StoredCustomer(Record, kw_only=True):
    """A customer. Only owners and editors are sent its strategy and its formula."""

    id: str
    name: str
    group_id: str | None
    price_strategy: Strategy | UnsetType | None = UNSET
    price_formula: Annotated[Formula | None, Meta(description="As it was written.")] | UnsetType = (
        UNSET
    )
    tax_exempt: bool
    project_id: str | None
    selections: dict[str, Any]
    variables: dict[str, Any]
    created_at: Time


def as_record(row: CustomerRow) -> StoredCustomer:
    return from_attributes(
        StoredCustomer,
        row,
        price_formula=from_column(row.price_formula),
        selections=from_column(row.selections) or {},
        variables=from_column(row.variables) or {},
    )


def page(window: Window, search: str = "", group_id: str | None = None) -> Page[CustomerRow]:
    query = select(CustomerRow).where(has_words(CustomerRow.search_text, search))
    if group_id:
        query = query.filter_by(group_id=group_id)
    return page_of(query.order_by(CustomerRow.created_at, CustomerRow.id), window)


def get(customer_id: str, within_group: str | None = None) -> CustomerRow:
    row = db.session.get(CustomerRow, customer_id) if fields.is_id(customer_id) else None
    if row is None or within_group not in (None, row.group_id):
        raise NotFoundError(f"There is no customer {quoted(customer_id)}.")
    return row


def create(details: Json) -> CustomerRow:
    checked = fields.load(CustomerSchema(), details)

    def new_row() -> CustomerRow:
        refuse_taken(CustomerRow, checked["id"])
        _check_plan(checked)
        return _checked_row(checked, None)

    with write_lock_after(new_row) as row:
        db.session.add(row)
    return row


def change(
    customer_id: str, changes_to: Callable[[StoredCustomer], Json], within_group: str | None = None
) -> CustomerRow:
    """Store the changes that `changes_to` gives for the customer as it is at that moment."""

    def changed_row() -> CustomerRow:
        customer = as_record(get(customer_id, within_group))
        stored, changes = as_dict(customer), changes_to(customer)
        refuse_new_id(customer.id, changes)
        checked = fields.load(CustomerSchema(), stored | changes | {"id": customer.id})
        if any(checked.get(name) != stored[name] for name in PLAN_FIELDS):
            _check_plan(checked, kept=stored)
            if "projectId" in checked and changes.keys().isdisjoint(PLAN_FIELDS[1:]):
                _refuse_losing_usage(checked)
        return _checked_row(checked, stored["priceFormula"])

    with write_lock_after(changed_row) as row:
        return db.session.merge(row)


def remove(customer_id: str) -> None:
    """Delete a customer and its price entries."""
    with write_lock():
        db.session.delete(get(customer_id))


def _check_plan(customer: Json, kept: Json | None = None) -> None:
    """Refuse values that the plan cannot take. Those `kept` from another plan may be unknown."""
    project_id = customer.get("projectId")
    if project_id is None:
        if customer["selections"] or customer["variables"]:
            message = "Stored values belong to a plan. Give the customer a projectId."
            if kept is None or any(customer[n] not in (kept[n], {}) for n in PLAN_FIELDS[1:]):
                raise InvalidInputError(Fault("invalid", "projectId", message))
        return
    refuse_unknown(ProjectRow, project_id, "projectId")
    with localcontext(WIDE):
        faults = stored_value_faults(editions.find(project_id).model, customer, kept or {})
    if faults:
        raise InvalidInputError(*faults)


def _refuse_losing_usage(customer: Json) -> None:
    """Refuse a move to a plan that has other keys for the usage, and would price its defaults."""
    model = editions.find(customer["projectId"]).model
    stored = [model.variables_by_key.get(fold(key)) for key in customer["variables"]]
    unset = [
        variable.key
        for variable in model.variables
        if variable.enabled and not (variable.formula or variable.private or variable in stored)
    ]
    if unset and None in stored:
        message = (
            f"{quoted(model.name)} does not know all of this customer's stored values, and has "
            f"none for {listed(unset)}. Send the variables that it is to be priced by."
        )
        raise InvalidInputError(Fault("usage-unknown", "variables", message))


def _checked_row(checked: Json, former_formula: Formula | None) -> CustomerRow:
    """Return the row to store, which is not in the session yet."""
    refuse_unknown(GroupRow, checked.get("groupId"), "groupId")
    plan_id = checked.get("projectId")
    return CustomerRow(
        id=checked["id"],
        name=checked["name"],
        search_text=searchable(checked["name"], checked["id"]),
        group_id=checked.get("groupId"),
        tax_exempt=checked["taxExempt"],
        project_id=plan_id,
        selections=to_column(checked["selections"] or None),
        variables=to_column(checked["variables"] or None),
        **checked_overrides(checked, former_formula, [plan_id] if plan_id else []),
    )
