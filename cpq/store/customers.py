"""Customers: their own price rules, and the plan and usage that they are priced by."""

from decimal import localcontext

from marshmallow import fields as plain
from sqlalchemy import select

from cpq.document import fields
from cpq.document.fields import Json
from cpq.errors import Fault, InvalidInputError, NotFoundError, listed, quoted
from cpq.formula.names import fold
from cpq.formula.numbers import WIDE
from cpq.pricing.customers.stored_values import stored_value_faults
from cpq.store import editions
from cpq.store.columns import from_column, has_words, searchable, to_column
from cpq.store.customer_tables import CustomerRow, GroupRow
from cpq.store.database import db
from cpq.store.paging import Page, Window, page_of
from cpq.store.price_overrides import OverridesSchema, overrides_json, set_overrides
from cpq.store.references import conflicts_refused, refuse_new_id, refuse_taken, refuse_unknown
from cpq.store.tables import ProjectRow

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


def to_json(row: CustomerRow) -> Json:
    return {
        "id": row.id,
        "name": row.name,
        "groupId": row.group_id,
        **overrides_json(row),
        "taxExempt": row.tax_exempt,
        "projectId": row.project_id,
        "selections": from_column(row.selections) or {},
        "variables": from_column(row.variables) or {},
        "createdAt": row.created_at,
    }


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
    refuse_taken(CustomerRow, checked["id"])
    _check_plan(checked)
    return _save(CustomerRow(id=checked["id"]), checked)


def change(row: CustomerRow, changes: Json) -> CustomerRow:
    refuse_new_id(row.id, changes)
    stored = to_json(row)
    checked = fields.load(CustomerSchema(), stored | changes)
    if any(checked.get(name) != stored[name] for name in PLAN_FIELDS):
        _check_plan(checked, kept=stored)
        if "projectId" in checked and changes.keys().isdisjoint(PLAN_FIELDS[1:]):
            _refuse_losing_usage(checked)
    return _save(row, checked)


def remove(customer_id: str) -> None:
    """Its price entries go with it."""
    db.session.delete(get(customer_id))
    db.session.commit()


def _check_plan(customer: Json, kept: Json | None = None) -> None:
    """Values that it had already may be unknown to a new plan, and wait for a move back."""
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
    """A plan that calls the usage something else would price its default instead."""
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


def _save(row: CustomerRow, checked: Json) -> CustomerRow:
    refuse_unknown(GroupRow, checked.get("groupId"), "groupId")
    set_overrides(row, checked, [checked["projectId"]] if "projectId" in checked else [])
    row.name, row.search_text = checked["name"], searchable(checked["name"], row.id)
    row.group_id, row.project_id = checked.get("groupId"), checked.get("projectId")
    row.tax_exempt = checked["taxExempt"]
    row.selections = to_column(checked["selections"] or None)
    row.variables = to_column(checked["variables"] or None)
    with conflicts_refused():
        db.session.add(row)
    return row
