"""Warns of the price entries that a strategy or a formula would ignore, before it is saved."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, and_, func, or_, select

from cpq.errors import Fault
from cpq.formula.errors import FormulaError
from cpq.pricing.customers import remarks
from cpq.pricing.customers.buyer import Buyer, Strategy
from cpq.pricing.customers.codes import STANDARD_CODES
from cpq.pricing.model.model import Model
from cpq.store.customers import buyers
from cpq.store.customers.tables import CustomerRow, GroupRow, PriceEntryRow
from cpq.store.db.database import db
from cpq.store.db.table import now
from cpq.store.projects import editions

_CUSTOMER_OVERRIDES = (CustomerRow.price_strategy, CustomerRow.price_formula)
_GROUP_OVERRIDES = (GroupRow.price_strategy, GroupRow.price_formula)


class Overrides(NamedTuple):
    """A customer's or a group's own strategy and formula, as they are stored."""

    strategy: str | None = None
    formula: str | None = None


class _Entries(NamedTuple):
    """Entries of one project and code, for buyers who have the same overrides."""

    project_id: str
    code: str
    customer: Overrides
    group: Overrides
    description: str


def on_customer(customer_id: str, group_id: str | None, own: Overrides) -> Iterator[Fault]:
    """Remark on giving these overrides to a customer in this group."""
    buyer = _buyer(own, _overrides_of(GroupRow, group_id))
    yield from _on_formula(own, buyer)
    is_own = or_(PriceEntryRow.customer_id.is_(None), PriceEntryRow.customer_id == customer_id)
    if buyer.strategy or buyer.formula:
        for entries in _entries(is_own, _is_open_to(group_id)):
            yield from _passed_over(editions.find(entries.project_id).model, entries, buyer)


def on_group(group_id: str | None, own: Overrides) -> Iterator[Fault]:
    """Remark on giving these overrides to a group, which has no id until it is saved."""
    if not any(own):
        return
    yield from _on_formula(own, _buyer(Overrides(), own))
    is_member = and_(CustomerRow.group_id.is_not(None), CustomerRow.group_id == group_id)
    for entries in _entries(
        or_(PriceEntryRow.customer_id.is_(None), is_member), _is_open_to(group_id)
    ):
        buyer = _buyer(entries.customer, own)
        yield from _passed_over(editions.find(entries.project_id).model, entries, buyer)
    for who, overrides, _ in _customers_with_overrides(is_member) if own.formula else ():
        if overrides.formula or overrides.strategy not in (None, Strategy.FORMULA):
            message = f"This formula is not used for {who}, whose own choice comes first."
            yield Fault("overridden", "", message)


def on_project(model: Model) -> Iterator[Fault]:
    """Remark on a project's own formula, and on each of its entries that is never used."""
    yield from remarks.on_project_formula(model)
    for entries in _entries(PriceEntryRow.project_id == model.id):
        yield from _passed_over(model, entries, _buyer(entries.customer, entries.group))


def on_entry(
    model: Model, code: str, formula: str | None, customer_id: str | None, group_id: str | None
) -> Iterator[Fault]:
    """Remark on adding a price entry for this customer, this group or everyone."""
    with suppress(FormulaError):  # it will be refused when it is saved
        if formula:
            yield from remarks.fixed_price(model.outside_formula(formula, False), "this price")
    for who, buyer in _audience(customer_id, group_id):
        if why := remarks.why_passed_over(model, buyer, code):
            yield remarks.passed_over(f"For {who}, this price" if who else "This price", why)


def _on_formula(own: Overrides, buyer: Buyer) -> Iterator[Fault]:
    if own.formula is None:
        return
    if buyer.strategy is None:
        yield remarks.unused_formula(
            "This formula is not used, except in projects whose own strategy is a formula."
        )
    elif buyer.strategy.value is not Strategy.FORMULA:
        yield remarks.unused_formula(
            f"This formula is not used, as the {buyer.strategy.source}'s strategy is another."
        )
        return
    stored_codes = db.session.scalars(select(PriceEntryRow.code).distinct())
    yield from remarks.on_own_formula(own.formula, [*STANDARD_CODES, *stored_codes])


