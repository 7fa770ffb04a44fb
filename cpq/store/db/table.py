"""The base class of all tables. A changed table needs a migration; a test compares the two."""

from datetime import UTC, datetime
from typing import Any

from sqlalchemy import DateTime, Dialect, ForeignKey, MetaData, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, MappedColumn, mapped_column


def now() -> datetime:
    return datetime.now(UTC)


def belongs_to(column: str, **options: Any) -> MappedColumn[Any]:
    """A foreign key whose row is deleted together with the row that it names."""
    return mapped_column(ForeignKey(column, ondelete="CASCADE"), **options)


class UtcTime(TypeDecorator[datetime]):
    """A time in UTC. It is stored without a zone, as SQLite has none."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Table(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_name)s",
        }
    )
