"""Tells the records of a customer, group or project from those of a deleted one with its id.

History and quotes outlive what they name, and its id may be given again.
"""

from datetime import UTC, datetime
from typing import Annotated

from msgspec import Meta
from sqlalchemy import select

from cpq.store.customers.tables import CustomerRow, GroupRow
from cpq.store.db.database import db
from cpq.store.projects.tables import ProjectRow

CustomerIdReused = Annotated[
    bool, Meta(description="Whether the customer has been deleted, and another now has its id.")
]
_EVER = datetime(1970, 1, 1, tzinfo=UTC)


def held_since(table: type[CustomerRow | GroupRow | ProjectRow], row_id: str | None) -> datetime:
    """Return when the id's holder was created. Records from before name an earlier holder."""
    query = select(table.created_at).filter_by(id=row_id)
    return (db.session.scalar(query) if row_id else None) or _EVER