def _passed_over(model: Model, entries: _Entries, buyer: Buyer) -> Iterator[Fault]:
    if why := remarks.why_passed_over(model, buyer, entries.code):
        yield remarks.passed_over(f"In {model.name}, {entries.description}", why)


def _buyer(customer: Overrides, group: Overrides) -> Buyer:
    return Buyer(
        strategy=buyers.strategy_of(customer.strategy, group.strategy),
        formula=buyers.override_of(customer.formula, group.formula),
    )


def _overrides_of(table: type[CustomerRow | GroupRow], row_id: str | None) -> Overrides:
    row: Any = row_id and db.session.get(table, row_id)
    return Overrides(row.price_strategy, row.price_formula) if row else Overrides()


def _is_open_to(group_id: str | None) -> ColumnElement[bool]:
    return or_(PriceEntryRow.group_id.is_(None), PriceEntryRow.group_id == group_id)


def _entries(*conditions: ColumnElement[bool]) -> Iterator[_Entries]:
    """Find the entries that have not ended. The database groups them, as they may be many."""
    entry = PriceEntryRow
    alike = (entry.project_id, entry.code, *_CUSTOMER_OVERRIDES, *_GROUP_OVERRIDES)
    name = func.coalesce(CustomerRow.name, GroupRow.name)
    query = (
        select(*alike, func.min(name), func.min(entry.price), func.count())
        .select_from(entry)
        .outerjoin(CustomerRow, entry.customer_id == CustomerRow.id)
        .outerjoin(GroupRow, func.coalesce(entry.group_id, CustomerRow.group_id) == GroupRow.id)
        .where(or_(entry.ends_at.is_(None), entry.ends_at >= now()), *conditions)
        .group_by(*alike, entry.customer_id.is_(None), entry.group_id.is_(None))
        .order_by(func.min(name).nulls_last(), entry.project_id, entry.code)
    )
    for project_id, code, *overrides, who, price, count in db.session.execute(query).all():
        what = f"{code} of {price}" if price and count == 1 else code
        more = f" (and {count - 1} more like it)" if count > 1 else ""
        description = f"the {what} for {who or 'everyone'}{more}"
        yield _Entries(
            project_id, code, Overrides(*overrides[:2]), Overrides(*overrides[2:]), description
        )


def _audience(customer_id: str | None, group_id: str | None) -> Iterator[tuple[str, Buyer]]:
    """List an entry's buyers: first the usual one, unnamed, then those with overrides."""
    if customer_id:
        customer = db.session.get(CustomerRow, customer_id)
        group = _overrides_of(GroupRow, customer.group_id if customer else None)
        yield "", _buyer(_overrides_of(CustomerRow, customer_id), group)
        return
    yield "", _buyer(Overrides(), _overrides_of(GroupRow, group_id))
    if not group_id:
        for row in db.session.scalars(select(GroupRow).order_by(GroupRow.name)).all():
            if any(overrides := Overrides(row.price_strategy, row.price_formula)):
                yield f"the group {row.name}", _buyer(Overrides(), overrides)
    within = [CustomerRow.group_id == group_id] if group_id else []
    for who, own, group in _customers_with_overrides(*within):
        yield who, _buyer(own, group)


def _customers_with_overrides(
    *conditions: ColumnElement[bool],
) -> Iterator[tuple[str, Overrides, Overrides]]:
    """List who they are, their own overrides and their group's. Those alike come as one."""
    alike = (*_CUSTOMER_OVERRIDES, *_GROUP_OVERRIDES)
    query = (
        select(*alike, func.min(CustomerRow.name), func.count())
        .select_from(CustomerRow)
        .outerjoin(GroupRow)
        .where(or_(*(column.is_not(None) for column in _CUSTOMER_OVERRIDES)), *conditions)
        .group_by(*alike)
        .order_by(func.min(CustomerRow.name))
    )
    for *overrides, name, count in db.session.execute(query).all():
        who = f"{name} and {count - 1} more" if count > 1 else name
        yield who, Overrides(*overrides[:2]), Overrides(*overrides[2:])
