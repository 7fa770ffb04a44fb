"""Stores customer groups. A group's API keys are a reseller's, for the projects that it lists."""

from typing import Any

from marshmallow import fields as plain
from sqlalchemy import Select, delete, func, select

from cpq.document import fields
from cpq.errors import ConflictError, listed, quoted
from cpq.exact_json import Json
from cpq.pricing.customers.buyer import Strategy
from cpq.records import Record, Time, as_dict, from_attributes
from cpq.store.accounts.tables import KeyRow
from cpq.store.customers.id_checks import refuse_new_id, refuse_taken, refuse_unknown
from cpq.store.customers.price_overrides import Formula, OverridesSchema, checked_overrides
from cpq.store.customers.tables import CustomerRow, GroupProjectRow, GroupRow, PriceEntryRow
from cpq.store.db.columns import from_column
from cpq.store.db.database import db, get_by_id
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.write_lock import write_lock, write_lock_after
from cpq.store.projects.tables import ProjectRow


class CustomerGroupSchema(OverridesSchema):
    id = fields.Id("grp")
    name = fields.Text(required=True, blank=False)
    projectIds = fields.ListOf(fields.Id(), 10_000, load_default=list)
    managesCustomers = fields.Flag(
        load_default=False,
        metadata={"description": "Whether its keys may add customers and change their plans."},
    )
    createdAt = plain.DateTime(dump_only=True)


class StoredGroup(Record):
    id: str
    name: str
    price_strategy: Strategy | None
    price_formula: Formula | None
    project_ids: list[str]
    manages_customers: bool
    created_at: Time


def as_record(row: GroupRow) -> StoredGroup:
    sold_ids = list(db.session.scalars(project_ids(row.id).order_by("project_id")))
    formula = from_column(row.price_formula)
    return from_attributes(StoredGroup, row, price_formula=formula, project_ids=sold_ids)


def project_ids(group_id: str) -> Select[Any]:
    return select(GroupProjectRow.project_id).filter_by(group_id=group_id)


def may_sell(group_id: str, project_id: str) -> bool:
    query = project_ids(group_id).filter_by(project_id=project_id)
    return fields.is_id(project_id) and db.session.scalar(query) is not None


def page(window: Window) -> Page[GroupRow]:
    return page_of(select(GroupRow).order_by(GroupRow.created_at, GroupRow.id), window)


def get(group_id: str) -> GroupRow:
    return get_by_id(GroupRow, group_id, "group")


def create(details: Json) -> GroupRow:
    checked = fields.load(CustomerGroupSchema(), details)

    def new_group() -> tuple[GroupRow, set[str]]:
        refuse_taken(GroupRow, checked["id"])
        return _checked_group(checked, None)

    with write_lock_after(new_group) as group:
        return _save(*group)


def change(group_id: str, changes: Json) -> GroupRow:
    def changed_group() -> tuple[GroupRow, set[str]]:
        stored = as_record(get(group_id))
        refuse_new_id(group_id, changes)
        checked = fields.load(CustomerGroupSchema(), as_dict(stored) | changes | {"id": group_id})
        return _checked_group(checked, stored.price_formula)

    with write_lock_after(changed_group) as group:
        return _save(*group)


def remove(group_id: str) -> None:
    users = {
        "customers": select(func.count()).where(CustomerRow.group_id == group_id),
        "price entries": select(func.count()).where(PriceEntryRow.group_id == group_id),
        "keys": select(func.count()).where(
            KeyRow.group_id == group_id, KeyRow.revoked_at.is_(None)
        ),
    }
    with write_lock():
        row = get(group_id)
        if left := [
            f"{name} ({n:,})" for name, query in users.items() if (n := db.session.scalar(query))
        ]:
            message = f"{quoted(row.name)} cannot be deleted while it has {listed(left)}."
            raise ConflictError("group-in-use", message)
        db.session.delete(row)


def _checked_group(checked: Json, former_formula: Formula | None) -> tuple[GroupRow, set[str]]:
    """Return a row that is not in the session yet, and the projects that it may sell."""
    for index, project_id in enumerate(checked["projectIds"]):
        refuse_unknown(ProjectRow, project_id, f"projectIds[{index}]")
    row = GroupRow(
        id=checked["id"],
        name=checked["name"],
        manages_customers=checked["managesCustomers"],
        **checked_overrides(checked, former_formula, checked["projectIds"]),
    )
    return row, set(checked["projectIds"])


def _save(row: GroupRow, sold_ids: set[str]) -> GroupRow:
    row = db.session.merge(row)
    db.session.flush()
    db.session.execute(delete(GroupProjectRow).filter_by(group_id=row.id))
    db.session.add_all(GroupProjectRow(group_id=row.id, project_id=sold) for sold in sold_ids)
    return row
