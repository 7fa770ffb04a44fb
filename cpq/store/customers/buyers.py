"""Reads from the database what a calculation needs to know of its buyer.

Each lookup goes by an index.
"""

from decimal import Decimal
from typing import Any

from sqlalchemy import String, bindparam, literal_column, select

from cpq.document.fields import is_id
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.pricing.customers.buyer import ANYONE, Buyer, Entry, Override, Strategy
from cpq.store.customers.tables import CustomerRow, GroupRow, PriceEntryRow
from cpq.store.db.columns import from_column
from cpq.store.db.prepared import Prepared
from cpq.store.db.table import now

_CUSTOMERS, _GROUPS, _ENTRIES = CustomerRow.__table__, GroupRow.__table__, PriceEntryRow.__table__
_ENTRY = _ENTRIES.c["id", "code", "price", "price_formula", "condition", "starts_at", "ends_at"]
_IS_IN_PROJECT = _ENTRIES.c.project_id == bindparam("project_id")
_EVERYONE = literal_column("'/'", String)
_AUDIENCES = [
    _EVERYONE,
    _CUSTOMERS.c.id + _EVERYONE,
    _EVERYONE + _CUSTOMERS.c.group_id,
    _CUSTOMERS.c.id + _EVERYONE + _CUSTOMERS.c.group_id,
]
_FOR_EVERYONE = Prepared(select(*_ENTRY).where(_IS_IN_PROJECT, _ENTRIES.c.audience == _EVERYONE))
# One statement, so that the customer, its group and its entries are all of the same moment.
_FOR_CUSTOMER = Prepared(
    select(
        *_ENTRY,
        *_CUSTOMERS.c["group_id", "tax_exempt", "project_id", "selections", "variables"],
        _CUSTOMERS.c.price_strategy.label("own_strategy"),
        _CUSTOMERS.c.price_formula.label("own_formula"),
        _GROUPS.c.price_strategy.label("group_strategy"),
        _GROUPS.c.price_formula.label("group_formula"),
    )
    .select_from(_CUSTOMERS.outerjoin(_GROUPS))
    .outerjoin(_ENTRIES, _IS_IN_PROJECT & _ENTRIES.c.audience.in_(_AUDIENCES))
    .where(_CUSTOMERS.c.id == bindparam("customer_id"))
)


def audience(customer_id: str | None, group_id: str | None) -> str:
    """Return whom a price entry is for, as the one value that it is looked up by."""
    return f"{customer_id or ''}/{group_id or ''}"


def anyone(project_id: str) -> Buyer:
    """Return the buyer who is no known customer, with the price entries that are for everyone."""
    entries = _current_entries(_FOR_EVERYONE.rows(project_id=project_id))
    return Buyer(entries=entries) if entries else ANYONE


def customer(
    project_id: str,
    customer_id: object,
    within_group: str | None = None,
    *,
    as_if_moved: bool = False,
) -> Buyer:
    """Return a customer as a buyer. To a reseller, those of other groups do not exist.

    Stored values count in the customer's own plan only, unless a move to this one is simulated.
    """
    wanted = {"project_id": project_id, "customer_id": customer_id}
    rows = _FOR_CUSTOMER.rows(**wanted) if is_id(customer_id) else []
    if not rows or within_group not in (None, rows[0].group_id):
        message = f"There is no customer {quoted(customer_id)}."
        raise InvalidInputError(Fault("unknown-customer", "customerId", message))
    row = rows[0]
    is_own_plan = as_if_moved or row.project_id == project_id
    return Buyer(
        customer_id=str(customer_id),
        tax_exempt=row.tax_exempt,
        strategy=strategy_of(row.own_strategy, row.group_strategy),
        formula=override_of(row.own_formula, row.group_formula),
        entries=_current_entries(rows),
        selections=(is_own_plan and from_column(row.selections)) or {},
        variables=(is_own_plan and from_column(row.variables)) or {},
    )


def entry_of(row: Any) -> Entry:
    price = None if row.price is None else Decimal(row.price)
    return Entry(row.id, row.code, price, row.price_formula, row.condition)


def strategy_of(of_customer: str | None, of_group: str | None) -> Override[Strategy] | None:
    found = override_of(of_customer, of_group)
    return Override(Strategy(found.value), found.source) if found else None


def override_of(of_customer: str | None, of_group: str | None) -> Override[str] | None:
    """Return the customer's own value, or else its group's, with whose it is."""
    if of_customer:
        return Override(of_customer, "customer")
    return Override(of_group, "group") if of_group else None


def _current_entries(rows: list[Any]) -> list[Entry]:
    moment = now()
    entries = [
        entry_of(row)
        for row in rows
        if row.id and (row.starts_at or moment) <= moment <= (row.ends_at or moment)
    ]
    return sorted(entries, key=lambda entry: entry.id)
