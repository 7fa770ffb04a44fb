"""Customer groups. A group's keys are a reseller's, and sell the projects that it lists."""

from typing import Any

from marshmallow import fields as plain
from sqlalchemy import Select, delete, func, select

from cpq.document import fields
from cpq.document.fields import Json
from cpq.errors import ConflictError, NotFoundError, listed, quoted
from cpq.store.customer_tables import CustomerRow, GroupProjectRow, GroupRow, PriceEntryRow
from cpq.store.database import db
from cpq.store.paging import Page, Window, page_of
from cpq.store.price_overrides import OverridesSchema, overrides_json, set_overrides
from cpq.store.references import conflicts_refused, refuse_new_id, refuse_taken, refuse_unknown
from cpq.store.tables import KeyRow, ProjectRow


class CustomerGroupSchema(OverridesSchema):
    id = fields.Id("grp")
    name = fields.Text(required=True, blank=False)
    projectIds = fields.ListOf(fields.Id(), 10_000, load_default=list)
    managesCustomers = fields.Flag(
        load_default=False,
        metadata={"description": "Whether its keys may add customers and change their plans."},
    )
    createdAt = plain.DateTime(dump_only=True)


def to_json(row: GroupRow) -> Json:
    return {
        "id": row.id,
        "name": row.name,
        **overrides_json(row),
        "projectIds": list(db.session.scalars(project_ids(row.id).order_by("project_id"))),
        "managesCustomers": row.manages_customers,
        "createdAt": row.created_at,
    }


def project_ids(group_id: str) -> Select[Any]:
    return select(GroupProjectRow.project_id).filter_by(group_id=group_id)


def may_sell(group_id: str, project_id: str) -> bool:
    query = project_ids(group_id).filter_by(project_id=project_id)
    return fields.is_id(project_id) and db.session.scalar(query) is not None


def page(window: Window) -> Page[GroupRow]:
    return page_of(select(GroupRow).order_by(GroupRow.created_at, GroupRow.id), window)


def get(group_id: str) -> GroupRow:
    row = db.session.get(GroupRow, group_id) if fields.is_id(group_id) else None
    if row is None:
        raise NotFoundError(f"There is no group {quoted(group_id)}.")
    return row


def create(details: Json) -> GroupRow:
    checked = fields.load(CustomerGroupSchema(), details)
    refuse_taken(GroupRow, checked["id"])
    return _save(GroupRow(id=checked["id"]), checked)


def change(group_id: str, changes: Json) -> GroupRow:
    row = get(group_id)
    refuse_new_id(row.id, changes)
    return _save(row, fields.load(CustomerGroupSchema(), to_json(row) | changes))


def remove(group_id: str) -> None:
    row = get(group_id)
    users = {
        "customers": select(func.count()).where(CustomerRow.group_id == row.id),
        "price entries": select(func.count()).where(PriceEntryRow.group_id == row.id),
        "keys": select(func.count()).where(KeyRow.group_id == row.id, KeyRow.revoked_at.is_(None)),
    }
    if left := [
        f"{name} ({n:,})" for name, query in users.items() if (n := db.session.scalar(query))
    ]:
        message = f"{quoted(row.name)} cannot be deleted while it has {listed(left)}."
        raise ConflictError("group-in-use", message)
    with conflicts_refused():
        db.session.delete(row)


def _save(row: GroupRow, checked: Json) -> GroupRow:
    for index, project_id in enumerate(checked["projectIds"]):
        refuse_unknown(ProjectRow, project_id, f"projectIds[{index}]")
    set_overrides(row, checked, checked["projectIds"])
    row.name, row.manages_customers = checked["name"], checked["managesCustomers"]
    with conflicts_refused():
        db.session.add(row)
        db.session.flush()
        db.session.execute(delete(GroupProjectRow).filter_by(group_id=row.id))
        for project_id in set(checked["projectIds"]):
            db.session.add(GroupProjectRow(group_id=row.id, project_id=project_id))
    return row
