"""Gathers what a calculation needs to know of its buyer. Each lookup goes by an index."""

from decimal import Decimal
from typing import Any

from sqlalchemy import bindparam, select

from cpq.document.fields import is_id
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.pricing.customers.buyer import ANYONE, Buyer, Entry, Override, Strategy
from cpq.store.columns import from_column
from cpq.store.customer_tables import CustomerRow, GroupRow, PriceEntryRow
from cpq.store.prepared import Prepared
from cpq.store.tables import now

_CUSTOMERS, _GROUPS = CustomerRow.__table__, GroupRow.__table__
_CUSTOMER = Prepared(
    select(
        _CUSTOMERS,
        _GROUPS.c.price_strategy.label("group_strategy"),
        _GROUPS.c.price_formula.label("group_formula"),
    )
    .select_from(_CUSTOMERS.outerjoin(_GROUPS))
    .where(_CUSTOMERS.c.id == bindparam("id"))
)
_ENTRY = PriceEntryRow.__table__.c
_AUDIENCES = ("anyone", "customer", "group", "both")
_ENTRIES = Prepared(
    select(
        *_ENTRY["id", "code", "price", "price_formula", "condition", "starts_at", "ends_at"]
    ).where(
        _ENTRY.project_id == bindparam("project_id"),
        _ENTRY.audience.in_([bindparam(name) for name in _AUDIENCES]),
    )
)


def audience(customer_id: str | None, group_id: str | None) -> str:
    return f"{customer_id or ''}/{group_id or ''}"


def anyone(project_id: str) -> Buyer:
    entries = _entries(project_id, None, None)
    return Buyer(entries=entries) if entries else ANYONE


def customer(
    project_id: str,
    customer_id: object,
    within_group: str | None = None,
    *,
    as_if_moved: bool = False,
) -> Buyer:
    """To a reseller, the customers of other groups do not exist.

    Stored values count in the customer's own plan only, unless a move to this one is simulated.
    """
    row = _CUSTOMER.first(id=customer_id) if is_id(customer_id) else None
    if row is None or within_group not in (None, row.group_id):
        message = f"There is no customer {quoted(customer_id)}."
        raise InvalidInputError(Fault("unknown-customer", "customerId", message))
    strategy = _override(row.price_strategy, row.group_strategy)
    is_own_plan = as_if_moved or row.project_id == project_id
    return Buyer(
        customer_id=row.id,
        tax_exempt=row.tax_exempt,
        strategy=Override(Strategy(strategy.value), strategy.source) if strategy else None,
        formula=_override(row.price_formula, row.group_formula),
        entries=_entries(project_id, row.id, row.group_id),
        selections=(is_own_plan and from_column(row.selections)) or {},
        variables=(is_own_plan and from_column(row.variables)) or {},
    )


def entry_of(row: Any) -> Entry:
    price = None if row.price is None else Decimal(row.price)
    return Entry(row.id, row.code, price, row.price_formula, row.condition)


def _override(of_customer: str | None, of_group: str | None) -> Override[str] | None:
    if of_customer:
        return Override(of_customer, "customer")
    return Override(of_group, "group") if of_group else None


def _entries(project_id: str, customer_id: str | None, group_id: str | None) -> list[Entry]:
    audiences = [audience(c, g) for g in (None, group_id) for c in (None, customer_id)]
    rows = _ENTRIES.rows(project_id=project_id, **dict(zip(_AUDIENCES, audiences, strict=True)))
    moment = now()
    return [
        entry_of(row)
        for row in sorted(rows, key=lambda row: row.id)
        if (row.starts_at or moment) <= moment <= (row.ends_at or moment)
    ]
