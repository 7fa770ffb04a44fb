"""Stores, lists and prunes the history: one row for each calculation that was asked for."""

import random
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from sqlalchemy import Select, delete, insert, select
from sqlalchemy.exc import IntegrityError

from cpq.document.fields import is_id
from cpq.errors import NotFoundError, quoted
from cpq.exact_json import Json
from cpq.store.customers.tables import CustomerRow
from cpq.store.db.database import db
from cpq.store.db.engines import writers_queue
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.prepared import Prepared
from cpq.store.db.table import now
from cpq.store.projects.tables import ProjectRow
from cpq.store.sales.reused_ids import held_since
from cpq.store.sales.tables import CalculationRow

Purpose = Literal["price", "cart", "quote"]

_INSERT = Prepared(insert(CalculationRow))
_CHUNK = 1000


@dataclass(frozen=True, slots=True)
class Filter:
    project_id: str
    since: datetime | None = None
    until: datetime | None = None
    customer_id: str | None = None


def new_id() -> str:
    """A calculation's id. It starts with the time, so that the index only grows at its end."""
    return f"calc_{time.time_ns():016x}{random.getrandbits(64):016x}"


def record(rows: Sequence[Json]) -> None:
    """Insert rows. They commit on their own connection, so the caller must not be mid-write."""
    try:
        with writers_queue(db.engine):
            _INSERT.write(rows)
    except IntegrityError:
        raise NotFoundError("The project was deleted while it was being priced.") from None


def page(wanted: Filter, window: Window) -> Page[CalculationRow]:
    return page_of(_newest_first(wanted), window)


def every(wanted: Filter) -> Iterator[CalculationRow]:
    """The matching rows, newest first, with few in memory at a time."""
    return iter(db.session.scalars(_newest_first(wanted).execution_options(yield_per=_CHUNK)))


def get(project_id: str, calculation_id: str) -> CalculationRow:
    row = db.session.get(CalculationRow, calculation_id) if is_id(calculation_id) else None
    if row is None or row.project_id != project_id:
        raise NotFoundError(f"This project has no record of {quoted(calculation_id)}.")
    return row


def prune(days: int) -> None:
    """Delete older rows, in small steps so that no calculation waits long for the database."""
    is_old = CalculationRow.created_at < now() - timedelta(days=min(days, 100_000))
    for project_id in db.session.scalars(select(ProjectRow.id)).all():
        old = select(CalculationRow.id).filter_by(project_id=project_id).where(is_old).limit(_CHUNK)
        while ids := db.session.scalars(old).all():
            db.session.connection().execute(
                delete(CalculationRow).where(CalculationRow.id.in_(ids))
            )
            db.session.commit()


def _newest_first(wanted: Filter) -> Select[Any]:
    query = select(CalculationRow).filter_by(project_id=wanted.project_id)
    if wanted.customer_id:
        query = query.filter_by(customer_id=wanted.customer_id)
        query = query.where(
            CalculationRow.created_at >= held_since(CustomerRow, wanted.customer_id)
        )
    if wanted.since:
        query = query.where(CalculationRow.created_at >= wanted.since)
    if wanted.until:
        query = query.where(CalculationRow.created_at <= wanted.until)
    return query.order_by(CalculationRow.created_at.desc(), CalculationRow.id.desc())
