"""History and quotes outlive what they name, and its id may be given again.

The new customer, group or project has no part in what was recorded before it was created.
"""

from datetime import UTC, datetime

from sqlalchemy import select

from cpq.store.customers.tables import CustomerRow, GroupRow
from cpq.store.db.database import db
from cpq.store.projects.tables import ProjectRow

_EVER = datetime(1970, 1, 1, tzinfo=UTC)


def held_since(table: type[CustomerRow | GroupRow | ProjectRow], row_id: str | None) -> datetime:
    """Records from before this moment name an earlier holder of the id."""
    query = select(table.created_at).filter_by(id=row_id)
    return (db.session.scalar(query) if row_id else None) or _EVER
